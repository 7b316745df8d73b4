import { Refusal, Unimplemented } from '../errors.ts';
import { contains, overlaps, requireInGrid, type Area } from './boxes.ts';
import { columnsIn, editContents, editFormats, valueOf } from './cells.ts';
import { mapMetadata } from './dimensions.ts';
import type { Scalar, Spreadsheet } from './spreadsheet.ts';

function snapshot({ sheet, box }: Area) {
  return columnsIn(sheet, box).map(({ contents, formats }) => ({
    contents: contents.slice(box.top, box.bottom),
    formats: formats.slice(box.top, box.bottom),
  }));
}

/** Removes the merges in an area. Throws `complaint` when one lies only partly in it. */
export function unmerge({ sheet, box }: Area, complaint: string): void {
  if (sheet.merges.some((merge) => overlaps(merge, box) && !contains(box, merge)))
    throw new Refusal(complaint);
  sheet.merges = sheet.merges.filter((merge) => !overlaps(merge, box));
}

/** Repeats the source over a destination that is a multiple of it, and otherwise pastes it once. */
export function paste(file: Spreadsheet, source: Area, destination: Area): void {
  const [height, width] = [source.box.bottom - source.box.top, source.box.right - source.box.left];
  if (height < 1 || width < 1) throw new Refusal('The source range must not be empty.');
  const tiled = (space: number, size: number) => (space > 0 && space % size === 0 ? space : size);
  const { top, left, bottom, right } = destination.box;
  const box = {
    top,
    left,
    bottom: top + tiled(bottom - top, height),
    right: left + tiled(right - left, width),
  };
  const target = { sheet: destination.sheet, box };
  for (const area of [source, target]) {
    requireInGrid(area);
    const { filter } = area.sheet;
    if (filter?.hidesRows && area.box.top < filter.box.bottom && area.box.bottom > filter.box.top + 1)
      throw new Refusal('This operation is not supported on a range with a filtered out row.');
  }
  if (source.sheet.merges.some((merge) => overlaps(merge, source.box)))
    throw new Unimplemented('copying merged cells');
  unmerge(target, "You can't perform a paste that partially intersects a merge.");
  const copied = snapshot(source);
  editContents(file, target.sheet, box, (row, column) => copied[column % width]?.contents[row % height]);
  editFormats(file, target.sheet, box, (row, column) => copied[column % width]?.formats[row % height]);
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
  mapMetadata(file, sheet, 'ROWS', (row) =>
    row >= box.top && row < box.bottom ? box.top + order.indexOf(row - box.top) : row,
  );
}
