// Reads what readers have put in a sheet.
import { rangeName, spansOf } from '../../../shared/a1.ts';
import type { Value } from '../../../shared/cells.ts';
import { at, failedWith } from '../../../shared/failure.ts';
import { placeOf } from '../../../shared/wording.ts';
import { changedWhileReading, type Book, type Sheet } from '../../google/book.ts';
import { getSpreadsheet, type CellData } from '../../google/sheets.ts';
import type { OldColumn } from './old-columns.ts';

/** The formatting that people mark a cell with. */
export const LOOK_FIELDS = [
  ...['', 'Style'].flatMap((form) => [`backgroundColor${form}`, `textFormat.foregroundColor${form}`]),
  ...['bold', 'italic', 'underline', 'strikethrough'].map((style) => `textFormat.${style}`),
].map((field) => `userEnteredFormat.${field}`);

export const ENTRY_FIELDS = ['userEnteredValue', 'note', 'userEnteredFormat.numberFormat', ...LOOK_FIELDS];
const ALL_FIELDS = [...ENTRY_FIELDS, 'effectiveValue(stringValue,numberValue,boolValue)'];
const PAGE_CELLS = 100_000;

export interface ReadersCell {
  data: CellData;
  formula?: string;
  characters: number;
  /** Whether it is an entry worth keeping. An unticked checkbox with no note is not. */
  isWork: boolean;
  /** It held a copy of a private value, which the commit clears. */
  isTaken?: boolean;
}

export interface ReadersColumn extends OldColumn {
  /** The header's cell. */
  top: CellData;
  /** By row, below the header. */
  cells: Map<number, ReadersCell>;
  /** A formula above has filled some of its cells. */
  hasSpill: boolean;
}

/** The value that was typed in a cell. A formula has none. */
export const typedIn = ({ userEnteredValue: entered }: CellData): Value =>
  entered?.stringValue ?? entered?.numberValue ?? entered?.boolValue ?? '';

export const typed = (value: Value): CellData => ({
  userEnteredValue:
    typeof value === 'string'
      ? { stringValue: value }
      : typeof value === 'number'
        ? { numberValue: value }
        : { boolValue: value },
});

const maskOf = (fields: string[]) => `sheets(properties.sheetId,data.rowData.values(${fields.join()}))`;

/** The rows of the sheets that `preload` has read. A sheet that is read anew is another object. */
const preloaded = new WeakMap<Sheet, GoogleAppsScript.Sheets.Schema.RowData[]>();

/** Reads small sheets whole and several in a call, so that a clone of many does not take calls for each. */
export function preload(book: Book, sheets: Sheet[]): void {
  const sizeOf = (sheet: Sheet) => sheet.rowCount * sheet.columnCount;
  const waiting = sheets.filter((sheet) => sizeOf(sheet) <= PAGE_CELLS / 2);
  while (waiting.length > 0) {
    let cells = 0;
    const page = waiting.splice(0, waiting.filter((sheet) => (cells += sizeOf(sheet)) <= PAGE_CELLS).length);
    const ranges = page.map(({ title, rowCount }) => rangeName(title, { start: 0, end: rowCount }));
    try {
      for (const { properties, data } of getSpreadsheet(book, maskOf(ALL_FIELDS), ranges).sheets ?? []) {
        const sheet = page.find(({ sheetId }) => sheetId === (properties?.sheetId ?? 0));
        if (sheet) preloaded.set(sheet, data?.[0]?.rowData ?? []);
      }
    } catch (error) {
      if (!failedWith(error, 'too-large')) throw error;
    }
  }
}

/** All that `preload` found entered in a sheet, as one text. */
export const enteredIn = (sheet: Sheet): string | undefined =>
  preloaded
    .get(sheet)
    ?.flatMap(({ values = [] }, row) =>
      values.map(({ userEnteredValue, note, userEnteredFormat }, column) => {
        const entered = JSON.stringify([userEnteredValue, note, userEnteredFormat]);
        return entered === '[null,null,null]' ? '' : `${row} ${column} ${entered}`;
      }),
    )
    .join('');

const computed = new WeakMap<Sheet, Set<number>>();

/** The columns in which `readersCells` found a formula, or what one has filled. */
export const computedColumns = (sheet: Sheet): Set<number> => computed.get(sheet) ?? new Set();

/** Reads columns, with at least the `fields`. Most are empty, so each page is made larger for as long as few cells come back. */
export function eachCell(
  book: Book,
  sheet: Sheet,
  wanted: { columns: number[]; fields: string[]; pageCells: number },
  use: (row: number, column: number, cell: CellData) => void,
): void {
  const { columns, fields, pageCells } = wanted;
  const spans = spansOf(columns);
  const whole = preloaded.get(sheet);
  if (whole)
    return whole.forEach(({ values = [] }, row) => {
      for (const column of columns) if (values[column]) use(row, column, values[column]);
    });
  const usualRows = Math.ceil(pageCells / Math.max(1, columns.length));
  for (let [start, rows] = [0, usualRows]; spans.length > 0 && start < sheet.rowCount;) {
    const page = { start, end: Math.min(start + rows, sheet.rowCount) };
    let read;
    try {
      const ranges = spans.map((span) => rangeName(sheet.title, page, span));
      [read] = getSpreadsheet(book, maskOf(fields), ranges).sheets ?? [];
    } catch (error) {
      if (!failedWith(error, 'too-large') || rows === 1) throw error;
      rows = Math.ceil((page.end - start) / 2);
      continue;
    }
    if ((read?.properties?.sheetId ?? 0) !== sheet.sheetId)
      throw changedWhileReading(placeOf(book.title, sheet.title));
    let found = 0;
    read?.data?.forEach(({ rowData = [] }, position) =>
      rowData.forEach(({ values = [] }, row) => {
        found += values.length;
        values.forEach((cell, offset) => use(start + row, at(spans, position).start + offset, cell));
      }),
    );
    [start, rows] = [page.end, found < pageCells / 4 ? rows * 4 : Math.min(rows, usualRows)];
  }
}

export function readersCells(book: Book, sheet: Sheet, own: OldColumn[]): ReadersColumn[] {
  const columns = new Map<number, ReadersColumn>(
    own.map((one) => [one.index, { ...one, top: {}, cells: new Map(), hasSpill: false }]),
  );
  computed.set(sheet, new Set());
  const wanted = { columns: [...columns.keys()], fields: ALL_FIELDS, pageCells: PAGE_CELLS };
  eachCell(book, sheet, wanted, (row, index, { effectiveValue, ...data }) => {
    const [column, { userEnteredValue: entered, note }] = [columns.get(index), data];
    if (entered ? entered.formulaValue : effectiveValue) computedColumns(sheet).add(index);
    if (column && row === 0) return void (column.top = data);
    if (column && !entered && effectiveValue) column.hasSpill = true;
    if (!entered && !note) return;
    const formula = entered?.formulaValue;
    const characters = (formula ?? entered?.stringValue ?? '').length;
    const isWork = note !== undefined || entered?.boolValue !== false;
    column?.cells.set(row, { data, formula, characters, isWork });
  });
  return [...columns.values()];
}

export const workIn = ({ cells }: ReadersColumn): [row: number, cell: ReadersCell][] =>
  [...cells].filter(([, { isWork }]) => isWork);

/**
 * Whether a column holds only formulas that are right for the new rows too, so that its cells need not be moved. That
 * is a formula that spills down the column, or the same formula in every row.
 */
export function isComputed({ cells, hasSpill }: ReadersColumn, dataEnd: number): boolean {
  const shapes = new Set<string | undefined>();
  for (const [row, { formula }] of cells) {
    shapes.add(formula?.replace(/([A-Z])(\d+)\b/g, (_, letter, number) => `${letter}[${number - row}]`));
  }
  if (shapes.has(undefined)) return false;
  const isInEveryRow = cells.size >= Math.max(2, dataEnd - 1) && cells.has(1) && cells.has(dataEnd - 1);
  return hasSpill || (shapes.size === 1 && isInEveryRow);
}
