export type Scalar = string | number | boolean;
export type Dimension = 'ROWS' | 'COLUMNS';

/** A formula or an error. Formulas keep the result that they came with. */
export interface Computed {
  formula?: string;
  value?: Scalar;
  error?: { type?: string; message?: string };
}

export type Content = Scalar | Computed | undefined;

export interface Format {
  numberFormat?: { type?: string; pattern?: string };
  textFormat?: { bold?: boolean };
  backgroundColor?: { red?: number; green?: number; blue?: number; alpha?: number };
  wrapStrategy?: string;
}

/** Both arrays are indexed by row, and never end in `undefined`. */
export interface Column {
  readonly contents: Content[];
  readonly formats: (Format | undefined)[];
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

export interface Filter {
  box: Box;
  hidesRows: boolean;
  /** Criteria and sort order, as Google's JSON. */
  rules: object;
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
  merges: readonly Box[];
  filter: Filter | undefined;
  /** Charts and the like, which are kept for export and otherwise ignored. */
  extras?: object;
}

/** With no sheet it is on the spreadsheet; with no line, on the sheet. */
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
  /** No protection binds the owner. */
  readonly owner?: string;
  title: string;
  locale: string;
  timeZone: string;
  sheets: readonly Sheet[];
  metadata: readonly Metadata[];
  extras?: object;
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
