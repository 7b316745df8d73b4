// Looks over the sheets of a clone that the publish does not write, for what must not stay readable there.
import { indexesOf } from '../../../shared/a1.ts';
import type { Value } from '../../../shared/cells.ts';
import { at, throwProblems } from '../../../shared/failure.ts';
import { mayBeAbout } from '../../../shared/format/about.ts';
import { MARKER_KEY } from '../../../shared/plan/table.ts';
import { headerIn } from '../../../shared/reveal/head.ts';
import { readersNote } from '../../clone/encrypted-look.ts';
import { isOurs, revisionOf } from '../../clone/metadata.ts';
import { writtenEntryIn, headerId } from '../../clone/written-columns.ts';
import { readHeads, sheetNamed, valueOf, type Book, type Sheet, type SizedHead } from '../../google/book.ts';
import { deleteSheet, first } from '../../google/requests.ts';
import type { Request } from '../../google/sheets.ts';
import { filterWithout } from '../../jobs/filters.ts';
import { obstacles } from '../../jobs/obstacles.ts';
import { REVEALED_KEY } from '../../jobs/replace.ts';
import { lastingSheets } from '../../jobs/staging.ts';
import type { WrittenRows } from '../../memory/ledger.ts';
import { clearRowsOf, copyFinder, type Copy } from './copies.ts';
import type { Secret } from './evidence.ts';
import { locate } from './follow-rows.ts';
import { annotationAt, readAnnotations } from './annotations.ts';
import type { OldColumn } from './old-columns.ts';
import { isCiphertext, publishedColumns, readColumns } from './published-cells.ts';
import { clearQuotations } from './quotations.ts';
import { preload, readersCells, typedIn, workIn } from './readers-cells.ts';
import { NAMING_COLUMNS, type SetAside } from './set-aside.ts';
import { allTyped, byRecord, retypedHeaders } from './typed-over.ts';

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
        ? ({ as: 'revealed', header: headerId(headerIn(head, index)) } as const)
        : undefined;
      return { index, header: headerIn(head, index), written: writtenEntryIn(metadata) ?? revealed };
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

/**
 * What people typed over a sheet's written cells, going by the record of the sheet that it is, or was revealed from.
 */
function typedOverIn(sheet: Sheet, written: OldColumn[], values: Value[][], records: WrittenRows[]) {
  const published = publishedColumns(written, values);
  const shared = ({ columns }: WrittenRows) =>
    published.filter((column) => columns.some(({ header }) => header === column.header)).length;
  const candidates = records
    .filter((last) => (isOurs(sheet) ? last.revision === revisionOf(sheet) : true) && shared(last) > 0)
    .map((last) => {
      // A reveal takes readers' own columns along.
      const known = published.filter((column) => last.columns.some(({ header }) => header === column.header));
      return byRecord(last, known, locate(last, known, published[0]?.cells.length ?? 0)).concat(
        ...published.filter((column) => !known.includes(column)).map((column) => allTyped(column)),
      );
    });
  return candidates.sort((a, b) => a.length - b.length)[0] ?? [];
}

/**
 * What people added to these sheets is kept. Where no `cs-written` entries tell which that is, all that can be read is.
 */
export function removeSheets(
  book: Book,
  sheets: Sheet[],
  setAside: SetAside,
  records: () => WrittenRows[],
  published: Value[][][],
): Request[] {
  refuseLocked(book, sheets);
  let staying: Set<Value> | undefined;
  for (const { sheet, columns } of columnsOf(book, sheets)) {
    const written = columns.filter((column) => column.written);
    const own = readersCells(
      book,
      sheet,
      columns.filter((column) => !column.written),
    );
    const values = readColumns(
      book,
      sheet,
      written.map(({ index }) => index),
    );
    const readable = written.filter((column) => column.written?.as !== 'encrypted').slice(0, NAMING_COLUMNS);
    const named = { sheet, naming: readable.map(({ index }) => values[index] ?? []) };
    for (const column of own) {
      setAside.add(named, 0, column, { note: readersNote(column.top.note) }, 'sheet');
      for (const [row, { data }] of workIn(column))
        if (!isCiphertext(typedIn(data))) setAside.add(named, row, column, data, 'sheet');
    }
    for (const annotated of readAnnotations(book, sheet, written)) {
      setAside.add(named, 0, annotated.old, { note: annotated.headerNote }, 'sheet');
      for (const row of annotated.cells.keys())
        setAside.add(named, row, annotated.old, annotationAt(annotated, row), 'sheet');
    }
    const typedOver = written.length > 0 ? typedOverIn(sheet, written, values, records()) : [];
    for (const { old, row, cell, why } of [...retypedHeaders(written), ...typedOver])
      if (why === 'typedOver' || !(staying ??= new Set(published.flat(2))).has(typedIn(cell)))
        setAside.add(named, row, old, cell, why === 'typedOver' ? why : 'sheet');
  }
  return sheets.map(({ sheetId }) => deleteSheet(sheetId));
}

/** Readers' copies of withdrawn columns in these sheets. A sheet that is some setup's master is left alone. */
export function copiesOn(
  book: Book,
  sheets: Sheet[],
  { withdrawn, isPublic }: { withdrawn: (sheet?: Sheet) => Secret[]; isPublic: (cell: number) => boolean },
  duplicates: number[] = [],
): { sheet: Sheet; copies: Copy[] }[] {
  const grids = sheets.filter((sheet) => sheet.isGrid && !mayBeAbout(sheet));
  if (grids.length === 0 || withdrawn().length === 0) return [];
  return columnsOf(book, grids).flatMap(({ sheet, head, columns }) => {
    if (!isOurs(sheet) && head.columns.some(({ metadata }) => valueOf(metadata, MARKER_KEY))) return [];
    // A published sheet's own columns are for its own publish to decide about.
    const hasEntries = columns.some(({ written }) => written);
    const isPublished = isOurs(sheet) && !duplicates.includes(sheet.sheetId);
    const own = isPublished ? columns.filter(({ written }) => hasEntries && !written) : columns;
    const copies = copyFinder(withdrawn(sheet), isPublic)(readersCells(book, sheet, own), isPublished);
    return copies.length > 0 ? { sheet, copies } : [];
  });
}

/** Empties the copies, and keeps them for the owner. Rules and filters over a whole one may quote it, and go too. */
export function clearCopies(book: Book, found: ReturnType<typeof copiesOn>, setAside: SetAside): Request[] {
  return found.flatMap(({ sheet, copies }) => {
    refuseLocked(book, [sheet]);
    const withdrawn = copies.flatMap(({ column, isWhole }) => (isWhole ? column.index : []));
    const clearing = clearQuotations(sheet, { withdrawn, encrypted: [] });
    if (clearing.count > 0) setAside.tellOfClearing(sheet);
    const cells = copies.map((copy): [number, number[]] => {
      // A whole copy may have been pasted without its header, so the first row goes too.
      setAside.addCopy({ sheet, naming: [] }, copy.isWhole ? { ...copy, rows: [0] } : copy);
      return [copy.column.index, copy.isWhole ? indexesOf(first(sheet.rowCount)) : copy.rows];
    });
    const filter = withdrawn.length > 0 ? filterWithout(sheet, withdrawn) : [];
    return [...filter, ...clearing.requests, ...clearRowsOf(sheet.sheetId, cells)];
  });
}
