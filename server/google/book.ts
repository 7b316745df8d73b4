// Reads spreadsheets into the project's own terms.
import { rangeName, type Span } from '../../shared/a1.ts';
import { BLANK, cellOf, type Cell } from '../../shared/cells.ts';
import { Failure } from '../../shared/failure.ts';
import type { Head, ShownCell } from '../../shared/plan/table.ts';
import { placeOf } from '../../shared/wording.ts';
import {
  createResource,
  type NewSpreadsheet,
  getSpreadsheet,
  type CellData,
  type DeveloperMetadata,
  type File,
  type Resource,
} from './sheets.ts';

export interface Metadata {
  key: string;
  value: string;
}

export interface Sheet {
  sheetId: number;
  title: string;
  /** False for a chart, or a connection to a database, on a sheet of its own. */
  isGrid: boolean;
  rowCount: number;
  columnCount: number;
  hasFilter: boolean;
  metadata: Metadata[];
}

/** A spreadsheet without its cells. */
export interface Book {
  id: string;
  title: string;
  locale: string;
  timeZone: string;
  metadata: Metadata[];
  sheets: Sheet[];
}

const METADATA = 'developerMetadata(metadataKey,metadataValue)';
const SIZE = 'gridProperties(rowCount,columnCount)';
const BOOK = `properties(title,locale,timeZone),${METADATA}`;
const SHEET = `properties(sheetId,title,sheetType,${SIZE}),basicFilter.range,${METADATA}`;
// An error's message can quote the value that a formula looked up, so it is never even fetched.
const CELL = 'effectiveValue(stringValue,numberValue,boolValue,errorValue.type),effectiveFormat.numberFormat';
const HEAD = `merges,data(startRow,columnMetadata(hiddenByUser,${METADATA}),rowData.values(${CELL},formattedValue,userEnteredValue.formulaValue))`;
const GRID = `sheets(properties(sheetId,${SIZE}),data.rowData.values(${CELL}))`;

/** Ranges travel in a request's address, whose length Google limits. */
export const MOST_RANGES = 40;

const ERROR_CODES: Record<string, string> = {
  NULL_VALUE: '#NULL!',
  DIVIDE_BY_ZERO: '#DIV/0!',
  VALUE: '#VALUE!',
  REF: '#REF!',
  NAME: '#NAME?',
  NUM: '#NUM!',
  N_A: '#N/A',
  LOADING: 'Loading...',
};

export function toCell({ effectiveValue, effectiveFormat }: CellData): Cell {
  if (!effectiveValue) return BLANK;
  const numberFormat = effectiveFormat?.numberFormat;
  const format = numberFormat?.type ? `${numberFormat.type}:${numberFormat.pattern ?? ''}` : '';
  const { stringValue, numberValue, boolValue, errorValue } = effectiveValue;
  if (errorValue) return { kind: 'error', value: ERROR_CODES[errorValue.type ?? ''] ?? '#ERROR!', format };
  return cellOf(stringValue ?? numberValue ?? boolValue ?? '', format);
}

function toShownCell(data: CellData): ShownCell {
  const cell = toCell(data);
  const shown = cell.kind === 'error' ? String(cell.value) : (data.formattedValue ?? String(cell.value));
  const formula = data.userEnteredValue?.formulaValue;
  return formula === undefined ? { ...cell, shown } : { ...cell, shown, formula };
}

const toMetadata = (entries: DeveloperMetadata[] = []): Metadata[] =>
  entries.map(({ metadataKey = '', metadataValue = '' }) => ({ key: metadataKey, value: metadataValue }));

function toBook(id: string, { properties, developerMetadata, sheets = [] }: Resource): Book {
  return {
    id,
    title: properties?.title ?? id,
    locale: properties?.locale ?? 'en_US',
    timeZone: properties?.timeZone ?? 'Etc/GMT',
    metadata: toMetadata(developerMetadata),
    sheets: sheets.map((sheet) => ({
      sheetId: sheet.properties?.sheetId ?? 0,
      title: sheet.properties?.title ?? '',
      isGrid: (sheet.properties?.sheetType ?? 'GRID') === 'GRID',
      rowCount: sheet.properties?.gridProperties?.rowCount ?? 0,
      columnCount: sheet.properties?.gridProperties?.columnCount ?? 0,
      hasFilter: sheet.basicFilter !== undefined,
      metadata: toMetadata(sheet.developerMetadata),
    })),
  };
}

const toHeads = ({ data = [], merges = [] }: GoogleAppsScript.Sheets.Schema.Sheet = {}): Head[] =>
  data.map(({ startRow = 0, rowData = [], columnMetadata = [] }) => ({
    start: startRow,
    merges: merges.map(
      ({ startRowIndex = 0, endRowIndex = 0, startColumnIndex = 0, endColumnIndex = 0 }) => ({
        rows: { start: startRowIndex, end: endRowIndex },
        columns: { start: startColumnIndex, end: endColumnIndex },
      }),
    ),
    rows: rowData.map(({ values = [] }) => values.map(toShownCell)),
    columns: columnMetadata.map((column) => ({
      hidden: column.hiddenByUser ?? false,
      metadata: toMetadata(column.developerMetadata),
    })),
  }));

export const valueOf = (metadata: Metadata[], key: string): string | undefined =>
  metadata.find((entry) => entry.key === key)?.value;

/** Sheets' own rule: names that differ only in case are the same. */
export const sheetNamed = (book: Book, title: string): Sheet | undefined =>
  book.sheets.find((sheet) => sheet.title.toLowerCase() === title.toLowerCase());

export const changedWhileReading = (place: string): Failure =>
  new Failure(
    'changed',
    `${place} changed while it was being read, so nothing was kept. Try again when nobody is changing it.`,
  );

export const readBook = (file: File): Book =>
  toBook(file.id, getSpreadsheet(file, `${BOOK},sheets(${SHEET})`));

/** Makes a spreadsheet in the user's My Drive, shared with nobody. */
export function createBook(properties: NewSpreadsheet): Book {
  const resource = createResource(properties);
  return toBook(resource.spreadsheetId ?? '', resource);
}

/** Reads whole rows, with their columns' metadata, from many sheets at once. The rows must start inside the grid. */
export function readHeads(book: Book, wanted: { sheet: Sheet; rows: Span }[]): Head[] {
  if (wanted.length === 0) return [];
  if (wanted.length > MOST_RANGES)
    return [...readHeads(book, wanted.slice(0, MOST_RANGES)), ...readHeads(book, wanted.slice(MOST_RANGES))];
  const ranges = wanted.map(({ sheet, rows }) =>
    rangeName(sheet.title, { start: rows.start, end: Math.min(rows.end, sheet.rowCount) }),
  );
  const { sheets = [] } = getSpreadsheet(book, `sheets(properties.sheetId,${HEAD})`, [...new Set(ranges)]);
  const heads = new Map(sheets.map((sheet) => [sheet.properties?.sheetId ?? 0, toHeads(sheet)]));
  return wanted.map(({ sheet, rows }) => {
    const head = heads.get(sheet.sheetId)?.find(({ start }) => start === rows.start);
    if (!head) throw changedWhileReading(placeOf(book.title, sheet.title));
    return head;
  });
}

/** In a single call: the spreadsheet with just one of its sheets, and that sheet's header over one of its rows. */
export function readOneRow(file: File, title: string, row: number): { book: Book; head: Head } {
  const ranges = [0, row].map((start) => rangeName(title, { start, end: start + 1 }));
  const resource = getSpreadsheet(file, `${BOOK},sheets(${SHEET},${HEAD})`, ranges);
  const [header, below] = toHeads(resource.sheets?.[0]);
  const head = {
    start: 0,
    merges: [],
    rows: [header?.rows[0] ?? [], below?.rows[0] ?? []],
    columns: header?.columns ?? [],
  };
  return { book: toBook(file.id, resource), head };
}

/** Reads ranges of one sheet in one call, and so at one moment. */
export function readGrids(file: File, ranges: string[]) {
  const [sheet] = getSpreadsheet(file, GRID, ranges).sheets ?? [];
  return {
    sheetId: sheet?.properties?.sheetId ?? 0,
    rowCount: sheet?.properties?.gridProperties?.rowCount,
    grids: (sheet?.data ?? []).map(({ rowData = [] }) => rowData),
  };
}
