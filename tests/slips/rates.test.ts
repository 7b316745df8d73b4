import { expect, test } from 'vitest';
import { BARS, lineOf, measure, ratesOf, wrongIn } from './measure.ts';
import { realTables } from './real-tables.ts';

const HOUR = 3_600_000;

// So few trials cannot show a rate. They show that the engine is not far off, in three setups with small tables.
test('a few slips stop, and a little ordinary work goes through', () => {
  const { slips, edits } = measure({ slips: 24, edits: 24, from: 264 });
  expect(wrongIn(slips).length, wrongIn(slips).map(lineOf).join('\n')).toBeLessThanOrEqual(2);
  expect(wrongIn(edits).length, wrongIn(edits).map(lineOf).join('\n')).toBeLessThanOrEqual(1);
});

test.runIf(process.env.COLUMNSEAL_LONG === '1')(
  'of 1,000 or more harmful slips at most 2% get through, and of as many ordinary edits at most 1% stop',
  () => {
    // The real tables are not part of the project. Each of the two meets each of the seven styles of setup twice.
    const folder = process.env.REFERENCE_DATA;
    const runs = [
      measure({ slips: 1000, edits: 1000 }),
      ...(folder ? [measure({ slips: 224, edits: 224, tables: realTables(folder) })] : []),
    ];
    for (const side of ['slips', 'edits']) {
      const results = runs.flatMap((run) => run[side]);
      const wrong = wrongIn(results);
      for (const run of runs) console.log(ratesOf(run[side], 'kind', side));
      if (side === 'slips') console.log(ratesOf(results, 'size', 'Rows that it touches'));
      expect
        .soft(wrong.length / results.length, wrong.map(lineOf).join('\n'))
        .toBeLessThanOrEqual(BARS[side]);
    }
  },
  HOUR,
);
