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

// What a script leaves alone is written back as it was read, with its format, even from another table.
const origins = new WeakMap<Row, { shape: Shape; cells: Cell[] }>();
const dates = new WeakMap<Date, { time: number; cell: Cell }>();

/** A script's `Date` may belong to another realm, so `instanceof` will not do. */
const isDate = (value: unknown): value is Date => Object.prototype.toString.call(value) === '[object Date]';

export const valueIn = (row: Row, header: string): Row[string] =>
  Object.prototype.hasOwnProperty.call(row, header) ? row[header] : undefined;

export const shapeOfRow = (row: Row | undefined): Shape | undefined => row && origins.get(row)?.shape;

function toValue(cell: Cell, zone: Zone): Row[string] {
  if (!isDated(cell)) return cell.value;
  const date = zone.toDate(Number(cell.value));
  if (Number.isNaN(date.getTime())) return cell.value;
  dates.set(date, { time: date.getTime(), cell });
  return date;
}

export function toRows(headers: string[], table: Cell[][], zone: Zone): { shape: Shape; rows: Row[] } {
  const sample = table.slice(0, 200);
  const shape = {
    headers,
    formats: new Map(
      headers.map((header, index) => [header, usualFormat(sample.map((cells) => cells[index] ?? BLANK))]),
    ),
  };
  const rows = table.map((cells) => {
    const row = Object.fromEntries(
      headers.map((header, index) => [header, toValue(cells[index] ?? BLANK, zone)]),
    );
    origins.set(row, { shape, cells });
    return row;
  });
  return { shape, rows };
}

function dateCell(date: Date, format: string, zone: Zone): Cell {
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
      const before =
        origin?.cells[
          origin.shape.headers[column] === header ? column : origin.shape.headers.indexOf(header)
        ];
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
export function headersOf(rows: Row[], known: string[], keepOrder: boolean): string[] {
  if (rows.length === 0) return known;
  const found = new Set<string>();
  for (const row of rows) for (const header of Object.keys(row)) found.add(header);
  // An object lists keys such as "2026" first, whatever order they were given in.
  const scrambled = [...found].some((header) => /^(0|[1-9]\d*)$/.test(header));
  return keepOrder || scrambled
    ? [...new Set([...known.filter((header) => found.has(header)), ...found])]
    : [...found];
}

export function withoutColumns(row: Row, dropped: string[]): Row {
  const narrower = Object.fromEntries(Object.entries(row).filter(([header]) => !dropped.includes(header)));
  const origin = origins.get(row);
  if (origin) origins.set(narrower, origin);
  return narrower;
}
