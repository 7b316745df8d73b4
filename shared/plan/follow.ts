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
  /** Set when the column has `entry`'s header but this other entry's marker. Either headers or values have moved. */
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

  // A paste can shift values between columns while the markers stay put, and without a header nothing shows that. So we
  // trust the markers of unheaded columns only if there are as many as before, or all the reviewed ones are still at
  // their letters.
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
    // It is not a rename if the new header is another reviewed column's, or the old header now stands in another marked
    // column. That happens when columns are pasted over each other.
    const tookHeader = reviewed.get(fold(column.header))?.some((other) => waiting.has(other));
    const gaveHeader =
      headerOf(entry) !== '' &&
      present.get(headerOf(entry))?.some((other) => owners.has(other) && !found.has(other));
    if (!tookHeader && !gaveHeader) pair(column, { entry, match: 'renamed' });
  }

  for (const [header, group] of groupBy([...waiting], (entry) => [headerOf(entry)])) {
    const free = (present.get(header) ?? []).filter((column) => !found.has(column));
    // Columns that share a header, or have none, can only be paired by their order. If one was added or removed, the
    // order proves nothing, so none of them is paired.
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
