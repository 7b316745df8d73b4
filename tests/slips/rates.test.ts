import { expect, test } from 'vitest';
import { lineOf, measure, wrongIn } from './measure.ts';

// So few trials cannot show a rate. They show that the engine is not far off, in three setups with small tables.
test('a few slips stop, and a little ordinary work goes through', () => {
  const { slips, edits } = measure({ slips: 24, edits: 24, from: 264 });
  expect(wrongIn(slips).length, wrongIn(slips).map(lineOf).join('\n')).toBeLessThanOrEqual(2);
  expect(wrongIn(edits).length, wrongIn(edits).map(lineOf).join('\n')).toBeLessThanOrEqual(1);
});
