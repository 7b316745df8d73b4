import { rangeName } from '../../shared/a1.ts';
import { BLANK, cellOf, type Cell } from '../../shared/cells.ts';
import { readGrids, toCell } from '../google/book.ts';
import { first, setNumberFormat, single } from '../google/requests.ts';
import { applyBatch, writeValues, type File } from '../google/sheets.ts';
import type { ScratchSheet } from './scratch.ts';

const TEXTS = ["'x", "''", '=1+1', '+1', 'TRUE', '1/2', '00123', '1e5', '#N/A', ' a ', 'a\nb', 'é中😀'];

/** Values that a spreadsheet is apt to take for something else. */
export const AWKWARD: Cell[] = [
  ...[...TEXTS, '', true, false, 0, -0.1, 123_456_789.012_345, 1e21].map((value) => cellOf(value)),
  cellOf(45_351, 'DATE:yyyy-mm-dd'),
  cellOf(-365, 'DATE:yyyy-mm-dd'),
  cellOf(45_361.125, 'DATE_TIME:yyyy-mm-dd hh:mm:ss'),
  cellOf(1.5, 'TIME:[h]:mm:ss'),
  cellOf(0.125, 'PERCENT:0.0%'),
];

/** Writes from A1 as the engine does: raw values, then number formats. */
export function writeCells({ file, sheetId, title }: ScratchSheet, rows: Cell[][]): void {
  const range = rangeName(title, first(rows.length), first(rows[0]?.length ?? 1));
  writeValues(file, [{ range, values: rows.map((row) => row.map(({ value }) => value)) }]);
  const formats = rows.flatMap((cells, row) =>
    cells.flatMap(({ format }, column) =>
      format === '' ? [] : setNumberFormat({ sheetId, rows: single(row), columns: single(column) }, format),
    ),
  );
  if (formats.length > 0) applyBatch(file, formats);
}

/** Reads from A1, and fills in the blanks that Google leaves off. */
export function readCells(
  { file, title }: { file: File; title: string },
  height: number,
  width: number,
): Cell[][] {
  const [rows = []] = readGrids(file, [rangeName(title, first(height), first(width))]).grids;
  return Array.from({ length: height }, (_, row) =>
    Array.from({ length: width }, (_, column) => {
      const data = rows[row]?.values?.[column];
      return data ? toCell(data) : BLANK;
    }),
  );
}
