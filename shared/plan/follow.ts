// Finds the columns that the owner reviewed in a master that has changed since.
import type { ColumnChoice } from '../settings.ts';
import { findByName, fold, groupBy } from './names.ts';
import type { Column } from './table.ts';

export const headerOf = (entry: ColumnChoice): string => fold(entry.header ?? entry.name);

/**
 * Pairs columns with their reviewed entries: by tag, or else by header. A tag stays put when values are pasted
 * over its column, so it counts only where the headers do not speak against it.
 * A column is `disputed` when it has one entry's tag and another's header.
 */
export function follow(
  entries: ColumnChoice[],
  columns: Column[],
): { found: Map<Column, ColumnChoice>; disputed: Column[] } {
  const reviewed = groupBy(entries, (entry) => [headerOf(entry)]);
  const present = groupBy(columns, ({ header }) => [fold(header)]);
  const byTag = groupBy(columns, ({ tags }) => tags);
  const taggedWith = ({ tag = '' }: ColumnChoice) => byTag.get(tag) ?? [];
  const found = new Map<Column, ColumnChoice>();

  // Among columns that share a header, or have none, a name is only a position. It means nothing once they change.
  const asManyAsBefore = (header: string) => present.get(header)?.length === reviewed.get(header)?.length;
  const blanksInPlace = (reviewed.get('') ?? []).every((entry) =>
    present.get('')?.some(({ name }) => name === entry.name),
  );

  function tagHolds(entry: ColumnChoice, column: Column): boolean {
    const [before, now] = [headerOf(entry), fold(column.header)];
    if (before === now) return now !== '' || entry.action !== 'copy' || asManyAsBefore('') || blanksInPlace;
    return now !== '' && !reviewed.has(now) && (before === '' || !present.has(before));
  }

  function headerHolds(entry: ColumnChoice): boolean {
    const header = headerOf(entry);
    return header === ''
      ? blanksInPlace && asManyAsBefore('')
      : entry.action === 'encrypt' || asManyAsBefore(header);
  }

  const untagged = entries.filter((entry) => {
    const tagged = taggedWith(entry).filter((column) => !found.has(column) && tagHolds(entry, column));
    const column = tagged.length === 1 ? tagged[0] : tagged.find(({ name }) => name === entry.name);
    if (column) found.set(column, entry);
    return !column;
  });
  for (const entry of untagged.filter(headerHolds)) {
    const free = (present.get(headerOf(entry)) ?? []).filter((column) => !found.has(column));
    const column = findByName(free, entry.name, ({ name }) => name);
    if (column) found.set(column, entry);
  }

  // Either the headers have moved or the values have, and nothing here can tell which.
  const disputed = entries.flatMap((entry) =>
    taggedWith(entry)
      .filter((column) => (found.get(column) ?? entry) !== entry)
      .map((column) => ({ column, entry })),
  );
  for (const { column, entry } of disputed)
    if (entry.action !== 'copy' && found.get(column)?.action === 'copy') found.delete(column);
  return { found, disputed: [...new Set(disputed.map(({ column }) => column))] };
}
