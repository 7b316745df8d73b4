// What the About sheet or the metadata lists, and the clone no longer has.
import type { CloneView, RevealProblem } from '../contract/revealing.ts';
import type { AboutEntry } from '../format/about.ts';
import { contentsIn } from '../format/contents.ts';
import { STANDARD_NAMES, type Metadata } from '../format/metadata.ts';
import { textOfTag, type Tag } from '../format/tag.ts';
import { reports } from '../language/words.ts';
import { placeOf, quoted } from '../wording.ts';
import { tagOf, type EncryptedColumn } from './column.ts';
import { hasNameOf } from './from-about.ts';
import { isSameHeader } from './head.ts';
import type { Layout } from './layout.ts';

export interface Deletion {
  problem: RevealProblem;
  /** The sheet that lost columns. Absent when the whole sheet is gone. */
  from?: Layout;
  /** The lost columns. They have no cells, but show whose keys would have opened them. */
  columns: EncryptedColumn[];
}

const hasHeader = ({ names }: Layout, header: string) => names.some((name) => isSameHeader(name, header));

/** The sheet that an entry was published as: by its cells, else by its name, else by its plain headers. */
function sheetOf(entry: AboutEntry, layouts: Layout[]): Layout | undefined {
  const plain = entry.publication.headers.filter(
    (header) => !entry.tags.some((tag) => tag.header === header),
  );
  const own = layouts.filter((layout) => layout.entry === entry);
  const isRenamed = (layout: Layout) =>
    layout.encryptedColumns.length === 0 &&
    plain.length > 0 &&
    plain.every((header) => hasHeader(layout, header));
  const isNamed = ({ sheet }: Layout) => hasNameOf(entry, sheet.title);
  return own.find(isNamed) ?? own[0] ?? layouts.find(isNamed) ?? layouts.find(isRenamed);
}

const lostColumn = ({ publication, boxes, groupSlots }: AboutEntry, tag: Tag): EncryptedColumn => ({
  index: -1,
  name: tag.header,
  publishedAs: tag.header,
  what: quoted(tag.header),
  stored: { names: STANDARD_NAMES, text: textOfTag(tag), index: -1, from: 'about' },
  publicKey: publication.publicKey,
  boxes,
  groupSlots,
  anchorLost: false,
  bmCells: [],
});

/** `layouts` must be those of all the clone's sheets. */
export function deletionsIn(title: string, entries: AboutEntry[], layouts: Layout[]): Deletion[] {
  const present = new Set(
    layouts.flatMap(({ encryptedColumns }) => encryptedColumns.map((one) => tagOf(one)?.id)),
  );
  return entries.flatMap((entry): Deletion[] => {
    const from = sheetOf(entry, layouts);
    // A release that knew of no About sheet may have published the sheet again, with other columns.
    const isRepublished = from && from.entry !== entry && from.encryptedColumns.length > 0;
    if (from?.updating || isRepublished) return [];
    const lost = entry.tags.filter(
      ({ id, header }) =>
        !present.has(id) && !entry.revealed.includes(id) && !(from && hasHeader(from, header)),
    );
    if (lost.length === 0) return [];
    const sheet = from?.sheet.title ?? entry.publication.name;
    const headers = lost.map(({ header }) => header);
    const message = from
      ? reports.columnsDeleted(headers, placeOf(title, sheet))
      : reports.sheetDeleted(sheet, title);
    const columns = lost.map((tag) => lostColumn(entry, tag));
    return [{ from, columns, problem: { kind: 'deleted', sheet, cells: [], message } }];
  });
}

/** The same for sheets that only the metadata lists. Their tags went with them, so it is not known whose they were. */
export const unlistedIn = (title: string, metadata: Metadata[], layouts: Layout[]): Deletion[] =>
  contentsIn(metadata).flatMap(({ sheetId, name, encrypted }): Deletion[] => {
    const from = layouts.find(({ sheet }) => sheet.sheetId === sheetId);
    const isThere = (header: string) =>
      from &&
      (hasHeader(from, header) ||
        from.encryptedColumns.some(({ publishedAs }) => isSameHeader(publishedAs, header)));
    const lost = encrypted.filter((header) => !isThere(header));
    if (from?.updating || lost.length === 0) return [];
    const sheet = from?.sheet.title ?? name;
    const message = from
      ? reports.columnsDeleted(lost, placeOf(title, sheet))
      : reports.sheetDeleted(sheet, title);
    return [{ from, columns: [], problem: { kind: 'deleted', sheet, cells: [], message } }];
  });

/** The messages about what was deleted, except those that come with reading one of the sheets `read`. */
export const deletedBeside = ({ deleted = [] }: CloneView, read: CloneView['sheets']): string[] =>
  deleted.filter(({ sheet }) => !read.some(({ name }) => name === sheet)).map(({ message }) => message);
