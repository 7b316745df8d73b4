// The rows of keyed columns: which are the reader's own, and whether each is whole and there exactly once.
import { hashOrdinal } from '../format/groups.ts';
import type { Opening } from './opening.ts';

/**
 * Counts one group's cells in one column: how many were published, how many were found, and the drift. Each cell holds
 * its ordinal, its row's number within the group. The drift sums how the ordinals differ from 0, 1, 2…
 */
export type GroupCount = [rows: number, found: number, drift: number];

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
 * A cell that was cleared or typed over no longer says whose it is, so the other keyed cells of its row decide.
 * In the reader's own row it is a fault, and so is another group's cell. In any other row it is locked.
 */
export function settleRow(openings: Opening[]): Opening[] {
  const isOwn = openings.some(({ whose, fault }) => whose === 'own' && fault !== 'moved');
  const isAnothers = openings.some(({ whose }) => whose === 'other');
  return openings.map((opening) => {
    if (opening.whose === undefined || opening.whose === 'own') return opening;
    if (isOwn) return { fault: opening.fault ?? 'moved' };
    return { locked: true, whose: isAnothers ? 'other' : 'unknown' };
  });
}

/**
 * The keyed cells of a row were all made with one group and ordinal. If they differ, cells were swapped, even if their
 * rows have the same anchor. We cannot tell which cell is out of place, so all are reported as moved.
 */
export function doubtMixedRow(openings: Opening[]): Opening[] {
  const trusted = openings.filter(({ origin, fault }) => origin && !fault);
  if (trusted.every(({ origin }) => origin === trusted[0]?.origin)) return openings;
  return openings.map((opening) => (trusted.includes(opening) ? { ...opening, fault: 'moved' } : opening));
}
