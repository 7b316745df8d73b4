// A group's key belongs to the people in it, and not to its value. These tell when the value has passed to others.
import type { Difference } from './difference.ts';
import { mix } from './digest.ts';
import { shareOf } from './forms.ts';

/** A column names the groups when this share of them has one value there, and this share of those values differ. */
const NEARLY_ALL = 0.8;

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
  const grouping = columns.find((column) => column.now.decides === 'keys');
  if (!was || !now || !grouping || shareOf(grouping.now.forms, 'figure', 'code') < 0.5) return new Set();
  const namings = columns.flatMap((column) => {
    if (!column.was?.cells || !column.profile.isOfNames) return [];
    const earlier = valuesByGroup(was, column.was.cells);
    const distinct = new Set([...earlier.values()].filter(Boolean)).size;
    return distinct >= NEARLY_ALL * earlier.size
      ? { earlier, later: valuesByGroup(now, column.now.cells) }
      : [];
  });
  const renamed = [...new Set(now)].filter((group) => {
    const known = namings.filter(({ earlier, later }) => earlier.get(group) && later.get(group));
    return known.length > 0 && known.every(({ earlier, later }) => earlier.get(group) !== later.get(group));
  });
  const withOwnRow = new Set(now.filter((group, row) => was[match[row] ?? -1] === group));
  // When a whole roster is new, a few of its rows match old ones by chance.
  const isChance = 2 * renamed.filter((group) => withOwnRow.has(group)).length < renamed.length - 3;
  return new Set(renamed.filter((group) => isChance || !withOwnRow.has(group)));
}

/** For each group, a digest of all its rows. One that leaves gets its key back only with the same digest. */
export function rowsByGroup({ present, columns }: Difference): Map<number, number> {
  const telling = columns.filter(({ isRunningNumber }) => !isRunningNumber).map(({ now }) => now.cells);
  const digests = new Map<number, number>();
  present.groups?.forEach((group, row) => {
    const whole = telling.reduce((sum, cells) => (cells[row] ? sum + mix(cells[row] ?? 0, 0) : sum) >>> 0, 0);
    if (group !== 0) digests.set(group, ((digests.get(group) ?? 0) + mix(whole, 0)) >>> 0);
  });
  return digests;
}
