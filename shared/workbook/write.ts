// Writes workbooks of values. No cell is ever a formula.
import { utils, writeXLSX, type CellObject, type WorkBook, type WorkSheet } from '@e965/xlsx';
import { cellName } from '../a1.ts';
import { splitFormat, type Cell } from '../cells.ts';
import { patternOf } from '../display.ts';
import { Failure } from '../failure.ts';
import { refusals } from '../language/words.ts';
import { LIMITS } from '../limits.ts';
import { ERRORS, toExcelDate } from './excel.ts';

export const XLSX_TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';

const EXCEL = {
  rows: 1_048_576,
  columns: 16_384,
  cellCharacters: LIMITS.workbookCellCharacters,
  nameCharacters: 31,
};

function excelCell(cell: Cell, title: string, row: number, column: number): CellObject | undefined {
  const { kind, value, format } = cell;
  const error = kind === 'error' && ERRORS.find(({ text }) => text === value);
  if (error) return { t: 'e', v: error.code };
  if (typeof value === 'boolean') return { t: 'b', v: value };
  const z = patternOf(cell) || undefined;
  if (typeof value === 'number')
    return { t: 'n', v: splitFormat(format).type.startsWith('DATE') ? toExcelDate(value) : value, z };
  if (value.length > EXCEL.cellCharacters)
    throw new Failure(
      'limit',
      refusals.textTooLongToSave(cellName(row, column), title, value.length, EXCEL.cellCharacters),
    );
  // A workbook reads _x0041_ as "A". The text format keeps "=1+1" as text even when its cell is edited.
  const text = value.replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_');
  return value === '' ? undefined : { t: 's', v: text, z: /^\s*[=+\-@]/.test(value) ? '@' : z };
}

/** Throws `limit` when the sheet or a text is larger than Excel allows. */
export function excelSheet(title: string, rows: Cell[][]): WorkSheet {
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
  if (rows.length > EXCEL.rows)
    throw new Failure('limit', refusals.tooManyRowsToSave(title, rows.length, EXCEL.rows));
  if (width > EXCEL.columns)
    throw new Failure('limit', refusals.tooManyColumnsToSave(title, width, EXCEL.columns));
  return {
    '!ref': width > 0 ? `A1:${cellName(rows.length - 1, width - 1)}` : undefined,
    '!data': rows.map((cells, row) =>
      cells.map((cell, column) => excelCell(cell, title, row, column)),
    ) as CellObject[][],
  };
}

/** The nearest name that Excel allows and that is not taken. */
function excelName(title: string, taken: string[]): string {
  const used = ['history', ...taken].map((name) => name.toLowerCase());
  for (let copy = 1; ; copy++) {
    const suffix = copy === 1 ? '' : ` (${copy})`;
    const stem = title.slice(0, EXCEL.nameCharacters - suffix.length);
    const name = (stem.replace(/[:\\/?*[\]\p{Surrogate}]|^'|'$/gu, '_') || 'Sheet') + suffix;
    if (!used.includes(name.toLowerCase())) return name;
  }
}

export function writeWorkbook(sheets: { title: string; sheet: WorkSheet; hidden?: boolean }[]): Uint8Array {
  const book: WorkBook = utils.book_new();
  for (const { title, sheet, hidden } of sheets) {
    const name = excelName(title, book.SheetNames);
    utils.book_append_sheet(book, sheet, name);
    utils.book_set_sheet_visibility(book, name, hidden ? 1 : 0);
  }
  return new Uint8Array(writeXLSX(book, { type: 'array', bookSST: true, compression: true }));
}
