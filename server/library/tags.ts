// Keeps tags with their cells while a script moves, renames, drops or copies columns.
import { BLANK, isBlank, type Cell } from '../../shared/cells.ts';
import { publicKeyOf, type MetadataNames } from '../../shared/format/metadata.ts';
import { isBmColumn, type EncryptedColumn } from '../../shared/reveal/column.ts';
import { quoted } from '../../shared/wording.ts';
import type { Layout } from '../clone/layout.ts';
import { addAnchor, addPublicKey, addTag, deleteTags, tagsFit } from '../clone/metadata.ts';
import type { Book } from '../google/book.ts';
import type { Request } from '../google/sheets.ts';
import { columnIdOf, knownTagOf, tagFor } from './known-tags.ts';
import type { LoadedSheet } from './source.ts';

/** An encrypted column at its place in a sheet. `anchor` is -1 where no anchor is to be marked. */
export interface Placement {
  column: EncryptedColumn;
  index: number;
  header: string;
  anchor: number;
  /** The spreadsheet that it was read from, if that may be another. */
  bookId?: string;
}

const textOf = ({ column, header }: Placement) => (isBmColumn(column) ? header : (column.stored?.text ?? ''));

function tagRequests(sheetId: number, placements: Placement[]): Request[] {
  const anchors = new Map(
    placements.flatMap(({ column, anchor }) =>
      column.anchor && anchor >= 0 ? [[column.anchor.id, anchor] as const] : [],
    ),
  );
  return [
    ...placements.flatMap((placement) => {
      const { column, index } = placement;
      return column.stored ? addTag(column.stored.names, sheetId, index, textOf(placement)) : [];
    }),
    ...[...anchors].map(([id, index]) => addAnchor(sheetId, index, id)),
  ];
}

/** Finds the encrypted columns among these. With no rows to go by, the headers of the table's own sheet decide. */
export function placementsIn(headers: string[], rows: Cell[][], own: LoadedSheet | undefined): Placement[] {
  return headers.flatMap((header, index) => {
    const empty = rows.length === 0 && own?.layout.encryptedColumns.find(({ name }) => name === header);
    const known =
      empty && own
        ? knownTagOf(empty, own.layout, own.book.id)
        : tagFor(
            rows.map((row) => row[index] ?? BLANK),
            own?.tags,
          );
    return known ? { ...known, index, header, anchor: headers.indexOf(known.anchorName ?? '') } : [];
  });
}

/** The requests that add these tags to a sheet of `book`, with their public key if it lacks one. It warns of a column that will not open there. */
export function addTags(book: Book, sheetId: number, names: MetadataNames, all: Placement[]): Request[] {
  const warn = ({ header }: Placement, reason: string) =>
    console.warn(
      `${quoted(header)} cannot be revealed in ${quoted(book.title)}, which ${reason}. Reveal it in its own clone.`,
    );
  const haveRoom = tagsFit(
    names,
    all.map((placement) => textOf(placement).length),
  );
  // A tag from an About sheet may be too large for metadata. In its own spreadsheet, that sheet goes on serving.
  const needed = all.filter((placement) => {
    if (placement.column.stored?.from !== 'about') return true;
    if (placement.bookId === book.id) return false;
    if (!haveRoom) warn(placement, 'has no room for its tag');
    return haveRoom;
  });
  const publicKeys = new Map<string, Request>();
  const placements = needed.filter((placement) => {
    const { stored, publicKey } = placement.column;
    if (!stored || publicKey === undefined) return true;
    const present = publicKeyOf(book, stored.names);
    if (present === undefined) publicKeys.set(stored.names.public, addPublicKey(stored.names, publicKey));
    else if (present !== publicKey) warn(placement, 'has another public key');
    return present === undefined || present === publicKey;
  });
  return [...publicKeys.values(), ...tagRequests(sheetId, placements)];
}

/** Whether a tag was left behind on a column that now has another header and other values. */
export function isGone({ head }: Layout, { index, name, publishedAs }: EncryptedColumn): boolean {
  const cells = head.rows.slice(1).map((row) => row[index] ?? BLANK);
  return name !== publishedAs && !cells.every(isBlank) && !cells.some(columnIdOf);
}

/**
 * The requests that fit a sheet's tags to its cells, or to `headers` if other code is about to write those.
 * A tag stays for as long as its cells do, even if `headers` lacks its column. There are none when all is right.
 */
export function repairs(layout: Layout, names: MetadataNames, headers: string[] = []): Request[] {
  const { sheet, head, encryptedColumns } = layout;
  const placeOf = (index: number) => {
    const wanted = headers.indexOf(layout.names[index] ?? '');
    return wanted >= 0 && wanted < sheet.columnCount ? wanted : index;
  };
  const isWanted = ({ header }: Placement) => Number(headers.includes(header));
  const placements = encryptedColumns
    .filter((column) => column.stored?.from === 'metadata' && !isGone(layout, column))
    .map((column) => ({
      column,
      index: placeOf(column.index),
      header: column.name,
      anchor: column.anchor ? placeOf(column.anchor.index) : -1,
    }))
    // Of two tags on one column the later counts, so one that is on its way out goes first.
    .sort((a, b) => isWanted(a) - isWanted(b));
  const present = head.columns
    .flatMap(({ metadata }) => metadata)
    .filter(({ key }) => encryptedColumns.some(({ stored }) => stored?.names.encrypted === key));
  const isInPlace = ({ column, index }: Placement) => index === column.stored?.index;
  if (placements.length === present.length && placements.every(isInPlace)) return [];
  return [...deleteTags(names, sheet.sheetId), ...tagRequests(sheet.sheetId, placements)];
}
