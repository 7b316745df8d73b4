// The long run of one side. Each side has its own test file, so that the two run beside each other.
import { expect } from 'vitest';
import { BARS, lineOf, measure, ratesOf, wrongIn } from './measure.ts';
import { realTables } from './real-tables.ts';

export const IS_LONG = process.env.COLUMNSEAL_LONG === '1';
export const TIME_ALLOWED = 2 * 3_600_000;

export function expectWithinBar(side: keyof typeof BARS): void {
  const play = (count, tables?) => measure({ slips: 0, edits: 0, [side]: count, tables })[side];
  // The real tables are not part of the project. Each of the two meets each of the seven styles of setup twice.
  const folder = process.env.REFERENCE_DATA;
  const runs = [play(1000), ...(folder ? [play(224, realTables(folder))] : [])];
  for (const results of runs) console.log(ratesOf(results, 'kind', side));
  const wrong = wrongIn(runs.flat());
  expect(wrong.length / runs.flat().length, wrong.map(lineOf).join('\n')).toBeLessThanOrEqual(BARS[side]);
}
