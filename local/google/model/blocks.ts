import { Refusal } from '../errors.ts';
import { contains, overlaps, wholeOf, type Area } from './boxes.ts';
import { columnsIn, editContents, editDetails, editFormats, valueOf } from './cells.ts';
import { mapMetadata, resize, sizeOf } from './dimensions.ts';
import { shifted } from './references.ts';
import type { Dimension, Scalar, Spreadsheet } from './spreadsheet.ts';

export function snapshot({ sheet, box }: Area) {
  return columnsIn(sheet, box).map(({ contents, formats, details }) => ({
    contents: contents.slice(box.top, box.bottom),
    formats: formats.slice(box.top, box.bottom),
    details: details.slice(box.top, box.bottom),
  }));
}

/** Removes the merges in an area. Throws `complaint` when one lies only partly in it. */
export function unmerge({ sheet, box }: Area, complaint: string): void {
  if (sheet.merges.some((merge) => overlaps(merge, box) && !contains(box, merge)))
    throw new Refusal(complaint);
  sheet.merges = sheet.merges.filter((merge) => !overlaps(merge, box));
}

const KINDS = ['number', 'string', 'boolean'];
const collator = new Intl.Collator('en', { sensitivity: 'accent' });

function compare(a: Scalar | undefined, b: Scalar | undefined, ascending: boolean): number {
  if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
  const order =
    KINDS.indexOf(typeof a) - KINDS.indexOf(typeof b) ||
    (typeof a === 'string' ? collator.compare(a, String(b)) : Number(a) - Number(b));
  return ascending ? order : -order;
}

/** Sorts the rows of an area by columns of its sheet. Blanks go last, and row metadata follows its row. */
export function sort(file: Spreadsheet, area: Area, keys: { column: number; ascending: boolean }[]): void {
  const { sheet, box } = area;
  if (keys.some(({ column }) => column < box.left || column >= box.right))
    throw new Refusal('The column to sort by must be inside the range.');
  if (sheet.merges.some((merge) => overlaps(merge, box) && merge.bottom - merge.top > 1))
    throw new Refusal("You can't sort a range containing vertical merges.");
  const cells = snapshot(area);
  const at = (row: number, column: number) => valueOf(cells[column - box.left]?.contents[row]);
  const order = Array.from({ length: box.bottom - box.top }, (_, row) => row).sort((a, b) =>
    keys.reduce(
      (found, { column, ascending }) => found || compare(at(a, column), at(b, column), ascending),
      0,
    ),
  );
  editContents(file, sheet, box, (row, column) => {
    const from = order[row] ?? row;
    return shifted(cells[column]?.contents[from], row - from, 0);
  });
  editFormats(file, sheet, box, (row, column) => cells[column]?.formats[order[row] ?? row]);
  editDetails(file, sheet, box, (row, column) => cells[column]?.details[order[row] ?? row]);
  mapMetadata(file, sheet, 'ROWS', (row) =>
    row >= box.top && row < box.bottom ? box.top + order.indexOf(row - box.top) : row,
  );
}

/** Slides the cells from the start of an area to the sheet's edge by `distance`. Those that leave that strip are lost. */
function slide(file: Spreadsheet, { sheet, box }: Area, dimension: Dimension, distance: number): void {
  const { bottom, right } = wholeOf(sheet);
  const strip = dimension === 'ROWS' ? { ...box, bottom } : { ...box, right };
  if (sheet.merges.some((merge) => overlaps(merge, strip)))
    throw new Refusal("You can't shift cells across a merge.");
  const [down, over] = dimension === 'ROWS' ? [distance, 0] : [0, distance];
  const cells = snapshot({ sheet, box: strip });
  editContents(file, sheet, strip, (row, column) => cells[column - over]?.contents[row - down]);
  editFormats(file, sheet, strip, (row, column) => cells[column - over]?.formats[row - down]);
  editDetails(file, sheet, strip, (row, column) => cells[column - over]?.details[row - down]);
}

const lengthOf = ({ box }: Area, dimension: Dimension) =>
  dimension === 'ROWS' ? box.bottom - box.top : box.right - box.left;

/** Shifts the cells below an area up over it, or those on its right to the left. */
export function deleteCells(file: Spreadsheet, area: Area, dimension: Dimension): void {
  slide(file, area, dimension, -lengthOf(area, dimension));
}

/** Shifts an area's cells down or to the right. The sheet grows if a value would be pushed off it. */
export function insertCells(file: Spreadsheet, area: Area, dimension: Dimension): void {
  const { sheet, box } = area;
  const length = lengthOf(area, dimension);
  const used =
    dimension === 'ROWS'
      ? Math.max(...columnsIn(sheet, box).map(({ contents }) => contents.length))
      : sheet.columns.map(({ contents }) => contents.length > box.top).lastIndexOf(true) + 1;
  resize(file, sheet, dimension, Math.max(sizeOf(sheet, dimension), used + length));
  slide(file, area, dimension, length);
}
