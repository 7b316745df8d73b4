// Finds where each row of a published sheet is among the new rows. Encrypted cells change at every publish, so only
// plain columns are compared. A row with no single match is left unmatched.
import { indexesOf, rangeName } from '../../../shared/a1.ts';
import type { Value } from '../../../shared/cells.ts';
import type { Book } from '../../google/book.ts';
import { single } from '../../google/requests.ts';
import { getColumns } from '../../google/sheets.ts';

const PAGE_CELLS = 200_000;

/** A column that is plain both before and after: where it is in the sheet, and in the stage. */
export interface Shared {
  old: number;
  staged: number;
  hasSameHeader: boolean;
}

interface Side {
  title: string;
  rowCount: number;
}

export interface Matches {
  /** The new row of each old row that has one. */
  rows: Map<number, number>;
  /** Old rows whose values no new row has. Other unmatched rows are still there, but look like another. */
  gone: Set<number>;
  /** The row after the last that the old data is known to use. */
  dataEnd: number;
  /**
   * The column by which the set-aside sheet names a row, and its old values. It is plain in this publish too, so
   * showing them leaks nothing.
   */
  naming?: { staged: number; values: Value[] };
}

function valuesOf(book: Book, { title, rowCount }: Side, columns: number[]): Value[][] {
  const values = columns.map((): Value[] => []);
  const rows = Math.ceil(PAGE_CELLS / Math.max(1, columns.length));
  for (let start = 1; columns.length > 0 && start < rowCount; start += rows) {
    const page = { start, end: Math.min(start + rows, rowCount) };
    const read = getColumns(
      book,
      columns.map((column) => rangeName(title, page, single(column))),
    );
    values.forEach((column, position) =>
      read[position]?.[0]?.forEach((value, offset) => (column[start + offset] = value as Value)),
    );
  }
  return values;
}

const endOf = (columns: Value[][]) => Math.max(1, ...columns.map(({ length }) => length));

/** The row of each combination of values that is not blank, or -1 where several rows have it. */
function rowsByKey(columns: Value[][]): Map<string, number> {
  const rows = new Map<string, number>();
  for (const row of indexesOf({ start: 1, end: endOf(columns) })) {
    const values = columns.map((column) => column[row] ?? '');
    const key = JSON.stringify(values);
    if (values.some((value) => value !== '')) rows.set(key, rows.has(key) ? -1 : row);
  }
  return rows;
}

function matchBy(book: Book, sheet: Side, stage: Side, by: Shared[]) {
  const before = valuesOf(
    book,
    sheet,
    by.map(({ old }) => old),
  );
  const newRows = rowsByKey(
    valuesOf(
      book,
      stage,
      by.map(({ staged }) => staged),
    ),
  );
  const rows = new Map<number, number>();
  const gone = new Set<number>();
  for (const [key, row] of rowsByKey(before)) {
    const newRow = newRows.get(key) ?? -1;
    if (row > 0 && newRow > 0) rows.set(row, newRow);
    if (row > 0 && !newRows.has(key)) gone.add(row);
  }
  const naming = by[0] && { staged: by[0].staged, values: before[0] ?? [] };
  return { rows, gone, dataEnd: by.length > 0 ? endOf(before) : sheet.rowCount, naming };
}

/**
 * Matches rows by the anchor. If that leaves one of the `needed` rows unmatched, as when its anchor is blank or
 * repeated, the rest are matched by all the shared columns together.
 */
export function matchRows(
  book: Book,
  sheet: Side,
  stage: Side,
  shared: Shared[],
  anchor: number,
  needed: number[],
): Matches {
  const anchors = shared.filter(({ staged }) => staged === anchor);
  const byAnchor = matchBy(book, sheet, stage, anchors);
  // Under a new header it may be another column altogether. It is the same one if most rows agree.
  const isAnchor = anchors[0]?.hasSameHeader || byAnchor.rows.size * 2 >= byAnchor.dataEnd;
  if (isAnchor && needed.every((row) => byAnchor.rows.has(row))) return byAnchor;
  const others = shared.filter(({ staged, hasSameHeader }) => hasSameHeader && staged !== anchor);
  if (isAnchor && others.length === 0) return byAnchor;
  const byAll = matchBy(book, sheet, stage, isAnchor ? [...anchors, ...others] : others);
  return isAnchor
    ? { ...byAll, gone: byAnchor.gone, rows: new Map([...byAll.rows, ...byAnchor.rows]) }
    : byAll;
}
