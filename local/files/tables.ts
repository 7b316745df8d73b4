// Finds the headers of a CSV file, only so that its rows can be checked against them. No row is moved or dropped.
import { readDate } from './parse.ts';
import type { Records } from './records.ts';

/** A header's row, and the row after the last one under it. */
export interface Table {
  header: number;
  end: number;
}

/** How many rows under a possible header are looked at. */
const SAMPLE_ROWS = 20;
/** The most rows that can pass for notes above a table. */
const NOTE_ROWS = 30;
const FIGURE = /^[-−+(]?(?:\p{Sc} ?)?-?\d[\d\s.,:/'’-]*(?:%|\p{Sc})?\)?$/u;
const YEAR = /^(19|20)\d\d$/;

/** Whether a field is written like a number, a date or a time, in any locale. */
export const isFigure = (text: string): boolean => FIGURE.test(text);

const filled = (fields: string[]) => fields.filter((text) => text !== '');
const isMost = <T>(items: T[], holds: (item: T) => boolean) => items.filter(holds).length * 2 > items.length;

/**
 * A header has only words, or words and then dates or consecutive numbers. So `Name,2024,2025` and `Name,1,2,3` can be
 * headers, and `2,Bo,62000` cannot.
 */
function canBeHeader(fields: string[]): boolean {
  const figures = fields.filter(isFigure);
  if (figures.length === 0) return true;
  if (isFigure(fields[0] ?? '')) return false;
  const isPeriod = (text: string) =>
    YEAR.test(text) ||
    [text, `${text}-01`].some((date) => readDate(date, 'day first') ?? readDate(date, 'month first'));
  const counts = figures.length > 1 && figures.every((text, at) => Number(text) === Number(figures[0]) + at);
  return counts || figures.every(isPeriod);
}

/** The next rows that have values, up to a blank line that follows one of them. */
function rowsUnder(records: Records, row: number): number[] {
  const rows: number[] = [];
  for (let next = row + 1; next <= row + SAMPLE_ROWS; next++) {
    if (records.reach(next) > 0) rows.push(next);
    else if (rows.length > 0) break;
  }
  return rows;
}

/** Whether a row has only words, and one of them stands over a column of figures, as Pay does over 52000. */
export function headsFigures(records: Records, row: number): boolean {
  const fields = records.row(row);
  if (fields.some(isFigure)) return false;
  const under = rowsUnder(records, row);
  return fields.some(
    (text, column) => text !== '' && isMost(filled(under.map((at) => records.field(at, column))), isFigure),
  );
}

/**
 * Whether a row seems to have a separator inside a value, as in `2,Wu, Bo,62000`. People type a space after a comma,
 * but a program puts one after every separator or after none.
 */
export function hasTypedSeparator(records: Records, row: number): boolean {
  const bare = records.written(row).replace(/"[^"]*"/g, '_');
  const parts = bare.trimEnd().split(records.separator).slice(1);
  const isSpaced = (part: string) => part.startsWith(' ');
  return parts.some(isSpaced) && filled(parts).some((part) => !isSpaced(part));
}

/** Whether a row that is wider than the header above it is the real header, or that of another table. */
function isWiderHeader(records: Records, row: number, above: number, rowsBetween: number): boolean {
  const fields = records.row(row);
  const under = rowsUnder(records, row);
  const isWide = (at: number) => records.count(at) > records.count(above);
  // A row with one value is taken for a title. But it may be the header of a one-column list, and if the rows both
  // above and below this one are that narrow, this is just a row with a separator too many.
  if (filled(records.row(above)).length === 1)
    return rowsBetween === 0 || under.length === 0 || under.some(isWide);
  if (!canBeHeader(fields)) return false;
  const followsGap = records.reach(row - 1) <= 1;
  // The row above is a title if a blank line follows it or it has a figure that no header would. A row that starts with
  // a blank, such as `,,Base,Bonus`, is the lower row of a two-row header.
  const isMarked = followsGap || !canBeHeader(records.row(above)) || fields[0] === '';
  if (rowsBetween === 0 && isMarked) return under.length === 0 || under.some(isWide);
  if (!isMost(under, isWide)) return false;
  if (followsGap || headsFigures(records, row)) return true;
  return under.length > rowsBetween && !hasTypedSeparator(records, row);
}

/** Whether a row is a header though it is no wider than the one above: it follows a title or a blank line. */
function isNarrowerHeader(records: Records, row: number, above: number, rowsBetween: number): boolean {
  if (rowsBetween > 0 && records.reach(row - 1) > 1) return false;
  const values = filled(records.row(row)).length;
  if (values < 2) return false;
  if (filled(records.row(above)).length === 1) return true;
  const isUnderTitle = rowsBetween === 0 && values === records.count(row) && values < records.reach(above);
  if (!(isUnderTitle || records.reach(row - 1) === 0) || !headsFigures(records, row)) return false;
  return !isMost(rowsUnder(records, row), (at) => records.count(at) !== records.count(row));
}

/**
 * Whether a table is only notes at the top of the file, such as `Account,123` and `Period,May,June`. They have no
 * header, so their rows are not checked.
 */
function isNotes(records: Records, { header, end }: Table): boolean {
  if (end > NOTE_ROWS || end === records.height) return false;
  return records.reach(header) <= 2 || !headsFigures(records, header);
}

/** The tables of a file, without the titles and notes above the first. */
export function findTables(records: Records): Table[] {
  const tables: Table[] = [];
  let rowsBetween = 0;
  for (let row = 0; row < records.height; row++) {
    if (records.reach(row) === 0) continue;
    const last = tables.at(-1);
    const isHeader =
      !last ||
      (records.reach(row) > records.count(last.header)
        ? isWiderHeader(records, row, last.header, rowsBetween)
        : isNarrowerHeader(records, row, last.header, rowsBetween));
    rowsBetween = isHeader ? 0 : rowsBetween + 1;
    if (!isHeader) continue;
    if (last) last.end = row;
    tables.push({ header: row, end: records.height });
  }
  return tables.slice(tables.findIndex((table) => !isNotes(records, table)));
}
