// An encrypted column is narrow, grey and clipped, with a note on its header, so that it looks deliberate.
import { setCellFormat, setNote, setWidth, single, type Area } from '../google/requests.ts';
import type { Request } from '../google/sheets.ts';

export const USUAL_WIDTH = 100;
/** A width that nobody is likely to choose, so a column that has it was narrowed by ColumnSeal. */
export const NARROW_WIDTH = 77;
export const ENCRYPTED_NOTE =
  'This column is encrypted. If you were sent a key, the note that came with it says how to read it. Do not edit these cells.';

/** What a reader wrote in a header's note. */
export const readersNote = (note = ''): string | undefined =>
  note.replace(ENCRYPTED_NOTE, '').trim() || undefined;

const GREY = { red: 0.6, green: 0.6, blue: 0.6 };
const FIELDS = ['wrapStrategy', 'textFormat.foregroundColor', 'textFormat.foregroundColorStyle'];

const bodyOf = (sheetId: number, column: number, rows: number): Area => ({
  sheetId,
  rows: { start: 1, end: Math.max(rows, 2) },
  columns: single(column),
});

/**
 * The background is left alone, since that is where readers put their own colours. `width` is the column's now, if
 * known.
 */
export const lookEncrypted = (sheetId: number, column: number, rows: number, width?: number): Request[] => [
  setCellFormat(
    bodyOf(sheetId, column, rows),
    { wrapStrategy: 'CLIP', textFormat: { foregroundColor: GREY } },
    FIELDS,
  ),
  setNote(sheetId, column, ENCRYPTED_NOTE),
  ...(width === USUAL_WIDTH ? [setWidth(sheetId, column, NARROW_WIDTH)] : []),
];

export const lookPlain = (sheetId: number, column: number, rows: number): Request[] => [
  setCellFormat(bodyOf(sheetId, column, rows), {}, FIELDS),
  setNote(sheetId, column, undefined),
];

export const usualWidth = (sheetId: number, column: number): Request =>
  setWidth(sheetId, column, USUAL_WIDTH);
