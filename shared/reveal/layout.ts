// Finds the encrypted columns of one sheet of a clone, and the tag of each.
import { indexesOf } from '../a1.ts';
import { usedWidth } from '../cells.ts';
import type { RevealProblem } from '../contract/revealing.ts';
import { at, Failure, problemOf, type Problem } from '../failure.ts';
import type { About, AboutEntry } from '../format/about.ts';
import { anchorIdOf } from '../format/anchor.ts';
import { isBmCell } from '../format/bmcrypter.ts';
import { describeCell } from '../format/cell.ts';
import { ANCHOR_KEY, publicKeyOf, type Metadata, type MetadataNames } from '../format/metadata.ts';
import { isTag, LATEST_VERSION, newerVersion, publishOf, type Tag } from '../format/tag.ts';
import { UPDATING_NOTICE } from '../format/updating.ts';
import { reports } from '../language/words.ts';
import type { Head } from '../plan/head.ts';
import { nameColumns } from '../plan/table.ts';
import { placeOf } from '../wording.ts';
import type { EncryptedColumn } from './column.ts';
import { placeFromAbout, renamedAnchor } from './from-about.ts';
import { placeFromMetadata, storedInMetadata, type PlacedTag } from './from-metadata.ts';
import { headerIn, isSameHeader, valuesIn } from './head.ts';

export interface SheetRef {
  sheetId: number;
  title: string;
}

export interface Layout<Sheet extends SheetRef = SheetRef> {
  /** The spreadsheet's title. */
  file: string;
  sheet: Sheet;
  /** It starts at the header. */
  head: Head;
  /** A distinct name for each column, from A to the last that is in use. */
  names: string[];
  encryptedColumns: EncryptedColumn[];
  /** What the About sheet says of this sheet. */
  entry?: AboutEntry;
  /** New content is being pasted in. Its header and its rows are not to be trusted until that is done. */
  updating: boolean;
  /** Says which of its encrypted columns were deleted. Only the whole clone shows that, so `cloneFrom` fills it in. */
  deleted?: RevealProblem;
}

/** What `layoutOf` needs from the rest of the spreadsheet. */
export interface Surroundings {
  title: string;
  metadata: Metadata[];
  about: About;
}

export const beingUpdated = (place: string): Failure => new Failure('updating', reports.beingUpdated(place));

const tagMissing = (what: string): Problem => ({ code: 'metadata-lost', message: reports.tagMissing(what) });

function findAnchor(
  head: Head,
  columns: number[],
  id: string,
  entry?: AboutEntry,
): EncryptedColumn['anchor'] {
  const marked = columns.filter((index) =>
    head.columns[index]?.metadata.some(({ key, value }) => key === ANCHOR_KEY && value === id),
  );
  const published = entry?.publication.headers.find((header) => anchorIdOf(header) === id);
  const hasItsHeader = (index: number) =>
    published === undefined
      ? anchorIdOf(headerIn(head, index)) === id
      : isSameHeader(published, headerIn(head, index));
  const index =
    [...marked, ...columns].find(hasItsHeader) ?? marked[0] ?? (entry && renamedAnchor(entry, head, id));
  return index === undefined ? undefined : { index, id };
}

/** Why a column that has no tag cannot be opened. Gives nothing for a plain column. */
function untaggedProblem(head: Head, index: number, what: string, about: About): Problem | undefined {
  const values = valuesIn(head, index).filter((value) => value !== '');
  const sealed = values.filter((value) => describeCell(value) ?? isBmCell(value));
  if (sealed.length * 2 <= values.length) return undefined;
  const isNewer =
    about.newerCells.length > 0 ||
    sealed.some((value) => (describeCell(value)?.version ?? 1) > LATEST_VERSION);
  return isNewer ? problemOf(newerVersion(what)) : tagMissing(what);
}

function rowKeysFor({ id }: Tag, { entries }: About): Pick<EncryptedColumn, 'boxes' | 'groupSlots'> {
  const { boxes, groupSlots } = entries.find(({ tags }) => tags.some((tag) => tag.id === id)) ?? {};
  return { boxes, groupSlots };
}

export function layoutOf<Sheet extends SheetRef>(
  clone: Surroundings,
  sheet: Sheet,
  head: Head,
  chosenNames: MetadataNames,
): Layout<Sheet> {
  const allStored = storedInMetadata(head, chosenNames);
  const width = Math.max(0, ...head.rows.map(usedWidth), ...allStored.map(({ index }) => index + 1));
  const columns = indexesOf({ start: 0, end: width });
  const names = nameColumns(columns.map((index) => headerIn(head, index)));
  const whats = names.map((name) => reports.columnIn(name, placeOf(clone.title, sheet.title)));

  const inMetadata = placeFromMetadata(head, whats, allStored).map((placed) => ({
    ...placed,
    publicKey: publicKeyOf(clone, placed.stored.names),
  }));
  const sound = inMetadata.filter(({ problem, publicKey }) => !problem && publicKey !== undefined);
  const { entry, placed } = placeFromAbout(clone.about.entries, sheet.title, head, columns, sound);
  const byIndex = new Map(
    [...inMetadata, ...placed].map((found): [number, PlacedTag] => [found.index, found]),
  );

  const encryptedColumns = columns.flatMap((index): EncryptedColumn[] => {
    const [name, what] = [at(names, index), at(whats, index)];
    const bare = { index, name, publishedAs: name, what, anchorLost: false, bmCells: [] };
    const found = byIndex.get(index);
    if (!found) {
      const problem = untaggedProblem(head, index, what, clone.about);
      return problem ? [{ ...bare, problem }] : [];
    }
    const { stored, tag, publicKey, problem } = found;
    const header = tag?.header ?? (isTag(stored.text) ? name : stored.text);
    const anchor = tag?.anchor ? findAnchor(head, columns, tag.anchor, entry) : undefined;
    return [
      {
        ...bare,
        publishedAs: isSameHeader(header, name) ? name : header,
        stored,
        publicKey,
        anchor,
        publish: tag && publishOf(tag),
        ...(tag?.keyedBy !== undefined && rowKeysFor(tag, clone.about)),
        anchorLost: Boolean(tag?.anchor) && !anchor,
        bmCells: isTag(stored.text) ? [] : valuesIn(head, index).filter(isBmCell).slice(0, 3).map(String),
        problem: problem ?? (publicKey === undefined ? tagMissing(what) : undefined),
      },
    ];
  });
  const updating = head.rows[0]?.some(({ value }) => value === UPDATING_NOTICE) ?? false;
  return { file: clone.title, sheet, head, names, encryptedColumns, entry, updating };
}
