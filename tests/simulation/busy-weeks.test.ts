import { expect, test } from 'vitest';
import { playBusyWeek } from './busy-weeks.ts';

const WEEKS = Array.from({ length: process.env.COLUMNSEAL_LONG === '1' ? 40 : 3 }, (_, index) => index + 1);
const counts: Record<string, number> = {};

test.each(WEEKS)(
  'in busy week %i, no entry is lost or beside another row, and nothing withdrawn is left',
  (seed) => {
    for (const [name, count] of Object.entries(playBusyWeek(seed)))
      counts[name] = (counts[name] ?? 0) + count;
  },
);

test('in those weeks, readers did each thing, and at each kind of moment', () => {
  expect(Object.keys(counts).sort()).toEqual([
    ...['between calls', 'between publishes', 'between steps'],
    ...['comment', 'copy', 'copy a few', 'copy across', 'note', 'reveal', 'sort', 'turned down'],
    ...['type over', 'type over a header', 'type over a revealed cell'],
  ]);
});
