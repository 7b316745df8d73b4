import { Refusal } from '../errors.ts';
import { wholeOf } from './boxes.ts';
import { put, trim } from './cells.ts';
import { followLines, type Mapping } from './following.ts';
import { requireUnprotected } from './obstacles.ts';
import { followReferences } from './references.ts';
import { blankColumns, requireRoom } from './sheets.ts';
import type { Details, Dimension, Sheet, Spreadsheet } from './spreadsheet.ts';

/** Whole rows or columns, from `start` up to but not including `end`. */
export interface Lines {
  sheet: Sheet;
  dimension: Dimension;
  start: number;
  end: number;
}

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

export function mapMetadata(file: Spreadsheet, sheet: Sheet, dimension: Dimension, to: Mapping): void {
  file.metadata = file.metadata.flatMap((entry) => {
    if (entry.sheetId !== sheet.id || entry.line?.dimension !== dimension) return [entry];
    const index = to(entry.line.index);
    return index === undefined ? [] : [{ ...entry, line: { dimension, index } }];
  });
}

function rearrange(file: Spreadsheet, lines: Lines, size: number, to: Mapping): void {
  const { sheet, dimension, start, end } = lines;
  const span = dimension === 'ROWS' ? { top: start, bottom: end } : { left: start, right: end };
  requireUnprotected(file, { sheet, box: { ...wholeOf(sheet), ...span } });
  if (dimension === 'ROWS') {
    requireRoom(file, sheet, size, sheet.columns.length);
    sheet.rowCount = size;
    sheet.hiddenRows = sheet.hiddenRows.flatMap((row) => to(row) ?? []);
    sheet.filteredRows = sheet.filteredRows.flatMap((row) => to(row) ?? []);
    sheet.rowHeights = mapItems(sheet.rowHeights, to);
    sheet.columns = sheet.columns.map((column) => ({
      ...column,
      contents: mapItems(column.contents, to),
      formats: mapItems(column.formats, to),
      details: mapItems(column.details, to),
    }));
  } else {
    requireRoom(file, sheet, sheet.rowCount, size);
    const kept = mapItems(sheet.columns, to);
    sheet.columns = blankColumns(size).map((blank, index) => kept[index] ?? blank);
  }
  followLines(file, sheet, dimension, to);
  followReferences(file, sheet, dimension, to);
  mapMetadata(file, sheet, dimension, to);
}

export function appendLines(file: Spreadsheet, sheet: Sheet, dimension: Dimension, count: number): void {
  if (count < 1) throw new Refusal('The length to append must be positive.');
  const [rows, columns] = dimension === 'ROWS' ? [count, 0] : [0, count];
  requireRoom(file, sheet, sheet.rowCount + rows, sheet.columns.length + columns);
  sheet.rowCount += rows;
  sheet.columns = [...sheet.columns, ...blankColumns(columns)];
}

/** New rows or columns take their formats, validation and width from the neighbour on one side. */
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
  const inherited = (details: Details | undefined) =>
    details?.dataValidation && { dataValidation: details.dataValidation };
  if (dimension === 'ROWS') {
    for (const { formats, details } of sheet.columns) {
      for (let row = start; row < end; row++) {
        put(formats, row, formats[model]);
        put(details, row, inherited(details[model]));
      }
    }
  } else {
    const { formats = [], details = [], pixelSize } = sheet.columns[model] ?? {};
    sheet.columns = sheet.columns.map((column, index) => {
      if (index < start || index >= end) return column;
      const validation = details.map(inherited);
      trim(validation);
      return { ...column, formats: [...formats], details: validation, pixelSize };
    });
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
