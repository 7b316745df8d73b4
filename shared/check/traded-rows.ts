// A job reads a sheet in pieces. If two rows trade places between them, one would be published twice and the other not
// at all, and each piece alone shows only that a row has turned into another.
import { countsOf } from './digest.ts';
import { digestRow } from './identity.ts';

/** A column, or the whole row, identifies rows when it has a different value for this share of them. */
const NEARLY_ALL = 0.95;

/** A column's digests as they were planned, and as they are now. */
export interface Reread {
  was: Uint32Array;
  now: Uint32Array;
  isComputed?: boolean;
  isRunningNumber: boolean;
}

function indexOf(cells: Uint32Array) {
  const rows = new Map<number, number>();
  cells.forEach((cell, row) => cell !== 0 && rows.set(cell, row));
  const counts = countsOf(cells);
  const filled = [...counts.values()].reduce((sum, count) => sum + count, 0);
  return { rows, counts, identifies: counts.size >= NEARLY_ALL * filled };
}

/** Gives for a row the other row whose cells it now has, if its changes are not just an edit. */
function formerRowIn(columns: Reread[]): (row: number) => number | undefined {
  const [was, now] = [columns.map((one) => one.was), columns.map((one) => one.now)];
  const whole = indexOf(Uint32Array.from(was[0] ?? [], (_, row) => digestRow(was, row)));
  const ids = columns.map((one) => ({ ...one, ...indexOf(one.was) })).filter((one) => one.identifies);
  const agreement = (row: number, other: number) =>
    columns.filter((one) => one.now[row] === one.was[other]).length;
  return (row) => {
    const changed = columns.filter((one) => one.now[row] !== one.was[row]);
    if (changed.length === 0) return undefined;
    const same = whole.rows.get(digestRow(now, row) >>> 0);
    // Where many rows are alike, one edit easily makes a row like another.
    const isTelling =
      (whole.identifies && columns.length > 1) || changed.filter((one) => !one.isComputed).length > 1;
    if (same !== undefined && isTelling && agreement(row, same) === columns.length) return same;
    if (ids.some((one) => one.now[row] !== 0 && one.now[row] === one.was[row])) return undefined;
    return ids
      .flatMap((one) => one.rows.get(one.now[row] ?? 0) ?? [])
      .find(
        (other) =>
          agreement(row, other) > agreement(row, row) &&
          changed.filter((one) => one.now[row] === one.was[other]).length > 1,
      );
  };
}

/** The rows that some of `rows` have come from. A running number may have moved with its row, or have stayed. */
export function formerRows(columns: Reread[], rows: number[]): number[] {
  const unnumbered = columns.filter((one) => !one.isRunningNumber);
  return (unnumbered.length < columns.length ? [columns, unnumbered] : [columns])
    .map(formerRowIn)
    .flatMap((formerRow) => rows.flatMap((row) => formerRow(row) ?? []));
}
