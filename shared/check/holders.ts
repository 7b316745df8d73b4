// A group's key belongs to the people in it, and not to its value. These tell when the value has passed to others.
import type { Compared, Difference } from './difference.ts';
import { mix } from './digest.ts';
import { cellsNamed, doubtOf, nameOf, type Doubt } from './doubts.ts';
import { shareOf } from './forms.ts';
import { MANY_NAMES } from './identity.ts';

/** A column names the groups when this share of them has one value there, and this share of those values differ. */
const NEARLY_ALL = 0.8;

/** A column that decides keys. For each published row, `now` and `was` have a digest of whom it names, or 0. */
export interface Holding {
  column: Compared;
  was?: Uint32Array;
  now: Uint32Array;
}

const inPublished = (cells: Uint32Array, kept: Uint32Array) =>
  cells.map((cell, row) => (kept[row] ? cell : 0));

export const holdingsOf = ({ before, present, columns }: Difference): Holding[] =>
  columns.flatMap((column): Holding[] => {
    const { now, was } = column;
    if (now.decides !== 'keys') return [];
    if (!now.namesPeople) return present.groups ? [{ column, was: before?.groups, now: present.groups }] : [];
    const earlier = before && was?.cells && inPublished(was.cells, before.kept);
    return [{ column, was: earlier, now: inPublished(now.cells, present.kept) }];
  });

/** For each group, its one value in a column, or 0 if it has none or several. */
function valuesByGroup(groups: Uint32Array, cells: Uint32Array): Map<number, number> {
  const values = new Map<number, number>();
  groups.forEach((group, row) => {
    const cell = cells[row] ?? 0;
    if (group !== 0) values.set(group, (values.get(group) ?? cell) === cell ? cell : 0);
  });
  return values;
}

/**
 * The groups whose value is a number or a code that now stands for someone else: none of their rows is one that they
 * had, and the columns that name them say so. A name or an address stands for its owner by itself.
 */
export function reassignedGroups({ before, present, columns, match }: Difference): Set<number> {
  const [was, now] = [before?.groups, present.groups];
  const grouping = columns.find((column) => column.now.decides === 'keys' && !column.now.namesPeople);
  if (!was || !now || !grouping || shareOf(grouping.now.forms, 'figure', 'code') < 0.5) return new Set();
  const withOwnRow = new Set(now.filter((group, row) => was[match[row] ?? -1] === group));
  const namings = columns.flatMap((column) => {
    if (!column.was?.cells || !column.profile.isOfNames) return [];
    const earlier = valuesByGroup(was, column.was.cells);
    const distinct = new Set([...earlier.values()].filter(Boolean)).size;
    return { earlier, later: valuesByGroup(now, column.now.cells), distinct };
  });
  const groups = [...new Set(now)].filter(Boolean);
  const renamedBy = (some: typeof namings) =>
    groups.filter((group) => {
      const known = some.filter(({ earlier, later }) => earlier.get(group) && later.get(group));
      return known.length > 0 && known.every(({ earlier, later }) => earlier.get(group) !== later.get(group));
    });
  const renamed = renamedBy(namings.filter(({ earlier, distinct }) => distinct >= NEARLY_ALL * earlier.size));
  // A new roster shows in first names too, though they repeat. A few of its rows then match old ones by chance.
  const strangers = groups.filter((group) => !withOwnRow.has(group));
  const loosely = renamedBy(namings.filter(({ distinct }) => distinct >= MANY_NAMES));
  if (Math.min(strangers.length, loosely.length) > NEARLY_ALL * groups.length) return new Set(groups);
  const isChance = 2 * renamed.filter((group) => withOwnRow.has(group)).length < renamed.length - 3;
  return new Set(renamed.filter((group) => isChance || !withOwnRow.has(group)));
}

/** Where each group has always had one name beside it, finds rows that now have one group's value and another's name. */
export const crossedDoubts = (difference: Difference): Doubt[] =>
  holdingsOf(difference).flatMap((holding) => crossedIn(difference, holding));

function crossedIn({ present, columns }: Difference, { column: grouping, was, now }: Holding): Doubt[] {
  if (!was) return [];
  return columns.flatMap((column) => {
    const { was: old, now: naming, profile, changed } = column;
    if (column === grouping || !old?.cells || !profile.isOfNames) return [];
    const fresh = [...new Set([...changed, ...grouping.changed])].sort((a, b) => a - b);
    if (fresh.length === 0) return [];
    const names = valuesByGroup(was, old.cells);
    const known = new Set([...names.values()].filter(Boolean));
    if (known.size < Math.max(NEARLY_ALL * names.size, 3)) return [];
    // A group that has none of its own rows left has passed to someone else, and gets a new key.
    const held = new Set(now.filter((group, row) => names.get(group) === naming.cells[row]));
    const rows = fresh.filter((row) => {
      const [group = 0, name = 0] = [now[row], naming.cells[row]];
      return held.has(group) && known.has(name) && names.get(group) !== name;
    });
    const message = `In ${present.place}, ${cellsNamed(present, grouping.now, rows)} of ${nameOf(grouping.now)} ${rows.length === 1 ? 'stands' : 'stand'} beside a value of ${nameOf(naming)} that has always gone with another. Someone else's key would open ${rows.length === 1 ? 'that row' : 'those rows'}.`;
    return rows.length > 0
      ? doubtOf(present, { facts: ['crossed'], message, columns: [grouping.now, naming], rows })
      : [];
  });
}

/** A digest of each of these rows. A reader who leaves gets their key back only if theirs add up to the same. */
export function digestsOfRows({ columns }: Difference, rows: number[]): number[] {
  const telling = columns.filter(({ isRunningNumber }) => !isRunningNumber).map(({ now }) => now.cells);
  return rows.map((row) =>
    mix(
      telling.reduce((sum, cells) => (cells[row] ? sum + mix(cells[row] ?? 0, 0) : sum) >>> 0, 0),
      0,
    ),
  );
}
