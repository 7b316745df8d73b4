// Reads what it takes to find a clone's encrypted columns: the first rows of its sheets, and its About sheet.
import { at } from '../../shared/failure.ts';
import {
  isAbout,
  mayBeAbout,
  NO_ABOUT,
  originalAmong,
  parseAbout,
  type About,
} from '../../shared/format/about.ts';
import type { MetadataNames } from '../../shared/format/metadata.ts';
import type { Head } from '../../shared/plan/head.ts';
import { fold } from '../../shared/plan/names.ts';
import { CLONE_HEAD_ROWS } from '../../shared/reveal/head.ts';
import { layoutOf, type Layout as LayoutOf } from '../../shared/reveal/layout.ts';
import { readHeads, sheetNamed, type Book, type Sheet } from '../google/book.ts';
import { first } from '../google/requests.ts';
import { lastingSheets } from '../jobs/staging.ts';
import { writtenEntryIn } from './written-columns.ts';

/** More rows than an About sheet can need. It limits the read of a large sheet that merely has the same name. */
const MOST_ABOUT_ROWS = 2_000;

export type Layout = LayoutOf<Sheet>;

export interface Sheets {
  layouts: Layout[];
  about: About;
  aboutSheet?: { sheet: Sheet; head: Head };
}

const rowsToRead = (sheet: Sheet) => (mayBeAbout(sheet) ? MOST_ABOUT_ROWS : CLONE_HEAD_ROWS);

function readAll(book: Book, sheets: Sheet[], rows = rowsToRead): Map<Sheet, Head> {
  const heads = readHeads(
    book,
    sheets.map((sheet) => ({ sheet, rows: first(rows(sheet)) })),
  );
  return new Map(sheets.map((sheet, index) => [sheet, at(heads, index)]));
}

function findAbout(book: Book, heads: Map<Sheet, Head>): Sheets['aboutSheet'] {
  const firstColumn = (sheet: Sheet) => heads.get(sheet)?.rows.map((row) => row[0]?.value ?? '') ?? [];
  const sheet = originalAmong([...heads.keys()].filter((one) => isAbout(one, firstColumn(one))));
  if (!sheet) return undefined;
  const isWhole = sheet.rowCount <= CLONE_HEAD_ROWS || mayBeAbout(sheet);
  const head = (isWhole ? heads : readAll(book, [sheet], () => MOST_ABOUT_ROWS)).get(sheet);
  return head && { sheet, head };
}

/**
 * Reads the layouts of some sheets, by default all, and the About sheet. It takes one call, or two if that sheet has
 * lost both its name and its metadata.
 */
export function readSheets(book: Book, names: MetadataNames, sheets: Sheet[] = lastingSheets(book)): Sheets {
  const grids = sheets.filter(({ isGrid }) => isGrid);
  const likelyAbout = book.sheets.filter((sheet) => sheet.isGrid && mayBeAbout(sheet));
  const heads = readAll(book, [...new Set([...grids, ...likelyAbout])]);
  const aboutSheet = findAbout(book, heads);
  const about = aboutSheet ? parseAbout(aboutSheet.head.rows.flat().map(({ value }) => value)) : NO_ABOUT;
  for (const { boxes } of about.entries) if (boxes && sheetNamed(book, boxes.sheet)) boxes.file = book.id;
  const layouts = grids.flatMap((sheet) => {
    const head = heads.get(sheet);
    return head
      ? layoutOf({ ...book, about }, sheet, { ...head, rows: head.rows.slice(0, CLONE_HEAD_ROWS) }, names)
      : [];
  });
  const lacksTags = layouts.some(({ encryptedColumns }) => encryptedColumns.some(({ stored }) => !stored));
  const others = lastingSheets(book).filter((sheet) => sheet.isGrid && !heads.has(sheet));
  if (aboutSheet || !lacksTags || others.length === 0) return { layouts, about, aboutSheet };
  // The tags may be in a renamed About sheet among those that were not asked for.
  const all = readSheets(book, names, [...grids, ...others]);
  return { ...all, layouts: all.layouts.slice(0, grids.length) };
}

export const readLayouts = (book: Book, names: MetadataNames, sheets?: Sheet[]): Layout[] =>
  readSheets(book, names, sheets).layouts;

/**
 * The columns that were published in clear. If the sheet has `cs-written` entries, columns without one are readers' own
 * and are left out.
 */
export function plainNames({ names, encryptedColumns, head }: Layout): string[] {
  const isWritten = head.columns.map(({ metadata }) => writtenEntryIn(metadata) !== undefined);
  return names.filter(
    (_, index) =>
      (isWritten[index] || !isWritten.includes(true)) &&
      !encryptedColumns.some((column) => column.index === index),
  );
}

export const encryptedHeaders = (layouts: Layout[]): string[] =>
  layouts.flatMap(({ encryptedColumns }) => encryptedColumns.map(({ publishedAs }) => fold(publishedAs)));
