// The part of the Sheets API's resources that the stand-in implements. Names are Google's.
import { oneOf, type Infer } from './schema.ts';

export const DIMENSION = oneOf('ROWS', 'COLUMNS');

export const GRID_RANGE = {
  sheetId: 'int',
  startRowIndex: 'int',
  endRowIndex: 'int',
  startColumnIndex: 'int',
  endColumnIndex: 'int',
} as const;

export const DIMENSION_RANGE = {
  sheetId: 'int',
  dimension: DIMENSION,
  startIndex: 'int',
  endIndex: 'int',
} as const;

const LOCATION_TYPE = oneOf('ROW', 'COLUMN', 'SHEET', 'SPREADSHEET');
const VISIBILITY = oneOf('DOCUMENT', 'PROJECT');
const LOCATION = {
  locationType: LOCATION_TYPE,
  spreadsheet: 'boolean',
  sheetId: 'int',
  dimensionRange: DIMENSION_RANGE,
} as const;

export const METADATA = {
  metadataId: 'int',
  metadataKey: 'string',
  metadataValue: 'string',
  location: LOCATION,
  visibility: VISIBILITY,
} as const;

export const DATA_FILTER = {
  developerMetadataLookup: {
    metadataId: 'int',
    metadataKey: 'string',
    metadataValue: 'string',
    visibility: VISIBILITY,
    locationType: LOCATION_TYPE,
    metadataLocation: LOCATION,
    locationMatchingStrategy: oneOf('EXACT_LOCATION', 'INTERSECTING_LOCATION'),
  },
} as const;

const ENTERED_VALUE = {
  stringValue: 'string',
  numberValue: 'number',
  boolValue: 'boolean',
  formulaValue: 'string',
} as const;
const VALUE = { ...ENTERED_VALUE, errorValue: { type: 'string', message: 'string' } } as const;

const FORMAT = {
  numberFormat: {
    type: oneOf('TEXT', 'NUMBER', 'PERCENT', 'CURRENCY', 'DATE', 'TIME', 'DATE_TIME', 'SCIENTIFIC'),
    pattern: 'string',
  },
  textFormat: { bold: 'boolean' },
  backgroundColor: { red: 'number', green: 'number', blue: 'number', alpha: 'number' },
  wrapStrategy: oneOf('OVERFLOW_CELL', 'LEGACY_WRAP', 'CLIP', 'WRAP'),
} as const;

export const ENTERED_CELL = { userEnteredValue: ENTERED_VALUE, userEnteredFormat: FORMAT } as const;

const CELL = {
  userEnteredValue: VALUE,
  effectiveValue: VALUE,
  formattedValue: 'string',
  userEnteredFormat: FORMAT,
  effectiveFormat: FORMAT,
} as const;

export const SHEET_PROPERTIES = {
  sheetId: 'int',
  title: 'string',
  index: 'int',
  sheetType: oneOf('GRID'),
  hidden: 'boolean',
  gridProperties: { rowCount: 'int', columnCount: 'int', frozenRowCount: 'int', frozenColumnCount: 'int' },
} as const;

export const LINE_PROPERTIES = { hiddenByUser: 'boolean', pixelSize: 'int' } as const;
const LINE = { ...LINE_PROPERTIES, developerMetadata: [METADATA] } as const;

export const BASIC_FILTER = {
  range: GRID_RANGE,
  criteria: 'any',
  filterSpecs: 'any',
  sortSpecs: 'any',
} as const;
export const PROPERTIES = { title: 'string', locale: 'string', timeZone: 'string' } as const;

const GRID_DATA = {
  startRow: 'int',
  startColumn: 'int',
  rowData: [{ values: [CELL] }],
  rowMetadata: [LINE],
  columnMetadata: [LINE],
} as const;

const SHEET = {
  properties: SHEET_PROPERTIES,
  data: [GRID_DATA],
  merges: [GRID_RANGE],
  basicFilter: BASIC_FILTER,
  developerMetadata: [METADATA],
} as const;

export const SPREADSHEET = {
  spreadsheetId: 'string',
  spreadsheetUrl: 'string',
  properties: PROPERTIES,
  sheets: [SHEET],
  developerMetadata: [METADATA],
} as const;

export const NEW_SPREADSHEET = {
  properties: PROPERTIES,
  sheets: [
    {
      properties: SHEET_PROPERTIES,
      data: [{ startRow: 'int', startColumn: 'int', rowData: [{ values: [ENTERED_CELL] }] }],
    },
  ],
} as const;

export const VALUE_RANGE = { range: 'string', majorDimension: DIMENSION, values: [['any']] } as const;

export type GridRange = Infer<typeof GRID_RANGE>;
export type DimensionRange = Infer<typeof DIMENSION_RANGE>;
export type MetadataJson = Infer<typeof METADATA>;
export type DataFilter = Infer<typeof DATA_FILTER>;
export type ValueJson = Infer<typeof VALUE>;
export type CellJson = Infer<typeof CELL>;
export type SheetProperties = Infer<typeof SHEET_PROPERTIES>;
export type BasicFilter = Infer<typeof BASIC_FILTER>;
export type GridData = Infer<typeof GRID_DATA>;
export type SheetJson = Infer<typeof SHEET>;
export type SpreadsheetJson = Infer<typeof SPREADSHEET>;
export type ValueRange = Infer<typeof VALUE_RANGE>;
