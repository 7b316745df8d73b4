import { Refusal } from '../errors.ts';
import { put } from './cells.ts';
import { blankColumns, requireRoom } from './sheets.ts';
import type { Box, Dimension, Sheet, Spreadsheet } from './spreadsheet.ts';

/** Whole rows or columns, from `start` up to but not including `end`. */
export interface Lines {
  sheet: Sheet;
  dimension: Dimension;
  start: number;
  end: number;
}

/** Where a row or column goes, if it survives. */
type Mapping = (index: number) => number | undefined;

export const sizeOf = (sheet: Sheet, dimension: Dimension) =>
  dimension === 'ROWS' ? sheet.rowCount : sheet.columns.length;

const frozenField = (dimension: Dimension) => (dimension === 'ROWS' ? 'frozenRows' : 'frozenColumns');

export function requireLines({ sheet, dimension, start, end }: Lines): void {
  const size = sizeOf(sheet, dimension);
  if (start < 0 || end <= start || end > size)
    throw new Refusal(`Those ${dimension.toLowerCase()} are out of bounds: ${start} to ${end} of ${size}.`);
}

function mapItems<T>(items: readonly (T | undefined)[], to: Mapping): (T | undefined)[] {
  const mapped: (T | undefined)[] = [];
  items.forEach((item, index) => {
    const target = to(index);
    if (target !== undefined) put(mapped, target, item);
  });
  return mapped;
}

function mapBox(box: Box, dimension: Dimension, to: Mapping): Box | undefined {
  const [near, far] = dimension === 'ROWS' ? (['top', 'bottom'] as const) : (['left', 'right'] as const);
  let [first, last] = [Infinity, -1];
  for (let index = box[near]; index < box[far]; index++) {
    first = Math.min(first, to(index) ?? first);
    last = Math.max(last, to(index) ?? last);
  }
  return last < 0 ? undefined : { ...box, [near]: first, [far]: last + 1 };
}

export function mapMetadata(file: Spreadsheet, sheet: Sheet, dimension: Dimension, to: Mapping): void {
  file.metadata = file.metadata.flatMap((entry) => {
    if (entry.sheetId !== sheet.id || entry.line?.dimension !== dimension) return [entry];
    const index = to(entry.line.index);
    return index === undefined ? [] : [{ ...entry, line: { dimension, index } }];
  });
}

function rearrange(file: Spreadsheet, { sheet, dimension }: Lines, size: number, to: Mapping): void {
  if (dimension === 'ROWS') {
    requireRoom(file, sheet, size, sheet.columns.length);
    sheet.rowCount = size;
    sheet.hiddenRows = sheet.hiddenRows.flatMap((row) => to(row) ?? []);
    sheet.columns = sheet.columns.map((column) => ({
      ...column,
      contents: mapItems(column.contents, to),
      formats: mapItems(column.formats, to),
    }));
  } else {
    requireRoom(file, sheet, sheet.rowCount, size);
    const kept = mapItems(sheet.columns, to);
    sheet.columns = blankColumns(size).map((blank, index) => kept[index] ?? blank);
  }
  sheet.merges = sheet.merges.flatMap((merge) => mapBox(merge, dimension, to) ?? []);
  if (sheet.filter) {
    const box = mapBox(sheet.filter.box, dimension, to);
    sheet.filter = box && { ...sheet.filter, box };
  }
  mapMetadata(file, sheet, dimension, to);
}

export function appendLines(file: Spreadsheet, sheet: Sheet, dimension: Dimension, count: number): void {
  if (count < 1) throw new Refusal('The length to append must be positive.');
  const [rows, columns] = dimension === 'ROWS' ? [count, 0] : [0, count];
  requireRoom(file, sheet, sheet.rowCount + rows, sheet.columns.length + columns);
  sheet.rowCount += rows;
  sheet.columns = [...sheet.columns, ...blankColumns(columns)];
}

/** New rows or columns take their formats from the neighbour on one side. */
export function insertLines(file: Spreadsheet, lines: Lines, inheritFromBefore: boolean): void {
  const { sheet, dimension, start, end } = lines;
  const [size, count] = [sizeOf(sheet, dimension), end - start];
  if (start < 0 || count < 1 || start > size)
    throw new Refusal(`range.startIndex is larger than current grid size (${size}), or the range is empty.`);
  if (inheritFromBefore && start === 0)
    throw new Refusal('range.startIndex must not be 0 if inheritFromBefore is true.');
  if (!inheritFromBefore && start === size)
    throw new Refusal(
      `range.startIndex must be less than the grid size (${size}) if inheritFromBefore is false.`,
    );
  rearrange(file, lines, size + count, (index) => (index < start ? index : index + count));
  if (start < sheet[frozenField(dimension)]) sheet[frozenField(dimension)] += count;

  const model = inheritFromBefore ? start - 1 : end;
  if (dimension === 'ROWS') {
    for (const { formats } of sheet.columns)
      for (let row = start; row < end; row++) put(formats, row, formats[model]);
  } else {
    const formats = sheet.columns[model]?.formats ?? [];
    sheet.columns = sheet.columns.map((column, index) =>
      index >= start && index < end ? { ...column, formats: [...formats] } : column,
    );
  }
}

export function deleteLines(file: Spreadsheet, lines: Lines): void {
  requireLines(lines);
  const { sheet, dimension, start, end } = lines;
  const size = sizeOf(sheet, dimension) - (end - start);
  const wasFrozen = sheet[frozenField(dimension)];
  const frozen = wasFrozen - Math.max(0, Math.min(end, wasFrozen) - start);
  if (size === 0) throw new Refusal(`You can't delete all the ${dimension.toLowerCase()} on the sheet.`);
  if (size <= frozen)
    throw new Refusal(`Sorry, it is not possible to delete all non-frozen ${dimension.toLowerCase()}.`);
  rearrange(file, lines, size, (index) =>
    index < start ? index : index < end ? undefined : index - (end - start),
  );
  sheet[frozenField(dimension)] = frozen;
}

/** `destination` counts the lines as they are before the move. */
export function moveLines(file: Spreadsheet, lines: Lines, destination: number): void {
  requireLines(lines);
  const { sheet, dimension, start, end } = lines;
  const [size, count] = [sizeOf(sheet, dimension), end - start];
  if (destination < 0 || destination > size || (destination > start && destination < end))
    throw new Refusal(
      `destinationIndex[${destination}] must be inside the grid and outside the source range.`,
    );
  const landing = destination > start ? destination - count : destination;
  rearrange(file, lines, size, (index) => {
    if (index >= start && index < end) return landing + index - start;
    const closed = index < start ? index : index - count;
    return closed < landing ? closed : closed + count;
  });
}

/** Adds or removes rows or columns at the end. */
export function resize(file: Spreadsheet, sheet: Sheet, dimension: Dimension, wanted: number): void {
  const size = sizeOf(sheet, dimension);
  if (wanted > size) appendLines(file, sheet, dimension, wanted - size);
  if (wanted < size) deleteLines(file, { sheet, dimension, start: wanted, end: size });
}
