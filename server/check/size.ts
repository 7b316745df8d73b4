// `BUDGET` comes from other people's measurements, so this tries a batch of that size on Google.
import { indexesOf, rangeName } from '../../shared/a1.ts';
import { failedWith } from '../../shared/failure.ts';
import { expectSame, Mismatch } from '../../shared/self-check.ts';
import { figure } from '../../shared/wording.ts';
import { SECOND } from '../google/execution.ts';
import { copyArea, first, single } from '../google/requests.ts';
import { applyBatch, getColumns, writeValues } from '../google/sheets.ts';
import { BUDGET } from '../jobs/budget.ts';
import type { Probes } from './probe.ts';

/** Keeps a write under 2 MB. */
const WRITE_ROWS = 16_000;

/** One cell as long as an encrypted number, and four short ones. 100,000 such rows reach every limit of the budget. */
const rowAt = (index: number) => [String(index).padEnd(93, 'x'), 'ab', 'cd', 'ef', index % 1_000];

export const sizeProbes: Probes = {
  'One batch pastes 100,000 rows, each with a long cell'(scratch) {
    const { rows } = BUDGET;
    const columns = first(rowAt(0).length);
    const from = scratch.sheet(rows, columns.end, { hidden: true });
    const to = scratch.sheet(rows, columns.end);
    for (let start = 0; start < rows; start += WRITE_ROWS) {
      const span = { start, end: Math.min(rows, start + WRITE_ROWS) };
      writeValues(from.file, [
        { range: rangeName(from.title, span, columns), values: indexesOf(span).map(rowAt) },
      ]);
    }
    const area = ({ sheetId }: typeof from) => ({ sheetId, rows: first(rows), columns });
    const began = Date.now();
    try {
      applyBatch(to.file, [copyArea(area(from), area(to))], { divisible: true });
    } catch (error) {
      if (!failedWith(error, 'too-large')) throw error;
      throw new Mismatch('Google turned it down. Big refreshes will halve their batches, and take longer.');
    }
    const seconds = Math.round((Date.now() - began) / SECOND);
    const last = getColumns(to.file, [rangeName(to.title, single(rows - 1), columns)]).flat(2);
    expectSame('The last row', last, rowAt(rows - 1));
    return `${figure(rows * columns.end)} cells in ${seconds} s`;
  },
};
