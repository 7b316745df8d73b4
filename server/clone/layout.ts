// Finds the encrypted columns of a clone. Tags say where they are; cells, which describe themselves, have the last word.
import { indexesOf } from '../../shared/a1.ts';
import { usedWidth, type Value } from '../../shared/cells.ts';
import { at, collecting, problemOf, type Problem } from '../../shared/failure.ts';
import { anchorIdOf } from '../../shared/format/anchor.ts';
import { isBmCell } from '../../shared/format/bmcrypter.ts';
import { describeCell } from '../../shared/format/cell.ts';
import { isTag, newerVersion, parseTag, publishOf, type Tag } from '../../shared/format/tag.ts';
import { headerText, nameColumns, type Head } from '../../shared/plan/table.ts';
import { placeOf, quoted } from '../../shared/wording.ts';
import { readHeads, type Book, type Sheet } from '../google/book.ts';
import { first } from '../google/requests.ts';
import { lastingSheets } from '../jobs/staging.ts';
import { ANCHOR_KEY, namesToTry, publicKeyOf, type MetadataNames } from './metadata.ts';

const HEAD_ROWS = 21;

/** An encrypted column. */
export interface EncryptedColumn {
  index: number;
  /** Its header now, and the header that it was published under. */
  name: string;
  publishedAs: string;
  /** Names it in messages. */
  what: string;
  /** Its metadata: a tag, or bmCrypter's bare header. */
  stored?: { names: MetadataNames; text: string; index: number };
  publicKey?: string;
  /** The column that its cells are tied to. Absent when there is none, or it is gone. */
  anchor?: { index: number; id: string };
  anchorLost: boolean;
  /** Which publish its tag is from. */
  publish?: string;
  /** bmCrypter's format can tell a right key only by trying it on cells. */
  bmCells: string[];
  /** Why no key can open it. */
  problem?: Problem;
}

export interface Layout {
  sheet: Sheet;
  head: Head;
  /** A distinct name for each column, from A to the last that is in use. */
  names: string[];
  encryptedColumns: EncryptedColumn[];
}

export const isBmColumn = ({ stored }: EncryptedColumn): boolean =>
  stored !== undefined && !isTag(stored.text);

const valuesIn = (head: Head, index: number): Value[] =>
  head.rows.slice(1).map((row) => row[index]?.value ?? '');
const headerIn = (head: Head, index: number) => {
  const cell = head.rows[0]?.[index];
  return cell ? headerText(cell) : '';
};

const metadataLost = (what: string): Problem => ({
  code: 'metadata-lost',
  message: `The hidden details that unlock ${what} are missing. That happens when cells are copied to another sheet or the file is exported. Use the original, or ask the owner to publish again.`,
});

function findAnchor(head: Head, names: string[], id: string): EncryptedColumn['anchor'] {
  const tagged = head.columns.findIndex(({ metadata }) =>
    metadata.some(({ key, value }) => key === ANCHOR_KEY && value === id),
  );
  const named = [tagged, ...names.keys()].find(
    (index) => index >= 0 && anchorIdOf(headerIn(head, index)) === id,
  );
  const index = named ?? tagged;
  return index < 0 ? undefined : { index, id };
}

type Stored = NonNullable<EncryptedColumn['stored']>;

/** Where a tagged column is now. A cut and paste, or a script, can move cells and leave their tag behind. */
function locate(
  head: Head,
  width: number,
  stored: Stored,
  tag: Tag | undefined,
  allStored: Stored[],
): number {
  const header = tag?.header ?? stored.text;
  const holdsIt = (index: number) =>
    valuesIn(head, index).some((value) => (tag ? describeCell(value)?.id === tag.id : isBmCell(value)));
  const isIt = (index: number) => holdsIt(index) && headerIn(head, index) === header;
  const untagged = (index: number) =>
    tag !== undefined && holdsIt(index) && !allStored.some((other) => other.index === index);
  const columns = indexesOf(first(width));
  return (
    [stored.index, ...columns].find(isIt) ??
    (holdsIt(stored.index) ? stored.index : (columns.find(untagged) ?? stored.index))
  );
}

export function layoutOf(book: Book, sheet: Sheet, head: Head, chosenNames: MetadataNames): Layout {
  const allStored = head.columns.flatMap(({ metadata }, index) =>
    metadata.flatMap(({ key, value }): Stored[] => {
      const names = namesToTry(chosenNames).find(({ encrypted }) => encrypted === key);
      return names ? [{ names, text: value, index }] : [];
    }),
  );
  const width = Math.max(0, ...head.rows.map(usedWidth), ...allStored.map(({ index }) => index + 1));
  const names = nameColumns(indexesOf(first(width)).map((index) => headerIn(head, index)));
  const blankSecret = (index: number): EncryptedColumn => {
    const name = at(names, index);
    return {
      index,
      name,
      publishedAs: name,
      what: `${quoted(name)} in ${placeOf(book.title, sheet.title)}`,
      anchorLost: false,
      bmCells: [],
    };
  };

  const tagged = allStored.map((stored): EncryptedColumn => {
    const problems: Problem[] = [];
    const tag = isTag(stored.text)
      ? collecting(problems, () => parseTag(stored.text, blankSecret(stored.index).what))
      : undefined;
    const secret = blankSecret(
      problems.length > 0 ? stored.index : locate(head, width, stored, tag, allStored),
    );
    const publicKey = publicKeyOf(book, stored.names);
    const anchor = tag?.anchor ? findAnchor(head, names, tag.anchor) : undefined;
    return {
      ...secret,
      publishedAs: tag?.header ?? (isTag(stored.text) ? secret.name : stored.text),
      stored,
      publicKey,
      anchor,
      publish: tag && publishOf(tag),
      anchorLost: Boolean(tag?.anchor) && !anchor,
      bmCells: isTag(stored.text)
        ? []
        : valuesIn(head, secret.index).filter(isBmCell).slice(0, 3).map(String),
      problem: problems[0] ?? (publicKey === undefined ? metadataLost(secret.what) : undefined),
    };
  });
  // A tag whose cells have moved onto its column wins over one that was left there.
  const encryptedColumns = new Map(
    [...tagged]
      .sort((a, b) => Number(a.index !== a.stored?.index) - Number(b.index !== b.stored?.index))
      .map((secret) => [secret.index, secret]),
  );

  for (const index of names.keys()) {
    const values = valuesIn(head, index).filter((value) => value !== '');
    const sealed = values.filter((value) => describeCell(value) ?? isBmCell(value));
    if (encryptedColumns.has(index) || sealed.length * 2 <= values.length) continue;
    const secret = blankSecret(index);
    const isNewer = sealed.some((value) => (describeCell(value)?.version ?? 1) > 1);
    encryptedColumns.set(index, {
      ...secret,
      problem: isNewer ? problemOf(newerVersion(secret.what)) : metadataLost(secret.what),
    });
  }
  return {
    sheet,
    head,
    names,
    encryptedColumns: [...encryptedColumns.values()].sort((a, b) => a.index - b.index),
  };
}

/** Reads the layouts of some sheets of a spreadsheet, by default all, in one call. */
export function readLayouts(
  book: Book,
  names: MetadataNames,
  sheets: Sheet[] = lastingSheets(book),
): Layout[] {
  const grids = sheets.filter(({ isGrid }) => isGrid);
  const heads = readHeads(
    book,
    grids.map((sheet) => ({ sheet, rows: first(HEAD_ROWS) })),
  );
  return grids.map((sheet, index) => layoutOf(book, sheet, at(heads, index), names));
}
