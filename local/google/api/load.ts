import { Refusal } from '../errors.ts';
import { editContents, editDetails, editFormats, internFormat, put, uncalculated } from '../model/cells.ts';
import { rowsHiddenBy } from '../model/filter.ts';
import { hyperlinkOf } from '../model/links.ts';
import { addSheet, freeze, looksOf } from '../model/sheets.ts';
import { transact } from '../model/spreadsheet.ts';
import type { Content, Dimension, Sheet, Spreadsheet } from '../model/spreadsheet.ts';
import { ruleOf } from './conditional-rules.ts';
import { filterOf } from './filter.ts';
import { groupOf } from './groups.ts';
import { createMetadata } from './metadata.ts';
import { protectionOf, tableOf } from './obstacles.ts';
import { areaOf, boxOf } from './ranges.ts';
import type { CellJson, GridData, SheetJson, SpreadsheetJson, ValueJson } from './resources.ts';
import { slicerOf, viewOf } from './views.ts';

export const scalarOf = (json: ValueJson | undefined) =>
  json?.stringValue ?? json?.numberValue ?? json?.boolValue;

function valueOf({ userEnteredValue: entered, effectiveValue: effective }: CellJson): Content {
  const formula = entered?.formulaValue;
  const error = effective?.errorValue ?? entered?.errorValue;
  if (error) return { formula, error: { ...error } };
  if (formula === undefined) return scalarOf(effective) ?? scalarOf(entered);
  return effective ? { formula, value: scalarOf(effective) } : uncalculated(formula);
}

function contentOf(cell: CellJson = {}): Content {
  const { hyperlink, textFormatRuns, chipRuns } = cell;
  const plain = valueOf(cell);
  if (plain === undefined || !(hyperlink ?? textFormatRuns ?? chipRuns)) return plain;
  const content = {
    ...(typeof plain === 'object' ? plain : { value: plain }),
    ...structuredClone({ textFormatRuns, chipRuns }),
  };
  return hyperlinkOf(content, cell.userEnteredFormat) === hyperlink ? content : { ...content, hyperlink };
}

function formatOf({ userEnteredFormat: entered, effectiveFormat: effective }: CellJson = {}) {
  const numberFormat = effective?.numberFormat;
  return internFormat(numberFormat ? { ...entered, numberFormat } : entered);
}

function boxOfData({ startRow: top = 0, startColumn: left = 0, rowData = [] }: GridData) {
  const width = rowData.reduce((widest, row) => Math.max(widest, row.values?.length ?? 0), 0);
  return { top, left, bottom: top + rowData.length, right: left + width };
}

/** Loads one block of a sheet's cells, with the rows and columns that it describes. */
export function loadData(file: Spreadsheet, sheet: Sheet, data: GridData): void {
  const box = boxOfData(data);
  const cellAt = (row: number, column: number) => data.rowData?.[row]?.values?.[column];
  editContents(file, sheet, box, (row, column) => contentOf(cellAt(row, column)));
  editFormats(file, sheet, box, (row, column) => formatOf(cellAt(row, column)));
  editDetails(file, sheet, box, cellAt);

  const { rowMetadata = [], columnMetadata = [] } = data;
  sheet.hiddenRows = sheet.hiddenRows.concat(
    rowMetadata.flatMap((row, at) => (row.hiddenByUser ? box.top + at : [])),
  );
  sheet.filteredRows = sheet.filteredRows.concat(
    rowMetadata.flatMap((row, at) => (row.hiddenByFilter ? box.top + at : [])),
  );
  const heights = [...sheet.rowHeights];
  rowMetadata.forEach(({ pixelSize }, at) => put(heights, box.top + at, pixelSize));
  sheet.rowHeights = heights;
  sheet.columns = sheet.columns.map((column, index) => {
    const line = columnMetadata[index - box.left];
    return line ? { ...column, hidden: line.hiddenByUser, pixelSize: line.pixelSize } : column;
  });
  const tag = (lines: typeof rowMetadata, dimension: Dimension, start: number) =>
    lines.forEach(({ developerMetadata = [] }, offset) => {
      const place = { sheetId: sheet.id, line: { dimension, index: start + offset } };
      for (const json of developerMetadata) createMetadata(file, { visibility: 'DOCUMENT', ...json }, place);
    });
  tag(rowMetadata, 'ROWS', box.top);
  tag(columnMetadata, 'COLUMNS', box.left);
}

function loadSheet(file: Spreadsheet, json: SheetJson, defaultId: number | undefined): void {
  const { properties = {}, data = [], merges = [], basicFilter, developerMetadata = [], ...rest } = json;
  const {
    filterViews = [],
    slicers,
    conditionalFormats = [],
    protectedRanges = [],
    tables = [],
    rowGroups = [],
    columnGroups = [],
    ...extras
  } = rest;
  const grid = properties.gridProperties ?? {};
  const boxes = data.map(boxOfData);
  const sheet = addSheet(file, {
    id: properties.sheetId ?? defaultId,
    type: properties.sheetType,
    title: properties.title,
    rows: Math.max(grid.rowCount ?? 1000, ...boxes.map((box) => box.bottom)),
    columns: Math.max(grid.columnCount ?? 26, ...boxes.map((box) => box.right)),
  });
  sheet.hidden = properties.hidden ?? false;
  sheet.extras = structuredClone(extras);
  for (const entry of developerMetadata)
    createMetadata(file, { visibility: 'DOCUMENT', ...entry }, { sheetId: sheet.id });
  if (sheet.type !== 'GRID') return;
  freeze(sheet, grid.frozenRowCount ?? 0, grid.frozenColumnCount ?? 0);
  sheet.merges = merges.map((merge) => boxOf(sheet, merge));
  sheet.filter = basicFilter && filterOf(sheet, basicFilter);
  sheet.filterViews = filterViews.map((view) => viewOf(sheet, view));
  sheet.looks = looksOf(grid);
  sheet.rules = conditionalFormats.map((rule) => ruleOf(sheet, rule));
  sheet.protections = protectedRanges.map((range) => protectionOf(sheet, range));
  for (const table of tables) sheet.tables = [...sheet.tables, tableOf(sheet, table)];
  sheet.groups = [
    ...rowGroups.map((group) => groupOf('ROWS', group)),
    ...columnGroups.map((group) => groupOf('COLUMNS', group)),
  ];
  for (const part of data) loadData(file, sheet, part);
  // We work out which rows the filter hides only if the resource has not marked any as `hiddenByFilter`.
  if (sheet.filter && sheet.filteredRows.length === 0)
    sheet.filteredRows = rowsHiddenBy(sheet, sheet.filter, file.locale);
}

/** Turns Google's `Spreadsheet` resource into a file. Throws when Sheets could not hold it. */
export function load(
  id: string,
  resource: SpreadsheetJson,
  keepHistory: boolean,
  owner?: string,
): Spreadsheet {
  const {
    spreadsheetId,
    spreadsheetUrl,
    properties = {},
    sheets = [],
    namedRanges = [],
    developerMetadata = [],
    ...extras
  } = resource;
  const { title = 'Untitled spreadsheet', locale = 'en_US', timeZone = 'Etc/GMT' } = properties;
  const file: Spreadsheet = {
    id,
    owner,
    title,
    locale,
    timeZone,
    sheets: [],
    metadata: [],
    extras: structuredClone(extras),
    revision: 0,
    history: keepHistory ? [title] : undefined,
    undo: [],
  };
  transact(file, () => {
    const zeroIsFree = sheets.every((sheet) => sheet.properties?.sheetId !== 0);
    for (const sheet of sheets.length > 0 ? sheets : [{}])
      loadSheet(file, sheet, zeroIsFree && file.sheets.length === 0 ? 0 : undefined);
    // A slicer may filter a sheet that comes after its own.
    file.sheets.forEach((sheet, index) => {
      const slicers = sheets[index]?.slicers?.filter(({ spec }) => spec?.dataRange) ?? [];
      sheet.slicers = slicers.map((slicer) => slicerOf(file, slicer));
    });
    for (const { namedRangeId: id, name, range } of namedRanges) {
      const { sheet, box } = areaOf(file, range);
      sheet.namedRanges = [...sheet.namedRanges, { id, name, box }];
    }
    if (file.sheets.every((sheet) => sheet.hidden))
      throw new Refusal("You can't hide all the sheets in a document.");
    for (const entry of developerMetadata) createMetadata(file, { visibility: 'DOCUMENT', ...entry }, {});
  });
  return file;
}
