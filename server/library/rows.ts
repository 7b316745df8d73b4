// Converts between cells and the row objects that scripts work with.
import { BLANK, cellOf, isDated, standardFormat, usualFormat, type Cell } from '../../shared/cells.ts';
import { Failure } from '../../shared/failure.ts';
import { checkLimit, LIMITS } from '../../shared/limits.ts';
import { quoted } from '../../shared/wording.ts';
import type { Zone } from '../google/zone.ts';

type Row = ColumnSeal.Row;

/** The columns of a table as it was read. */
export interface Shape {
  headers: string[];
  formats: Map<string, string>;
}

/** What makes a row the same row after it was sorted, mapped or renamed. */
export interface RowOrigin {
  /** Where it was read, if it was. */
  sheet?: string;
  offset?: number;
  /** It was inserted, and has not been written yet. */
  isNew?: boolean;
}

interface Origin extends RowOrigin {
  shape: Shape;
  headers: string[];
  cells: (Cell | undefined)[];
}

// These act as hidden fields of the rows and dates that a script is handed: each remembers the cells that it was
// read from. So what a script leaves alone is written back as it was, with its format, even by another table.
const origins = new WeakMap<Row, Origin>();
const dates = new WeakMap<Date, { time: number; cell: Cell }>();
const places = new WeakMap<Row, RowOrigin>();
/** For each sheet, where rows have been written in it. */
const written = new Map<string, WeakMap<RowOrigin, number | undefined>>();

export function originOfRow(row: Row): RowOrigin {
  const place = places.get(row) ?? origins.get(row);
  if (place) return place;
  places.set(row, {});
  return originOfRow(row);
}

/** A row that a script made out of another takes its place. */
export function succeed(row: Row, earlier: Row): void {
  if (!places.has(row) && !origins.has(row)) places.set(row, originOfRow(earlier));
}

export function offsetIn(sheet: string, row: Row): number | undefined {
  const place = originOfRow(row);
  return written.get(sheet)?.get(place) ?? (place.sheet === sheet ? place.offset : undefined);
}

export function recordOffsets(sheet: string, rows: Row[], offsets: (number | undefined)[]): void {
  const known = written.get(sheet) ?? new WeakMap<RowOrigin, number | undefined>();
  written.set(sheet, known);
  rows.forEach((row, index) => {
    const place = originOfRow(row);
    if (place.isNew) place.isNew = false;
    if (offsetIn(sheet, row) !== offsets[index]) known.set(place, offsets[index]);
  });
}

/** A script's `Date` may belong to another realm, so `instanceof` will not do. */
export const isDate = (value: unknown): value is Date =>
  Object.prototype.toString.call(value) === '[object Date]';

export const valueIn = (row: Row, header: string): Row[string] =>
  Object.prototype.hasOwnProperty.call(row, header) ? row[header] : undefined;

export const shapeOfRow = (row: Row | undefined): Shape | undefined => row && origins.get(row)?.shape;

const cellBefore = (origin: Origin | undefined, header: string, likelyColumn: number) =>
  origin?.cells[origin.headers[likelyColumn] === header ? likelyColumn : origin.headers.indexOf(header)];

export const cellAsRead = (row: Row, header: string): Cell | undefined =>
  cellBefore(origins.get(row), header, 0);

export function toValue(cell: Cell, zone: Zone): Row[string] {
  if (!isDated(cell)) return cell.value;
  const date = zone.toDate(Number(cell.value));
  if (Number.isNaN(date.getTime())) return cell.value;
  dates.set(date, { time: date.getTime(), cell });
  return date;
}

export function toRows(
  headers: string[],
  table: Cell[][],
  zone: Zone,
  sheet: string,
): { shape: Shape; rows: Row[] } {
  const sample = table.slice(0, 200);
  const shape = {
    headers,
    formats: new Map(
      headers.map((header, index) => [header, usualFormat(sample.map((cells) => cells[index] ?? BLANK))]),
    ),
  };
  const rows = table.map((cells, offset) => {
    const row = Object.fromEntries(
      headers.map((header, index) => [header, toValue(cells[index] ?? BLANK, zone)]),
    );
    origins.set(row, { shape, headers, cells, sheet, offset });
    return row;
  });
  return { shape, rows };
}

export function dateCell(date: Date, format: string, zone: Zone): Cell {
  const known = dates.get(date);
  if (known?.time === date.getTime()) return known.cell;
  const cell = cellOf(zone.toSerial(date), format);
  return isDated(cell)
    ? cell
    : cellOf(cell.value, standardFormat(Number.isInteger(cell.value) ? 'date' : 'datetime'));
}

/** Throws `bad-settings` or `limit` for a value that no cell can hold. */
export function toCells(rows: Row[], headers: string[], fallback: Shape, zone: Zone): Cell[][] {
  return rows.map((row, offset) => {
    const origin = origins.get(row);
    return headers.map((header, column) => {
      const value: unknown = valueIn(row, header) ?? '';
      const before = cellBefore(origin, header, column);
      if (before && before.value === value) return before;
      const format = before?.format ?? fallback.formats.get(header) ?? '';
      const where = () => `${quoted(header)} in row ${offset + 1} of the data`;
      if (isDate(value) && !Number.isNaN(value.getTime())) return dateCell(value, format, zone);
      if (typeof value === 'string' && value.length > LIMITS.cellCharacters)
        checkLimit(`${where()} has`, value.length, LIMITS.cellCharacters, 'characters', 'Shorten it.');
      if (typeof value === 'string' || typeof value === 'boolean') return cellOf(value, format);
      if (typeof value === 'number' && Number.isFinite(value))
        return cellOf(value, isDated(cellOf(value, format)) ? '' : format);
      throw new Failure(
        'bad-settings',
        `${where()} is not text, a finite number, true or false, or a valid date. Nothing was written.`,
      );
    });
  });
}

/** The columns of some rows, in the order that the script gave them. */
export function headersOfRows(rows: Row[], known: string[], keepOrder: boolean): string[] {
  if (rows.length === 0) return known;
  const found = new Set<string>();
  for (const row of rows) for (const header of Object.keys(row)) found.add(header);
  // An object lists keys such as "2026" first, whatever order they were given in.
  const scrambled = [...found].some((header) => /^(0|[1-9]\d*)$/.test(header));
  return keepOrder || scrambled
    ? [...new Set([...known.filter((header) => found.has(header)), ...found])]
    : [...found];
}

/** Some of a row's values under new names. A column for which `nameOf` gives nothing is left out. */
export type Part = [row: Row, nameOf: (header: string) => string | undefined];

/** A new row made of parts of others, whose values keep their formats. Of two with one name, the later wins. */
export function combine(...parts: Part[]): Row {
  const values = new Map<string, Row[string]>();
  const cells = new Map<string, Cell | undefined>();
  let shape: Shape | undefined;
  for (const [row, nameOf] of parts) {
    shape ??= shapeOfRow(row);
    Object.entries(row).forEach(([header, value], column) => {
      const name = nameOf(header);
      if (name === undefined) return;
      values.set(name, value);
      cells.set(name, cellBefore(origins.get(row), header, column));
    });
  }
  const combined = Object.fromEntries(values);
  if (parts[0]) succeed(combined, parts[0][0]);
  if (shape) origins.set(combined, { shape, headers: [...cells.keys()], cells: [...cells.values()] });
  return combined;
}

/** Sets a value even under a header such as `__proto__`. */
export function setValue(row: Row, header: string, value: Row[string]): void {
  Object.defineProperty(row, header, { value, enumerable: true, writable: true, configurable: true });
}

/** What to compare values by, so that two dates for one instant are the same. */
export const identityOf = (value: unknown): unknown => (isDate(value) ? `\0date ${value.getTime()}` : value);
