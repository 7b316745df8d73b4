// A revealed table as a file. The page, the private view and the command all write the same.
import { cellOf, isDated, standardFormat, type Cell, type Value } from '../cells.ts';
import { display } from '../display.ts';
import { excelSheet, writeWorkbook } from './write.ts';

export interface PlainTable {
  name: string;
  headers: string[];
  rows: Cell[][];
  /** A workbook has these on a second sheet, so that the rows can be sorted and added up without them. */
  totals?: PlainTable;
}

const MEASURED_ROWS = 200;

/** Numbers keep every digit, and dates are written so that any spreadsheet reads them alike. */
const exported = (cell: Cell): Value =>
  isDated(cell) ? display({ ...cell, format: standardFormat(cell.kind) }) : cell.value;

/** The header and the rows, for `toCsv` and `toTsv`. */
export const valuesOf = ({ headers, rows }: PlainTable): Value[][] => [
  headers,
  ...rows.map((cells) => cells.map(exported)),
];

function sheetOf({ name, headers, rows }: PlainTable) {
  const all = [headers.map((header) => cellOf(header)), ...rows];
  // Excel shows ### for a date or number that is wider than its column.
  const widths = headers.map((_, column) => {
    const lengths = all.slice(0, MEASURED_ROWS).map((row) => (row[column] ? display(row[column]).length : 0));
    return { wch: Math.min(50, Math.max(8, ...lengths) + 2) };
  });
  return { title: name, sheet: { ...excelSheet(name, all), '!cols': widths } };
}

/** A workbook with the table's types and formats. Throws `limit` when Excel could not hold it. */
export const toXlsx = (table: PlainTable): Uint8Array =>
  writeWorkbook([table, table.totals ?? []].flat().map(sheetOf));
