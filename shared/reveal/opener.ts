import { BLANK, cellOf, isBlank, standardFormat, type Cell } from '../cells.ts';
import { guessBmValue, isBmCell, openBmCell } from '../format/bmcrypter.ts';
import { CellCipher, describeCell, type Tally } from '../format/cell.ts';
import type { Unlocked } from './keyring.ts';

export const FAULTS = {
  damaged: 'damaged',
  'typed-over': 'typed over',
  cleared: 'cleared',
  moved: 'moved from another row',
  foreign: 'pasted from another column or an earlier publish',
} as const;
export type Fault = keyof typeof FAULTS;

/** A moved value has both a cell and a fault. */
export interface Opening {
  cell?: Cell;
  fault?: Fault;
  /** The anchor bytes that a moved value was made for. */
  madeFor?: Uint8Array;
}

/** bmCrypter stored dates as instants, and a sheet stores what its own clock showed then. */
export type ToSerial = (date: Date) => number;

export type Opener = (stored: Cell, anchor: Uint8Array | undefined) => Opening;

function faultOf(stored: Cell, id: string): Fault {
  if (isBlank(stored)) return 'cleared';
  const described = describeCell(stored.value);
  if (described ? described.id !== id : isBmCell(stored.value)) return 'foreign';
  return /^cs\d/.test(String(stored.value)) || String(stored.value).includes(id) ? 'damaged' : 'typed-over';
}

function bmOpener(secret: Uint8Array, toSerial: ToSerial): Opener {
  return (stored) => {
    // That format has no row count, so an empty cell cannot be told from a row that was added.
    if (isBlank(stored)) return { cell: BLANK };
    const text = openBmCell(String(stored.value), secret);
    if (text === undefined)
      return { fault: /^[0-9a-f]{32}/.test(String(stored.value)) ? 'damaged' : 'typed-over' };
    const value = guessBmValue(text);
    return {
      cell: typeof value === 'object' ? cellOf(toSerial(value), standardFormat('datetime')) : cellOf(value),
    };
  };
}

/** Decrypts the cells of one column, in either format, and adds those that open to `tally`. */
export function openerFor(unlocked: Unlocked, tally: Tally, toSerial: ToSerial): Opener {
  if ('bmSecret' in unlocked) return bmOpener(unlocked.bmSecret, toSerial);
  const { tag, dataKey, formats } = unlocked;
  const cipher = new CellCipher(tag.id, dataKey, tally);
  return (stored, anchor) => {
    const opened = typeof stored.value === 'string' ? cipher.open(stored.value, anchor) : undefined;
    if (!opened) return { fault: faultOf(stored, tag.id) };
    const { kind, value, formatNumber, moved, madeFor } = opened;
    const cell =
      kind === 'blank' ? BLANK : { kind, value, format: formats[formatNumber] ?? standardFormat(kind) };
    return moved ? { cell, fault: 'moved', madeFor } : { cell };
  };
}
