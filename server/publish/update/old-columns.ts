// Decides which columns of a published sheet ColumnSeal wrote, and which are readers' own. Taking a reader's column for
// ours erases their work. Taking ours for a reader's leaves readable what the owner has stopped publishing.
//
// A `cs-written` entry settles it. A sheet may have none, if it has too many encrypted columns and keys, or was
// published without them. Then a column is ours if the clone's digests have its header, or its first rows match a
// master's column. So one that was renamed, and whose first rows no longer match, is taken for a reader's and kept.
import { indexesOf } from '../../../shared/a1.ts';
import { isBmCell } from '../../../shared/format/bmcrypter.ts';
import { describeCell } from '../../../shared/format/cell.ts';
import { isTag } from '../../../shared/format/tag.ts';
import { LIMITS } from '../../../shared/limits.ts';
import type { Head } from '../../../shared/plan/head.ts';
import { headerIn, valuesIn } from '../../../shared/reveal/head.ts';
import { clearDigests, columnDigest } from '../../clone/clear-history.ts';
import { headerId, writtenEntryIn, type WrittenEntry } from '../../clone/written-columns.ts';
import type { Book, Sheet } from '../../google/book.ts';
import { first } from '../../google/requests.ts';
import type { Hints } from './hints.ts';

/** Version 1 kept this many digests at most, and fewer when the spreadsheet's metadata was nearly full. */
const MOST_DIGESTS = 800;
const NEARLY_FULL = LIMITS.metadataCharacters - 1_000;
/** As a reveal beside a column names it, in the sidebar or in a script. */
const REVEALED_HEADER = /(\(revealed\)|_decrypted)( \(\d+\))?\s*$/i;

export interface OldColumn {
  index: number;
  header: string;
  /** What ColumnSeal wrote in it. Absent for a reader's own column, or an empty one. */
  written?: WrittenEntry;
  /** We cannot tell whether it was published or added by a reader. The publish stops if it has entries. */
  inDoubt?: boolean;
}

/** The publish that is about to replace the sheet. */
export interface Incoming {
  headers: string[];
  /** Absent when the sheet's last publish gave all its columns a `cs-written` entry. */
  hints?: Hints;
}

/**
 * Recognises a column of ours that has no `cs-written` entry, by its ciphertext, its tag, or the header that a reveal
 * writes.
 */
function evident(head: Head, index: number): WrittenEntry | undefined {
  const header = headerIn(head, index);
  const values = valuesIn(head, index).filter((value) => value !== '');
  const encrypted = values.filter((value) => describeCell(value) ?? isBmCell(value));
  if (encrypted.length * 2 > values.length || head.columns[index]?.metadata.some(({ value }) => isTag(value)))
    return { as: 'encrypted', header: headerId(header) };
  return REVEALED_HEADER.test(header) ? { as: 'revealed', header: headerId(header) } : undefined;
}

/**
 * A cut and paste moves a column's cells and leaves its `cs-written` entry behind, so a `cs-written` entry goes to the
 * column that has its header.
 */
function byEntries(head: Head, columns: OldColumn[]): void {
  const entries = columns.map(({ index }) => writtenEntryIn(head.columns[index]?.metadata ?? []));
  const ids = columns.map(({ header }) => headerId(header));
  const strays = columns.flatMap((column, index) => {
    const entry = entries[index];
    if (entry?.header === ids[index]) column.written = entry;
    return entry && !column.written ? [{ entry, column }] : [];
  });
  const renamed = strays.filter(({ entry }) => {
    const moved = columns.find(({ written }, index) => !written && ids[index] === entry.header);
    if (moved) moved.written = entry;
    return !moved;
  });
  for (const { entry, column } of renamed) column.written ??= entry;
}

/**
 * For a sheet of version 1, which has no `cs-written` entries. It goes by the spreadsheet's digests, which list the
 * headers that it has held in clear.
 */
function byDigests(book: Book, sheet: Sheet, columns: OldColumn[], headers: string[], hints: Hints): void {
  const digests = new Set(clearDigests(book));
  const wanted = new Set(headers.map(headerId));
  const isWanted = ({ header }: OldColumn) => wanted.has(headerId(header));
  const unknown = columns.filter(({ written }) => !written);
  const remembered = unknown.filter(({ header }) => digests.has(columnDigest(sheet.title, header)));
  const used = book.metadata.reduce((sum, { key, value }) => sum + key.length + value.length, 0);
  const fitTheSheet = remembered.length > 0 || (!unknown.some(isWanted) && columns.some(isWanted));
  const areComplete = fitTheSheet && digests.size < MOST_DIGESTS && used < NEARLY_FULL;
  for (const column of unknown) {
    const id = headerId(column.header);
    // A digest is not proof: a reader's column that an earlier refresh erased was listed too. So the header must also
    // be one that the settings name.
    const isNamed = wanted.has(id) || (hints.namedInSettings?.includes(id) ?? true);
    const wasPublished = remembered.includes(column) ? isNamed : !areComplete && wanted.has(id);
    if (wasPublished || hints.lookalikes.includes(id)) column.written = { as: 'plain', header: id };
    else column.inDoubt = !areComplete;
  }
}

export function oldColumns(book: Book, sheet: Sheet, head: Head, incoming: Incoming): OldColumn[] {
  const columns = indexesOf(first(sheet.columnCount)).map((index): OldColumn => ({
    index,
    header: headerIn(head, index),
  }));
  byEntries(head, columns);
  for (const column of columns) column.written ??= evident(head, column.index);
  if (incoming.hints) byDigests(book, sheet, columns, incoming.headers, incoming.hints);
  return columns;
}
