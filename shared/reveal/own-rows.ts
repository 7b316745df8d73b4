// The rows of keyed columns: which are the reader's own, and whether each is whole and there exactly once.
import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { textToBytes } from '../format/bytes.ts';
import type { Opening } from './opening.ts';

/**
 * Counts a reader's cells in one column: how many were published, how many were found, and the drift. A cell's ordinal
 * is its row's number among those. The drift sums how the ordinals differ from 0, 1, 2…
 */
export type GroupCount = [rows: number, found: number, drift: number];

/** The name of the one count of a reader's rows. In version 2 each group has its own, under its id. */
export const OWN_ROWS = 'own';

/** The hash is keyed, so an editor cannot choose copies of rows whose hashes add up to those of the rows they replace. */
const hashOrdinal = (key: Uint8Array, ordinal: number) =>
  new DataView(hmac(sha256, key, textToBytes(`cs2.ordinal${ordinal}`)).buffer).getUint32(0);

/**
 * Counts a cell. The drift ends at zero if each ordinal came once, in any order, so a copied cell shows and a sort does
 * not. Rows in their published order need no hashing.
 */
export function countCell(count: GroupCount, key: Uint8Array, ordinal: number): void {
  const expected = count[1];
  count[1] += 1;
  if (ordinal !== expected)
    count[2] = (count[2] + hashOrdinal(key, ordinal) - hashOrdinal(key, expected)) >>> 0;
}

export const missingCells = (counts: GroupCount[]): number =>
  counts.reduce((sum, [rows, found]) => sum + Math.max(0, rows - found), 0);

export const hasCopies = (counts: GroupCount[]): boolean =>
  counts.some(([rows, found, drift]) => found > rows || (found === rows && drift !== 0));

/**
 * A cell that was cleared or typed over no longer says whose it is, so the other keyed cells of its row decide. Where
 * the reader should be able to open it, it is a fault, and so is another reader's cell. Anywhere else it is locked.
 * `reads` tells whether the keys open a column in the row with that origin.
 */
export function settleRow(
  openings: Opening[],
  reads: (column: number, origin: string) => boolean,
): Opening[] {
  const own = openings.filter(({ whose, fault }) => whose === 'own' && fault !== 'moved');
  const origin = own.find((opening) => opening.origin !== undefined)?.origin;
  const isAnothers = openings.some(({ whose }) => whose === 'other');
  return openings.map((opening, column) => {
    if (opening.whose === undefined || opening.whose === 'own') return opening;
    if (origin !== undefined && reads(column, origin)) return { fault: opening.fault ?? 'moved' };
    return { locked: true, whose: isAnothers || origin !== undefined ? 'other' : 'unknown' };
  });
}

/**
 * The keyed cells of a row were all made for one position. If they differ, cells were swapped, even if their
 * rows have the same anchor. We cannot tell which cell is out of place, so all are reported as moved.
 */
export function doubtMixedRow(openings: Opening[]): Opening[] {
  const trusted = openings.filter(({ origin, fault }) => origin && !fault);
  if (trusted.every(({ origin }) => origin === trusted[0]?.origin)) return openings;
  return openings.map((opening) => (trusted.includes(opening) ? { ...opening, fault: 'moved' } : opening));
}
