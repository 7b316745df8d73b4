/** In the order of their codes in the stored format. */
export const KINDS = ['blank', 'text', 'number', 'boolean', 'date', 'time', 'datetime', 'error'] as const;
export type Kind = (typeof KINDS)[number];

export type Value = string | number | boolean;

export interface Cell {
  readonly kind: Kind;
  /** Dates and times are days since 1899-12-30, as in Sheets, so no time zone can shift them. */
  readonly value: Value;
  /** `TYPE:pattern`, or empty for Sheets' automatic format. */
  readonly format: string;
}

export const BLANK: Cell = { kind: 'blank', value: '', format: '' };

export const isBlank = (cell: Cell): boolean => cell.kind === 'blank';
export const isDated = ({ kind }: Cell): boolean => kind === 'date' || kind === 'time' || kind === 'datetime';

/** How many columns it takes to reach a row's last filled cell. */
export const usedWidth = (row: (Cell | undefined)[]): number =>
  row.reduce((width, cell, index) => (cell && !isBlank(cell) ? index + 1 : width), 0);

export const showsError = ({ kind, value }: Cell): boolean => kind === 'error' || value === 'Loading...';

export function splitFormat(format: string): { type: string; pattern: string } {
  const colon = format.indexOf(':');
  return { type: format.slice(0, Math.max(colon, 0)), pattern: format.slice(colon + 1) };
}

function kindOfNumber(format: string): Kind {
  if (format.startsWith('DATE:')) return 'date';
  if (format.startsWith('DATE_TIME:')) return 'datetime';
  return format.startsWith('TIME:') ? 'time' : 'number';
}

export function cellOf(value: Value, format = ''): Cell {
  if (typeof value === 'number') return { kind: kindOfNumber(format), value, format };
  if (typeof value === 'boolean') return { kind: 'boolean', value, format };
  return value === '' ? BLANK : { kind: 'text', value, format };
}

/** The format that shows a kind properly when its own is not known. */
export function standardFormat(kind: Kind): string {
  if (kind === 'date') return 'DATE:yyyy-mm-dd';
  if (kind === 'datetime') return 'DATE_TIME:yyyy-mm-dd hh:mm:ss';
  return kind === 'time' ? 'TIME:[h]:mm:ss' : '';
}

/** The format that most of the filled cells have. */
export function usualFormat(cells: Cell[]): string {
  const counts = new Map<string, number>();
  for (const cell of cells) if (!isBlank(cell)) counts.set(cell.format, (counts.get(cell.format) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? '';
}

const DAY_MS = 86_400_000;
const SERIAL_OF_1970 = 25_569;

/** Converts between a serial number and the milliseconds at which a UTC clock shows the same time. */
export const serialToClock = (serial: number): number => Math.round((serial - SERIAL_OF_1970) * DAY_MS);
export const clockToSerial = (clock: number): number => (clock + SERIAL_OF_1970 * DAY_MS) / DAY_MS;

/** A cell on its way to or from the browser: a bare value, or a value and its format. */
export type PackedCell = Value | [Value, string];

export const packCell = ({ value, format }: Cell): PackedCell => (format === '' ? value : [value, format]);
export const unpackCell = (packed: PackedCell): Cell =>
  Array.isArray(packed) ? cellOf(packed[0], packed[1]) : cellOf(packed);
