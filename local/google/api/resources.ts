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

const COLOR = { red: 'number', green: 'number', blue: 'number', alpha: 'number' } as const;
const COLOR_STYLE = { rgbColor: COLOR, themeColor: 'string' } as const;
const BACKGROUND = { backgroundColor: COLOR, backgroundColorStyle: COLOR_STYLE } as const;

const TEXT_FORMAT = {
  bold: 'boolean',
  italic: 'boolean',
  underline: 'boolean',
  strikethrough: 'boolean',
  fontSize: 'int',
  fontFamily: 'string',
  foregroundColor: COLOR,
  foregroundColorStyle: COLOR_STYLE,
  link: { uri: 'string' },
} as const;

const CONDITION_TYPES = `BLANK NOT_BLANK BOOLEAN CUSTOM_FORMULA ONE_OF_LIST ONE_OF_RANGE
  NUMBER_GREATER NUMBER_GREATER_THAN_EQ NUMBER_LESS NUMBER_LESS_THAN_EQ NUMBER_EQ NUMBER_NOT_EQ
  NUMBER_BETWEEN NUMBER_NOT_BETWEEN TEXT_CONTAINS TEXT_NOT_CONTAINS TEXT_STARTS_WITH TEXT_ENDS_WITH
  TEXT_EQ TEXT_NOT_EQ TEXT_IS_EMAIL TEXT_IS_URL DATE_EQ DATE_NOT_EQ DATE_BEFORE DATE_AFTER
  DATE_ON_OR_BEFORE DATE_ON_OR_AFTER DATE_BETWEEN DATE_NOT_BETWEEN DATE_IS_VALID`;

const CONDITION = {
  type: oneOf(...CONDITION_TYPES.split(/\s+/)),
  values: [{ userEnteredValue: 'string', relativeDate: 'string' }],
} as const;

const FORMAT = {
  numberFormat: {
    type: oneOf('TEXT', 'NUMBER', 'PERCENT', 'CURRENCY', 'DATE', 'TIME', 'DATE_TIME', 'SCIENTIFIC'),
    pattern: 'string',
  },
  textFormat: TEXT_FORMAT,
  ...BACKGROUND,
  horizontalAlignment: oneOf('LEFT', 'CENTER', 'RIGHT'),
  verticalAlignment: oneOf('TOP', 'MIDDLE', 'BOTTOM'),
  wrapStrategy: oneOf('OVERFLOW_CELL', 'LEGACY_WRAP', 'CLIP', 'WRAP'),
} as const;

export const VALIDATION = {
  condition: CONDITION,
  inputMessage: 'string',
  strict: 'boolean',
  showCustomUi: 'boolean',
} as const;

const CHIP = {
  personProperties: {
    email: 'string',
    displayFormat: oneOf('DEFAULT', 'LAST_NAME_COMMA_FIRST_NAME', 'EMAIL'),
  },
  richLinkProperties: { uri: 'string', mimeType: 'string' },
} as const;

export const ENTERED_CELL = {
  userEnteredValue: ENTERED_VALUE,
  userEnteredFormat: FORMAT,
  note: 'string',
  dataValidation: VALIDATION,
  textFormatRuns: [{ startIndex: 'int', format: TEXT_FORMAT }],
  chipRuns: [{ startIndex: 'int', chip: CHIP }],
} as const;

const CELL = {
  ...ENTERED_CELL,
  userEnteredValue: VALUE,
  effectiveValue: VALUE,
  formattedValue: 'string',
  effectiveFormat: FORMAT,
  hyperlink: 'string',
} as const;

export const SHEET_PROPERTIES = {
  sheetId: 'int',
  title: 'string',
  index: 'int',
  sheetType: oneOf('GRID'),
  hidden: 'boolean',
  gridProperties: {
    rowCount: 'int',
    columnCount: 'int',
    frozenRowCount: 'int',
    frozenColumnCount: 'int',
    hideGridlines: 'boolean',
    rowGroupControlAfter: 'boolean',
    columnGroupControlAfter: 'boolean',
  },
} as const;

export const LINE_PROPERTIES = { hiddenByUser: 'boolean', pixelSize: 'int' } as const;
const LINE = { ...LINE_PROPERTIES, hiddenByFilter: 'boolean', developerMetadata: [METADATA] } as const;

export const SORT_SPEC = { dimensionIndex: 'int', sortOrder: oneOf('ASCENDING', 'DESCENDING') } as const;

const CRITERIA = {
  hiddenValues: ['string'],
  condition: CONDITION,
  visibleBackgroundColor: COLOR,
  visibleBackgroundColorStyle: COLOR_STYLE,
  visibleForegroundColor: COLOR,
  visibleForegroundColorStyle: COLOR_STYLE,
} as const;

const FILTER = {
  range: GRID_RANGE,
  criteria: 'any',
  filterSpecs: [{ columnIndex: 'int', filterCriteria: CRITERIA }],
  sortSpecs: [SORT_SPEC],
} as const;

export const BASIC_FILTER = { ...FILTER, tableId: 'string' } as const;
export const FILTER_VIEW = { ...FILTER, filterViewId: 'int', title: 'string' } as const;

export const SLICER = {
  slicerId: 'int',
  spec: {
    dataRange: GRID_RANGE,
    columnIndex: 'int',
    filterCriteria: CRITERIA,
    applyToPivotTables: 'boolean',
    title: 'string',
    textFormat: TEXT_FORMAT,
    ...BACKGROUND,
    horizontalAlignment: FORMAT.horizontalAlignment,
  },
  position: {
    overlayPosition: {
      anchorCell: { sheetId: 'int', rowIndex: 'int', columnIndex: 'int' },
      offsetXPixels: 'int',
      offsetYPixels: 'int',
      widthPixels: 'int',
      heightPixels: 'int',
    },
  },
} as const;

const GRADIENT_POINT = {
  color: COLOR,
  colorStyle: COLOR_STYLE,
  type: oneOf('MIN', 'MAX', 'NUMBER', 'PERCENT', 'PERCENTILE'),
  value: 'string',
} as const;

export const CONDITIONAL_RULE = {
  ranges: [GRID_RANGE],
  booleanRule: { condition: CONDITION, format: FORMAT },
  gradientRule: { minpoint: GRADIENT_POINT, midpoint: GRADIENT_POINT, maxpoint: GRADIENT_POINT },
} as const;

export const PROTECTED_RANGE = {
  protectedRangeId: 'int',
  range: GRID_RANGE,
  unprotectedRanges: [GRID_RANGE],
  description: 'string',
  warningOnly: 'boolean',
  requestingUserCanEdit: 'boolean',
  editors: { users: ['string'] },
} as const;

export const TABLE = {
  tableId: 'string',
  name: 'string',
  range: GRID_RANGE,
  columnProperties: [
    {
      columnIndex: 'int',
      columnName: 'string',
      columnType: 'string',
      dataValidationRule: { condition: CONDITION },
    },
  ],
} as const;

export const GROUP = { range: DIMENSION_RANGE, depth: 'int', collapsed: 'boolean' } as const;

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
  filterViews: [FILTER_VIEW],
  slicers: [SLICER],
  conditionalFormats: [CONDITIONAL_RULE],
  protectedRanges: [PROTECTED_RANGE],
  tables: [TABLE],
  rowGroups: [GROUP],
  columnGroups: [GROUP],
  developerMetadata: [METADATA],
} as const;

export const SPREADSHEET = {
  spreadsheetId: 'string',
  spreadsheetUrl: 'string',
  properties: PROPERTIES,
  sheets: [SHEET],
  namedRanges: [{ namedRangeId: 'string', name: 'string', range: GRID_RANGE }],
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
export type FilterViewJson = Infer<typeof FILTER_VIEW>;
export type SlicerJson = Infer<typeof SLICER>;
export type SortSpec = Infer<typeof SORT_SPEC>;
export type ConditionalRule = Infer<typeof CONDITIONAL_RULE>;
export type ProtectedRange = Infer<typeof PROTECTED_RANGE>;
export type TableJson = Infer<typeof TABLE>;
export type GroupJson = Infer<typeof GROUP>;
export type GridData = Infer<typeof GRID_DATA>;
export type SheetJson = Infer<typeof SHEET>;
export type SpreadsheetJson = Infer<typeof SPREADSHEET>;
export type ValueRange = Infer<typeof VALUE_RANGE>;
