// Builders for the requests of a batch.
import type { Span } from '../../shared/a1.ts';
import { splitFormat } from '../../shared/cells.ts';
import type { GridRange, Request, FormatRule } from './sheets.ts';

type Location = GoogleAppsScript.Sheets.Schema.DeveloperMetadataLocation;
type CellFormat = GoogleAppsScript.Sheets.Schema.CellFormat;

export interface Area {
  sheetId: number;
  rows: Span;
  columns: Span;
}

export const single = (index: number): Span => ({ start: index, end: index + 1 });
export const first = (count: number): Span => ({ start: 0, end: count });

export const gridRange = ({ sheetId, rows, columns }: Area): GridRange => ({
  sheetId,
  startRowIndex: rows.start,
  endRowIndex: rows.end,
  startColumnIndex: columns.start,
  endColumnIndex: columns.end,
});

/** For a range that has all four bounds. */
export const areaOf = (range: GridRange): Area => ({
  sheetId: range.sheetId ?? 0,
  rows: { start: range.startRowIndex ?? 0, end: range.endRowIndex ?? 0 },
  columns: { start: range.startColumnIndex ?? 0, end: range.endColumnIndex ?? 0 },
});

const dimensionRange = (sheetId: number, dimension: 'ROWS' | 'COLUMNS', index: number) => ({
  sheetId,
  dimension,
  startIndex: index,
  endIndex: index + 1,
});

export const ON_SPREADSHEET: Location = { spreadsheet: true };
export const onSheet = (sheetId: number): Location => ({ sheetId });
export const onColumn = (sheetId: number, index: number): Location => ({
  dimensionRange: dimensionRange(sheetId, 'COLUMNS', index),
});
export const onRow = (sheetId: number, index: number): Location => ({
  dimensionRange: dimensionRange(sheetId, 'ROWS', index),
});

export const addMetadata = (
  location: Location,
  metadataKey: string,
  metadataValue: string,
  more: { visibility?: string; metadataId?: number } = {},
): Request => ({
  createDeveloperMetadata: {
    developerMetadata: { metadataKey, metadataValue, location, visibility: 'DOCUMENT', ...more },
  },
});

const deleteMatching = (
  developerMetadataLookup: GoogleAppsScript.Sheets.Schema.DeveloperMetadataLookup,
): Request => ({
  deleteDeveloperMetadata: { dataFilter: { developerMetadataLookup } },
});

/** Deletes a key's entries at one place, or else everywhere in the spreadsheet. */
export const deleteMetadata = (metadataKey: string, metadataLocation?: Location): Request =>
  deleteMatching(
    metadataLocation
      ? { metadataKey, metadataLocation, locationMatchingStrategy: 'EXACT_LOCATION' }
      : { metadataKey },
  );

export const deleteColumnMetadata = (metadataKey: string, sheetId: number): Request =>
  deleteMatching({
    metadataKey,
    locationType: 'COLUMN',
    metadataLocation: { sheetId },
    locationMatchingStrategy: 'INTERSECTING_LOCATION',
  });

/** Leaves exactly one entry, however often it is sent. */
export const setMetadata = (location: Location, key: string, value: string): Request[] => [
  deleteMetadata(key, location),
  addMetadata(location, key, value),
];

export const addHiddenSheet = (
  sheetId: number,
  title: string,
  rowCount: number,
  columnCount: number,
): Request => ({
  addSheet: { properties: { sheetId, title, hidden: true, gridProperties: { rowCount, columnCount } } },
});

export const deleteSheet = (sheetId: number): Request => ({ deleteSheet: { sheetId } });

export const showSheetAs = (sheetId: number, title: string): Request => ({
  updateSheetProperties: { properties: { sheetId, title, hidden: false }, fields: 'title,hidden' },
});

export const renameSheet = (sheetId: number, title: string): Request => ({
  updateSheetProperties: { properties: { sheetId, title }, fields: 'title' },
});

export const keepHidden = (sheetId: number): Request => ({
  updateSheetProperties: { properties: { sheetId, hidden: true }, fields: 'hidden' },
});

export const setGrid = (
  sheetId: number,
  gridProperties: { rowCount?: number; columnCount?: number; frozenRowCount?: number },
): Request => ({
  updateSheetProperties: {
    properties: { sheetId, gridProperties },
    fields: Object.keys(gridProperties)
      .map((name) => `gridProperties.${name}`)
      .join(','),
  },
});

export const setCellFormat = (area: Area, userEnteredFormat: CellFormat, fields: string[]): Request => ({
  repeatCell: {
    range: gridRange(area),
    cell: { userEnteredFormat },
    fields: fields.map((name) => `userEnteredFormat.${name}`).join(','),
  },
});

export function setNumberFormat(area: Area, format: string): Request {
  const { type, pattern } = splitFormat(format);
  return setCellFormat(
    area,
    format === '' ? {} : { numberFormat: pattern === '' ? { type } : { type, pattern } },
    ['numberFormat'],
  );
}

export const clearCells = (sheetId: number): Request => ({
  updateCells: { range: { sheetId }, fields: 'userEnteredValue,userEnteredFormat.numberFormat' },
});

const clear = (area: Area, fields: string): Request => ({ updateCells: { range: gridRange(area), fields } });

export const clearValues = (area: Area): Request => clear(area, 'userEnteredValue');
export const clearNotes = (area: Area): Request => clear(area, 'note');
export const clearEntries = (area: Area): Request => clear(area, 'userEnteredValue,note');
export const clearArea = (area: Area): Request =>
  clear(area, 'userEnteredValue,userEnteredFormat.numberFormat');
export const clearLook = (area: Area): Request => clear(area, 'userEnteredFormat,dataValidation');
export const clearListsAndLinks = (area: Area): Request =>
  clear(area, 'dataValidation,userEnteredFormat.textFormat.link');

/** Taking checkboxes off takes off any other validation too. */
export const setCheckboxes = (area: Area, on: boolean): Request => ({
  setDataValidation: { range: gridRange(area), rule: on ? { condition: { type: 'BOOLEAN' } } : undefined },
});

export const boldHeader = (sheetId: number, columns: Span): Request =>
  setCellFormat({ sheetId, rows: first(1), columns }, { textFormat: { bold: true } }, ['textFormat.bold']);

export const setText = (sheetId: number, rowIndex: number, columnIndex: number, text: string): Request => ({
  updateCells: {
    start: { sheetId, rowIndex, columnIndex },
    rows: [{ values: [{ userEnteredValue: { stringValue: text } }] }],
    fields: 'userEnteredValue',
  },
});

/** The formula is that of the area's first cell. Sheets shifts it for the others. */
export const fillFormula = (area: Area, formulaValue: string): Request => ({
  repeatCell: {
    range: gridRange(area),
    cell: { userEnteredValue: { formulaValue } },
    fields: 'userEnteredValue',
  },
});

export const deleteRule = (sheetId: number, index: number): Request => ({
  deleteConditionalFormatRule: { sheetId, index },
});

const RULE_FORMATS = /^(bold|italic|strikethrough|(fore|back)groundColor(Style)?)$/;

/**
 * A rule with only the formatting that the API takes. A person's rule can have more, such as an underline. That, or an
 * empty `textFormat`, would make Google refuse the whole batch.
 */
export function sendableRule(rule: FormatRule): FormatRule {
  if (!rule.booleanRule?.format) return rule;
  const allowed = (fields: object = {}) => Object.entries(fields).filter(([name]) => RULE_FORMATS.test(name));
  const text = allowed(rule.booleanRule.format.textFormat);
  const format = {
    ...(text.length > 0 && { textFormat: Object.fromEntries(text) }),
    ...Object.fromEntries(allowed(rule.booleanRule.format)),
  };
  return { ...rule, booleanRule: { ...rule.booleanRule, format } };
}

/** On a column's header. With no text, it removes the note. */
export const setNote = (sheetId: number, column: number, note: string | undefined): Request => ({
  repeatCell: {
    range: gridRange({ sheetId, rows: first(1), columns: single(column) }),
    cell: { note },
    fields: 'note',
  },
});

export const setWidth = (sheetId: number, column: number, pixelSize: number): Request => ({
  updateDimensionProperties: {
    range: dimensionRange(sheetId, 'COLUMNS', column),
    properties: { pixelSize },
    fields: 'pixelSize',
  },
});

export const copyArea = (source: Area, destination: Area, pasteType = 'PASTE_NORMAL'): Request => ({
  copyPaste: { source: gridRange(source), destination: gridRange(destination), pasteType },
});

/** The new column takes its formatting from the column on its left, if there is one. */
export const insertColumn = (sheetId: number, index: number): Request => ({
  insertDimension: { range: dimensionRange(sheetId, 'COLUMNS', index), inheritFromBefore: index > 0 },
});

export const insertColumnAfter = (sheetId: number, index: number): Request =>
  insertColumn(sheetId, index + 1);

export const deleteColumn = (sheetId: number, index: number): Request => ({
  deleteDimension: { range: dimensionRange(sheetId, 'COLUMNS', index) },
});

export const moveColumn = (sheetId: number, from: number, destinationIndex: number): Request => ({
  moveDimension: { source: dimensionRange(sheetId, 'COLUMNS', from), destinationIndex },
});

/** The new rows take their formatting from the last row. */
export const insertRowsAtEnd = (sheetId: number, rowCount: number, count: number): Request => ({
  insertDimension: {
    range: { sheetId, dimension: 'ROWS', startIndex: rowCount, endIndex: rowCount + count },
    inheritFromBefore: true,
  },
});

/** Sheets refuses to paste over merged cells, and skips filtered rows. */
export const prepareForPaste = ({ sheetId }: { sheetId: number }): Request[] => [
  { clearBasicFilter: { sheetId } },
  { unmergeCells: { range: { sheetId } } },
];
