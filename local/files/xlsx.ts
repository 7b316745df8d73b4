import { read, type CellObject, type WorkBook, type WorkSheet } from '@e965/xlsx';
import { cellName } from '../../shared/a1.ts';
import { counted, listed } from '../../shared/wording.ts';
import type { CellJson, SheetJson } from '../google/api/resources.ts';
import { repack } from './archive.ts';
import { ERRORS, formatOfPattern, fromExcelDate } from '../../shared/workbook/excel.ts';
import { cellJson, checkGrid, sheetJson, spreadsheetJson, type Imported } from './resource.ts';

const NO_RESULT = { errorValue: { type: 'ERROR', message: 'This formula was saved without its result.' } };
const CELLS_NAMED = 5;
const SAVE_AGAIN = 'Open the workbook in a spreadsheet program and save it again.';

/** `F` marks the cells that an array formula fills. */
const isComputed = (cell: CellObject) => cell.f !== undefined || cell.F !== undefined;

const hasContent = (cell: CellObject | undefined): cell is CellObject =>
  cell !== undefined && (isComputed(cell) || cell.t === 'e' || (cell.t !== 'z' && cell.v !== undefined));

function valueOf(
  { t: type, v: value, z: pattern = '' }: CellObject,
  from1904: boolean,
): CellJson | undefined {
  if (type === 'e')
    return cellJson({ errorValue: { type: ERRORS.find(({ code }) => code === value)?.type ?? 'ERROR' } });
  if (type === 'z' || value === undefined || value instanceof Date || Number.isNaN(value)) return undefined;
  const format = formatOfPattern(String(pattern));
  const isDate = typeof value === 'number' && format.startsWith('DATE');
  return cellJson(isDate ? fromExcelDate(value, from1904) : value, format);
}

/** Adds the place of a formula that has no saved result to `uncalculated`. */
function readCell(
  cell: CellObject,
  from1904: boolean,
  place: () => string,
  uncalculated: string[],
): CellJson {
  const saved = valueOf(cell, from1904);
  if (!saved && !isComputed(cell))
    throw new Error(`Cell ${place()} has a value that cannot be read. ${SAVE_AGAIN}`);
  if (!saved) uncalculated.push(place());
  const json = saved ?? cellJson(NO_RESULT);
  if (cell.f === undefined) return json;
  return { effectiveValue: { stringValue: '' }, ...json, userEnteredValue: { formulaValue: `=${cell.f}` } };
}

/** Measured from the cells, as the size that a sheet states is often wrong. */
function extentOf(sheet: WorkSheet) {
  const extent = { rows: 0, columns: 0 };
  const reach = (row: number, column: number) => {
    extent.rows = Math.max(extent.rows, row + 1);
    extent.columns = Math.max(extent.columns, column + 1);
  };
  sheet['!data']?.forEach((cells, row) =>
    cells.forEach((cell, column) => hasContent(cell) && reach(row, column)),
  );
  for (const { s: start } of sheet['!merges'] ?? []) reach(start.r, start.c);
  return extent;
}

const linesOf = (lines: ({ hidden?: boolean } | undefined)[] = [], count: number) =>
  lines.slice(0, count).some((line) => line?.hidden)
    ? Array.from(lines.slice(0, count), (line) => (line?.hidden ? { hiddenByUser: true } : {}))
    : undefined;

function readSheet(book: WorkBook, title: string, index: number, uncalculated: string[]): SheetJson {
  const sheet = book.Sheets[title];
  if (!sheet) throw new Error(`Its sheet "${title}" is missing or damaged. Save or download it again.`);
  const hidden = book.Workbook?.Sheets?.[index]?.Hidden ? { hidden: true } : {};
  if (sheet['!type'] === 'chart')
    return { properties: { sheetId: index, index, title, sheetType: 'OBJECT', ...hidden } };

  const extent = extentOf(sheet);
  checkGrid(extent.rows, extent.columns);
  const from1904 = Boolean(book.Workbook?.WBProps?.date1904);
  const rows = Array.from({ length: extent.rows }, (_, row) =>
    Array.from(sheet['!data']?.[row]?.slice(0, extent.columns) ?? [], (cell, column) =>
      hasContent(cell)
        ? readCell(cell, from1904, () => `${cellName(row, column)} of "${title}"`, uncalculated)
        : {},
    ),
  );
  const { properties, data } = sheetJson(index, title, rows, extent);
  const { rowCount, columnCount } = properties.gridProperties;
  const merges = sheet['!merges']?.map(({ s: start, e: end }) => ({
    sheetId: index,
    startRowIndex: start.r,
    endRowIndex: Math.min(end.r + 1, rowCount),
    startColumnIndex: start.c,
    endColumnIndex: Math.min(end.c + 1, columnCount),
  }));
  const lines = {
    rowMetadata: linesOf(sheet['!rows'], rowCount),
    columnMetadata: linesOf(sheet['!cols'], columnCount),
  };
  return { properties: { ...properties, ...hidden }, data: [{ ...data[0], ...lines }], merges };
}

function parse(bytes: Uint8Array): WorkBook {
  try {
    // The library reports hidden rows and columns only with `cellStyles`.
    return read(bytes, { dense: true, cellNF: true, cellStyles: true, cellHTML: false, cellText: false });
  } catch (cause) {
    throw new Error('It is not a workbook that can be read. Save it again as .xlsx.', { cause });
  }
}

function warningsOf(uncalculated: string[]): string[] {
  if (uncalculated.length === 0) return [];
  const verbs =
    uncalculated.length === 1 ? 'has no saved result, and shows' : 'have no saved result, and show';
  return [
    `${counted(uncalculated.length, 'formula')} ${verbs} an error: ${listed(uncalculated, CELLS_NAMED)}. ${SAVE_AGAIN}`,
  ];
}

/** Reads a workbook's sheets. A formula keeps the result that was saved with it, and is an error if it has none. */
export async function readXlsx(bytes: Uint8Array, name: string): Promise<Imported> {
  const book = parse(await repack(bytes));
  const uncalculated: string[] = [];
  const sheets = book.SheetNames.map((title, index) => readSheet(book, title, index, uncalculated));
  return {
    outline: spreadsheetJson(name, name, sheets),
    blocks: () => [],
    warnings: warningsOf(uncalculated),
  };
}
