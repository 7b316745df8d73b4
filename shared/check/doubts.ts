// Puts what the comparison finds into words. A doubt names cells and columns, and never quotes a value.
import { cellName, columnLetter, spansOf } from '../a1.ts';
import { counted, listed, quoted } from '../wording.ts';
import type { Baseline, BaselineColumn, PresentColumn } from './baseline.ts';
import { changeOf, type Change } from './changes.ts';
import { mix } from './digest.ts';

/** A sign that a master is no longer what was approved. */
export interface Doubt {
  change: Change;
  sheet: Baseline;
  /** The master's columns that it is about. Absent when it is about them all. */
  columns?: number[];
}

const MOST_NAMED_RANGES = 6;

function rangesOf({ firstRow }: Baseline, { index }: BaselineColumn, rows: number[]) {
  return spansOf(rows).map(({ start, end }) => ({
    name: [...new Set([start, end - 1].map((row) => cellName(firstRow + row, index)))].join(':'),
    size: end - start,
  }));
}

/** Such as "D22:D26 and D40". Cells that are scattered over many ranges are given as the one range that holds them. */
export function cellsNamed(sheet: Baseline, column: BaselineColumn, rows: number[]): string {
  const ranges = rangesOf(sheet, column, rows);
  if (ranges.length <= MOST_NAMED_RANGES) return listed(ranges.map(({ name }) => name));
  const [first, last] = [rows[0], rows[rows.length - 1]].map((row = 0) =>
    cellName(sheet.firstRow + row, column.index),
  );
  return `${counted(rows.length, 'cell')} in ${first}:${last}`;
}

/** A column whose header nobody has reviewed is named by its letter, since that header may be a value. */
export const nameOf = ({ label, names, index }: BaselineColumn): string =>
  names.length > 0 ? quoted(label) : `column ${columnLetter(index)}`;

/** Such as `the private column "Salary"`. */
export function described(column: BaselineColumn): string {
  const { readers, names, index, label } = column;
  const kind = readers === 'everyone' ? '' : readers.length > 0 ? 'private ' : 'skipped ';
  return `the ${kind}column ${names.length > 0 ? quoted(label) : columnLetter(index)}`;
}

/** What would come of publishing a column's cells. */
export function outcomeOf({ readers, decides }: BaselineColumn): string {
  if (decides === 'keys') return 'That column decides whose key opens each row.';
  if (readers === 'everyone') return 'Everyone would be able to read that column.';
  return readers.length > 0
    ? 'That column has other readers.'
    : 'That column decides which rows are published.';
}

export interface Finding {
  kind?: Change['kind'];
  /** What a tick vouches for, besides the sheet and the cells. */
  facts: unknown[];
  message: string;
  /** The columns that it is about. The first has the cells. */
  columns: PresentColumn[];
  rows?: number[];
}

export function doubtOf(sheet: Baseline, finding: Finding): Doubt {
  const { kind = 'content-doubt', facts, message, columns, rows = [] } = finding;
  const { masterId, sheetId } = sheet;
  const [first] = columns;
  // A tick covers these very values, wherever their rows are by then, and no others.
  const values = columns.map(({ cells }) =>
    rows.reduce((sum, row) => (sum + mix(cells[row] ?? 0, 0)) >>> 0, 0),
  );
  const about = [masterId, sheetId, sheet.sheet, columns.map(({ label }) => label), values, ...facts];
  const place = { sheet: sheet.sheet, column: first?.names.length ? first.label : undefined };
  const range = first && (rangesOf(sheet, first, rows)[0]?.name ?? cellName(sheet.firstRow - 1, first.index));
  return {
    change: { ...changeOf(kind, place, about, message), master: { id: masterId, sheetId, range } },
    sheet,
    columns: first && columns.map(({ index }) => index),
  };
}
