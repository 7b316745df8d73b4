// Finds the columns that the owner reviewed in a master that has changed since.
import type { ColumnChoice } from '../settings.ts';
import { fold, groupBy } from './names.ts';
import type { Column } from './table.ts';

/**
 * How a column was recognised. Only `same` can be trusted as it is. The others are guesses until the values prove them:
 * `renamed` has the reviewed column's marker under another header, and `moved` has its header without its marker.
 */
export type Match = 'same' | 'renamed' | 'moved';

export interface Followed {
  entry: ColumnChoice;
  match: Match;
  /** The other reviewed column whose marker it has. Either the headers have moved or the values have. */
  rival?: ColumnChoice;
}

export const headerOf = (entry: ColumnChoice): string => fold(entry.header ?? entry.name);

/** Pairs columns with their reviewed entries. A column that gets none is new, and an entry that gets none is missing. */
export function follow(entries: ColumnChoice[], columns: Column[]): Map<Column, Followed> {
  const byMarker = groupBy(columns, ({ markers }) => markers);
  const markedAs = ({ tag = '' }: ColumnChoice) => byMarker.get(tag) ?? [];
  const owners = new Map(
    entries.flatMap((entry) => markedAs(entry).map((column) => [column, entry] as const)),
  );
  const reviewed = groupBy(entries, (entry) => [headerOf(entry)]);
  const present = groupBy(columns, ({ header }) => [fold(header)]);
  const found = new Map<Column, Followed>();
  const waiting = new Set(entries);
  const pair = (column: Column, followed: Followed) => {
    found.set(column, followed);
    waiting.delete(followed.entry);
  };

  // A paste can shift unheaded columns under their markers, and only their number or their letters would show it.
  const unheadedAreSteady =
    present.get('')?.length === reviewed.get('')?.length ||
    (reviewed.get('') ?? []).every((entry) => present.get('')?.some(({ name }) => name === entry.name));

  for (const entry of entries) {
    const header = headerOf(entry);
    const agreeing = markedAs(entry).filter((column) => !found.has(column) && fold(column.header) === header);
    const column = agreeing.length === 1 ? agreeing[0] : agreeing.find(({ name }) => name === entry.name);
    if (column && (header !== '' || entry.action === 'skip' || unheadedAreSteady))
      pair(column, { entry, match: 'same' });
  }

  for (const entry of [...waiting]) {
    const [column, another] = markedAs(entry).filter((marked) => !found.has(marked));
    if (!column || another || fold(column.header) === '') continue;
    // When reviewed headers stand over each other's markers, something was pasted, and nothing was renamed.
    const tookHeader = reviewed.get(fold(column.header))?.some((other) => waiting.has(other));
    const gaveHeader =
      headerOf(entry) !== '' &&
      present.get(headerOf(entry))?.some((other) => owners.has(other) && !found.has(other));
    if (!tookHeader && !gaveHeader) pair(column, { entry, match: 'renamed' });
  }

  for (const [header, group] of groupBy([...waiting], (entry) => [headerOf(entry)])) {
    const free = (present.get(header) ?? []).filter((column) => !found.has(column));
    // Columns that share a header, or have none, are known by their order, which means nothing once their number changes.
    const inPlace = header !== '' || group.every((entry, position) => free[position]?.name === entry.name);
    if (free.length !== group.length || !inPlace) continue;
    group.forEach((entry, position) => {
      const column = free[position];
      if (!column) return;
      const rival = owners.get(column) === entry ? undefined : owners.get(column);
      const lostMarker = owners.size > 0 && entry.tag !== undefined;
      pair(column, { entry, match: rival || lostMarker ? 'moved' : 'same', rival });
    });
  }
  return found;
}
