// Keys by row: each value of one column is a group, whose key opens the chosen columns in that group's rows alone.
import { showsError, type Cell } from '../cells.ts';
import type { Pick, Source } from './source.ts';

/** The limit for all the sheets of a publish together. Each group takes room in the stored job and the About sheet. */
export const MOST_GROUPS = 10_000;

/** Lets a set of row keys be listed among the names of keys. No key that an owner names starts with a line break. */
const ROW_KEY_PREFIX = '\n';
export const rowKeyName = (set: string): string => ROW_KEY_PREFIX + set;
export const setOfKey = (name: string): string | undefined =>
  name.startsWith(ROW_KEY_PREFIX) ? name.slice(1) : undefined;

/** Values match exactly, apart from spaces at the ends and Unicode form. A blank or an error belongs to no group. */
export const groupOf = (cell: Cell | undefined): string | undefined =>
  (cell && !showsError(cell) && String(cell.value).trim().normalize('NFC')) || undefined;

/** The id by which a row is joined. It is matched as a group's value is, but an e-mail address in any case. */
export function joinIdOf(cell: Cell | undefined): string | undefined {
  const id = groupOf(cell);
  return id && /^\S+@\S+\.\S+$/.test(id) ? id.toLowerCase() : id;
}

/** The set of row keys that opens a column of the clone, if any. `picks` are the masters' columns that fill it. */
export function setOpening(sources: Source[], picks: (Pick | undefined)[]): string | undefined {
  return picks.some((pick) => pick?.byRow)
    ? sources.find(({ grouping }) => grouping)?.grouping?.set
    : undefined;
}

/**
 * Whether a sheet has keys by row, but keeps this encrypted column from them. A group's key opens the same columns in
 * all its rows, so a stack cannot give a column to the groups in one sheet and withhold it in another.
 */
export const withholds = ({ grouping }: Source, pick: Pick | undefined): boolean =>
  grouping !== undefined && pick?.action === 'encrypt' && !pick.byRow;
