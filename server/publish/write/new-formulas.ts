// A plan traces the masters' formulas, and a job copies only their results, maybe hours later. A formula that was
// written in between could give an encrypted column away. So a piece that has changed must have none that is new.
import { rangeName, type Span } from '../../../shared/a1.ts';
import { isSealed } from '../../../shared/check/access.ts';
import type { Baseline } from '../../../shared/check/baseline.ts';
import { digestFormula } from '../../../shared/check/present.ts';
import type { Row } from '../../../shared/plan/body.ts';
import { getValues } from '../../google/uploads.ts';
import type { Scan } from '../../jobs/scan.ts';

/** `stored` are the rows that start at `firstRow` of the sheet. The header is looked at too, as its formula may fill a column. */
export function hasNewFormulas(scan: Scan, firstRow: number, stored: Row[], compared: Baseline): boolean {
  const known = new Set(compared.formulas);
  const columns = compared.columns.filter((column) => !isSealed(column)).map(({ index }) => index);
  const headerRow = { start: Math.max(scan.header.start, scan.header.end - 1), end: scan.header.end };
  const spans = [headerRow, { start: firstRow, end: firstRow + stored.length }].filter(
    ({ start, end }) => end > start,
  );
  const replies = getValues(
    scan.file,
    spans.map((rows) => rangeName(scan.title, rows)),
    true,
  );
  const isNew =
    ({ start }: Span, column: number) =>
    (cell: unknown, offset: number) =>
      typeof cell === 'string' &&
      cell.startsWith('=') &&
      cell !== stored[start + offset - firstRow]?.[column]?.value &&
      !known.has(digestFormula(cell, start + offset, column));
  return spans.some((rows, span) =>
    columns.some((column) => replies[span]?.[column]?.some(isNew(rows, column))),
  );
}
