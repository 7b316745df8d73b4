import type { Span } from '../../../shared/a1.ts';
import { isBlank, type Value } from '../../../shared/cells.ts';
import { at, collecting, Failure, problemOf, type Problem } from '../../../shared/failure.ts';
import type { Body } from '../../../shared/plan/body.ts';
import { isTimed } from '../../../shared/plan/conditions.ts';
import { findByName } from '../../../shared/plan/names.ts';
import type { MasterSheet } from '../../../shared/plan/source.ts';
import { findTable, rowsUnder, type Table } from '../../../shared/plan/table.ts';
import { beingUpdated } from '../../../shared/reveal/layout.ts';
import type { SheetChoice } from '../../../shared/settings.ts';
import { counted, listedNames, placeOf, quoted } from '../../../shared/wording.ts';
import { readHeads, type Book, type Sheet, type SizedHead } from '../../google/book.ts';
import { Zone } from '../../google/zone.ts';
import { detailsFor } from '../../jobs/details.ts';
import { awaitsRows, showsNotice } from '../../jobs/pending.ts';
import { readInPages } from './pages.ts';

export const HEAD_ROWS = 50;
export const HEAD_DETAILS = detailsFor({ links: true, checkboxes: true, hiddenRows: true });
const SEARCH_CELLS = 200_000;
/**
 * A sheet's first rows are read with formats, formulas and links. They are as many as a new sheet has, so that one read
 * is all that a small master needs, or fewer if the grids of a master's chosen sheets have more than `TOP_CELLS` in them.
 */
const TOP_ROWS = 1_000;
const TOP_CELLS = 120_000;
/** The width of a new sheet. */
const USUAL_COLUMNS = 26;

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
      `The sheet ${quoted(choice.name)} that was chosen in ${quoted(book.title)} has been deleted, and another has its name. Under Data, remove it and add the new one.`,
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

/** The first rows of a chosen sheet, from its header row if that is given. `columns` is the width of all that are read together. */
function topOf({ headerRow = 1 }: SheetChoice, columns = USUAL_COLUMNS): Span {
  const rows = Math.max(HEAD_ROWS, Math.min(TOP_ROWS, Math.floor(TOP_CELLS / columns)));
  return { start: headerRow - 1, end: headerRow - 1 + rows };
}

export const blindTopOf = (choice: SheetChoice, sheets: number): Span =>
  topOf(choice, sheets * USUAL_COLUMNS);

/** The rows in which the header is looked for, and from which the sidebar takes its samples. */
function headOf(top: SizedHead): SizedHead {
  const rows = top.rows.slice(0, HEAD_ROWS);
  while (rows[rows.length - 1]?.length === 0) rows.pop();
  return { ...top, rows, merges: top.merges.filter((merge) => merge.rows.start < top.start + HEAD_ROWS) };
}

/** The body as far as the first rows have it. They end at the row `end`. */
function bodyOf(top: SizedHead, { header }: Table, end: number): Body {
  const body: Body = {
    height: 0,
    values: [],
    cells: rowsUnder(top, header),
    top: Math.max(0, end - header.end),
    hidden: top.hidden?.slice(header.end - top.start) ?? [],
  };
  top.rows.slice(header.end - top.start).forEach((cells, row) =>
    cells.forEach(({ value }, column) => {
      if (value === '') return;
      const values = (body.values[column] ??= []);
      while (values.length < row) values.push('');
      body.height = values.push(value);
    }),
  );
  return body;
}

/** Looks further down a sheet whose first rows are empty. */
function lowerTop(book: Book, sheet: Sheet, height: number): SizedHead | undefined {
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
  readInPages(book, [area], SEARCH_CELLS, look, { isDone: () => top !== undefined });
  return top === undefined
    ? undefined
    : readHeads(book, [{ sheet, rows: { start: top, end: top + height } }], HEAD_DETAILS)[0];
}

/** Finds the tables of chosen sheets of one master. What cannot be found is added to `problems`. */
export function readMaster(
  book: Book,
  choices: SheetChoice[],
  problems: Problem[],
  {
    reviewedTitle = book.title,
    rowsOf = undefined as ((choice: SheetChoice) => Span) | undefined,
    read = (wanted: { sheet: Sheet; rows: Span }[]): SizedHead[] => readHeads(book, wanted, HEAD_DETAILS),
  } = {},
): ReadSheet[] {
  const located = choices.flatMap(
    (choice) => collecting(problems, () => ({ choice, sheet: findSheet(book, choice) })) ?? [],
  );
  const width = located.reduce((sum, { sheet }) => sum + sheet.columnCount, 0);
  const wanted = located.map(({ choice, sheet }) => ({
    sheet,
    rows: rowsOf?.(choice) ?? topOf(choice, width),
  }));
  const tops = read(wanted);
  return located.flatMap(({ choice, sheet }, index): ReadSheet[] => {
    const [first, { rows }] = [at(tops, index), at(wanted, index)];
    const isBelow = choice.headerRow === undefined && headOf(first).rows.every((row) => row.every(isBlank));
    const top = (isBelow && lowerTop(book, sheet, rows.end - rows.start)) || first;
    const head = headOf(top);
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
      today: choice.where?.some(isTimed)
        ? Math.floor(new Zone(book.timeZone).toSerial(new Date()))
        : undefined,
      sheetId,
      title,
      place,
      reviewedPlace,
    };
    const found = { ...names, choice, given: choice, book, sheet, head };
    if (table) return [{ ...found, table, body: bodyOf(top, table, top.start + rows.end - rows.start) }];
    if (choice.stack)
      return [
        {
          ...found,
          table: { header: { start: head.start, end: head.start + 1 }, above: [], columns: [] },
          body: { height: 0, values: [], cells: [], top: 0, hidden: [] },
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
