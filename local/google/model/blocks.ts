import { Refusal } from '../errors.ts';
import { contains, overlaps, type Area } from './boxes.ts';
import { columnsIn, editContents, editDetails, editFormats, valueOf } from './cells.ts';
import { mapMetadata } from './dimensions.ts';
import type { Scalar, Spreadsheet } from './spreadsheet.ts';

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
  editContents(file, sheet, box, (row, column) => cells[column]?.contents[order[row] ?? row]);
  editFormats(file, sheet, box, (row, column) => cells[column]?.formats[order[row] ?? row]);
  editDetails(file, sheet, box, (row, column) => cells[column]?.details[order[row] ?? row]);
  mapMetadata(file, sheet, 'ROWS', (row) =>
    row >= box.top && row < box.bottom ? box.top + order.indexOf(row - box.top) : row,
  );
}
