// Opens the sheet that a table is read from or written to.
import { rangeName } from '../../shared/a1.ts';
import { at, Failure } from '../../shared/failure.ts';
import { isBmCell } from '../../shared/format/bmcrypter.ts';
import { namesToTry, STANDARD_NAMES, type MetadataNames } from '../../shared/format/metadata.ts';
import { isTag } from '../../shared/format/tag.ts';
import { headerIn, valuesIn } from '../../shared/reveal/head.ts';
import { Keyring } from '../../shared/reveal/keyring.ts';
import { quoted } from '../../shared/wording.ts';
import { readLayouts, type Layout } from '../clone/layout.ts';
import { addPublicKey } from '../clone/metadata.ts';
import type { Book, Sheet } from '../google/book.ts';
import { first } from '../google/requests.ts';
import { getSpreadsheet } from '../google/sheets.ts';
import { readSettled } from '../jobs/paste-rest.ts';
import { rememberTags, type KnownTags } from './known-tags.ts';
import { checked, flushScriptChanges, ScriptSheet } from './options.ts';
import { readTable, type TableColumn } from './read.ts';

export interface SheetAddress {
  spreadsheetId: string;
  sheetId: number;
}

export const keyOfSheet = ({ spreadsheetId, sheetId }: SheetAddress): string => `${spreadsheetId} ${sheetId}`;

/** A sheet as it was read. */
export interface LoadedSheet {
  book: Book;
  layout: Layout;
  names: MetadataNames;
  columns: TableColumn[];
  tags: KnownTags;
}

export function sheetAddressOf(argument: string, given: unknown): SheetAddress {
  const sheet = checked(argument, ScriptSheet, given);
  return { spreadsheetId: sheet.getParent().getId(), sheetId: sheet.getSheetId() };
}

export function readSheetAt({ spreadsheetId, sheetId }: SheetAddress): { book: Book; sheet: Sheet } {
  flushScriptChanges();
  const book = readSettled({ id: spreadsheetId });
  const sheet = book.sheets.find((candidate) => candidate.sheetId === sheetId);
  if (sheet?.isGrid) return { book, sheet };
  throw new Failure(
    'sheet-missing',
    `The sheet is no longer in ${quoted(book.title)}, or has no cells. Nothing was written.`,
  );
}

/** The metadata key of a tag that was published under a script's own `metaDataSettings`, if the sheet has one. */
function unknownTagKey({ head }: Layout, tried: MetadataNames): string | undefined {
  const isBmTag = (value: string, index: number) =>
    value === headerIn(head, index) && valuesIn(head, index).some(isBmCell);
  return head.columns
    .flatMap(({ metadata }, index) => metadata.filter(({ value }) => isTag(value) || isBmTag(value, index)))
    .find(({ key }) => namesToTry(tried).every(({ encrypted }) => encrypted !== key))?.key;
}

/** The rest of those settings. The public key's entry is known by its id, which is made from its name. */
function namesAround(book: Book, sheet: Sheet, encrypted: string): MetadataNames {
  const entries = 'developerMetadata(metadataId,metadataKey,visibility)';
  const fields = `${entries},sheets.data.columnMetadata.${entries}`;
  const { developerMetadata = [], sheets } = getSpreadsheet(book, fields, [rangeName(sheet.title, first(1))]);
  const publicKey = developerMetadata.find(({ metadataId, metadataKey = '' }) => {
    const request = addPublicKey({ ...STANDARD_NAMES, public: metadataKey }, '');
    const isStandard = metadataKey === STANDARD_NAMES.public;
    return !isStandard && request.createDeveloperMetadata?.developerMetadata?.metadataId === metadataId;
  });
  const tag = sheets?.[0]?.data?.[0]?.columnMetadata
    ?.flatMap((column) => column.developerMetadata ?? [])
    .find(({ metadataKey }) => metadataKey === encrypted);
  return {
    public: publicKey?.metadataKey ?? STANDARD_NAMES.public,
    encrypted,
    visibility: tag?.visibility ?? STANDARD_NAMES.visibility,
  };
}

/** A table takes no `metaDataSettings`, so it finds out from the sheet which names its tags are under. */
export function readLayout(
  book: Book,
  sheet: Sheet,
  likely = STANDARD_NAMES,
): Pick<LoadedSheet, 'layout' | 'names'> {
  const layoutUnder = (names: MetadataNames) => ({ names, layout: at(readLayouts(book, names, [sheet]), 0) });
  const found = layoutUnder(likely);
  const key = unknownTagKey(found.layout, likely);
  const { layout, names } = key === undefined ? found : layoutUnder(namesAround(book, sheet, key));
  // A script may write back cells that it read by other means, and their tags must not be lost.
  rememberTags(book.id, layout, (index) => layout.head.rows.slice(1).flatMap((row) => row[index] ?? []));
  return { layout, names };
}

/** Reads a whole sheet, and opens none of its columns. */
export function readPlain(book: Book, sheet: Sheet): LoadedSheet {
  const { layout, names } = readLayout(book, sheet);
  const { columns, tags } = readTable(book, layout, [], new Keyring([]));
  return { book, layout, names, columns, tags };
}
