// A refresh keeps a clone's columns with no `cs-written` entry as a reader's own. What a script adds may hold revealed
// values, so it gets a `cs-written` entry, and the next refresh removes it.
import { at } from '../../shared/failure.ts';
import { MADE_KEY, type MetadataNames } from '../../shared/format/metadata.ts';
import type { Layout } from '../clone/layout.ts';
import { tagsFit } from '../clone/metadata.ts';
import {
  addWrittenEntry,
  deleteWrittenEntries,
  WRITTEN_CHARACTERS,
  writtenEntryIn,
  setRevealedEntry,
} from '../clone/written-columns.ts';
import { valueOf, type Sheet } from '../google/book.ts';
import type { Request } from '../google/sheets.ts';

/** Each `cs-written` entry is a request of its own in the commit. */
const MOST_ENTRIES = 300;

export const isPublished = (sheet: Sheet): boolean => valueOf(sheet.metadata, MADE_KEY) !== undefined;

/** A sheet with no `cs-written` entries must stay so, or its other columns would pass for a reader's own. */
const hasEntries = ({ head }: Layout) => head.columns.some(({ metadata }) => writtenEntryIn(metadata));

function hasRoom({ encryptedColumns }: Layout, names: MetadataNames, count: number): boolean {
  const tagLengths = encryptedColumns.flatMap(({ stored }) =>
    stored?.from === 'metadata' ? stored.text.length : [],
  );
  return count <= MOST_ENTRIES && tagsFit(names, [...tagLengths, count * WRITTEN_CHARACTERS]);
}

/**
 * For a sheet that is being rewritten with `headers`. A column that it already had stays what it was, a reader's own
 * included.
 */
export function entriesForAll(layout: Layout, names: MetadataNames, headers: string[]): Request[] {
  const { sheet, head } = layout;
  if (!hasEntries(layout)) return [];
  const before = head.columns.map(({ metadata }) => writtenEntryIn(metadata));
  const entries = headers.flatMap((header, index) => {
    const was = layout.names.indexOf(header);
    const as = was < 0 ? 'revealed' : before[was]?.as;
    return as ? addWrittenEntry(sheet.sheetId, index, as, header) : [];
  });
  return [deleteWrittenEntries(sheet.sheetId), ...(hasRoom(layout, names, entries.length) ? entries : [])];
}

/** For the columns `headers`, which are being written at `indexes`. */
export function entriesForSome(
  layout: Layout,
  names: MetadataNames,
  headers: string[],
  indexes: number[],
): Request[] {
  const added = [...headers.keys()].filter(
    (position) => layout.names[at(indexes, position)] !== headers[position],
  );
  if (!hasEntries(layout) || !hasRoom(layout, names, layout.names.length + added.length)) return [];
  return added.flatMap((position) =>
    setRevealedEntry(layout.sheet.sheetId, at(indexes, position), at(headers, position)),
  );
}
