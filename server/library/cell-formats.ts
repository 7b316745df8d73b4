import * as v from 'valibot';
import { rangeName } from '../../shared/a1.ts';
import { Failure } from '../../shared/failure.ts';
import { quoted } from '../../shared/wording.ts';
import { first, single } from '../google/requests.ts';
import { applyBatch, getSpreadsheet, type Request } from '../google/sheets.ts';
import { cellFormatOf, formatFields, formatRequests } from './formats.ts';
import { checked } from './options.ts';
import { PlacedTable } from './placed-table.ts';
import { offsetIn, originOfRow, recordOffsets, valueIn, type RowOrigin } from './rows.ts';
import { keyOfSheet, readSheetAt, type SheetAddress } from './source.ts';

type Row = ColumnSeal.Row;
type Kind = ColumnSeal.FormatKind;
type Value = ColumnSeal.FormatValue;
type CellFormat = GoogleAppsScript.Sheets.Schema.CellFormat;

const hexOf = (colour?: GoogleAppsScript.Sheets.Schema.Color): Value =>
  colour
    ? `#${[colour.red, colour.green, colour.blue].map((part = 0) => (256 + Math.round(part * 255)).toString(16).slice(1)).join('')}`
    : null;

/** For each kind, the fields that it is stored in, and its value in a range's words. */
const KINDS: Record<Kind, [fields: string, read: (format: CellFormat) => Value]> = {
  backgrounds: [
    'backgroundColor,backgroundColorStyle',
    (format) => hexOf(format.backgroundColorStyle?.rgbColor ?? format.backgroundColor),
  ],
  fontColors: [
    'textFormat(foregroundColor,foregroundColorStyle)',
    ({ textFormat: text }) => hexOf(text?.foregroundColorStyle?.rgbColor ?? text?.foregroundColor),
  ],
  fontFamilies: ['textFormat.fontFamily', ({ textFormat: text }) => text?.fontFamily ?? null],
  fontSizes: ['textFormat.fontSize', ({ textFormat: text }) => text?.fontSize ?? null],
  fontWeights: ['textFormat.bold', ({ textFormat: text }) => (text?.bold ? 'bold' : 'normal')],
  fontStyles: ['textFormat.italic', ({ textFormat: text }) => (text?.italic ? 'italic' : 'normal')],
  fontLines: [
    'textFormat(underline,strikethrough)',
    ({ textFormat: text }) => (text?.underline ? 'underline' : text?.strikethrough ? 'line-through' : 'none'),
  ],
};
const KindName = v.picklist(Object.keys(KINDS) as Kind[]);
const HEADER: RowOrigin = {};
/** About 1 MB. */
const REQUESTS_IN_BATCH = 3000;

/** One kind of format: the sheet's, from its header down, and the script's changes by column and row. */
interface Layer {
  read?: Value[][];
  changed: Map<string, Map<RowOrigin, Value>>;
}

/** Where some of a table's columns, and its rows, are in a sheet. */
export interface Landing {
  columns: Map<string, number>;
  offsets: (number | undefined)[];
  /** The offsets of the sheet's rows that the table no longer has, and that stay where they are. */
  others?: number[];
}

/** Adds the colours and fonts of single cells. They stay with their row and column, however the table is changed. */
export class CellFormatTable extends PlacedTable {
  /** The sheet that the table was read from, and where its columns are there. */
  private home: SheetAddress | undefined;
  private indexes = new Map<string, number>();
  private layers = new Map<Kind, Layer>();

  getCellFormats(kind: Kind): Value[][] {
    const [headers, valueOf] = [
      this.getHeaders(),
      this.reader(checked('getCellFormats(kind)', KindName, kind)),
    ];
    return [undefined, ...this.rows].map((row) => headers.map((name) => valueOf(row, name)));
  }

  getCellFormat(rowOffset: number, name: string, kind: Kind): Value {
    const [row, header] = this.cell('getCellFormat', rowOffset, name);
    return this.reader(checked('getCellFormat(kind)', KindName, kind))(row, header);
  }

  setCellFormat(rowOffset: number, name: string, format: Pick<ColumnSeal.Format, Kind>): this {
    const [row, header] = this.cell('setCellFormat', rowOffset, name);
    const given = checked('setCellFormat(format)', v.record(KindName, v.unknown()), format);
    formatFields('setCellFormat', format);
    for (const kind of KindName.options.filter((one) => given[one] !== undefined)) {
      const value = KINDS[kind][1](cellFormatOf(formatFields('setCellFormat', { [kind]: given[kind] })));
      if (value === this.reader(kind)(row, header)) continue;
      const { changed } = this.layer(kind);
      changed.set(header, (changed.get(header) ?? new Map()).set(row ? originOfRow(row) : HEADER, value));
    }
    return this;
  }

  protected override renameColumns(names: (string | undefined)[]): this {
    this.indexes = this.renamed(this.indexes, names);
    for (const layer of this.layers.values()) layer.changed = this.renamed(layer.changed, names);
    return super.renameColumns(names);
  }

  /** Starts afresh with a sheet that was just read. */
  protected setHome(address: SheetAddress, names: string[]): void {
    this.home = address;
    this.indexes = new Map(names.map((name, index) => [name, index]));
    // A decrypted column that has taken the place of its encrypted one.
    names.forEach((name, index) => {
      if (!this.headers.includes(name)) this.indexes.set(`${name}_decrypted`, index);
    });
    this.layers.clear();
  }

  /** Where the table's cells are: in its own sheet where they were read or written, and in another in its order. */
  protected landingIn(target: SheetAddress): Landing {
    if (!this.isHome(target) || this.indexes.size === 0) return this.inOrder();
    const key = keyOfSheet(target);
    return { columns: this.indexes, offsets: this.rows.map((row) => offsetIn(key, row)) };
  }

  /** Where the table's columns, by their present names, were read from this sheet or written to it. */
  protected columnsIn(target: SheetAddress): Map<string, number> {
    return this.isHome(target) ? this.indexes : new Map();
  }

  /** Call this before values are written, which wipes the sheet's formats. */
  protected holdFormats(): void {
    for (const kind of this.layers.keys()) this.layer(kind);
  }

  protected inOrder(): Landing {
    return {
      columns: new Map(this.getHeaders().map((name, index) => [name, index])),
      offsets: [...this.rows.keys()],
    };
  }

  /**
   * Sends the requests of `common` and then the changed cells. Writing values wipes formats, so after that, and on
   * another sheet, the kinds that were read go first.
   */
  protected writeFormats(
    target: SheetAddress,
    landing: Landing,
    afterValues: boolean,
    common: () => Request[],
  ): void {
    const isHome = this.isHome(target);
    const names = afterValues ? [...landing.columns.keys()] : this.getHeaders();
    const [kept, changed] = [false, true].map((ofChanges) =>
      ofChanges || afterValues || !isHome
        ? this.requests(target.sheetId, names, isHome ? landing : { ...landing, others: [] }, ofChanges)
        : [],
    ) as [Request[], Request[]];
    const all = [...kept, ...(afterValues && kept.length === 0 ? [] : common()), ...changed];
    for (let start = 0; start < all.length; start += REQUESTS_IN_BATCH)
      applyBatch({ id: target.spreadsheetId }, all.slice(start, start + REQUESTS_IN_BATCH));
    if (afterValues) recordOffsets(keyOfSheet(target), this.rows, landing.offsets);
    if (!isHome) return;
    if (afterValues) {
      const overwritten = new Set(landing.columns.values());
      this.indexes = new Map([
        ...[...this.indexes].filter(([, index]) => !overwritten.has(index)),
        ...landing.columns,
      ]);
    }
    for (const layer of this.layers.values()) {
      for (const name of names) layer.changed.delete(name);
      if (afterValues || all.length > 0) layer.read = undefined;
    }
  }

  /** One request for each run of equal cells down a column. */
  private requests(
    sheetId: number,
    names: string[],
    { columns, offsets, others = [] }: Landing,
    ofChanges: boolean,
  ): Request[] {
    const lines: { row?: Row; offset?: number }[] = [
      { offset: -1 },
      ...this.rows.map((row, index) => ({ row, offset: offsets[index] })),
      ...(ofChanges ? [] : others.map((offset) => ({ offset }))),
    ];
    lines.sort((a, b) => (a.offset ?? 0) - (b.offset ?? 0));
    return [...this.layers].flatMap(([kind, { changed }]) => {
      if (ofChanges && changed.size === 0) return [];
      const [valueOf, plain] = [ofChanges ? undefined : this.reader(kind), KINDS[kind][1]({})];
      return names.flatMap((name) => {
        const runs: { start: number; end: number; value: Value }[] = [];
        const column = columns.get(name);
        for (const { row, offset } of lines) {
          const value = valueOf
            ? valueOf(row, name, offset)
            : changed.get(name)?.get(row ? originOfRow(row) : HEADER);
          if (value === undefined || (valueOf && value === plain)) continue;
          if (offset === undefined || column === undefined)
            throw new Failure(
              'bad-settings',
              `A formatted cell of ${quoted(name)} is not in the sheet yet. Call dumpValues, which writes formats too.`,
            );
          const last = runs[runs.length - 1];
          if (last?.end === offset + 1 && last.value === value) last.end += 1;
          else runs.push({ start: offset + 1, end: offset + 2, value });
        }
        return runs.flatMap(({ value, ...rows }) =>
          formatRequests(
            { sheetId, rows, columns: single(column ?? 0) },
            formatFields('setCellFormat', { [kind]: value }),
          ),
        );
      });
    });
  }

  private isHome(target: SheetAddress): boolean {
    const home = this.home ?? this.address;
    return home !== undefined && keyOfSheet(home) === keyOfSheet(target);
  }

  /** The row is nothing for the header. Looking at that row alone keeps a loop over every cell quick. */
  private cell(method: string, rowOffset: number, name: string): [Row | undefined, string] {
    const row = this.rows[rowOffset];
    if (!row && rowOffset !== -1)
      throw new Failure(
        'bad-settings',
        `${method} counts from 0, with -1 for the header, and the table has ${this.rows.length} rows.`,
      );
    return [row, row && valueIn(row, name) !== undefined ? String(name) : this.column(method, name)];
  }

  /** Reads the kind for the whole sheet, unless that has been done. */
  private layer(kind: Kind): Layer {
    const layer: Layer = this.layers.get(kind) ?? { changed: new Map() };
    const home = this.home ?? this.address;
    if (home && !layer.read) {
      const { book, sheet } = readSheetAt(home);
      const [fields, read] = KINDS[kind];
      const mask = `sheets.data.rowData.values.userEnteredFormat(${fields})`;
      const { sheets } = getSpreadsheet(book, mask, [rangeName(sheet.title, first(sheet.rowCount))]);
      layer.read = (sheets?.[0]?.data?.[0]?.rowData ?? []).map(({ values = [] }) =>
        values.map(({ userEnteredFormat = {} }) => read(userEnteredFormat)),
      );
    }
    this.layers.set(kind, layer);
    return layer;
  }

  /** With no row, it reads the sheet's own cell at `offset`, which by default is the header's. */
  private reader(kind: Kind): (row: Row | undefined, name: string, offset?: number) => Value {
    const { read, changed } = this.layer(kind);
    const home = this.home ?? this.address;
    const key = home ? keyOfSheet(home) : '';
    return (row, name, offset = -1) => {
      const value = row || offset < 0 ? changed.get(name)?.get(row ? originOfRow(row) : HEADER) : undefined;
      if (value !== undefined) return value;
      const line = row ? (offsetIn(key, row) ?? -2) + 1 : offset + 1;
      return read?.[line]?.[this.indexes.get(name) ?? -1] ?? KINDS[kind][1]({});
    };
  }
}
