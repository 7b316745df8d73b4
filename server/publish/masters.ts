import type { Span } from '../../shared/a1.ts';
import { isBlank, type Value } from '../../shared/cells.ts';
import { at, collecting, Failure, problemOf, type Problem } from '../../shared/failure.ts';
import { findByName, groupBy } from '../../shared/plan/names.ts';
import type { MasterSheet } from '../../shared/plan/source.ts';
import { findTable, spanOf } from '../../shared/plan/table.ts';
import { beingUpdated } from '../../shared/reveal/layout.ts';
import type { SheetChoice } from '../../shared/settings.ts';
import { counted, listedNames, placeOf, quoted } from '../../shared/wording.ts';
import { readHeads, type Book, type Sheet, type SizedHead } from '../google/book.ts';
import { detailsFor } from '../jobs/details.ts';
import { awaitsRows, showsNotice } from '../jobs/pending.ts';
import { readInPages } from './pages.ts';

export const HEAD_ROWS = 50;
export const HEAD_DETAILS = detailsFor({ links: true, checkboxes: true, hiddenRows: true });
const SEARCH_CELLS = 200_000;
/** The columns beside a table are mostly empty, and empty cells are not sent. */
const MARGIN_CELLS = 1_000_000;

export interface ReadSheet extends MasterSheet {
  book: Book;
  sheet: Sheet;
  head: SizedHead;
}

/**
 * Finds a chosen sheet by its id, and by its name only if the settings have no id. A new sheet with a deleted one's
 * name may hold other data, which the owner has not reviewed.
 */
export function findSheet(book: Book, choice: SheetChoice): Sheet {
  const namesake = findByName(book.sheets, choice.name, ({ title }) => title);
  const sheet =
    choice.sheetId === undefined ? namesake : book.sheets.find(({ sheetId }) => sheetId === choice.sheetId);
  if (!sheet && namesake) {
    throw new Failure(
      'sheet-missing',
      `The sheet ${quoted(choice.name)} that was chosen in ${quoted(book.title)} has been deleted, and another has its name. Untick it, then tick the new one and choose its columns. In a script, correct "sheetId".`,
    );
  }
  if (!sheet) {
    const present = listedNames(book.sheets.map(({ title }) => title));
    throw new Failure(
      'sheet-missing',
      `${quoted(book.title)} has no sheet ${quoted(choice.name)}. It has ${present}. Choose one of those, or remove it.`,
    );
  }
  const place = placeOf(book.title, sheet.title);
  if (!sheet.isGrid)
    throw new Failure(
      'sheet-empty',
      `${place} is a chart or a data connection, and has no cells. Choose the sheet that holds its data.`,
    );
  if ((choice.headerRow ?? 1) > sheet.rowCount) {
    throw new Failure(
      'bad-settings',
      `${place} has ${counted(sheet.rowCount, 'row')}, so row ${choice.headerRow} cannot be its header. Choose another header row.`,
    );
  }
  return sheet;
}

const headFrom = (start: number): Span => ({ start, end: start + HEAD_ROWS });

/** Looks further down a sheet whose first rows are empty. */
function lowerHead(book: Book, sheet: Sheet): SizedHead | undefined {
  let top: number | undefined;
  const area = {
    sheet,
    rows: { start: HEAD_ROWS, end: sheet.rowCount },
    columns: [{ start: 0, end: sheet.columnCount }],
  };
  const look = (_: number, rows: Span, columns: Value[][]) => {
    const offsets = columns
      .map((values) => values.findIndex((value) => value !== ''))
      .filter((offset) => offset >= 0);
    if (offsets.length > 0) top = rows.start + Math.min(...offsets);
  };
  readInPages(book, [area], SEARCH_CELLS, look, () => top !== undefined);
  return top === undefined ? undefined : readHeads(book, [{ sheet, rows: headFrom(top) }], HEAD_DETAILS)[0];
}

/** The columns to the left and right of a sheet's table. */
export function marginsOf({ sheet, table, isEmpty }: ReadSheet): Span[] {
  if (isEmpty) return [];
  const { start, end } = spanOf(table);
  return [
    { start: 0, end: start },
    { start: end, end: sheet.columnCount },
  ].filter((columns) => columns.end > columns.start);
}

/** For each sheet, the columns beside its table that have no header, and have values only below the first rows. */
export function findFarColumns(sheets: ReadSheet[]): number[][] {
  const far = new Map(sheets.map((read) => [read, new Set<number>()]));
  for (const group of groupBy(sheets, ({ book }) => [book.id]).values()) {
    const areas = group.map((read) => ({
      sheet: read.sheet,
      rows: { start: read.head.start + HEAD_ROWS, end: read.sheet.rowCount },
      columns: marginsOf(read),
    }));
    readInPages(at(group, 0).book, areas, MARGIN_CELLS, (position, _, columns) =>
      columns.forEach(
        (values, index) => values.some((value) => value !== '') && far.get(at(group, position))?.add(index),
      ),
    );
  }
  return [...far.values()].map((columns) => [...columns]);
}

export const withColumns = (read: ReadSheet, far: number[]): ReadSheet => ({
  ...read,
  table: findTable(read.head, read.choice, far) ?? read.table,
});

export const headOf = ({ headerRow = 1 }: SheetChoice): Span => headFrom(headerRow - 1);

/** Finds the tables of chosen sheets of one master. What cannot be found is added to `problems`. */
export function readMaster(
  book: Book,
  choices: SheetChoice[],
  problems: Problem[],
  {
    reviewedTitle = book.title,
    read = (wanted: { sheet: Sheet; rows: Span }[]): SizedHead[] => readHeads(book, wanted, HEAD_DETAILS),
  } = {},
): ReadSheet[] {
  const located = choices.flatMap(
    (choice) => collecting(problems, () => ({ choice, sheet: findSheet(book, choice) })) ?? [],
  );
  const heads = read(located.map(({ choice, sheet }) => ({ sheet, rows: headOf(choice) })));
  return located.flatMap(({ choice, sheet }, index): ReadSheet[] => {
    const top = at(heads, index);
    const head =
      choice.headerRow === undefined && top.rows.every((row) => row.every(isBlank))
        ? (lowerHead(book, sheet) ?? top)
        : top;
    const table = findTable(head, choice);
    const { sheetId, title } = sheet;
    const place = placeOf(book.title, title);
    // The notice is looked for only down to the header, so that a value which quotes it stops nothing.
    const headerRows = head.rows.slice(0, table ? table.header.end - head.start : 1);
    if (showsNotice(headerRows) || awaitsRows(book, sheet)) {
      problems.push(problemOf(beingUpdated(place)));
      return [];
    }
    const reviewedPlace = placeOf(
      choice.columns ? reviewedTitle : book.title,
      choice.sheetId === undefined ? title : choice.name,
    );
    const names = {
      masterId: book.id,
      masterTitle: book.title,
      locale: book.locale,
      sheetId,
      title,
      place,
      reviewedPlace,
    };
    const found = { ...names, choice, given: choice, book, sheet, head };
    if (table) return [{ ...found, table }];
    if (choice.stack)
      return [
        {
          ...found,
          table: { header: { start: head.start, end: head.start + 1 }, above: [], columns: [] },
          isEmpty: true,
        },
      ];
    const where = choice.headerRow === undefined ? '' : ` from row ${choice.headerRow}`;
    problems.push({
      code: 'sheet-empty',
      message: `${place} is empty${where}. Give it a header row, or leave it out.`,
    });
    return [];
  });
}
