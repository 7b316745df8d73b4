import { expect, test } from 'vitest';
import { BARS, lineOf, measure, wrongIn } from './measure.ts';

const HOUR = 3_600_000;

// So few trials cannot show a rate. They show that the engine is not far off, in three setups with small tables.
test('a few slips stop, and a little ordinary work goes through', () => {
  const { slips, edits } = measure({ slips: 24, edits: 24, from: 264 });
  expect(wrongIn(slips).length, wrongIn(slips).map(lineOf).join('\n')).toBeLessThanOrEqual(2);
  expect(wrongIn(edits).length, wrongIn(edits).map(lineOf).join('\n')).toBeLessThanOrEqual(1);
});

test.runIf(process.env.COLUMNSEAL_LONG === '1')(
  'of 1,000 harmful slips at most 2% get through, and of 1,000 ordinary edits at most 1% stop',
  () => {
    for (const [side, results] of Object.entries(measure({ slips: 1000, edits: 1000 }))) {
      const wrong = wrongIn(results);
      expect
        .soft(wrong.length / results.length, wrong.map(lineOf).join('\n'))
        .toBeLessThanOrEqual(BARS[side]);
    }
  },
  HOUR,
);
