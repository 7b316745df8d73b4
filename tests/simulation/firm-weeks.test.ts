import { expect, test } from 'vitest';
import { playFirmWeek } from './firm-weeks.ts';

const WEEKS = Array.from({ length: process.env.COLUMNSEAL_LONG === '1' ? 20 : 3 }, (_, index) => index + 1);
const counts: Record<string, number> = {};

test.each(WEEKS)('in week %i of a firm, every key opens exactly what the master gives its person', (seed) => {
  for (const [name, count] of Object.entries(playFirmWeek(seed))) counts[name] = (counts[name] ?? 0) + count;
});

test('in those weeks, people moved, left and joined, and each of the three refreshed', () => {
  expect(Object.keys(counts)).toEqual(
    expect.arrayContaining([
      ...['move', 'second manager', 'leave', 'join', 'replace key', 'remove access', 'restore access'],
      ...[
        'refresh by owner',
        'refresh by deputy',
        'scheduled refresh',
        'deputy removed',
        'all keys replaced',
      ],
    ]),
  );
});
