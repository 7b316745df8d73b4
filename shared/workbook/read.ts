// Reads a downloaded workbook into cells, for the reader page and the command alike.
import { CFB, parse_zip, type CellObject, type WorkBook, type WorkSheet } from '@e965/xlsx';
import { BLANK, cellOf, usedWidth, type Cell } from '../cells.ts';
import { Failure } from '../failure.ts';
import { refusals } from '../language/words.ts';
import type { WorkbookSheet } from '../reveal/workbook.ts';
import { cutOff, unpack } from './archive.ts';
import { ERRORS, formatOfPattern, fromExcelDate } from './excel.ts';
import { AFTER_RETURN, isNeeded, preparePart } from './parts.ts';

declare module '@e965/xlsx' {
  /** The half of `read` that follows unzipping. The library exports it, and leaves it out of its types. */
  export function parse_zip(parts: unknown, options: ParsingOptions): WorkBook;
}

/** As many as Google allows a spreadsheet. One cell in a far corner could otherwise ask for a table of billions. */
const MOST_CELLS = 20_000_000;

export const PARSING = {
  dense: true,
  cellNF: true,
  cellText: false,
  cellHTML: false,
  cellFormula: false,
} as const;

function parse(parts: Map<string, Uint8Array>): WorkBook {
  try {
    const container = CFB.utils.cfb_new();
    for (const [name, bytes] of parts)
      CFB.utils.cfb_add(container, name, preparePart(name, bytes), { unsafe: true });
    parts.clear();
    return parse_zip(container, { ...PARSING });
  } catch {
    // The library's errors can quote a cell.
    throw cutOff();
  }
}

function cellReader(from1904: boolean): (cell: CellObject) => Cell {
  const formats = new Map<string, string>();
  return ({ t: type, v: value, z = '' }) => {
    if (type === 'e')
      return {
        kind: 'error',
        value: ERRORS.find(({ code }) => code === value)?.text ?? '#ERROR!',
        format: '',
      };
    if (typeof value === 'string') return cellOf(value.replaceAll(AFTER_RETURN, ''));
    if (typeof value === 'boolean') return cellOf(value);
    if (typeof value !== 'number' || !Number.isFinite(value)) return BLANK;
    const pattern = String(z);
    let format = formats.get(pattern);
    if (format === undefined) formats.set(pattern, (format = formatOfPattern(pattern)));
    return cellOf(format.startsWith('DATE') ? fromExcelDate(value, from1904) : value, format);
  };
}

function rowsOf(sheet: WorkSheet, name: string, readCell: (cell: CellObject) => Cell): WorkbookSheet['rows'] {
  const data: (CellObject[] | undefined)[] = sheet['!data'] ?? [];
  function check(cells: number): void {
    if (cells > MOST_CELLS) throw new Failure('limit', refusals.sheetTooLarge(name, cells, MOST_CELLS));
  }
  check(data.length);
  let width = 0;
  return data.map((cells = [], index) => {
    check(cells.length * (index + 1));
    const row = cells.map(readCell);
    // Frees each of the library's rows once it is converted, so that a large sheet is never in memory twice.
    data[index] = undefined;
    width = Math.max(width, usedWidth(row));
    check(width * (index + 1));
    return row;
  });
}

/**
 * A workbook's sheets, hidden or not. A formula gives the result that was saved with it. Throws `bad-file` or `limit`.
 */
export async function readWorkbook(bytes: Uint8Array): Promise<WorkbookSheet[]> {
  const book = parse(await unpack(bytes, isNeeded));
  const readCell = cellReader(Boolean(book.Workbook?.WBProps?.date1904));
  return book.SheetNames.map((name) => {
    const sheet = book.Sheets[name];
    if (!sheet) throw cutOff();
    return { name, rows: rowsOf(sheet, name, readCell) };
  });
}
