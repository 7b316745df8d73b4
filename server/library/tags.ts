// Keeps tags with their cells while a script moves, renames, drops or copies columns.
import { BLANK, isBlank, type Cell } from '../../shared/cells.ts';
import { isBmCell } from '../../shared/format/bmcrypter.ts';
import { describeCell } from '../../shared/format/cell.ts';
import { quoted } from '../../shared/wording.ts';
import { isBmColumn, type Layout, type EncryptedColumn } from '../clone/layout.ts';
import {
  addAnchor,
  addPublicKey,
  addTag,
  deleteTags,
  publicKeyOf,
  type MetadataNames,
} from '../clone/metadata.ts';
import type { Book } from '../google/book.ts';
import type { Request } from '../google/sheets.ts';

interface Known {
  secret: EncryptedColumn;
  anchorName?: string;
}

/** Every encrypted column read in this execution: by its id, or for bmCrypter's, which have none, by each cell. */
const knownSecrets = new Map<string, Known>();

const identityOf = ({ value }: Cell) =>
  describeCell(value)?.id ?? (isBmCell(value) ? String(value) : undefined);

export function noteSecrets({ encryptedColumns, names }: Layout, columns: { cells: Cell[] }[]): void {
  for (const secret of encryptedColumns.filter(({ stored }) => stored)) {
    const known = { secret, anchorName: secret.anchor && names[secret.anchor.index] };
    for (const identity of new Set((columns[secret.index]?.cells ?? []).map(identityOf))) {
      // A cell pasted in from another column must not claim that column's id.
      if (identity && (isBmColumn(secret) || secret.stored?.text.includes(identity)))
        knownSecrets.set(identity, known);
    }
  }
}

function secretIn(rows: Cell[][], column: number): Known | undefined {
  const votes = new Map<Known, number>();
  for (const row of rows) {
    const known = knownSecrets.get(identityOf(row[column] ?? BLANK) ?? '');
    if (known) votes.set(known, (votes.get(known) ?? 0) + 1);
  }
  return [...votes].sort((a, b) => b[1] - a[1])[0]?.[0];
}

function tagRequests(
  sheetId: number,
  placed: { secret: EncryptedColumn; column: number; header: string; anchor: number }[],
): Request[] {
  const anchors = new Map(
    placed.flatMap(({ secret, anchor }) =>
      secret.anchor && anchor >= 0 ? [[secret.anchor.id, anchor] as const] : [],
    ),
  );
  return [
    ...placed.flatMap(({ secret, column, header }) =>
      secret.stored
        ? addTag(secret.stored.names, sheetId, column, isBmColumn(secret) ? header : secret.stored.text)
        : [],
    ),
    ...[...anchors].map(([id, column]) => addAnchor(sheetId, column, id)),
  ];
}

/** The requests that tag a sheet of `book` for these rows. `own` is the layout that the table was read with. */
export function retag(
  book: Book,
  sheetId: number,
  names: MetadataNames,
  headers: string[],
  rows: Cell[][],
  own: Layout,
): Request[] {
  const found = headers.flatMap((header, column) => {
    const empty = rows.length === 0 && own.encryptedColumns.find(({ name }) => name === header);
    const known = empty
      ? { secret: empty, anchorName: empty.anchor && own.names[empty.anchor.index] }
      : secretIn(rows, column);
    return known
      ? [{ secret: known.secret, column, header, anchor: headers.indexOf(known.anchorName ?? '') }]
      : [];
  });
  const added = new Map<string, Request>();
  const placed = found.filter(({ secret: { stored, publicKey }, header }) => {
    if (!stored || publicKey === undefined) return true;
    const present = publicKeyOf(book, stored.names);
    if (present === undefined) added.set(stored.names.public, addPublicKey(stored.names, publicKey));
    else if (present !== publicKey)
      console.warn(
        `${quoted(header)} cannot be revealed in ${quoted(book.title)}, which has another public key. Reveal it in its own clone.`,
      );
    return present === undefined || present === publicKey;
  });
  return [...deleteTags(names, sheetId), ...added.values(), ...tagRequests(sheetId, placed)];
}

/** The requests that fit a sheet's tags to its cells as they are now. There are none when all is right. */
export function repairs({ sheet, head, encryptedColumns }: Layout, names: MetadataNames): Request[] {
  const isGone = ({ index, name, publishedAs }: EncryptedColumn) => {
    const cells = head.rows.slice(1).map((row) => row[index] ?? BLANK);
    return name !== publishedAs && !cells.every(isBlank) && !cells.some(identityOf);
  };
  const kept = encryptedColumns.filter((secret) => secret.stored && !isGone(secret));
  const stored = head.columns
    .flatMap(({ metadata }) => metadata)
    .filter(({ key }) => encryptedColumns.some((secret) => secret.stored?.names.encrypted === key));
  if (kept.length === stored.length && kept.every((secret) => secret.index === secret.stored?.index))
    return [];
  const placed = kept.map((secret) => ({
    secret,
    column: secret.index,
    header: secret.name,
    anchor: secret.anchor?.index ?? -1,
  }));
  return [...deleteTags(names, sheet.sheetId), ...tagRequests(sheet.sheetId, placed)];
}
