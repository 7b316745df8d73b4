import { BLANK, cellOf, isBlank, standardFormat, type Cell } from '../cells.ts';
import { guessBmValue, isBmCell, openBmCell } from '../format/bmcrypter.ts';
import {
  CellCipher,
  describeCell,
  groupOfCell,
  prefixOf,
  stampOfCell,
  type OpenedCell,
  type Tally,
} from '../format/cell.ts';
import { groupCipher, groupPrefix } from '../format/groups.ts';
import { KeyedColumn } from '../format/keyed-column.ts';
import { type Unlocked } from './keyring.ts';
import type { Fault, Opening } from './opening.ts';
import { countCell, OWN_ROWS, type GroupCount } from './own-rows.ts';

/** Converts a date from bmCrypter, which is an instant, to a sheet's serial number, which is in local time. */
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

/** Decrypts the cells of one column, in any format. Those that open are added to `tally`, or to their group's count. */
export function openerFor(
  unlocked: Unlocked,
  tally: Tally,
  toSerial: ToSerial,
  counts: Record<string, GroupCount> = {},
): Opener {
  if ('bmSecret' in unlocked) return bmOpener(unlocked.bmSecret, toSerial);
  const { id, version } = unlocked.tag;
  const openingOf = (
    stored: Cell,
    opened: OpenedCell | undefined,
    formats: string[],
    group?: string,
  ): Opening => {
    if (!opened) return { fault: faultOf(stored, id) };
    const { kind, value, formatNumber, moved, madeFor } = opened;
    const cell =
      kind === 'blank' ? BLANK : { kind, value, format: formats[formatNumber] ?? standardFormat(kind) };
    const origin = group === undefined ? undefined : group + String(opened.ordinal);
    return moved ? { cell, origin, fault: 'moved', madeFor } : { cell, origin };
  };
  const ciphers = new Map<string, CellCipher>();
  function cipherOf(group: string, make: () => CellCipher): CellCipher {
    const cipher = ciphers.get(group) ?? make();
    ciphers.set(group, cipher);
    return cipher;
  }

  if ('rows' in unlocked) {
    const { rows, formats, secret } = unlocked;
    const positions = [...rows.keys()].sort((a, b) => a - b);
    const ordinals = new Map(positions.map((position, ordinal) => [position, ordinal]));
    const cipher = new CellCipher(`cs3.${id}.`, secret, tally);
    return (stored, anchor) => {
      const position = stampOfCell(stored.value, id)?.position;
      if (position === undefined) return { fault: faultOf(stored, id), whose: 'unknown' };
      const key = rows.get(position);
      if (!key) return { whose: 'other' };
      const [opened, count] = [cipher.withKey(key).open(String(stored.value), anchor), counts[OWN_ROWS]];
      if (opened && count) countCell(count, secret, ordinals.get(position) ?? 0);
      return { ...openingOf(stored, opened, formats, ''), whose: 'own' };
    };
  }
  if ('groups' in unlocked) {
    return (stored, anchor) => {
      const group = groupOfCell(stored.value, id);
      if (group === undefined) return { fault: faultOf(stored, id), whose: 'unknown' };
      const own = unlocked.groups.get(group);
      if (!own) return { whose: 'other' };
      const cipher = cipherOf(group, () => new CellCipher(groupPrefix(id, group), own.key, tally));
      const opened = cipher.open(String(stored.value), anchor);
      const count = counts[group];
      if (opened && count) countCell(count, own.key, opened.ordinal);
      return { ...openingOf(stored, opened, own.formats, group), whose: 'own' };
    };
  }
  const { dataKey, formats } = unlocked;
  const whole =
    version === 1
      ? new CellCipher(prefixOf(id), dataKey, tally)
      : version === 3
        ? new KeyedColumn(id, dataKey, tally)
        : undefined;
  return (stored, anchor) => {
    const group = whole ? undefined : groupOfCell(stored.value, id);
    const cipher = group ? cipherOf(group, () => groupCipher(id, dataKey, tally, group)) : whole;
    const opened = typeof stored.value === 'string' ? cipher?.open(stored.value, anchor) : undefined;
    return openingOf(stored, opened, formats, version === 3 ? '' : group);
  };
}
