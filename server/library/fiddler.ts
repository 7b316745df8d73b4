import * as v from 'valibot';
import { BLANK, cellOf, usualFormat, type Cell } from '../../shared/cells.ts';
import { at, Failure } from '../../shared/failure.ts';
import { COLUMN_TAG } from '../../shared/plan/table.ts';
import { quoted } from '../../shared/wording.ts';
import { readLayouts, type Layout } from '../clone/layout.ts';
import type { MetadataNames } from '../clone/metadata.ts';
import { readBook, type Book } from '../google/book.ts';
import { deleteColumnMetadata } from '../google/requests.ts';
import { applyBatch } from '../google/sheets.ts';
import { Zone } from '../google/zone.ts';
import { writeAtOnce } from '../jobs/at-once.ts';
import { growthOf, pasteStage } from '../jobs/replace.ts';
import { checkRoom, planStaging } from '../jobs/staging.ts';
import { headerFormatter } from './header-format.ts';
import { checked, flushScriptChanges } from './options.ts';
import type { TableColumn } from './read.ts';
import { headersOf, shapeOfRow, toCells, toRows, valueIn, withoutColumns, type Shape } from './rows.ts';
import { repairs, retag } from './tags.ts';

type Row = ColumnSeal.Row;

const Rows = v.array(
  v.custom<Row>(
    (row) => typeof row === 'object' && row !== null && !Array.isArray(row),
    'It must be a row object',
  ),
);

function openSheet(id: string, sheetId: number) {
  flushScriptChanges();
  const book = readBook({ id });
  const sheet = book.sheets.find((candidate) => candidate.sheetId === sheetId);
  if (!sheet)
    throw new Failure(
      'sheet-missing',
      `The sheet is no longer in ${quoted(book.title)}. Nothing was written.`,
    );
  return { book, sheet };
}

/** A sheet's values in memory. */
export class Fiddler implements ColumnSeal.Fiddler {
  readonly problems: ColumnSeal.Problem[];
  private readonly spreadsheetId: string;
  private readonly layout: Layout;
  private readonly names: MetadataNames;
  private readonly headerCells: Map<string, Cell | undefined>;
  private shape: Shape;
  private headers: string[];
  private rows: Row[];
  private headerFormat: ColumnSeal.HeaderFormat = {};

  constructor(
    book: Book,
    layout: Layout,
    names: MetadataNames,
    columns: TableColumn[],
    problems: ColumnSeal.Problem[] = [],
  ) {
    this.spreadsheetId = book.id;
    this.layout = layout;
    this.names = names;
    this.problems = problems;
    this.headers = columns.map(({ name }) => name);
    this.headerCells = new Map(columns.map(({ name, header }) => [name, header]));
    const table = (columns[0]?.cells ?? []).map((_, row) => columns.map(({ cells }) => at(cells, row)));
    ({ shape: this.shape, rows: this.rows } = toRows(this.headers, table, new Zone(book.timeZone)));
  }

  getData(): Row[] {
    return this.rows;
  }

  setData(rows: Row[]): this {
    this.rows = checked('setData(rows)', Rows, rows);
    this.shape = shapeOfRow(this.rows[0]) ?? this.shape;
    this.headers = headersOf(this.rows, this.rows.length === 0 ? this.headers : this.shape.headers, false);
    return this;
  }

  getHeaders(): string[] {
    // A script may have changed the row objects themselves.
    this.headers = headersOf(this.rows, this.headers, true);
    return [...this.headers];
  }

  getNumRows(): number {
    return this.rows.length;
  }

  getSheet(): GoogleAppsScript.Spreadsheet.Sheet {
    const { sheetId, title } = this.layout.sheet;
    const sheet = SpreadsheetApp.openById(this.spreadsheetId)
      .getSheets()
      .find((candidate) => candidate.getSheetId() === sheetId);
    if (!sheet) throw new Failure('sheet-missing', `The sheet ${quoted(title)} has been deleted.`);
    return sheet;
  }

  mapRows(change: (row: Row, properties: ColumnSeal.RowProperties) => Row): this {
    const changed = this.rows.map((row, rowOffset) =>
      change(row, { row, rowOffset, data: this.rows, fiddler: this }),
    );
    if (!v.is(Rows, changed))
      throw new Failure('bad-settings', 'The function given to mapRows must return a row object every time.');
    this.rows = changed;
    return this;
  }

  filterRows(keep: (row: Row, properties: ColumnSeal.RowProperties) => unknown): this {
    this.headers = this.getHeaders();
    this.rows = this.rows.filter((row, rowOffset) =>
      keep(row, { row, rowOffset, data: this.rows, fiddler: this }),
    );
    return this;
  }

  filterColumns(keep: Parameters<ColumnSeal.Fiddler['filterColumns']>[0]): this {
    const dropped = this.getHeaders().filter(
      (name, columnOffset) =>
        !keep(name, {
          name,
          columnOffset,
          values: this.rows.map((row) => valueIn(row, name)),
          fiddler: this,
        }),
    );
    this.rows = this.rows.map((row) => withoutColumns(row, dropped));
    this.headers = this.headers.filter((name) => !dropped.includes(name));
    return this;
  }

  setHeaderFormat(format: ColumnSeal.HeaderFormat): this {
    headerFormatter({ ...format });
    this.headerFormat = { ...this.headerFormat, ...format };
    return this;
  }

  dumpValues(target?: GoogleAppsScript.Spreadsheet.Sheet): this {
    if (target && typeof target.getSheetId !== 'function') {
      throw new Failure('bad-settings', 'dumpValues takes a sheet, such as fiddler.getSheet(), or nothing.');
    }
    const { book, sheet } = openSheet(
      target?.getParent().getId() ?? this.spreadsheetId,
      target?.getSheetId() ?? this.layout.sheet.sheetId,
    );
    const headers = this.getHeaders();
    const rows = toCells(this.rows, headers, this.shape, new Zone(book.timeZone));
    const top =
      headers.length > 0 ? headers.map((name) => this.headerCells.get(name) ?? cellOf(name)) : [BLANK];
    const shape = {
      rows: rows.length + 1,
      formats: top.map((_, column) => usualFormat(rows.slice(0, 200).map((row) => row[column] ?? BLANK))),
    };
    checkRoom(book, [shape], growthOf(shape, sheet));
    const staging = planStaging(book, [shape]);
    writeAtOnce(staging, [headers.length > 0 ? [top, ...rows] : [top]], () => [
      ...pasteStage(at(staging.stages, 0), sheet),
      // These would now follow the wrong columns.
      deleteColumnMetadata(COLUMN_TAG, sheet.sheetId),
      ...retag(book, sheet.sheetId, this.names, headers, rows, this.layout),
      ...headerFormatter(this.headerFormat)(sheet.sheetId, top.length),
    ]);
    return this;
  }

  /** `dumpValues` writes the right tags itself, so this has work to do only where the sheet was rearranged by other means. */
  repairTags(names: MetadataNames): void {
    const { book, sheet } = openSheet(this.spreadsheetId, this.layout.sheet.sheetId);
    const requests = repairs(at(readLayouts(book, names, [sheet]), 0), names);
    if (requests.length > 0) applyBatch(book, requests);
  }
}
