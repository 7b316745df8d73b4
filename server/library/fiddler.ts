import * as v from 'valibot';
import { indexesOf } from '../../shared/a1.ts';
import { cellOf, type Cell } from '../../shared/cells.ts';
import { at, Failure } from '../../shared/failure.ts';
import { nameColumns } from '../../shared/plan/table.ts';
import { Zone } from '../google/zone.ts';
import { CellFormatTable } from './cell-formats.ts';
import { dumpAll, dumpSome, type Dump } from './dump.ts';
import { checked, RowObjects } from './options.ts';
import { columnRanges } from './ranges.ts';
import type { TableColumn } from './read.ts';
import { dateCell, headersOfRows, isDate, shapeOfRow, toCells, toRows, toValue, valueIn } from './rows.ts';
import { sheetAddressOf, keyOfSheet, readSheetAt, readPlain, type LoadedSheet } from './source.ts';

type Value = ColumnSeal.Value;
type Sheet = GoogleAppsScript.Spreadsheet.Sheet;

const Values = v.array(v.array(v.custom<Value>(() => true)));

const rowsOf = (columns: TableColumn[]): Cell[][] =>
  (columns[0]?.cells ?? []).map((_, row) => columns.map(({ cells }) => at(cells, row)));

const rowObjects = (headers: string[], rows: Value[][]): ColumnSeal.Row[] =>
  rows.map((row) => Object.fromEntries(headers.map((header, index) => [header, row[index] ?? ''])));

function headerCellOf(value: Value): Cell | Date | undefined {
  if (isDate(value)) return Number.isNaN(value.getTime()) ? undefined : value;
  return typeof value === 'number' || typeof value === 'boolean' ? cellOf(value) : undefined;
}

const NO_FINGERPRINTS = 'Compare JSON.stringify(table.createValues()) before and after your changes.';

/** The methods of bmFiddler that we lack. Each key is the advice that calling one of its methods gives. */
const LACKING = {
  [NO_FINGERPRINTS]: 'fingerprinter getFingerprint getInitialFingerprint setDirtyWatch getDirtyWatch isDirty',
  'Row 1 is the header. Rename columns with mapHeaders.':
    'setHasHeaders setRenameDups setRenameBlanks setBlankOffset',
  'Give setData rows of plain values.': 'setFlattener getFlattener',
  'Use getRangeList, on the table or on its sheet.': 'makeRangeList',
};

const lacking = (method: string, instead: string) =>
  new Failure('bad-call', `ColumnSeal's tables do not have ${method}. ${instead}`);

/** A sheet's values in memory. This last layer adds the methods that fill a table and write it. */
export class Fiddler extends CellFormatTable implements ColumnSeal.Fiddler {
  problems: ColumnSeal.Problem[] = [];
  private source: LoadedSheet | undefined;
  /**
   * Gives the values last read from a sheet or passed to `setValues`. It is a function so that a sheet's cells are
   * converted only if a script asks for them.
   */
  private original: (() => Value[][]) | undefined;
  private isFilled = false;
  private custom: unknown = null;

  constructor(sheet?: Sheet) {
    super();
    if (sheet !== undefined) this.populate(sheet);
  }

  /** A table of `columns`, which by default are the sheet's own. */
  static of(source: LoadedSheet, columns = source.columns, problems: ColumnSeal.Problem[] = []): Fiddler {
    return Object.assign(new Fiddler().fill(source, columns), { problems });
  }

  populate(sheet: Sheet): this {
    const opened = readSheetAt(sheetAddressOf("A table's sheet", sheet));
    const source = readPlain(opened.book, opened.sheet);
    return this.fill(source, source.columns);
  }

  setData(rows: ColumnSeal.Row[], preserveOrder?: boolean, resetFingerprints?: boolean): this {
    if (resetFingerprints === false) throw lacking('setData(rows, preserveOrder, false)', NO_FINGERPRINTS);
    const before = this.getHeaders();
    this.rows = checked('setData(rows)', RowObjects, rows);
    this.shape = shapeOfRow(this.rows[0]) ?? this.shape;
    const isKept = Boolean(preserveOrder) || this.rows.length === 0;
    this.headers = headersOfRows(this.rows, isKept ? before : this.shape.headers, isKept);
    this.isFilled = true;
    return this;
  }

  setValues(values: Value[][]): this {
    const [top = [], ...rows] = checked('setValues(values)', Values, values);
    const width = rows.reduce(
      (most, row) => Math.max(most, row.length),
      top.join('') === '' ? 0 : top.length,
    );
    this.headers = nameColumns(Array.from({ length: width }, (_, index) => String(top[index] ?? '')));
    this.headerCells = new Map(this.headers.map((name, index) => [name, headerCellOf(top[index])]));
    this.rows = rowObjects(this.headers, rows);
    this.original = () => values;
    this.isFilled = true;
    return this;
  }

  getValues(): Value[][] | undefined {
    return this.original?.();
  }

  init(): this {
    return this.setValues(this.getValues() ?? []);
  }

  isEmpty(): boolean {
    return !this.isFilled;
  }

  hasHeaders(): true {
    return true;
  }

  setCustom(value: unknown): this {
    this.custom = value;
    return this;
  }

  getCustom(): unknown {
    return this.custom;
  }

  getSelf(): this {
    return this;
  }

  needFormulas(): this {
    const [, ...formulas] = this.getSheet().getDataRange().getFormulas();
    this.formulas = rowObjects(this.source?.columns.map(({ name }) => name) ?? this.getHeaders(), formulas);
    return this;
  }

  getFormulaData(): ColumnSeal.Row[] | null {
    return this.formulas;
  }

  getColumnFormulaValues(name: string): Value[] | null {
    const header = this.column('getColumnFormulaValues', name);
    return this.formulas?.map((row) => valueIn(row, header) ?? '') ?? null;
  }

  getColumnsWithFormulas(): string[] {
    const { formulas } = this;
    if (!formulas) throw new Failure('bad-settings', 'Call needFormulas() before getColumnsWithFormulas().');
    return this.getHeaders().filter((header) => formulas.some((row) => valueIn(row, header)));
  }

  dumpValues(sheet?: Sheet | null, names?: ColumnSeal.Names): this {
    if (names !== undefined && names !== null)
      this.writeColumns('dumpValues', sheet, this.columns('dumpValues', names));
    else {
      const dump = this.dumpOf('dumpValues', sheet, this.getHeaders());
      dumpAll(dump);
      this.writeFormats(this.target('dumpValues', sheet), this.inOrder(), true, () =>
        dump.format([...dump.headers.keys()]),
      );
    }
    return this;
  }

  dumpColumns(names?: ColumnSeal.Names, sheet?: Sheet | null): ColumnSeal.ColumnDump[] {
    const headers = this.columns('dumpColumns', names);
    const ranges = columnRanges(this.writeColumns('dumpColumns', sheet, headers), this.rows.length, {});
    return ranges.length > 0 ? this.pairWith(headers, (sheet ?? this.getSheet()).getRangeList(ranges)) : [];
  }

  dumpFormats(given?: Sheet | null): this {
    const target = this.target('dumpFormats', given);
    const { sheet } = readSheetAt(target);
    const headers = this.getHeaders();
    this.writeFormats(target, this.landingIn(target), false, () =>
      this.formatsFor(sheet, headers, [...headers.keys()]),
    );
    return this;
  }

  private fill(source: LoadedSheet, columns: TableColumn[]): this {
    const zone = new Zone(source.book.timeZone);
    this.source = source;
    this.address = { spreadsheetId: source.book.id, sheetId: source.layout.sheet.sheetId };
    this.headers = columns.map(({ name }) => name);
    this.headerCells = new Map(columns.map(({ name, header }) => [name, header]));
    ({ shape: this.shape, rows: this.rows } = toRows(
      this.headers,
      rowsOf(columns),
      zone,
      keyOfSheet(this.address),
    ));
    this.setHome(
      this.address,
      source.columns.map(({ name }) => name),
    );
    this.original = () =>
      [source.columns.map(({ name, header }) => header ?? cellOf(name)), ...rowsOf(source.columns)].map(
        (cells) => cells.map((cell) => toValue(cell, zone)),
      );
    this.isFilled = true;
    return this;
  }

  private dumpOf(method: string, given: Sheet | null | undefined, headers: string[]): Dump {
    const { book, sheet } = readSheetAt(this.target(method, given));
    const zone = new Zone(book.timeZone);
    this.holdFormats();
    return {
      book,
      sheet,
      source: this.source,
      headers,
      top: headers
        .map((name) => this.headerCells.get(name) ?? cellOf(name))
        .map((header) => (isDate(header) ? dateCell(header, '', zone) : header)),
      rows: toCells(this.rows, headers, this.shape, zone),
      format: (indexes, height) => this.formatsFor(sheet, headers, indexes, height),
    };
  }

  private writeColumns(method: string, sheet: Sheet | null | undefined, headers: string[]): number[] {
    if (headers.length === 0) return [];
    const dump = this.dumpOf(method, sheet, headers);
    const { indexes, offsets, height } = dumpSome(
      dump,
      this.getHeaders(),
      this.rows,
      this.columnsIn(this.target(method, sheet)),
    );
    const columns = new Map(headers.map((name, position) => [name, at(indexes, position)]));
    const filled = new Set(offsets);
    const others = indexesOf({ start: 0, end: height }).filter((offset) => !filled.has(offset));
    this.writeFormats(this.target(method, sheet), { columns, offsets, others }, true, () =>
      dump.format(indexes, height),
    );
    return indexes;
  }
}

for (const [instead, methods] of Object.entries(LACKING)) {
  for (const method of methods.split(' ')) {
    Object.defineProperty(Fiddler.prototype, method, {
      value() {
        throw lacking(method, instead);
      },
    });
  }
}
