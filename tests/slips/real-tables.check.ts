// The same trials on real tables. They are not part of the project, so only `.ci/run` runs this.
import { expect, test } from 'vitest';
import { BARS, lineOf, measure, wrongIn } from './measure.ts';
import { realTables } from './real-tables.ts';

const HOUR = 3_600_000;

test(
  'on airports and Seattle weather, slips stop and ordinary work goes through',
  () => {
    // Each of the two tables meets each of the seven styles of setup twice.
    const run = { slips: 224, edits: 224, tables: realTables(process.env.REFERENCE_DATA) };
    for (const [side, results] of Object.entries(measure(run))) {
      const wrong = wrongIn(results);
      expect
        .soft(wrong.length / results.length, wrong.map(lineOf).join('\n'))
        .toBeLessThanOrEqual(BARS[side]);
    }
  },
  HOUR,
);
