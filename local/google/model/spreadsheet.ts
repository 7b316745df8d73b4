import type { Workload } from './workload.ts';

export type Scalar = string | number | boolean;
export type Dimension = 'ROWS' | 'COLUMNS';

/** A formula, an error, or text with links or chips in it. Formulas keep the result that they came with. */
export interface Computed {
  formula?: string;
  value?: Scalar;
  error?: { type?: string; message?: string };
  /** The address that a loaded cell came with, where nothing else in the cell gives it. */
  hyperlink?: string;
  textFormatRuns?: { startIndex?: number; format?: TextFormat }[];
  chipRuns?: { startIndex?: number; chip?: object }[];
}

export type Content = Scalar | Computed | undefined;

export interface Color {
  red?: number;
  green?: number;
  blue?: number;
  alpha?: number;
}

export interface TextFormat {
  bold?: boolean;
  italic?: boolean;
  fontSize?: number;
  fontFamily?: string;
  foregroundColor?: Color;
  foregroundColorStyle?: { rgbColor?: Color };
  link?: { uri?: string };
}

export interface Format {
  numberFormat?: { type?: string; pattern?: string };
  textFormat?: TextFormat;
  backgroundColor?: Color;
  backgroundColorStyle?: { rgbColor?: Color };
  horizontalAlignment?: string;
  verticalAlignment?: string;
  wrapStrategy?: string;
}

export interface Condition {
  type?: string;
  values?: { userEnteredValue?: string }[];
}

/** What a cell keeps when its value and its format are cleared. */
export interface Details {
  note?: string;
  dataValidation?: { condition?: Condition };
}

/** The arrays are indexed by row, and never end in `undefined`. */
export interface Column {
  readonly contents: Content[];
  readonly formats: (Format | undefined)[];
  readonly details: (Details | undefined)[];
  readonly hidden?: boolean;
  readonly pixelSize?: number;
}

/** A rectangle of cells, counted from 0. `bottom` and `right` are just outside it. */
export interface Box {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

export interface Criteria {
  hiddenValues?: string[];
  condition?: Condition;
}

export interface Filter {
  box: Box;
  criteria: { column: number; rule: Criteria }[];
  order: { column: number; ascending: boolean }[];
  tableId?: string;
}

export interface FilterView extends Filter {
  id: number;
  title?: string;
}

export interface Slicer {
  id: number;
  /** The sheet whose rows it filters, which need not be the one that it lies on. */
  sheetId: number;
  /** This and `column` are absent once their cells are deleted. The criteria stay. */
  box: Box | undefined;
  column: number | undefined;
  criteria: Criteria | undefined;
  /** Google's JSON for the rest of its spec, and for where it lies. */
  look: object;
  position: object | undefined;
}

/** A conditional format rule. `effect` is Google's JSON for all but its ranges. */
export interface Rule {
  boxes: Box[];
  effect: object;
}

export interface Protection {
  id: number;
  /** Without a box, the whole sheet is protected, including rows and columns that are added later. */
  box: Box | undefined;
  exceptions: Box[];
  description?: string;
  warningOnly: boolean;
  users: string[];
}

export interface Table {
  id: string;
  name: string;
  box: Box;
  /** Indexes count from the Table's first column. */
  columns: { columnIndex?: number; columnName?: string; columnType?: string }[];
}

export interface Group {
  dimension: Dimension;
  start: number;
  end: number;
  depth: number;
  collapsed: boolean;
}

/** Lists here and in `Spreadsheet` are replaced, never changed, so a shallow copy is enough to undo a batch. */
export interface Sheet {
  readonly id: number;
  readonly type: string;
  title: string;
  hidden: boolean;
  rowCount: number;
  frozenRows: number;
  frozenColumns: number;
  columns: readonly Column[];
  hiddenRows: readonly number[];
  /** Worked out when the filter is set, and not again when cells change. */
  filteredRows: readonly number[];
  /** Indexed by row. A row of the default height has none. */
  rowHeights: readonly (number | undefined)[];
  merges: readonly Box[];
  filter: Filter | undefined;
  filterViews: readonly FilterView[];
  slicers: readonly Slicer[];
  rules: readonly Rule[];
  protections: readonly Protection[];
  tables: readonly Table[];
  namedRanges: readonly { id?: string; name?: string; box: Box }[];
  groups: readonly Group[];
  /** Grid properties that change only how the sheet looks. */
  looks: { hideGridlines?: boolean; rowGroupControlAfter?: boolean; columnGroupControlAfter?: boolean };
  /** Charts and the like, which are kept for export and otherwise ignored. */
  extras?: object;
}

/** Where metadata is attached: to the spreadsheet if there is no `sheetId`, and to the sheet if there is no `line`. */
export interface Place {
  readonly sheetId?: number;
  readonly line?: { dimension: Dimension; index: number };
}

export interface Metadata extends Place {
  readonly id: number;
  readonly key: string;
  readonly value: string;
  readonly visibility: string;
}

export interface Spreadsheet {
  readonly id: string;
  /** The owner may edit every protected range. */
  readonly owner?: string;
  title: string;
  locale: string;
  timeZone: string;
  sheets: readonly Sheet[];
  metadata: readonly Metadata[];
  extras?: object;
  /** Who makes the API call in progress, and what it has written so far. */
  caller?: { user?: string; workload?: Workload };
  /** Goes up with every change. */
  revision: number;
  /** Everything ever written, unless history is off. */
  readonly history: string[] | undefined;
  /** How to take back the cell edits of the change in progress. */
  readonly undo: (() => void)[];
}

export const urlOf = (id: string) => `https://docs.google.com/spreadsheets/d/${id}/edit`;

/** Makes a change wholly or, if it throws, not at all. */
export function transact<T>(file: Spreadsheet, change: () => T): T {
  const before = { ...file };
  const sheets = file.sheets.map((sheet) => [sheet, { ...sheet }] as const);
  try {
    const result = change();
    file.revision += 1;
    return result;
  } catch (error) {
    for (const undo of file.undo.reverse()) undo();
    for (const [sheet, state] of sheets) Object.assign(sheet, state);
    Object.assign(file, before);
    throw error;
  } finally {
    file.undo.length = 0;
  }
}
