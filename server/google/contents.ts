// All that is ever read of a workbook or CSV file, taken from its temporary copy in one go. Later reads are answered
// from it, in the shapes in which the Sheets service would answer them.
import { indexesOf, parseRange, rangeName, type Span } from '../../shared/a1.ts';
import { CELL_FIELDS, toCell } from '../../shared/api-cell.ts';
import type { Value } from '../../shared/cells.ts';
import { at, failedWith, Failure } from '../../shared/failure.ts';
import { LIMITS } from '../../shared/limits.ts';
import { figure, quoted } from '../../shared/wording.ts';
import { WORK_DEADLINE } from './execution.ts';
import { getSpreadsheet, type CellData, type File, type Resource } from './sheets.ts';
import { Zone } from './zone.ts';

type Sheet = GoogleAppsScript.Sheets.Schema.Sheet;
type Line = GoogleAppsScript.Sheets.Schema.DimensionProperties;

/** A value, the position of the rest of its cell among the `looks`, and how it is shown if that differs. */
type Packed = [value: Value, look: number, shown?: string] | 0;

interface Tab extends Pick<Sheet, 'properties' | 'merges'> {
  rows: Packed[][];
  columns: Line[];
  hiddenRows: Record<number, Line>;
}

/** It is plain JSON. */
export interface UploadContents {
  properties: Resource['properties'];
  namedRanges?: Resource['namedRanges'];
  tabs: Tab[];
  looks: CellData[];
  /** The day on which it was read, if a formula goes by the date. */
  day?: number;
}

const OUTLINE =
  'properties(locale,timeZone),namedRanges(name,range),sheets(merges,properties(sheetId,title,sheetType,gridProperties(rowCount,columnCount)))';
const CELLS = `sheets(properties.sheetId,data(columnMetadata(hiddenByUser,pixelSize),rowMetadata(hiddenByUser,hiddenByFilter),rowData.values(${CELL_FIELDS},formattedValue,userEnteredValue.formulaValue,hyperlink,textFormatRuns.format.link.uri,dataValidation.condition)))`;
const PAGE_CELLS = 120_000;
const CURE = 'For so large a file, choose File > Save as Google Sheets, and use that.';
const BY_DATE = /\b(TODAY|NOW)\s*\(/i;

const gridOf = ({ properties }: Tab) => ({ rowCount: 0, columnCount: 0, ...properties?.gridProperties });
const formulaOf = ({ userEnteredValue }: CellData) => userEnteredValue?.formulaValue;
const todayIn = ({ properties }: UploadContents) =>
  Math.floor(new Zone(properties?.timeZone ?? 'Etc/GMT').toSerial(new Date()));

export const isOutOfDate = (contents: UploadContents): boolean =>
  contents.day !== undefined && contents.day !== todayIn(contents);

/** Google leaves off what is empty at the end of a list. */
function trimmed<T>(list: T[], isEmpty: (item: T) => boolean): T[] {
  while (list.length > 0 && isEmpty(list[list.length - 1] as T)) list.pop();
  return list;
}

const hasNone = (list: unknown[]) => list.length === 0;

/** Throws `limit` or `out-of-time` for a file that is too large. */
export function readContents(copy: File): UploadContents {
  const { properties, namedRanges, sheets = [] } = getSpreadsheet(copy, OUTLINE);
  const tabs = sheets.map((sheet): Tab => ({ ...sheet, rows: [], columns: [], hiddenRows: {} }));
  const looks = new Map<string, number>();
  const name = quoted(copy.title ?? '');
  let filled = 0;

  function pack(data: CellData): Packed {
    const { effectiveValue, formattedValue, ...rest } = data;
    if (!effectiveValue && !formulaOf(data) && !data.dataValidation) return 0;
    const { kind, value } = toCell(data);
    const look = JSON.stringify(kind === 'error' ? { ...rest, effectiveValue } : rest);
    const position = looks.get(look) ?? looks.size;
    looks.set(look, position);
    filled += 1;
    return (formattedValue ?? String(value)) === String(value)
      ? [value, position]
      : [value, position, formattedValue];
  }

  function readPage(page: { tab: Tab; rows: Span }[]): void {
    if (Date.now() > WORK_DEADLINE)
      throw new Failure(
        'out-of-time',
        `${name} could not be read within Apps Script's six-minute limit. Try again. ${CURE}`,
      );
    const ranges = page.map(({ tab, rows }) => rangeName(tab.properties?.title ?? '', rows));
    const { sheets = [] } = getSpreadsheet(copy, CELLS, ranges);
    for (const { tab, rows } of page) {
      const own = sheets.find((sheet) => sheet.properties?.sheetId === tab.properties?.sheetId);
      const { rowData = [], rowMetadata = [], columnMetadata = [] } = own?.data?.[0] ?? {};
      tab.columns = columnMetadata;
      rowMetadata.forEach((line, row) => {
        if (line.hiddenByUser || line.hiddenByFilter) tab.hiddenRows[rows.start + row] = line;
      });
      rowData.forEach(({ values = [] }, row) => {
        while (tab.rows.length < rows.start + row) tab.rows.push([]);
        tab.rows.push(trimmed(values.map(pack), (cell) => !cell));
      });
    }
    if (filled > LIMITS.fileCells)
      throw new Failure('limit', `${name} has more than ${figure(LIMITS.fileCells)} filled cells. ${CURE}`);
  }

  /** What is too much for one reply is halved: first by tabs, and then by rows. */
  function read(page: { tab: Tab; rows: Span }[]): void {
    const { tab, rows } = at(page, 0);
    const [half, middle] = [page.length >> 1, (rows.start + rows.end) >> 1];
    const isLeast = half === 0 && middle === rows.start;
    const cells = page.reduce(
      (sum, one) => sum + (one.rows.end - one.rows.start) * gridOf(one.tab).columnCount,
      0,
    );
    try {
      if (cells <= PAGE_CELLS) return readPage(page);
    } catch (error) {
      if (isLeast || !failedWith(error, 'too-large')) throw error;
    }
    read(half > 0 ? page.slice(0, half) : [{ tab, rows: { ...rows, end: middle } }]);
    read(half > 0 ? page.slice(half) : [{ tab, rows: { ...rows, start: middle } }]);
  }

  const grids = tabs.filter((tab) => (tab.properties?.sheetType ?? 'GRID') === 'GRID');
  if (grids.length > 0) read(grids.map((tab) => ({ tab, rows: { start: 0, end: gridOf(tab).rowCount } })));
  const contents = {
    properties,
    namedRanges,
    tabs,
    looks: [...looks.keys()].map((look) => JSON.parse(look) as CellData),
  };
  const isDated = contents.looks.some((look) => BY_DATE.test(formulaOf(look) ?? ''));
  return isDated ? { ...contents, day: todayIn(contents) } : contents;
}

/** Like Sheets, it refuses a range of a tab that is not there. */
function locate({ tabs }: UploadContents, range: string) {
  // Whole rows are as wide as any tab can be.
  const area = parseRange(range.replace(/!(\d+):(\d+)$/, '!A$1:ZZZ$2'));
  const tab = tabs.find(({ properties }) => properties?.title?.toLowerCase() === area?.sheet.toLowerCase());
  if (!area || !tab || area.rows.start >= gridOf(tab).rowCount)
    throw new Failure('refused', `The file has no range ${range}.`);
  const { rows, columns } = area;
  const cells = tab.rows.slice(rows.start, rows.end).map((row) => row.slice(columns.start, columns.end));
  return { tab, rows: { ...rows, end: Math.min(rows.end, gridOf(tab).rowCount) }, columns, cells };
}

/** As `getSpreadsheet`. It may give more of a tab than `fields` asks for, but no more of a cell or a row. */
export function resourceIn(contents: UploadContents, fields: string, ranges?: string[]): Resource {
  const { properties, namedRanges, tabs, looks } = contents;
  const areas = ranges?.map((range) => locate(contents, range));
  const asked: CellData[] = [];

  function unpack(cell: Packed): CellData {
    if (!cell) return {};
    const [value, look, shown = String(value)] = cell;
    const kind =
      typeof value === 'string' ? 'stringValue' : typeof value === 'number' ? 'numberValue' : 'boolValue';
    return {
      effectiveValue: value === '' ? undefined : { [kind]: value },
      formattedValue: fields.includes('formattedValue') ? shown : undefined,
      ...(asked[look] ??= Object.fromEntries(
        Object.entries(at(looks, look)).filter(([name]) => fields.includes(name)),
      )),
    };
  }

  const sheets = tabs.flatMap((tab): Sheet[] => {
    const own = areas?.filter((area) => area.tab === tab);
    if (own?.length === 0) return [];
    const merges = tab.merges?.filter(
      ({ startRowIndex = 0, endRowIndex = 0, startColumnIndex = 0, endColumnIndex = 0 }) =>
        own?.some(
          ({ rows, columns }) =>
            startRowIndex < rows.end &&
            endRowIndex > rows.start &&
            startColumnIndex < columns.end &&
            endColumnIndex > columns.start,
        ),
    );
    const data = own?.map(({ rows, columns, cells }) => ({
      startRow: rows.start,
      columnMetadata: tab.columns.slice(columns.start, columns.end),
      rowMetadata: fields.includes('rowMetadata')
        ? indexesOf(rows).map((row) => tab.hiddenRows[row] ?? {})
        : undefined,
      rowData: trimmed(
        cells.map((row) => trimmed(row, (cell) => !cell)),
        hasNone,
      ).map((row) => ({ values: row.map(unpack) })),
    }));
    return [{ properties: tab.properties, merges, data }];
  });
  return { properties, namedRanges: ranges ? undefined : namedRanges, sheets };
}

/** As `getColumns`. */
export const columnsIn = (contents: UploadContents, ranges: string[], asFormulas: boolean): Value[][][] =>
  ranges.map((range) => {
    const { columns, cells } = locate(contents, range);
    const valueOf = (cell: Packed = 0) =>
      cell ? ((asFormulas ? formulaOf(at(contents.looks, cell[1])) : undefined) ?? cell[0]) : '';
    return trimmed(
      indexesOf({ start: 0, end: columns.end - columns.start }).map((column) =>
        trimmed(
          cells.map((row) => valueOf(row[column])),
          (value) => value === '',
        ),
      ),
      hasNone,
    );
  });
