// Finds the headers of a CSV file, only so that its rows can be checked against them. No row is moved or dropped.
import type { Records } from './records.ts';

/** How many rows under a possible header are looked at. */
const SAMPLE_ROWS = 20;
/** The most rows that can pass for notes above a table. */
const NOTE_ROWS = 30;
const FIGURE = /^[-−+(]?(?:\p{Sc} ?)?-?\d[\d\s.,:/'’-]*(?:%|\p{Sc})?\)?$/u;
/** A year, month or day, such as 2025, 2025-01 or 31.01.2025. */
const PERIOD = /^(\d\d?[-/.]){0,2}(19|20)\d\d([-/]\d\d){0,2}$/;

/** Whether a field is written like a number, a date or a time, in any locale. */
export const isFigure = (text: string): boolean => FIGURE.test(text);

/** Words, which periods or consecutive numbers may follow: `Name,2024,2025` and `Name,1,2,3`, but not `2,Bo,62000`. */
function canBeHeader(fields: string[]): boolean {
  const figures = fields.filter(isFigure);
  const counts = figures.length > 1 && figures.every((text, at) => Number(text) === Number(figures[0]) + at);
  return !isFigure(fields[0] ?? '') && (counts || figures.every((text) => PERIOD.test(text)));
}

/** The next rows that have values, up to a blank line that follows one of them. */
function rowsUnder(records: Records, row: number): number[] {
  const next = Array.from({ length: SAMPLE_ROWS }, (_, at) => row + 1 + at);
  const rows = next.filter((at) => records.reach(at) > 0);
  return rows.filter((at, index) => at - index === rows[0]);
}

/** Whether a word or period of a row stands over a column of other figures, as Pay does over 52000. */
function headsFigures(records: Records, row: number): boolean {
  const under = rowsUnder(records, row);
  return records.row(row).some((text, column) => {
    const values = under.flatMap((at) => records.row(at)[column] || []);
    const figures = values.filter((value) => isFigure(value) && !(isFigure(text) && PERIOD.test(value)));
    return text !== '' && figures.length * 2 > values.length;
  });
}

/**
 * A row takes over from the header above if it reads like a header, stands apart, and the rows under it side with it:
 * at least half of them are, like it, longer than that header, or shorter, or as long.
 */
function takesOver(records: Records, row: number, above: number): boolean {
  const isLone = (at: number) => records.row(at).filter(Boolean).length < 2;
  if (isLone(row)) return false;
  // A lone value is a title, unless it heads a list of one column, in which this row has a separator too many.
  if (isLone(above)) return records.count(row + 1) !== 1 || rowsUnder(records, row).some((at) => !isLone(at));
  const side = (at: number) => Math.sign(records.count(at) - records.count(above));
  const [followsGap, isWider] = [records.reach(row - 1) <= 1, records.reach(row) > records.count(above)];
  const fields = records.row(row);
  // Right under a title, which may be padded with separators, or as the lower row of a header: `,Base,Bonus`.
  const namesMore = fields[0] === '' || fields.length > records.reach(above);
  const isSecond = row === above + 1 && (side(row) < 0 || (namesMore && !fields.some(isFigure)));
  if (!(followsGap || isWider || isSecond) || !canBeHeader(fields)) return false;
  const under = rowsUnder(records, row);
  const siding = under.filter((at) => side(at) === side(row)).length;
  return siding > 0 && siding * 2 >= under.length && ((followsGap && isWider) || headsFigures(records, row));
}

/** The row of each table's header. Titles and notes above the first, such as `Account,123`, are no table. */
export function findHeaders(records: Records): number[] {
  const headers: number[] = [];
  for (let row = 0; row < records.height; row++) {
    const above = headers.at(-1);
    if (above === undefined ? records.reach(row) > 0 : takesOver(records, row, above)) headers.push(row);
  }
  const isTable = (row: number, at: number) =>
    (headers[at + 1] ?? Infinity) > NOTE_ROWS || (records.reach(row) > 2 && headsFigures(records, row));
  return headers.slice(headers.findIndex(isTable));
}
