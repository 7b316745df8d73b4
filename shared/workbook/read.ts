// Reads a workbook, for the reader page, the command and the import of files alike.
import { CFB, parse_zip, type CellObject, type WorkBook, type WorkSheet } from '@e965/xlsx';
import { BLANK, cellOf, usedWidth, type Cell } from '../cells.ts';
import { Failure } from '../failure.ts';
import { refusals } from '../language/words.ts';
import type { WorkbookSheet } from '../reveal/workbook.ts';
import { cutOff, unpack } from './archive.ts';
import { ERRORS, formatOfPattern, fromExcelDate } from './excel.ts';
import { AFTER_RETURN, isNeeded, LIFTED, preparePart } from './parts.ts';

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

export type CellReader = (cell: CellObject) => Cell;

interface Wishes {
  /** Also reads formulas, and which rows and columns are hidden. */
  whole?: boolean;
  /** Gets the number of cells before the library makes an object of each, and may throw. */
  checkCells?: (count: number) => void;
}

/** Counts the closing tags, `</c>` or `</x:c>`. */
function cellsIn(part: Uint8Array): number {
  const [slash, colon, letter, bracket] = [...'/:c>'].map((sign) => sign.charCodeAt(0));
  let count = 0;
  for (let at = 2; at < part.length; at++)
    if (part[at] === bracket && part[at - 1] === letter && (part[at - 2] === slash || part[at - 2] === colon))
      count += 1;
  return count;
}

function parse(parts: Map<string, Uint8Array>, lifted: string[], whole: boolean): WorkBook {
  try {
    const container = CFB.utils.cfb_new();
    for (const [name, bytes] of parts)
      CFB.utils.cfb_add(container, name, preparePart(name, bytes, lifted), { unsafe: true });
    parts.clear();
    return parse_zip(container, { ...PARSING, cellFormula: whole, cellStyles: whole, sheetStubs: whole });
  } catch {
    // The library's errors can quote a cell.
    throw cutOff();
  }
}

function cellReader(from1904: boolean, lifted: string[]): CellReader {
  const textOf = (text: string) =>
    (text[0] === LIFTED && lifted[parseInt(text.slice(1), 36)]) || text.replaceAll(AFTER_RETURN, '');
  return ({ t: type, v: value, z = '' }) => {
    if (type === 'e')
      return {
        kind: 'error',
        value: ERRORS.find(({ code }) => code === value)?.text ?? '#ERROR!',
        format: '',
      };
    if (typeof value === 'string') return cellOf(textOf(value));
    if (typeof value === 'boolean') return cellOf(value);
    if (typeof value !== 'number' || !Number.isFinite(value)) return BLANK;
    const format = formatOfPattern(String(z));
    return cellOf(format.startsWith('DATE') ? fromExcelDate(value, from1904) : value, format);
  };
}

function rowsOf(sheet: WorkSheet, name: string, readCell: CellReader): WorkbookSheet['rows'] {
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

/** The library's workbook, whose values must be taken through `readCell`. Throws `bad-file` or `limit`. */
export async function parseWorkbook(bytes: Uint8Array, { whole = false, checkCells }: Wishes = {}) {
  const parts = await unpack(bytes, isNeeded);
  checkCells?.([...parts.values()].reduce((sum, part) => sum + cellsIn(part), 0));
  const lifted: string[] = [];
  const book = parse(parts, lifted, whole);
  if (book.SheetNames.some((name) => !book.Sheets[name])) throw cutOff();
  return { book, readCell: cellReader(Boolean(book.Workbook?.WBProps?.date1904), lifted) };
}

/** A workbook's sheets, hidden or not. A formula gives the result that was saved with it. */
export async function readWorkbook(bytes: Uint8Array): Promise<WorkbookSheet[]> {
  const { book, readCell } = await parseWorkbook(bytes);
  return book.SheetNames.map((name) => ({ name, rows: rowsOf(book.Sheets[name] ?? {}, name, readCell) }));
}
