import { indexesOf, rangeName, type Span } from '../../shared/a1.ts';
import { isBlank } from '../../shared/cells.ts';
import { at, collecting, Failure, type Problem } from '../../shared/failure.ts';
import { findByName } from '../../shared/plan/names.ts';
import type { MasterSheet } from '../../shared/plan/source.ts';
import { findTable, spanOf, type Head, type Table } from '../../shared/plan/table.ts';
import type { Settings, SheetChoice } from '../../shared/settings.ts';
import { counted, listedNames, placeOf, quoted } from '../../shared/wording.ts';
import { readBook, readHeads, type Book, type Sheet } from '../google/book.ts';
import { getColumns } from '../google/sheets.ts';

const HEAD_ROWS = 50;
const SEARCH_CELLS = 200_000;

export interface ReadSheet extends MasterSheet {
  book: Book;
  sheet: Sheet;
  head: Head;
}

/** By id where the settings have one, so that a renamed sheet is followed. */
function findSheet(book: Book, choice: SheetChoice): Sheet {
  const sheet =
    book.sheets.find(({ sheetId }) => sheetId === choice.sheetId) ??
    findByName(book.sheets, choice.name, ({ title }) => title);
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
function lowerHead(book: Book, sheet: Sheet): Head | undefined {
  const step = Math.max(HEAD_ROWS, Math.floor(SEARCH_CELLS / sheet.columnCount));
  for (let start = HEAD_ROWS; start < sheet.rowCount; start += step) {
    const [columns = []] = getColumns(book, [
      rangeName(sheet.title, { start, end: Math.min(start + step, sheet.rowCount) }),
    ]);
    const tops = columns
      .map((values) => values.findIndex((value) => value !== ''))
      .filter((offset) => offset >= 0);
    if (tops.length > 0) return readHeads(book, [{ sheet, rows: headFrom(start + Math.min(...tops)) }])[0];
  }
  return undefined;
}

/** A column beside the table with no header may have its first value far down. One call looks for those in all sheets. */
function findFarColumns(book: Book, found: { sheet: Sheet; head: Head; table: Table }[]): number[][] {
  const margins = found.flatMap(({ sheet, head, table }, position) => {
    const { start, end } = spanOf(table);
    const rows = { start: head.start + HEAD_ROWS, end: sheet.rowCount };
    return [
      { start: 0, end: start },
      { start: end, end: sheet.columnCount },
    ]
      .filter((columns) => columns.end > columns.start && rows.end > rows.start)
      .map((columns) => ({ position, columns, range: rangeName(sheet.title, rows, columns) }));
  });
  const values =
    margins.length > 0
      ? getColumns(
          book,
          margins.map(({ range }) => range),
        )
      : [];
  return found.map((_, position) =>
    margins.flatMap((margin, index) =>
      margin.position === position
        ? indexesOf(margin.columns).filter((_, offset) =>
            values[index]?.[offset]?.some((value) => value !== ''),
          )
        : [],
    ),
  );
}

/** Finds the tables of chosen sheets of one master. What cannot be found is added to `problems`. */
export function readMaster(book: Book, choices: SheetChoice[], problems: Problem[]): ReadSheet[] {
  const located = choices.flatMap(
    (choice) => collecting(problems, () => ({ choice, sheet: findSheet(book, choice) })) ?? [],
  );
  const heads = readHeads(
    book,
    located.map(({ choice, sheet }) => ({ sheet, rows: headFrom((choice.headerRow ?? 1) - 1) })),
  );
  const found = located.flatMap(({ choice, sheet }, index) => {
    const top = at(heads, index);
    const head =
      choice.headerRow === undefined && top.rows.every((row) => row.every(isBlank))
        ? (lowerHead(book, sheet) ?? top)
        : top;
    const table = findTable(head, choice);
    const place = placeOf(book.title, sheet.title);
    if (table)
      return [{ masterId: book.id, sheetId: sheet.sheetId, place, choice, table, book, sheet, head }];
    const where = choice.headerRow === undefined ? '' : ` from row ${choice.headerRow}`;
    problems.push({
      code: 'sheet-empty',
      message: `${place} is empty${where}. Give it a header row, or leave it out.`,
    });
    return [];
  });
  const far = findFarColumns(book, found);
  return found.map((read, index) => ({
    ...read,
    table: findTable(read.head, read.choice, far[index]) ?? read.table,
  }));
}

/** Reads every master once, however often the settings name it, and gives the sheets in the settings' order. */
export function readMasters({ masters }: Settings, problems: Problem[]): ReadSheet[] {
  const read = [...new Set(masters.map(({ id }) => id))].flatMap((id) => {
    const entries = masters.filter((master) => master.id === id && master.sheets.length > 0);
    const choices = entries.flatMap(({ sheets }) => sheets);
    return choices.length === 0
      ? []
      : (collecting(problems, () => readMaster(readBook(at(entries, 0)), choices, problems)) ?? []);
  });
  return masters.flatMap(({ sheets }) =>
    sheets.flatMap((choice) => read.find((sheet) => sheet.choice === choice) ?? []),
  );
}
