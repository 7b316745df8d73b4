// Matches the About sheet's entries to a sheet by the column ids in its cells. Every publish makes new ids,
// so an entry that a later publish did not update matches nothing, and is passed over.
import { usedWidth } from '../cells.ts';
import type { AboutEntry } from '../format/about.ts';
import { anchorIdOf } from '../format/anchor.ts';
import { STANDARD_NAMES } from '../format/metadata.ts';
import { textOfTag, type Tag } from '../format/tag.ts';
import { fold } from '../plan/names.ts';
import type { Head } from '../plan/head.ts';
import type { PlacedTag } from './from-metadata.ts';
import { headerIn, idsIn, isSameHeader, valuesIn } from './head.ts';

/** A download cuts a tab's name to this length. */
const WORKBOOK_NAME_CHARACTERS = 31;

/** The id that more than half of a column's encrypted cells have. Cells pasted in from elsewhere are outvoted. */
function usualId(ids: string[]): string | undefined {
  return ids.find((id) => ids.filter((other) => other === id).length * 2 > ids.length);
}

const shortName = (name: string) => fold(name.slice(0, WORKBOOK_NAME_CHARACTERS));

export const hasNameOf = ({ publication }: AboutEntry, title: string): boolean =>
  shortName(publication.name) === shortName(title);

/** A sheet with no rows, or whose encrypted cells were cleared, has no ids. There the name and the headers decide. */
function entryWithoutIds(
  entries: AboutEntry[],
  title: string,
  head: Head,
  headers: string[],
): AboutEntry | undefined {
  function isCleared({ tags }: AboutEntry): boolean {
    const columns = [...headers.keys()].filter((index) =>
      tags.some(({ header }) => isSameHeader(header, headers[index] ?? '')),
    );
    return (
      columns.length > 0 && columns.every((index) => valuesIn(head, index).every((value) => value === ''))
    );
  }
  const isAlike = ({ publication }: AboutEntry) =>
    publication.headers.length === headers.length &&
    publication.headers.every((header, index) => isSameHeader(header, headers[index] ?? ''));
  const isEmpty = head.rows.slice(1).every((row) => usedWidth(row) === 0);
  return (
    entries.find((entry) => hasNameOf(entry, title) && (isEmpty ? isAlike(entry) : isCleared(entry))) ??
    entries.find((entry) => isEmpty && isAlike(entry) && entry.tags[0]?.rows === 0)
  );
}

export interface AboutMatch {
  /** The entry that the sheet was published as. */
  entry?: AboutEntry;
  placed: PlacedTag[];
}

/**
 * Finds the columns for the About sheet's tags. `sound` lists the usable tags that the metadata already gave, and those
 * are not placed again.
 */
export function placeFromAbout(
  entries: AboutEntry[],
  title: string,
  head: Head,
  columns: number[],
  sound: PlacedTag[],
): AboutMatch {
  if (entries.length === 0) return { placed: [] };
  const headers = columns.map((index) => headerIn(head, index));
  const ids = columns.map((index) => idsIn(head, index));
  const usual = ids.map(usualId);
  const inMetadata = sound.flatMap(({ tag }) => tag?.id ?? []);
  const present = sound.length > 0 ? inMetadata : usual;
  const score = ({ tags }: AboutEntry) => tags.filter(({ id }) => present.includes(id)).length;
  const hasNoIds = sound.length === 0 && ids.every(({ length }) => length === 0);
  const entry = hasNoIds
    ? entryWithoutIds(entries, title, head, headers)
    : entries.filter(score).sort((a, b) => score(b) - score(a))[0];

  const placed: PlacedTag[] = [];
  const taken = new Set(sound.map(({ index }) => index));
  const done = new Set(inMetadata);
  function place(from: AboutEntry | undefined, fits: (tag: Tag, index: number) => boolean): void {
    for (const tag of from?.tags ?? []) {
      const index = done.has(tag.id) ? undefined : columns.find((at) => !taken.has(at) && fits(tag, at));
      if (index === undefined) continue;
      taken.add(index);
      done.add(tag.id);
      const stored = { names: STANDARD_NAMES, text: textOfTag(tag), index, from: 'about' as const };
      placed.push({ index, stored, tag, publicKey: from?.publication.publicKey });
    }
  }
  const hasHeader = (tag: Tag, index: number) => isSameHeader(tag.header, headers[index] ?? '');
  const hasCells = (tag: Tag, index: number) => usual[index] === tag.id;

  place(entry, (tag, index) => hasHeader(tag, index) && Boolean(ids[index]?.includes(tag.id)));
  place(entry, hasCells);
  // A column that has a tag's header but none of its cells was typed over or revealed in place. It gets the tag, so
  // that the reader is told, unless the About sheet lists it as revealed. An older release records a reveal only by
  // deleting the column's metadata, so this step is skipped when other columns still have theirs.
  if (sound.length === 0)
    place(entry, (tag, index) => hasHeader(tag, index) && !entry?.revealed.includes(tag.id));
  for (const other of entries) place(other, hasCells);
  return { entry, placed };
}

/**
 * Finds an anchor that was renamed, in a sheet with no metadata. It is the plain column at the anchor's published
 * position, provided that its header is not that of another published column.
 */
export function renamedAnchor({ publication }: AboutEntry, head: Head, anchorId: string): number | undefined {
  const { headers } = publication;
  const index = headers.findIndex((header) => anchorIdOf(header) === anchorId);
  const now = headerIn(head, index);
  const isNew = !headers.some((header) => header !== headers[index] && isSameHeader(header, now));
  const isLongEnough = usedWidth(head.rows[0] ?? []) >= headers.length;
  return index >= 0 && isNew && isLongEnough && idsIn(head, index).length === 0 ? index : undefined;
}
