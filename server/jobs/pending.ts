// A stage that is too big for one batch stays in the spreadsheet after its commit, with a record of what is left to
// paste. The record is on the stage and holds no key, so any later run, by any editor, can finish the work.
import * as v from 'valibot';
import { rangeName } from '../../shared/a1.ts';
import type { Cell } from '../../shared/cells.ts';
import { digestOf, parseJson } from '../../shared/format/bytes.ts';
import { UPDATING_NOTICE } from '../../shared/format/updating.ts';
import { Index } from '../../shared/settings.ts';
import { valueOf, type Book, type Sheet } from '../google/book.ts';
import { onSheet, setMetadata, single } from '../google/requests.ts';
import { getColumns, type Request } from '../google/sheets.ts';

const PENDING_KEY = 'columnseal-pending';
const WITNESS_ROWS = 50_000;

const Count = v.pipe(Index, v.minValue(1));

/** Neighbouring columns of the stage, and the column of the sheet that the first of them goes to. */
const Strip = v.object({
  from: Index,
  to: Index,
  width: Count,
  type: v.picklist(['PASTE_NORMAL', 'PASTE_VALUES']),
});

const Pending = v.object({
  sheetId: Index,
  /** `UPDATING_NOTICE` covers the header of the first strip's first column. */
  strips: v.array(Strip),
  /** The rows at which the batches end. The last is the number of rows. */
  cuts: v.pipe(v.array(Count), v.nonEmpty()),
  next: Count,
  /** The most rows in a batch, once Google has turned one down. */
  most: v.optional(Count),
  /** The sheet's size at the last batch. */
  rowCount: v.optional(Count),
  columnCount: v.optional(Count),
  /**
   * Set when the strips are pasted beside existing cells: one column of those and its `digestOfColumn`, which shows
   * whether the rows have moved since.
   */
  witness: v.optional(v.object({ column: Index, digest: v.string() })),
});

export type Strip = v.InferOutput<typeof Strip>;
export type Pending = v.InferOutput<typeof Pending>;

export const rowsOf = ({ cuts }: Pending): number => Math.max(...cuts);

export const recordPending = (stageId: number, pending: Pending): Request[] =>
  setMetadata(onSheet(stageId), PENDING_KEY, JSON.stringify(pending));

/** Any editor can change the record, so one that reaches outside its stage counts as none. */
export function pendingOn(stage: Sheet): Pending | undefined {
  const { success, output } = v.safeParse(Pending, parseJson(valueOf(stage.metadata, PENDING_KEY) ?? ''));
  const fits =
    success &&
    rowsOf(output) <= stage.rowCount &&
    output.strips.every(({ from, width }) => from + width <= stage.columnCount);
  return fits ? output : undefined;
}

/** Whether a stage in the spreadsheet still has rows to paste into the sheet. */
export const awaitsRows = (book: Book, { sheetId }: Sheet): boolean =>
  book.sheets.some((stage) => pendingOn(stage)?.sheetId === sheetId);

export const showsNotice = (rows: (Cell | undefined)[][]): boolean =>
  rows.some((cells) => cells.some((cell) => cell?.value === UPDATING_NOTICE));

/**
 * A hash of a column's cells in order, which changes when rows move. Only the last 16 characters of each cell are
 * hashed, since that is enough to tell them apart and much quicker.
 */
export function digestOfColumn(book: Book, sheet: Sheet, column: number, rows: number): string {
  if (column >= sheet.columnCount || rows > sheet.rowCount) return '';
  let digest = '';
  for (let start = 0; start < rows; start += WITNESS_ROWS) {
    const span = { start, end: Math.min(rows, start + WITNESS_ROWS) };
    const [[values = []] = []] = getColumns(book, [rangeName(sheet.title, span, single(column))]);
    digest = digestOf(digest + JSON.stringify(values.map((value) => String(value).slice(-16))));
  }
  return digest;
}
