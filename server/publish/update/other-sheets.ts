// Looks over the sheets of a clone that the publish does not write, for what must not stay readable there.
import { indexesOf } from '../../../shared/a1.ts';
import { at, throwProblems } from '../../../shared/failure.ts';
import { mayBeAbout } from '../../../shared/format/about.ts';
import { MARKER_KEY } from '../../../shared/plan/table.ts';
import { headerIn } from '../../../shared/reveal/head.ts';
import { isOurs } from '../../clone/metadata.ts';
import { badgeIn } from '../../clone/written-columns.ts';
import { readHeads, sheetNamed, valueOf, type Book, type Sheet, type SizedHead } from '../../google/book.ts';
import { clearEntries, clearListsAndLinks, deleteSheet, first, single } from '../../google/requests.ts';
import type { Request } from '../../google/sheets.ts';
import { obstacles } from '../../jobs/obstacles.ts';
import { REVEALED_KEY } from '../../jobs/replace.ts';
import { lastingSheets } from '../../jobs/staging.ts';
import { copyFinder, type Secret } from './copies.ts';
import { markAt, readMarks } from './marks.ts';
import type { OldColumn } from './old-columns.ts';
import { isSealed, readValues } from './published-cells.ts';
import { preload, readersCells, typed, typedIn, workIn } from './readers-cells.ts';
import { NAMING_COLUMNS, type SetAside } from './set-aside.ts';

/** Format version 2 listed readers' entries in the clone itself, on a sheet with this metadata. */
const ASIDE_KEY = 'columnseal-set-aside';
const REVEALED_TITLE = /^(.*) \(revealed\)(?: \(\d+\))?$/;

/** The sheets that no publish leaves in a clone: those that a reveal made, and an old list of entries. */
export const strayed = (book: Book): Sheet[] =>
  lastingSheets(book).filter((sheet) => {
    const source = sheetNamed(book, REVEALED_TITLE.exec(sheet.title)?.[1] ?? '');
    const isMarked = [REVEALED_KEY, ASIDE_KEY].some((key) => valueOf(sheet.metadata, key));
    return sheet.isGrid && !isOurs(sheet) && (isMarked || (source !== undefined && isOurs(source)));
  });

function columnsOf(book: Book, sheets: Sheet[]): { sheet: Sheet; head: SizedHead; columns: OldColumn[] }[] {
  const heads = readHeads(
    book,
    sheets.map((sheet) => ({ sheet, rows: first(1) })),
  );
  preload(book, sheets);
  return sheets.map((sheet, position) => {
    const head = at(heads, position);
    const columns = indexesOf(first(sheet.columnCount)).map((index): OldColumn => {
      const metadata = head.columns[index]?.metadata ?? [];
      const revealed = valueOf(metadata, REVEALED_KEY)
        ? ({ as: 'revealed', header: '' } as const)
        : undefined;
      return { index, header: headerIn(head, index), written: badgeIn(metadata) ?? revealed };
    });
    return { sheet, head, columns };
  });
}

const refuseLocked = (book: Book, sheets: Sheet[]) =>
  throwProblems(
    obstacles(
      book,
      sheets.map((sheet) => ({ ...sheet, tables: [] })),
    ),
    'Nothing was published.',
  );

/** What people added to these sheets is kept. Where no badges tell which that is, all that can be read is. */
export function removeSheets(book: Book, sheets: Sheet[], setAside: SetAside): Request[] {
  refuseLocked(book, sheets);
  for (const { sheet, columns } of columnsOf(book, sheets)) {
    const written = columns.filter((column) => column.written);
    const own = readersCells(
      book,
      sheet,
      columns.filter((column) => !column.written),
    );
    const readable = written.filter((column) => column.written?.as !== 'encrypted').slice(0, NAMING_COLUMNS);
    const indexes = readable.map(({ index }) => index);
    const named = { sheet, naming: readValues(book, sheet, indexes).filter(Boolean) };
    for (const column of own)
      for (const [row, { data }] of workIn(column))
        if (!isSealed(typedIn(data))) setAside.add(named, row, column, data, 'sheet');
    for (const marked of readMarks(book, sheet, written))
      for (const row of marked.cells.keys())
        setAside.add(named, row, marked.old, markAt(marked, row), 'sheet');
  }
  return sheets.map(({ sheetId }) => deleteSheet(sheetId));
}

/** Empties the copies of columns that have been withdrawn. A sheet that is some setup's master is left alone. */
export function clearCopies(
  book: Book,
  sheets: Sheet[],
  { withdrawn, isPublic }: { withdrawn: () => Secret[]; isPublic: (cell: number) => boolean },
  setAside: SetAside,
  duplicates: number[] = [],
): Request[] {
  const grids = sheets.filter((sheet) => sheet.isGrid && !mayBeAbout(sheet));
  const secrets = grids.length > 0 ? withdrawn() : [];
  if (secrets.length === 0) return [];
  const isCopy = copyFinder(secrets, isPublic);
  return columnsOf(book, grids).flatMap(({ sheet, head, columns }) => {
    if (!isOurs(sheet) && head.columns.some(({ metadata }) => valueOf(metadata, MARKER_KEY))) return [];
    // A published sheet's own columns are for its own publish to decide about.
    const hasBadges = columns.some(({ written }) => written);
    const own =
      isOurs(sheet) && !duplicates.includes(sheet.sheetId)
        ? columns.filter(({ written }) => hasBadges && !written)
        : columns;
    const copies = readersCells(book, sheet, own).filter((column) => isCopy(column));
    if (copies.length > 0) refuseLocked(book, [sheet]);
    return copies.flatMap((column) => {
      const named = { sheet, naming: [] };
      // The copy may have been pasted without its header, so the first row goes too.
      if (column.header !== '') setAside.add(named, 0, column, typed(column.header), 'copy');
      for (const [row, { data }] of column.cells) setAside.add(named, row, column, data, 'copy');
      const area = { sheetId: sheet.sheetId, rows: first(sheet.rowCount), columns: single(column.index) };
      return [clearEntries(area), clearListsAndLinks(area)];
    });
  });
}
