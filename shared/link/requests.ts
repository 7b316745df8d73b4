// The reads that open a clone by its link. Each is one `spreadsheets.get`, and names only sheets and rows.
import { CELL_FIELDS, toCell, type ApiCell } from '../api-cell.ts';
import type { Progress } from '../contract/basics.ts';
import { failedWith } from '../failure.ts';
import { ABOUT_TITLE, NO_ABOUT, parseAbout, type About } from '../format/about.ts';
import type { Metadata } from '../format/metadata.ts';
import type { Spreadsheet, WorkbookSheet } from '../reveal/workbook.ts';

export interface Query {
  fields: string;
  ranges: string[];
  /** Which of several requests it is. */
  progress?: Progress;
}

type ApiMetadata = { metadataKey?: string; metadataValue?: string }[];

export interface ApiReply {
  properties?: { title?: string; locale?: string };
  developerMetadata?: ApiMetadata;
  sheets?: {
    properties: {
      sheetId?: number;
      title: string;
      gridProperties?: { rowCount?: number; columnCount?: number };
    };
    developerMetadata?: ApiMetadata;
    data?: {
      startRow?: number;
      rowData?: { values?: ApiCell[] }[];
      columnMetadata?: { developerMetadata?: ApiMetadata }[];
    }[];
  }[];
}

/** Rejects with a `Failure`. Its code is `sheet-missing` when the spreadsheet lacks one of the ranges. */
export type Get = (query: Query) => Promise<ApiReply>;

const METADATA = 'developerMetadata(metadataKey,metadataValue)';
const CELLS = `startRow,rowData.values(${CELL_FIELDS})`;

export const FIELDS = {
  cells: `properties(title,locale),sheets(properties(sheetId,title),data(${CELLS}))`,
  /** A clone with no About sheet has its tags in metadata. */
  cellsAndMetadata: `sheets(properties(sheetId,title),${METADATA},data(${CELLS},columnMetadata.${METADATA}))`,
  sizes: `properties(title,locale),${METADATA},sheets.properties(title,gridProperties(rowCount,columnCount))`,
};

/** What an address of 2,048 characters leaves for ranges, beside the host, the id, the API key and the fields. */
const RANGE_CHARACTERS = 1_400;
/** About 20 MB of JSON. All readers share 300 requests a minute, so requests are few and large. */
export const CELLS_A_REQUEST = 200_000;

export const wholeSheet = (title: string): string => `'${title.replace(/'/g, "''")}'`;

export interface SizedRange {
  range: string;
  cells: number;
}

/** Groups pieces, in their order, into as few requests as fit. */
function inRequests(pieces: SizedRange[]): string[][] {
  const requests: { ranges: string[]; cells: number; characters: number }[] = [];
  for (const { range, cells } of pieces) {
    const characters = `&ranges=${encodeURIComponent(range).replace(/'/g, '%27')}`.length;
    const last = requests[requests.length - 1];
    if (last && last.cells + cells <= CELLS_A_REQUEST && last.characters + characters <= RANGE_CHARACTERS) {
      last.ranges.push(range);
      last.cells += cells;
      last.characters += characters;
    } else requests.push({ ranges: [range], cells, characters });
  }
  return requests.map(({ ranges }) => ranges);
}

const toMetadata = (entries: ApiMetadata = []): Metadata[] =>
  entries.map(({ metadataKey = '', metadataValue = '' }) => ({ key: metadataKey, value: metadataValue }));

export const spreadsheetIn = (id: string, { properties, developerMetadata }: ApiReply) => ({
  id,
  title: properties?.title ?? '',
  locale: properties?.locale,
  metadata: toMetadata(developerMetadata),
});

/** Sheets by their names. A row that was not read is absent. */
export type FetchedSheets = Map<string, WorkbookSheet>;

function addSheets({ sheets = [] }: ApiReply, found: FetchedSheets = new Map()): FetchedSheets {
  for (const { properties, developerMetadata, data = [] } of sheets) {
    const { title: name, sheetId = 0 } = properties;
    const sheet = found.get(name) ?? {
      name,
      sheetId,
      rows: [],
      metadata: toMetadata(developerMetadata),
      columnMetadata: data[0]?.columnMetadata?.map((column) => toMetadata(column.developerMetadata)),
    };
    found.set(name, sheet);
    for (const { startRow = 0, rowData = [] } of data)
      rowData.forEach(({ values }, offset) => {
        if (values) sheet.rows[startRow + offset] = values.map(toCell);
      });
  }
  return found;
}

export async function readPieces(
  get: Get,
  pieces: SizedRange[],
  fields = FIELDS.cells,
): Promise<FetchedSheets> {
  const found: FetchedSheets = new Map();
  const requests = inRequests(pieces);
  for (const [done, ranges] of requests.entries())
    addSheets(await get({ fields, ranges, progress: { done, total: requests.length } }), found);
  return found;
}

export const allValuesOf = (sheet?: WorkbookSheet) =>
  sheet?.rows.flatMap((row = []) => row.map((cell) => cell?.value ?? '')) ?? [];

/** What the first request shows. */
export interface Cover {
  spreadsheet: Spreadsheet & { title: string };
  /** Absent when no sheet has the About sheet's name. */
  aboutSheet?: WorkbookSheet;
  about: About;
}

const COVER_QUERY: Query = { fields: FIELDS.cells, ranges: [wholeSheet(ABOUT_TITLE)] };

export async function readCover(get: Get, id: string): Promise<Cover> {
  const reply = await get(COVER_QUERY).catch((error: unknown) => {
    if (!failedWith(error, 'sheet-missing')) throw error;
    return get({ fields: 'properties(title,locale)', ranges: [] });
  });
  const [aboutSheet] = addSheets(reply).values();
  return {
    spreadsheet: spreadsheetIn(id, reply),
    aboutSheet,
    about: aboutSheet ? parseAbout(allValuesOf(aboutSheet)) : NO_ABOUT,
  };
}

/** Each publish gives its sheets' entries new subjects. A check that found nothing to publish does not. */
export const isSamePublish = (a: About, b: About): boolean =>
  String(a.entries.map(({ subject }) => subject)) === String(b.entries.map(({ subject }) => subject));
