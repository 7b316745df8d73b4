import * as v from 'valibot';
import { at, Failure } from '../../shared/failure.ts';
import { quoted } from '../../shared/wording.ts';
import { FormattedTable } from './formatted-table.ts';
import { checked, ScriptRange, ScriptSheet } from './options.ts';
import { columnRanges } from './ranges.ts';
import { sheetAddressOf, type SheetAddress } from './source.ts';

type Sheet = GoogleAppsScript.Spreadsheet.Sheet;
type Range = GoogleAppsScript.Spreadsheet.Range;

/** Adds the table's sheet, and the ranges that the table would fill there. */
export class PlacedTable extends FormattedTable {
  protected address: SheetAddress | undefined;

  setSheet(sheet: Sheet): this {
    this.address = sheetAddressOf('setSheet(sheet)', sheet);
    return this;
  }

  getSheet(): Sheet {
    const { spreadsheetId, sheetId } = this.target('getSheet');
    const spreadsheet = SpreadsheetApp.openById(spreadsheetId);
    const sheet = spreadsheet.getSheets().find((candidate) => candidate.getSheetId() === sheetId);
    if (sheet) return sheet;
    throw new Failure(
      'sheet-missing',
      `The table's sheet has been deleted from ${quoted(spreadsheet.getName())}.`,
    );
  }

  getRange(corner?: Range | null): Range {
    const start = corner ? checked('getRange(range)', ScriptRange, corner) : this.getSheet().getRange(1, 1);
    return start.offset(0, 0, this.rows.length + 1, Math.max(this.getNumColumns(), 1));
  }

  getRangeList(
    names?: ColumnSeal.Names,
    options?: ColumnSeal.RangeOptions | null,
    sheet?: Sheet | null,
  ): ColumnSeal.Ranges {
    const indexes = this.columns('getRangeList', names).map((name) => this.headers.indexOf(name));
    const ranges = columnRanges(indexes, this.rows.length, options);
    const target = sheet ? checked('getRangeList(sheet)', ScriptSheet, sheet) : this.getSheet();
    // Google refuses an empty list.
    return ranges.length > 0 ? target.getRangeList(ranges) : { getRanges: () => [] };
  }

  getA1s(given?: ColumnSeal.A1Options): string[] {
    const any = v.optional(v.unknown());
    checked(
      'getA1s(options)',
      v.nullish(v.strictObject({ columnNames: any, options: any, sheet: any, includeSheetName: any })),
      given,
    );
    const { columnNames, options, sheet, includeSheetName } = given ?? {};
    const prefix = (range: Range) =>
      includeSheetName ? `'${range.getSheet().getName().replace(/'/g, "''")}'!` : '';
    return this.getRangeList(columnNames, options, sheet)
      .getRanges()
      .map((range) => prefix(range) + range.getA1Notation());
  }

  getDumper(names?: ColumnSeal.Names): ColumnSeal.ColumnDump[] {
    const headers = this.columns('getDumper', names);
    return this.pairWith(headers, this.getRangeList(headers));
  }

  protected target(method: string, sheet?: Sheet | null): SheetAddress {
    if (sheet) return sheetAddressOf(`${method}(sheet)`, sheet);
    if (this.address) return this.address;
    throw new Failure(
      'bad-settings',
      `${method} needs a sheet, and this table has none. Call setSheet(sheet) first.`,
    );
  }

  protected pairWith(headers: string[], list: ColumnSeal.Ranges): ColumnSeal.ColumnDump[] {
    return list.getRanges().map((range, position) => {
      const name = at(headers, position);
      return { name, range, values: this.valuesOf(name).map((value) => [value]) };
    });
  }
}
