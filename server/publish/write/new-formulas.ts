// A plan traces the masters' formulas, and a job copies only their results, maybe hours later. A formula that was
// written in between could give an encrypted column away. So where a piece has changed, none may be new.
import { fewerSpans, rangeName, spansOf, type Span } from '../../../shared/a1.ts';
import { isSealed } from '../../../shared/check/access.ts';
import type { Baseline } from '../../../shared/check/baseline.ts';
import { digestFormula } from '../../../shared/check/present.ts';
import { MOST_RANGES } from '../../google/book.ts';
import { getValues } from '../../google/uploads.ts';
import type { Scan } from '../../jobs/scan.ts';
import { digest } from '../update/published-cells.ts';
import type { Piece } from './pieces.ts';

/** A formula that fills a whole column stands in the header, or in these first rows. */
const TOP_ROWS = 50;

export function hasNewFormulas(scan: Scan, { start, stored }: Piece, compared: Baseline): boolean {
  const { firstRow } = compared;
  const known = new Set(compared.formulas);
  const columns = new Map(compared.columns.filter((one) => !isSealed(one)).map((one) => [one.index, one]));
  const spans = fewerSpans(spansOf([...columns.keys()]), MOST_RANGES / 2);
  const areas = [
    { start: Math.max(scan.header.start, firstRow - 1), end: firstRow + Math.min(start, TOP_ROWS) },
    { start: firstRow + start, end: firstRow + start + stored.length },
  ].flatMap((rows) => (rows.end > rows.start ? spans.map((span): [Span, Span] => [rows, span]) : []));

  function isNew(cell: unknown, row: number, index: number): boolean {
    if (typeof cell !== 'string' || !cell.startsWith('=') || !columns.has(index)) return false;
    // Sheets gives a text that starts with = among the formulas.
    const isText =
      cell === stored[row - firstRow - start]?.[index]?.value ||
      digest(cell) === columns.get(index)?.cells?.[row - firstRow];
    return !isText && !known.has(digestFormula(cell, row, index));
  }

  const replies = getValues(
    scan.file,
    areas.map(([rows, span]) => rangeName(scan.title, rows, span)),
    true,
  );
  return areas.some(([rows, span], area) =>
    replies[area]?.some((cells, column) =>
      cells.some((cell, row) => isNew(cell, rows.start + row, span.start + column)),
    ),
  );
}
