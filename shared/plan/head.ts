// A sheet's first rows (its "head"), and the small tests on rows and cells that the header rules are built from.
import type { Span } from '../a1.ts';
import { BLANK, type Cell, type Value } from '../cells.ts';
import { fold } from './names.ts';

export interface ShownCell extends Cell {
  /** The value as Sheets displays it. */
  readonly shown: string;
  readonly formula?: string;
  /** The addresses of its links, chips or image. Empty when it has one that cannot be read. */
  readonly link?: string;
  /** For a checkbox, the value that it has when it is not ticked. */
  readonly unticked?: Value;
  /** It lies under a merge that starts in another column, so its own value is not what people see. */
  readonly isCovered?: boolean;
}

export interface Merge {
  rows: Span;
  columns: Span;
}

/** Enough of a sheet to find its header and to show samples. */
export interface Head {
  /** The index in the sheet of `rows[0]`. */
  start: number;
  rows: ShownCell[][];
  merges: Merge[];
  /** For each row, whether it is hidden or filtered out. Only masters are read for that. */
  hidden?: boolean[];
  columns: { hidden: boolean; metadata: { key: string; value: string }[] }[];
}

export const SHOWN_BLANK: ShownCell = { ...BLANK, shown: '' };

export const headerText = (cell: ShownCell): string =>
  typeof cell.value === 'string' ? cell.value : cell.shown;

/** Exports pad their title rows with cells of spaces, which look empty and count as empty. */
export const isFilled = ({ value }: Cell = BLANK): boolean => typeof value !== 'string' || fold(value) !== '';

export const filledCount = (row: Cell[] = []): number => row.filter(isFilled).length;
export const isEmptyRow = (row?: Cell[]): boolean => filledCount(row) === 0;
export const isAllText = (row: Cell[] = []): boolean =>
  row.every(({ kind }) => kind === 'text' || kind === 'blank');

/** Whether a column's cells are text followed by mostly numbers or dates, as in Pay, 10, 20. That suggests a header. */
export function isTextOverNumbers([top, ...under]: (Cell | undefined)[]): boolean {
  const filled = under.filter(isFilled);
  return (
    top?.kind === 'text' &&
    2 * filled.filter((cell) => typeof cell?.value === 'number').length >= Math.max(1, filled.length) &&
    typeof filled[0]?.value === 'number'
  );
}

export const within = (index: number, { start, end }: Span): boolean => index >= start && index < end;

export const mergeAt = ({ merges }: Head, row: number, column: number): Merge | undefined =>
  merges.find((merge) => within(row, merge.rows) && within(column, merge.columns));

/** The cell that is seen at a place: under a merge, that is the merge's first cell. */
export function shownAt(head: Head, row: number, column: number): ShownCell {
  const merge = mergeAt(head, row, column);
  return head.rows[(merge?.rows.start ?? row) - head.start]?.[merge?.columns.start ?? column] ?? SHOWN_BLANK;
}
