// A refresh keeps a clone's columns with no badge as a reader's own. What a script adds may hold revealed values,
// so it gets a badge, and the next refresh removes it.
import { at } from '../../shared/failure.ts';
import { MADE_KEY, type MetadataNames } from '../../shared/format/metadata.ts';
import type { Layout } from '../clone/layout.ts';
import { tagsFit } from '../clone/metadata.ts';
import {
  addBadge,
  deleteBadges,
  BADGE_CHARACTERS,
  badgeIn,
  badgeRevealed,
} from '../clone/written-columns.ts';
import { valueOf, type Sheet } from '../google/book.ts';
import type { Request } from '../google/sheets.ts';

/** Each badge is a request of its own in the commit. */
const MOST_BADGES = 300;

export const isPublished = (sheet: Sheet): boolean => valueOf(sheet.metadata, MADE_KEY) !== undefined;

/** A sheet with no badges must stay so, or its other columns would pass for a reader's own. */
const hasBadges = ({ head }: Layout) => head.columns.some(({ metadata }) => badgeIn(metadata));

function hasRoom({ encryptedColumns }: Layout, names: MetadataNames, count: number): boolean {
  const tagLengths = encryptedColumns.flatMap(({ stored }) =>
    stored?.from === 'metadata' ? stored.text.length : [],
  );
  return count <= MOST_BADGES && tagsFit(names, [...tagLengths, count * BADGE_CHARACTERS]);
}

/** For a sheet that is being rewritten with `headers`. A column that it already had stays what it was, a reader's own included. */
export function badgeAll(layout: Layout, names: MetadataNames, headers: string[]): Request[] {
  const { sheet, head } = layout;
  if (!hasBadges(layout)) return [];
  const before = head.columns.map(({ metadata }) => badgeIn(metadata));
  const badges = headers.flatMap((header, index) => {
    const was = layout.names.indexOf(header);
    const as = was < 0 ? 'revealed' : before[was]?.as;
    return as ? addBadge(sheet.sheetId, index, as, header) : [];
  });
  return [deleteBadges(sheet.sheetId), ...(hasRoom(layout, names, badges.length) ? badges : [])];
}

/** For the columns `headers`, which are being written at `indexes`. */
export function badgeSome(
  layout: Layout,
  names: MetadataNames,
  headers: string[],
  indexes: number[],
): Request[] {
  const added = [...headers.keys()].filter(
    (position) => layout.names[at(indexes, position)] !== headers[position],
  );
  if (!hasBadges(layout) || !hasRoom(layout, names, layout.names.length + added.length)) return [];
  return added.flatMap((position) =>
    badgeRevealed(layout.sheet.sheetId, at(indexes, position), at(headers, position)),
  );
}
