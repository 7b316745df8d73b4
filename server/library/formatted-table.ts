import * as v from 'valibot';
import { spansOf } from '../../shared/a1.ts';
import { at } from '../../shared/failure.ts';
import type { Sheet } from '../google/book.ts';
import { first, single, type Area } from '../google/requests.ts';
import { applyBatch, type Request } from '../google/sheets.ts';
import { EditableTable } from './editable-table.ts';
import { formatFields, FORMAT_NAMES, formatRequests } from './formats.ts';
import { checked, ScriptRange, warnOfUnknown, withMethods } from './options.ts';
import { sheetAddressOf, readSheetAt } from './source.ts';

type Format = ColumnSeal.Format;
type Range = GoogleAppsScript.Spreadsheet.Range;
type RangeList = ColumnSeal.Ranges;

/** Applies the requests that `make` gives for the cells of some ranges, which are on one sheet. */
function formatRanges(method: string, given: unknown[], make: (area: Area) => Request[]): void {
  const ranges = given.map((range) => checked(`The range for ${method}`, ScriptRange, range));
  if (ranges.length === 0) return;
  const { book, sheet } = readSheetAt(sheetAddressOf(method, at(ranges, 0).getSheet()));
  const requests = ranges.flatMap((range) =>
    make({
      sheetId: sheet.sheetId,
      rows: { start: range.getRow() - 1, end: range.getLastRow() },
      columns: { start: range.getColumn() - 1, end: range.getLastColumn() },
    }),
  );
  if (requests.length > 0) applyBatch(book, requests);
}

/** Adds formats. Those that are set on the table are checked at once, and applied when it is written. */
export class FormattedTable extends EditableTable {
  private headerFormat: Format = {};
  /** Null stands for formats that are to be cleared. */
  private columnFormats = new Map<string, Format | null>();
  private tidyFormats = false;

  setHeaderFormat(format: Format | null): this {
    if (format === null) this.headerFormat = {};
    else if (typeof format === 'object') {
      // Released scripts may pass options that we do not know, so here those get a warning and not an error.
      warnOfUnknown('setHeaderFormat', format, FORMAT_NAMES);
      const known = Object.fromEntries(
        Object.entries(format).filter(([name]) => FORMAT_NAMES.includes(name)),
      );
      formatFields('setHeaderFormat', known);
      this.headerFormat = { ...this.headerFormat, ...known };
    } else console.warn('setHeaderFormat takes an object or null.');
    return this;
  }

  getHeaderFormat(): Format {
    return this.headerFormat;
  }

  setColumnFormat(format: Format | null, names?: ColumnSeal.Names): this {
    formatFields('setColumnFormat', format);
    for (const name of this.columns('setColumnFormat', names))
      this.columnFormats.set(name, format && { ...format });
    return this;
  }

  clearColumnFormats(names?: ColumnSeal.Names): this {
    return this.setColumnFormat(null, this.columns('clearColumnFormats', names));
  }

  getColumnFormats(): Record<string, Format | null> | null {
    return this.columnFormats.size > 0 ? Object.fromEntries(this.columnFormats) : null;
  }

  setTidyFormats(tidy: boolean): this {
    this.tidyFormats = Boolean(tidy);
    return this;
  }

  getTidyFormats(): boolean {
    return this.tidyFormats;
  }

  setFormats(range: Range, format: Format): this {
    const fields = formatFields('setFormats', format);
    formatRanges('setFormats', [range], (area) => formatRequests(area, fields));
    return this;
  }

  setRangelistFormat(list: RangeList | null, format: Format): this {
    const fields = formatFields('setRangelistFormat', format);
    const given = checked(
      'setRangelistFormat(rangeList)',
      v.nullish(withMethods<RangeList>('a range list', 'getRanges')),
      list,
    );
    formatRanges('setRangelistFormat', given?.getRanges() ?? [], (area) => formatRequests(area, fields));
    return this;
  }

  applyHeaderFormat(corner: Range, format?: Format): this {
    const fields = formatFields('applyHeaderFormat', format ?? this.headerFormat);
    formatRanges('applyHeaderFormat', [corner], ({ sheetId, rows, columns: { start } }) =>
      formatRequests(
        { sheetId, rows: single(rows.start), columns: { start, end: start + this.getNumColumns() } },
        fields,
      ),
    );
    return this;
  }

  applyColumnFormats(corner: Range): this {
    formatRanges('applyColumnFormats', [corner], ({ sheetId, rows, columns }) =>
      this.getHeaders().flatMap((header, offset) =>
        this.formatColumn(sheetId, header, rows.start, columns.start + offset),
      ),
    );
    return this;
  }

  protected override renameColumns(names: (string | undefined)[]): this {
    this.columnFormats = this.renamed(this.columnFormats, names);
    return super.renameColumns(names);
  }

  protected renamed<T>(byColumn: Map<string, T>, names: (string | undefined)[]): Map<string, T> {
    return new Map(
      [...byColumn].flatMap(([header, value]) => {
        const name = names[this.headers.indexOf(header)];
        return name === undefined ? [] : [[name, value] as const];
      }),
    );
  }

  /** The requests that format these columns of the table, which stand at `indexes` in the sheet. */
  protected formatsFor(
    sheet: Sheet,
    headers: string[],
    indexes: number[],
    height = this.rows.length,
  ): Request[] {
    const { sheetId, rowCount, columnCount } = sheet;
    const headerFields = formatFields('setHeaderFormat', this.headerFormat);
    const cleared = this.tidyFormats ? formatFields('setTidyFormats', null) : {};
    const below = { start: height + 1, end: rowCount };
    const beside = { start: headers.length, end: headers.length === this.getNumColumns() ? columnCount : 0 };
    return [
      ...formatRequests({ sheetId, rows: first(rowCount), columns: beside }, cleared),
      ...spansOf(indexes).flatMap((columns) => [
        ...formatRequests({ sheetId, rows: below, columns }, cleared),
        ...formatRequests({ sheetId, rows: first(1), columns }, headerFields),
      ]),
      ...indexes.flatMap((index, position) =>
        this.formatColumn(sheetId, at(headers, position), 0, index, height),
      ),
    ];
  }

  private formatColumn(
    sheetId: number,
    header: string,
    headerRow: number,
    index: number,
    height = this.rows.length,
  ): Request[] {
    const format = this.columnFormats.get(header);
    const rows = { start: headerRow + 1, end: headerRow + 1 + height };
    if (format === undefined) return [];
    return formatRequests({ sheetId, rows, columns: single(index) }, formatFields('setColumnFormat', format));
  }
}
