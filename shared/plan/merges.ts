// Google keeps a merge's value in its first cell alone, but people see it in every row that the merge covers.
import { indexesOf } from '../a1.ts';
import { SHOWN_BLANK, type Merge, type ShownCell } from './head.ts';

const COVERED: ShownCell = { ...SHOWN_BLANK, isCovered: true };

/**
 * Gives `rows`, which start at `firstRow`, with each merge's value in all its rows. It never spreads a value sideways,
 * since the next column may have other readers. `cellAbove` gives the first cell of a merge that starts higher up.
 */
export function fillMerges<Found>(
  rows: (Found | ShownCell | undefined)[][],
  firstRow: number,
  merges: Merge[],
  cellAbove: (row: number, column: number) => Found | ShownCell | undefined,
): (Found | ShownCell | undefined)[][] {
  if (merges.length === 0) return rows;
  const filled = rows.map((row) => row.slice());
  for (const { rows: span, columns } of merges) {
    const covered = indexesOf({
      start: Math.max(span.start, firstRow),
      end: Math.min(span.end, firstRow + rows.length),
    });
    if (covered.length === 0) continue;
    const top =
      span.start >= firstRow
        ? rows[span.start - firstRow]?.[columns.start]
        : cellAbove(span.start, columns.start);
    for (const row of covered.flatMap((index) => [filled[index - firstRow] ?? []])) {
      for (const column of indexesOf(columns)) row[column] = column === columns.start ? top : COVERED;
    }
  }
  return filled;
}
