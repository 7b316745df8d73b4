// Keys by row: each value of one column is a group, whose key opens the chosen columns in that group's rows alone.
import { showsError, type Cell } from '../cells.ts';

/** The limits for all the sheets of a publish together. A person counts once, and a group once for each sheet. */
export const MOST_GROUPS = 10_000;
export const MOST_READERS = 20_000;

/** Values match exactly, apart from spaces at the ends and Unicode form. A blank or an error belongs to no group. */
export const groupOf = (cell: Cell | undefined): string | undefined =>
  (cell && !showsError(cell) && String(cell.value).trim().normalize('NFC')) || undefined;

/**
 * The id by which a row is joined, if none of its cells is blank. Each is matched as a group's value is, but an e-mail
 * address in any case.
 */
export function joinIdOf(cells: (Cell | undefined)[]): string | undefined {
  const parts = cells.map(groupOf).map((id) => (id && /^\S+@\S+\.\S+$/.test(id) ? id.toLowerCase() : id));
  return parts.includes(undefined) ? undefined : parts.join('\0');
}
