// Keeps the About sheet in step with the clone. Each function gives requests, which go into the batch that changes the
// data.
import { hex } from '@scure/base';
import type { Interval } from '../../shared/contract.ts';
import { collecting, type Problem } from '../../shared/failure.ts';
import {
  ABOUT_TITLE,
  isAboutTitle,
  mayBeAbout,
  newEntry,
  type AboutEntry,
  type Publication,
} from '../../shared/format/about.ts';
import { isBoxesTitle, type Boxes } from '../../shared/format/boxes.ts';
import { ABOUT_KEY, type MetadataNames } from '../../shared/format/metadata.ts';
import { RECORDS_VERSION } from '../../shared/format/records.ts';
import { checkLimit } from '../../shared/limits.ts';
import { distinctNames } from '../../shared/plan/names.ts';
import { tagOf } from '../../shared/reveal/column.ts';
import { statementFor, type Statement } from '../../shared/statement/choices.ts';
import { quoted } from '../../shared/wording.ts';
import { sheetNamed, valueOf, type Book } from '../google/book.ts';
import { random, randomNumber } from '../google/execution.ts';
import { deleteSheet, onSheet, setMetadata } from '../google/requests.ts';
import type { Request } from '../google/sheets.ts';
import { ABOUT_COLUMNS, writeAbout, writeCheck, type Listed } from './about-page.ts';
import { readSheets, type Layout, type Sheets } from './layout.ts';

/** The sheet is written in one request, and Google advises at most 2 MB. This is about 13,000 slots. */
const MOST_TAG_CHARACTERS = 1_500_000;

export const mayHaveAbout = (book: Book): boolean =>
  book.sheets.some((sheet) => mayBeAbout(sheet) || isBoxesTitle(sheet.title));

function checkAboutRoom(tagLengths: number[]): void {
  checkLimit(
    'The details that unlock the clone would take',
    tagLengths.reduce((sum, length) => sum + length, 0),
    MOST_TAG_CHARACTERS,
    'characters',
    'Make fewer columns private, give them fewer keys, or publish some sheets to another spreadsheet.',
  );
}

/** The problems of publishing these sheets: a name that the About sheet needs, or more tags than it can hold. */
export function aboutProblems(
  book: Book | undefined,
  portable: boolean,
  sheets: { name: string; tagLengths: number[] }[],
): Problem[] {
  const isReserved = (name: string) => {
    const existing = book && sheetNamed(book, name);
    return (
      (portable && isAboutTitle(name)) || (existing && valueOf(existing.metadata, ABOUT_KEY) !== undefined)
    );
  };
  const problems = sheets
    .filter(({ name }) => isReserved(name))
    .map(({ name }): Problem => ({
      code: 'sheet-name',
      message: `ColumnSeal needs the sheet name ${quoted(name)} for itself. Choose another.`,
    }));
  if (portable) collecting(problems, () => checkAboutRoom(sheets.flatMap(({ tagLengths }) => tagLengths)));
  return problems;
}

/** The sheet that an entry was written for, unless it has since been published with other tags. */
function homeOf(entry: AboutEntry, layouts: Layout[]): Layout | undefined {
  const isNewer = (layout: Layout) => layout.entry !== entry && layout.encryptedColumns.length > 0;
  return layouts.find((layout) => layout.sheet.sheetId === entry.publication.sheetId && !isNewer(layout));
}

/**
 * The entries that these sheets still need. An entry may hold the only copy of its tags, so it is kept as long as its
 * own sheet, or any sheet with its cells, is among them.
 */
function entriesOf({ about }: Sheets, layouts: Layout[]): Listed[] {
  return about.entries.flatMap((entry) => {
    const home = homeOf(entry, layouts);
    if (home) return [{ title: home.sheet.title, entry }];
    const hasItsCells = ({ encryptedColumns }: Layout) =>
      encryptedColumns.some((column) => entry.tags.some(({ id }) => id === tagOf(column)?.id));
    const copy = layouts.find(hasItsCells);
    // No schedule refreshes a copy of a sheet.
    return copy
      ? [{ title: copy.sheet.title, entry: { ...entry, check: { checkedAt: entry.check.checkedAt } } }]
      : [];
  });
}

function rewrite(book: Book, { about, aboutSheet }: Sheets, sheets: Listed[]): Request[] {
  const isKept = (title: string) =>
    about.newerCells.length > 0 || sheets.some(({ entry }) => entry.boxes?.sheet === title);
  const oldBoxes = book.sheets.flatMap(({ sheetId, title }) =>
    isBoxesTitle(title) && !isKept(title) ? deleteSheet(sheetId) : [],
  );
  if (sheets.length === 0 && about.newerCells.length === 0)
    return [...oldBoxes, ...(aboutSheet ? [deleteSheet(aboutSheet.sheet.sheetId)] : [])];
  checkAboutRoom(
    sheets.flatMap(({ entry }) =>
      [...entry.publication.tags, ...(entry.groupSlots ?? [])].map(({ length }) => length),
    ),
  );
  const sheetId = aboutSheet?.sheet.sheetId ?? randomNumber();
  const [title] = distinctNames([...book.sheets.map((sheet) => sheet.title), ABOUT_TITLE], (name) =>
    name.toLowerCase(),
  ).slice(-1);
  const gridProperties = { rowCount: 1, columnCount: ABOUT_COLUMNS };
  return [
    ...oldBoxes,
    ...(aboutSheet ? [] : [{ addSheet: { properties: { sheetId, title, gridProperties } } }]),
    ...writeAbout(sheetId, book.timeZone, sheets, about.newerCells),
    ...setMetadata(onSheet(sheetId), ABOUT_KEY, String(RECORDS_VERSION)),
  ];
}

export interface AboutPublish {
  portable: boolean;
  publicKey: string;
  every?: Interval;
  dueAt?: number;
  statement?: Statement;
  /** Each with the id that it has once it is committed. */
  sheets: {
    sheetId: number;
    name: string;
    headers: string[];
    tags: string[];
    boxes?: Boxes;
    plain?: Publication['plain'];
  }[];
  /** The ids of sheets that the same batch deletes. */
  removed?: number[];
}

/**
 * Replaces the entries of the published sheets, or removes them when the publish is not portable.
 * It reads the clone now, under the job's lease, so that it keeps what others published while the job was planned.
 */
export function aboutAfterPublish(book: Book, names: MetadataNames, publish: AboutPublish): Request[] {
  const { portable, publicKey, every, dueAt, statement, sheets, removed = [] } = publish;
  const read = readSheets(book, names);
  const gone = [...removed, ...sheets.map(({ sheetId }) => sheetId)];
  const others = read.layouts.filter(({ sheet }) => !gone.includes(sheet.sheetId));
  const now = Date.now();
  const added = (portable ? sheets : []).map(({ sheetId, name, headers, tags, boxes, plain }) => ({
    title: name,
    entry: newEntry(
      hex.encode(random(6)),
      {
        name,
        sheetId,
        headers,
        locale: book.locale,
        publishedAt: now,
        publicKey,
        tags,
        statement: statement && statementFor(statement, headers),
        plain,
      },
      { checkedAt: now, every, dueAt },
      boxes,
    ),
  }));
  return rewrite(book, read, [...entriesOf(read, others), ...added]);
}

/**
 * Updates the About sheet for sheets that are being rewritten. Their encrypted columns are recorded as revealed, except
 * those for which `stays` is true.
 */
export function aboutAfterRevealing(
  book: Book,
  names: MetadataNames,
  sheetIds: number[],
  stays: (columnId: string) => boolean,
): Request[] {
  const read = readSheets(book, names);
  const rewritten = read.layouts.filter(({ sheet }) => sheetIds.includes(sheet.sheetId));
  const before = entriesOf(read, read.layouts);
  const after = before.map((listed) => {
    const { entry } = listed;
    const isTouched = homeOf(entry, rewritten) ?? rewritten.find((layout) => layout.entry === entry);
    const gone = entry.tags
      .map(({ id }) => id)
      .filter((id) => isTouched && !stays(id) && !entry.revealed.includes(id));
    return gone.length > 0
      ? { ...listed, entry: { ...entry, revealed: [...entry.revealed, ...gone] } }
      : listed;
  });
  return after.some((listed, index) => listed !== before[index]) ? rewrite(book, read, after) : [];
}

export const aboutAfterRewrite = (
  book: Book,
  names: MetadataNames,
  sheetId: number,
  idsKept: string[],
): Request[] =>
  mayHaveAbout(book) ? aboutAfterRevealing(book, names, [sheetId], (id) => idsKept.includes(id)) : [];

/** Records the schedule of some sheets and, with `checkedAt`, when they were last up to date. It needs no lease. */
export function recordCheck(
  book: Book,
  names: MetadataNames,
  sheetNames: string[],
  { every, dueAt, checkedAt }: { every?: Interval; dueAt?: number; checkedAt?: number },
): Request[] {
  if (!mayHaveAbout(book)) return [];
  const sheets = sheetNames.flatMap((name) => sheetNamed(book, name) ?? []);
  const { about, aboutSheet, layouts } = readSheets(book, names, sheets);
  if (!aboutSheet) return [];
  const rows = aboutSheet.head.rows.map((cells) => cells.map(({ value }) => value));
  return about.entries
    .filter((entry) => homeOf(entry, layouts))
    .flatMap((entry) => {
      const check = { checkedAt: checkedAt ?? entry.check.checkedAt, every, dueAt };
      return writeCheck(aboutSheet.sheet.sheetId, book.timeZone, rows, entry, { ...entry, check });
    });
}
