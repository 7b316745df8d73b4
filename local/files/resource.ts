import { getHeapStatistics } from 'node:v8';
import { cellName } from '../../shared/a1.ts';
import { splitFormat, type Value } from '../../shared/cells.ts';
import { checkLimit, LIMITS } from '../../shared/limits.ts';
import { figure } from '../../shared/wording.ts';
import type { CellJson, GridData, SheetJson, SpreadsheetJson, ValueJson } from '../google/api/resources.ts';

/** Google's `Spreadsheet` resource. */
export type Spreadsheet = SpreadsheetJson;

export type RowJson = NonNullable<GridData['rowData']>[number];

/** Some rows of one `data` entry of a sheet. `row` counts from that entry's first row. */
export interface Block {
  sheet: number;
  part: number;
  row: number;
  rowData: RowJson[];
}

/**
 * A file that was read. A cell needs several times more memory as JSON than in the stand-in, so the rows of a large
 * file come in blocks.
 */
export interface Imported {
  /** The resource without the rows that `blocks` gives. Its grids have room for them. */
  outline: Spreadsheet;
  blocks(): Iterable<Block>;
  warnings: string[];
}

/** The cells in each block that we build from CSV or for saving. The blocks of a JSON file are cut by bytes instead. */
export const BLOCK_CELLS = 20_000;

const formats = new Map<string, CellJson['userEnteredFormat']>();

function valueJson(value: Value): ValueJson {
  if (typeof value === 'string') return { stringValue: value };
  return typeof value === 'number' ? { numberValue: value } : { boolValue: value };
}

/** `format` is `TYPE:pattern` or empty. Cells share their parts to save memory, so treat them as read-only. */
export function cellJson(value: Value | ValueJson, format = ''): CellJson {
  if (value === '') return {};
  const json = typeof value === 'object' ? value : valueJson(value);
  if (format === '') return { userEnteredValue: json, effectiveValue: json };
  if (!formats.has(format)) formats.set(format, { numberFormat: splitFormat(format) });
  const shared = formats.get(format);
  return { userEnteredValue: json, effectiveValue: json, userEnteredFormat: shared, effectiveFormat: shared };
}

export const widthOf = (rows: unknown[][]): number =>
  rows.reduce((most, row) => Math.max(most, row.length), 0);

/** Throws when Sheets could not hold a grid of this size. */
export function checkGrid(rows: number, columns: number): void {
  checkLimit('It has', columns, LIMITS.columns, 'columns', 'Remove some.');
  checkLimit('It spans', rows * columns, LIMITS.cells, 'cells', 'Split it, or remove rows or columns.');
}

/** The bytes of heap that a cell needs, to be imported, published, and read back from its clone. */
const HEAP_FOR_A_CELL = 270;

/** Node ends at once when its heap is full, and saves nothing. So a file that would fill it is refused beforehand. */
export function checkMemory(cells: number): void {
  const limit = Math.floor(getHeapStatistics().heap_size_limit / HEAP_FOR_A_CELL / 10_000) * 10_000;
  if (cells <= limit) return;
  const megabytes = Math.ceil((cells * HEAP_FOR_A_CELL) / 2 ** 20 / 512) * 512;
  throw new Error(
    `It has ${figure(cells)} cells, and the limit is ${figure(limit)} with the memory that Node has. Split it, or set NODE_OPTIONS=--max-old-space-size=${megabytes}.`,
  );
}

/** Throws for a text that no cell can hold. */
export function checkText(text: string | undefined, title: string, row: number, column: number): void {
  if (text === undefined || text.length <= LIMITS.cellCharacters) return;
  const place = `Cell ${cellName(row, column)} of "${title}" has`;
  checkLimit(place, text.length, LIMITS.cellCharacters, 'characters', 'Shorten it.');
}

export const rowJson = (values: CellJson[]): RowJson => (values.length > 0 ? { values } : {});

/** A sheet as wide as its cells, or as `size` if that is more. Throws for a text that no cell can hold. */
export function sheetJson(index: number, title: string, rows: CellJson[][], size = { rows: 0, columns: 0 }) {
  rows.forEach((cells, row) =>
    cells.forEach((cell, column) => checkText(cell.effectiveValue?.stringValue, title, row, column)),
  );
  const gridProperties = {
    rowCount: Math.max(rows.length, size.rows, 100),
    columnCount: Math.max(widthOf(rows), size.columns) || 26,
  };
  return {
    properties: { sheetId: index, index, title, sheetType: 'GRID', gridProperties },
    data: [{ rowData: rows.map(rowJson) }],
  } satisfies SheetJson;
}

export const spreadsheetJson = (id: string, title: string, sheets: SheetJson[]): Spreadsheet => ({
  spreadsheetId: id,
  properties: { title, locale: 'en_US', timeZone: 'Etc/GMT' },
  sheets,
});
