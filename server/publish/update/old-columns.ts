// Decides which columns of a published sheet ColumnSeal wrote, and which are readers' own. Taking a reader's column for
// ours erases their work. Taking ours for a reader's leaves readable what the owner has stopped publishing.
//
// A badge settles it. A sheet may have none, if it has too many encrypted columns and keys, or was published without
// them. Then a column is ours if the clone's marks have its header, or its first rows match a master's column. So one
// that was renamed, and whose first rows no longer match, is taken for a reader's and kept.
import { indexesOf } from '../../../shared/a1.ts';
import { isBmCell } from '../../../shared/format/bmcrypter.ts';
import { describeCell } from '../../../shared/format/cell.ts';
import { isTag } from '../../../shared/format/tag.ts';
import { LIMITS } from '../../../shared/limits.ts';
import type { Head } from '../../../shared/plan/head.ts';
import { headerIn, valuesIn } from '../../../shared/reveal/head.ts';
import { clearMarks, markOf } from '../../clone/clear-history.ts';
import { headerId, badgeIn, type Badge } from '../../clone/written-columns.ts';
import type { Book, Sheet } from '../../google/book.ts';
import { first } from '../../google/requests.ts';
import type { Hints } from './hints.ts';

/** Version 1 kept this many marks at most, and fewer when the spreadsheet's metadata was nearly full. */
const MOST_MARKS = 800;
const NEARLY_FULL = LIMITS.metadataCharacters - 1_000;
/** As a reveal beside a column names it, in the sidebar or in a script. */
const REVEALED_HEADER = /(\(revealed\)|_decrypted)( \(\d+\))?\s*$/i;

export interface OldColumn {
  index: number;
  header: string;
  /** What ColumnSeal wrote in it. Absent for a reader's own column, or an empty one. */
  written?: Badge;
  /** We cannot tell whether it was published or added by a reader. The publish stops if it has entries. */
  inDoubt?: boolean;
}

/** The publish that is about to replace the sheet. */
export interface Incoming {
  headers: string[];
  /** Absent when the sheet's last publish gave all its columns a badge. */
  hints?: Hints;
}

/** Recognises a column of ours that has no badge, by its ciphertext, its tag, or the header that a reveal writes. */
function evident(head: Head, index: number): Badge | undefined {
  const header = headerIn(head, index);
  const values = valuesIn(head, index).filter((value) => value !== '');
  const encrypted = values.filter((value) => describeCell(value) ?? isBmCell(value));
  if (encrypted.length * 2 > values.length || head.columns[index]?.metadata.some(({ value }) => isTag(value)))
    return { as: 'encrypted', header: headerId(header) };
  return REVEALED_HEADER.test(header) ? { as: 'revealed', header: headerId(header) } : undefined;
}

/**
 * A cut and paste moves a column's cells and leaves its badge behind, so a badge goes to the column that has its
 * header.
 */
function byBadges(head: Head, columns: OldColumn[]): void {
  const badges = columns.map(({ index }) => badgeIn(head.columns[index]?.metadata ?? []));
  const ids = columns.map(({ header }) => headerId(header));
  const strays = columns.flatMap((column, index) => {
    const badge = badges[index];
    if (badge?.header === ids[index]) column.written = badge;
    return badge && !column.written ? [{ badge, column }] : [];
  });
  const renamed = strays.filter(({ badge }) => {
    const moved = columns.find(({ written }, index) => !written && ids[index] === badge.header);
    if (moved) moved.written = badge;
    return !moved;
  });
  for (const { badge, column } of renamed) column.written ??= badge;
}

/**
 * For a sheet of version 1, which has no badges. It goes by the spreadsheet's marks, which list the headers
 * that it has held in clear.
 */
function byMarks(book: Book, sheet: Sheet, columns: OldColumn[], headers: string[], hints: Hints): void {
  const marks = new Set(clearMarks(book));
  const wanted = new Set(headers.map(headerId));
  const isWanted = ({ header }: OldColumn) => wanted.has(headerId(header));
  const unknown = columns.filter(({ written }) => !written);
  const marked = unknown.filter(({ header }) => marks.has(markOf(sheet.title, header)));
  const used = book.metadata.reduce((sum, { key, value }) => sum + key.length + value.length, 0);
  const fitTheSheet = marked.length > 0 || (!unknown.some(isWanted) && columns.some(isWanted));
  const areComplete = fitTheSheet && marks.size < MOST_MARKS && used < NEARLY_FULL;
  for (const column of unknown) {
    const id = headerId(column.header);
    // A mark is not proof: a reader's column that an earlier refresh erased was marked too. So the header must also be
    // one that the settings name.
    const isNamed = wanted.has(id) || (hints.namedInSettings?.includes(id) ?? true);
    const wasPublished = marked.includes(column) ? isNamed : !areComplete && wanted.has(id);
    if (wasPublished || hints.lookalikes.includes(id)) column.written = { as: 'plain', header: id };
    else column.inDoubt = !areComplete;
  }
}

export function oldColumns(book: Book, sheet: Sheet, head: Head, incoming: Incoming): OldColumn[] {
  const columns = indexesOf(first(sheet.columnCount)).map((index): OldColumn => ({
    index,
    header: headerIn(head, index),
  }));
  byBadges(head, columns);
  for (const column of columns) column.written ??= evident(head, column.index);
  if (incoming.hints) byMarks(book, sheet, columns, incoming.headers, incoming.hints);
  return columns;
}
