// Reads spreadsheets into the project's own terms.
import { cellName, rangeName, type Span } from '../../shared/a1.ts';
import { CELL_FIELDS, toCell } from '../../shared/api-cell.ts';
import { at, failedWith, Failure } from '../../shared/failure.ts';
import type { Head, ShownCell } from '../../shared/plan/head.ts';
import { placeOf, quoted } from '../../shared/wording.ts';
import { joinRanges, rangeGroups } from './address.ts';
import {
  createResource,
  type CellData,
  type DeveloperMetadata,
  type File,
  type Filter,
  type FilterView,
  type NewSpreadsheet,
  type Resource,
  type FormatRule,
  type Slicer,
  type Upload,
} from './sheets.ts';
import { getResource, withTabsOf } from './uploads.ts';

export { toCell };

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
  frozenColumns: number;
  filter?: Filter;
  filterViews: FilterView[];
  /** Those that filter its rows, on whichever sheet they lie. */
  slicers: Slicer[];
  rules: FormatRule[];
  /** The names of its Tables. */
  tables: string[];
  /** The protected ranges that the user may not edit, in A1 form. An empty one is the whole sheet. */
  lockedRanges: string[];
  /** The protections that a publish has put on it for the time of a commit. The user may lift their own. */
  holds: { id: number; isOwn: boolean }[];
  metadata: Metadata[];
}

export interface SizedHead extends Head {
  /** In pixels. */
  widths: (number | undefined)[];
  /** Its rows came in several calls, so a column may have moved between the header and the rows below. */
  isPieced?: boolean;
}

/** A spreadsheet without its cells. */
export interface Book {
  id: string;
  title: string;
  locale: string;
  timeZone: string;
  metadata: Metadata[];
  sheets: Sheet[];
  /** Absent if only some of the sheets were read. */
  namedRanges?: Resource['namedRanges'];
  upload?: Upload;
}

export const HOLD_DESCRIPTION = 'ColumnSeal is updating this sheet';

const METADATA = 'developerMetadata(metadataKey,metadataValue)';
const SIZE = 'gridProperties(rowCount,columnCount)';
const BOOK = `properties(title,locale,timeZone),${METADATA}`;
const SHEET = `properties(sheetId,title,sheetType,${SIZE}),${METADATA}`;
const FOR_WRITING =
  'properties.gridProperties.frozenColumnCount,basicFilter(range,filterSpecs),filterViews,slicers(slicerId,spec),conditionalFormats,tables.name,protectedRanges(protectedRangeId,description,range,warningOnly,requestingUserCanEdit)';
const HIDDEN_ROWS = 'rowMetadata(hiddenByUser,hiddenByFilter)';

/**
 * What a master is read for besides its values: its merges, these fields of each cell, and perhaps which rows are
 * hidden.
 */
export interface Details {
  fields: string[];
  hiddenRows: boolean;
  addTo(cell: ShownCell, data: CellData): ShownCell;
}

const dataMask = (cell: string[], details: Details | undefined) =>
  `${details?.hiddenRows ? `${HIDDEN_ROWS},` : ''}rowData.values(${[...new Set([CELL_FIELDS, ...cell, ...(details?.fields ?? [])])].join()})`;
const headMask = (details?: Details) =>
  `merges,data(startRow,columnMetadata(hiddenByUser,pixelSize,${METADATA}),${dataMask(['formattedValue', 'userEnteredValue.formulaValue'], details)})`;
const gridMask = (details?: Details) =>
  `sheets(properties(sheetId,${SIZE}),${details ? 'merges,' : ''}data(${dataMask([], details)}))`;

/** About as many ranges as fit in the URL of one read, when the sheet's name is short. */
export const MOST_RANGES = 40;

export function toShownCell(data: CellData): ShownCell {
  const cell = toCell(data);
  const shown = cell.kind === 'error' ? String(cell.value) : (data.formattedValue ?? String(cell.value));
  const formula = data.userEnteredValue?.formulaValue;
  return formula === undefined ? { ...cell, shown } : { ...cell, shown, formula };
}

const toMetadata = (entries: DeveloperMetadata[] = []): Metadata[] =>
  entries.map(({ metadataKey = '', metadataValue = '' }) => ({ key: metadataKey, value: metadataValue }));

const lockedRangesOf = ({ protectedRanges = [], properties }: GoogleAppsScript.Sheets.Schema.Sheet) =>
  protectedRanges
    .filter(({ warningOnly, requestingUserCanEdit }) => !warningOnly && !requestingUserCanEdit)
    .map(({ range: { startRowIndex = 0, startColumnIndex = 0, endRowIndex, endColumnIndex } = {} }) => {
      if (endRowIndex === undefined && endColumnIndex === undefined) return '';
      const { rowCount = 1, columnCount = 1 } = properties?.gridProperties ?? {};
      const last = cellName((endRowIndex ?? rowCount) - 1, (endColumnIndex ?? columnCount) - 1);
      return `${cellName(startRowIndex, startColumnIndex)}:${last}`;
    });

function toBook({ id, upload }: File, { properties, developerMetadata, sheets = [] }: Resource): Book {
  const slicers = sheets.flatMap((sheet) => (sheet as { slicers?: Slicer[] }).slicers ?? []);
  const book: Book = {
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
      frozenColumns: sheet.properties?.gridProperties?.frozenColumnCount ?? 0,
      filter: sheet.basicFilter,
      filterViews: sheet.filterViews ?? [],
      slicers: slicers.filter(
        ({ spec }) => (spec?.dataRange?.sheetId ?? 0) === (sheet.properties?.sheetId ?? 0),
      ),
      rules: sheet.conditionalFormats ?? [],
      tables: (sheet as { tables?: { name?: string }[] }).tables?.map(({ name = '' }) => name) ?? [],
      lockedRanges: lockedRangesOf(sheet),
      holds: (sheet.protectedRanges ?? [])
        .filter(({ description }) => description === HOLD_DESCRIPTION)
        .map((one) => ({ id: one.protectedRangeId ?? 0, isOwn: one.requestingUserCanEdit ?? false })),
      metadata: toMetadata(sheet.developerMetadata),
    })),
  };
  return upload ? { ...book, upload: withTabsOf(upload, book.sheets) } : book;
}

const toMerges = (merges: GoogleAppsScript.Sheets.Schema.GridRange[] = []): Head['merges'] =>
  merges.map(({ startRowIndex = 0, endRowIndex = 0, startColumnIndex = 0, endColumnIndex = 0 }) => ({
    rows: { start: startRowIndex, end: endRowIndex },
    columns: { start: startColumnIndex, end: endColumnIndex },
  }));

const toHidden = (rows: GoogleAppsScript.Sheets.Schema.DimensionProperties[] = []) =>
  rows.map(({ hiddenByUser, hiddenByFilter }) => hiddenByUser === true || hiddenByFilter === true);

const toHeads = (
  { data = [], merges }: GoogleAppsScript.Sheets.Schema.Sheet = {},
  details?: Details,
): SizedHead[] =>
  data.map(({ startRow = 0, rowData = [], columnMetadata = [], rowMetadata }) => ({
    start: startRow,
    merges: toMerges(merges),
    rows: rowData.map(({ values = [] }) =>
      values.map((cell) => details?.addTo(toShownCell(cell), cell) ?? toShownCell(cell)),
    ),
    hidden: toHidden(rowMetadata),
    widths: columnMetadata.map(({ pixelSize }) => pixelSize),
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

export const sheetWithId = (book: Book, id: number | undefined): Sheet | undefined =>
  book.sheets.find(({ sheetId }) => sheetId === id);

export const changedWhileReading = (place: string): Failure =>
  new Failure(
    'changed',
    `${place} changed while it was being read, so nothing was kept. Try again when nobody is changing it.`,
  );

export function readBook(file: File): Book {
  const resource = getResource(file, `${BOOK},namedRanges(name,range),sheets(${SHEET},${FOR_WRITING})`);
  return { ...toBook(file, resource), namedRanges: resource.namedRanges ?? [] };
}

/** Makes a spreadsheet in the user's My Drive, shared with nobody. */
export function createBook(properties: NewSpreadsheet): Book {
  const resource = createResource(properties);
  return toBook({ id: resource.spreadsheetId ?? '' }, resource);
}

/**
 * Reads whole rows, with their columns' metadata, from many sheets at once. The rows must start inside the grid. If the
 * reply is too large for Google, the read is halved: first by sheets, and then by rows.
 */
export function readHeads(
  book: Book,
  wanted: { sheet: Sheet; rows: Span }[],
  details?: Details,
): SizedHead[] {
  if (wanted.length === 0) return [];
  const ranges = wanted.map(({ sheet, rows }) =>
    rangeName(sheet.title, { start: rows.start, end: Math.min(rows.end, sheet.rowCount) }),
  );
  try {
    const { sheets = [] } = getResource(book, `sheets(properties.sheetId,${headMask(details)})`, [
      ...new Set(ranges),
    ]);
    return headsAmong(book, sheets, wanted, details);
  } catch (error) {
    if (!failedWith(error, 'too-large')) throw error;
    const half = wanted.length >> 1;
    if (half > 0)
      return [wanted.slice(0, half), wanted.slice(half)].flatMap((some) => readHeads(book, some, details));
    const { sheet, rows } = at(wanted, 0);
    const middle = (rows.start + Math.min(rows.end, sheet.rowCount)) >> 1;
    if (middle === rows.start) throw error;
    const read = (part: Span) => at(readHeads(book, [{ sheet, rows: part }], details), 0);
    return [joinHeads(read({ ...rows, end: middle }), read({ ...rows, start: middle }))];
  }
}

/** Which of its first `height` rows are hidden or filtered out, for each sheet's id. */
export function readHiddenRows(
  book: Book,
  wanted: { sheet: Sheet; height: number }[],
): Map<number, boolean[]> {
  const found = new Map<number, boolean[]>();
  for (let from = 0; from < wanted.length; from += MOST_RANGES) {
    const ranges = wanted
      .slice(from, from + MOST_RANGES)
      .map(({ sheet, height }) => rangeName(sheet.title, { start: 0, end: height }, { start: 0, end: 1 }));
    const { sheets = [] } = getResource(book, `sheets(properties.sheetId,data(${HIDDEN_ROWS}))`, [
      ...new Set(ranges),
    ]);
    for (const { properties, data } of sheets)
      found.set(properties?.sheetId ?? 0, toHidden(data?.[0]?.rowMetadata) ?? []);
  }
  return found;
}

function joinHeads(upper: SizedHead, lower: SizedHead): SizedHead {
  // Google leaves off the empty rows at the end of a range, so those of the upper part are put back.
  const join = <T>(above: T[] = [], below: T[] = [], empty: T) =>
    below.length > 0
      ? [...Array.from({ length: lower.start - upper.start }, (_, row) => above[row] ?? empty), ...below]
      : above;
  return {
    ...upper,
    rows: join(upper.rows, lower.rows, []),
    hidden: join(upper.hidden, lower.hidden, false),
    // A merge that reaches into both parts comes with both.
    merges: [
      ...upper.merges.filter(({ rows }) => rows.start < lower.start),
      ...lower.merges.filter(({ rows }) => rows.start >= lower.start),
    ],
    isPieced: true,
  };
}

function headsAmong(
  book: Book,
  sheets: GoogleAppsScript.Sheets.Schema.Sheet[],
  wanted: { sheet: Sheet; rows: Span }[],
  details?: Details,
): SizedHead[] {
  const heads = new Map(sheets.map((sheet) => [sheet.properties?.sheetId ?? 0, toHeads(sheet, details)]));
  return wanted.map(({ sheet, rows }) => {
    const head = heads.get(sheet.sheetId)?.find(({ start }) => start === rows.start);
    if (!head) throw changedWhileReading(placeOf(book.title, sheet.title));
    return head;
  });
}

/** As `readBook` and `readHeads` in one call, for sheets whose titles are known. The book has only those sheets. */
export function readBookAndHeads(file: File, wanted: { title: string; rows: Span }[], details: Details) {
  const ranges = [...new Set(wanted.map(({ title, rows }) => rangeName(title, rows)))];
  const resource = getResource(file, `${BOOK},sheets(${SHEET},${headMask(details)})`, ranges);
  const book = toBook(file, resource);
  return {
    book,
    headsFor: (sheets: { sheet: Sheet; rows: Span }[]) =>
      headsAmong(book, resource.sheets ?? [], sheets, details),
  };
}

/** Reads, in one call, a sheet's header and one of its rows. The book that it gives has only that sheet. */
export function readOneRow(file: File, title: string, row: number): { book: Book; head: Head } {
  const ranges = [0, row].map((start) => rangeName(title, { start, end: start + 1 }));
  const resource = getResource(file, `${BOOK},sheets(${SHEET},${headMask()})`, ranges);
  const [header, below] = toHeads(resource.sheets?.[0]);
  const head = {
    start: 0,
    merges: [],
    rows: [header?.rows[0] ?? [], below?.rows[0] ?? []],
    columns: header?.columns ?? [],
  };
  return { book: toBook(file, resource), head };
}

/** Joins ranges until they fit in one URL, or there is nothing left to join. */
function fewEnough(file: File, ranges: string[], mask: string): ReturnType<typeof joinRanges> {
  let fewer = { joined: ranges, cuttings: ranges.map((_, from) => ({ from })) };
  for (let most = ranges.length; most > 1 && rangeGroups(fewer.joined, file.id, mask).length > 1;) {
    most = Math.floor(most * 0.8);
    fewer = joinRanges(ranges, most);
  }
  return fewer;
}

/**
 * Reads ranges of one sheet in one call, so that no edit can come between them. To fit in one URL, it may fetch the
 * columns between them too. If the sheet's name is so long that it still takes several calls, the first range is read
 * again at the end, and `changed` is thrown if it differs.
 */
export function readGrids(file: File, ranges: string[], details?: Details) {
  const mask = gridMask(details);
  const { joined, cuttings } = fewEnough(file, ranges, mask);
  const again = rangeGroups(joined, file.id, mask).length > 1 ? joined.slice(0, 1) : [];
  const [sheet, another] = getResource(file, mask, [...joined, ...again]).sheets ?? [];
  const read = (sheet?.data ?? []).map(({ rowData = [] }) => rowData);
  if (another || (again.length > 0 && JSON.stringify(read[0]) !== JSON.stringify(read.pop())))
    throw changedWhileReading(quoted(file.title ?? file.id));
  return {
    sheetId: sheet?.properties?.sheetId ?? 0,
    rowCount: sheet?.properties?.gridProperties?.rowCount,
    merges: toMerges(sheet?.merges),
    /** For the last of the ranges. */
    hidden: toHidden(sheet?.data?.[cuttings[cuttings.length - 1]?.from ?? 0]?.rowMetadata),
    grids: cuttings.map(({ from, columns }) => {
      const rows = read[from] ?? [];
      return columns
        ? rows.map(({ values }) => ({ values: values?.slice(columns.start, columns.end) }))
        : rows;
    }),
  };
}
