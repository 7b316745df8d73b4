// Reads every sheet of a clone by its link.
import { rangeName } from '../a1.ts';
import { parseAbout } from '../format/about.ts';
import { isStagingName, openWorkbook, type Workbook } from '../reveal/workbook.ts';
import {
  CELLS_A_REQUEST,
  FIELDS,
  isSamePublish,
  readPieces,
  spreadsheetIn,
  allValuesOf,
  wholeSheet,
  type Cover,
  type Get,
  type SizedRange,
  type FetchedSheets,
} from './requests.ts';

interface Size {
  title: string;
  rowCount: number;
  columnCount: number;
}

/** The header, where a sheet says that it is being updated, and a row of cells, which every publish changes. */
const TOP = { start: 0, end: 2 };

function piecesOf({ title, rowCount, columnCount }: Size): SizedRange[] {
  const height = Math.floor(CELLS_A_REQUEST / columnCount);
  if (rowCount <= height) return [{ range: wholeSheet(title), cells: rowCount * columnCount }];
  return Array.from({ length: Math.ceil(rowCount / height) }, (_, index) => {
    const rows = { start: index * height, end: Math.min(rowCount, (index + 1) * height) };
    return { range: rangeName(title, rows), cells: (rows.end - rows.start) * columnCount };
  });
}

/** Whether the sheets that came in several requests still begin as they did. */
async function areUnchanged(get: Get, split: Size[], read: FetchedSheets): Promise<boolean> {
  const now = await readPieces(
    get,
    split.map(({ title }) => ({ range: rangeName(title, TOP), cells: 0 })),
  );
  const topOf = (sheets: FetchedSheets, title: string) =>
    JSON.stringify(sheets.get(title)?.rows.slice(0, TOP.end));
  return split.every(({ title }) => topOf(now, title) === topOf(read, title));
}

/** Gives nothing if the clone was published again since `cover` was read. Throws what `openWorkbook` does. */
export async function readAllRows(get: Get, cover: Cover): Promise<Workbook | undefined> {
  const list = await get({ fields: FIELDS.sizes, ranges: [] });
  const aboutTitle = cover.aboutSheet?.name ?? '';
  const sizes = (list.sheets ?? []).flatMap(({ properties: { title, gridProperties } }): Size[] => {
    const { rowCount = 0, columnCount = 0 } = gridProperties ?? {};
    return rowCount * columnCount > 0 && !isStagingName(title) ? [{ title, rowCount, columnCount }] : [];
  });
  // The About sheet is read last, so it shows any publish that fell between the requests.
  const inOrder = [...sizes].sort((a, b) => Number(a.title === aboutTitle) - Number(b.title === aboutTitle));
  const read = await readPieces(get, inOrder.flatMap(piecesOf), FIELDS.cellsAndMetadata);
  const split = sizes.filter((size) => piecesOf(size).length > 1);
  if (!isSamePublish(cover.about, parseAbout(allValuesOf(read.get(aboutTitle))))) return undefined;
  if (!(await areUnchanged(get, split, read))) return undefined;
  const spreadsheet = spreadsheetIn(cover.spreadsheet.id, list);
  const sheets = sizes.flatMap(({ title }) => read.get(title) ?? []);
  return openWorkbook(spreadsheet.title, sheets, spreadsheet);
}
