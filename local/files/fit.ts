// Checks that each row of a CSV file lines up with its header. A separator too many or too few moves values into the
// next column, so that a salary could be published in clear under "Team".
import { counted } from '../../shared/wording.ts';
import type { Records } from './records.ts';
import { findHeaders, isFigure } from './tables.ts';

/** A column counts as all figures, or all words, if its values of the other kind are at most this share of them. */
const EXCEPTIONS = 0.01;
const WORDS_KEPT = 200;
const LINES_NAMED = 5;
const SEPARATOR_NAMES: Record<string, string> = { ',': 'comma', ';': 'semicolon', '\t': 'tab' };

/** How many figures and words a column has in the table's typical rows, and its first different words. */
type Tally = { figures: number; words: number; seen: Set<string> };

function talliesOf(records: Records, rows: number[]): Tally[] {
  const tallies: Tally[] = [];
  for (const row of rows)
    records.row(row).forEach((text, column) => {
      const tally = (tallies[column] ??= { figures: 0, words: 0, seen: new Set() });
      if (tally.seen.size < WORDS_KEPT && text !== '' && !isFigure(text)) tally.seen.add(text);
      if (text !== '') tally[isFigure(text) ? 'figures' : 'words'] += 1;
    });
  return tallies;
}

/** Whether a text is a figure in a column of words, or the reverse. `own` is 1 if its row is in the tally too. */
function isOutOfPlace(text: string, tally: Tally | undefined, own: number): boolean {
  if (text === '' || !tally) return false;
  const [like, unlike] = isFigure(text) ? [tally.figures, tally.words] : [tally.words, tally.figures];
  // Against a row of the tally, one other row that disagrees is not enough, since either could be the wrong one.
  return unlike > own && like <= own + unlike * EXCEPTIONS;
}

/**
 * Counts a row's values that are out of place, if moving them `shift` columns to the right would put them all in place.
 * Otherwise it gives 0.
 */
function shiftedValues(fields: string[], shift: number, tallies: Tally[], isTallied: boolean): number {
  const clashes = (text: string, column: number) => isOutOfPlace(text, tallies[column], Number(isTallied));
  const first = fields.findIndex(clashes);
  // An extra separator cannot have moved the row's first value.
  if (first < (shift < 0 ? 1 : 0)) return 0;
  const stays = (text: string, at: number) => Math.min(at, at + shift) >= first && clashes(text, at + shift);
  return fields.some(stays) ? 0 : fields.filter(clashes).length;
}

/** Whether a short row ends in a word of a later column: `2,Promote,Sales` under `Id,Name,Advice,Team`. */
function endsTooEarly(fields: string[], missing: number, tallies: Tally[]): boolean {
  const [own, later] = [tallies[fields.length - 1]?.seen, tallies[fields.length - 1 + missing]?.seen];
  // Columns such as Name and Manager share their words, so those show nothing.
  return Boolean(own && later?.has(fields.at(-1) ?? '') && ![...own].some((word) => later.has(word)));
}

/**
 * The first row that is longer than both the header and most rows, or whose values have shifted. Under
 * `Id,Name,Pay,Team`, the row `2,62000,Sales` has shifted, but `2,Bo` only lacks values at its end. A closing row such
 * as `Total,62000` may be either, and is added to `totals`.
 */
function findMisfit(records: Records, header: number, end: number, totals: number[]): number | undefined {
  const named = records.reach(header);
  const counts = new Map<number, number>();
  const rows = Array.from({ length: end - header }, (_, at) => header + at).filter(records.reach);
  for (const count of rows.map(records.count)) counts.set(count, (counts.get(count) ?? 0) + 1);
  const [usual = named] = [...counts].sort((a, b) => b[1] - a[1])[0] ?? [];
  const isRagged = [...counts.keys()].some((count) => count > 1 && count < named);
  const isTypical = (row: number) =>
    records.reach(row) <= named && [named, usual].includes(records.count(row));
  let tallies: Tally[] | undefined;
  return rows.slice(1).find((row) => {
    const [fields, count] = [records.row(row), records.count(row)];
    if (fields.length < 2) return false;
    if (fields.length > records.count(header) || count > Math.max(named, usual)) return true;
    if (!isRagged && fields.length <= named) return false;
    tallies ??= talliesOf(records, rows.slice(1).filter(isTypical));
    const shifted = (shift: number) => shiftedValues(fields, shift, tallies ?? [], isTypical(row));
    // A separator too many need not make a row longer than the others: all may be padded, or differ in length anyway.
    if (fields.length > named) return shifted(named - fields.length) > 0;
    if (shifted(-1) > 1) return true;
    if (count >= named) return false;
    if (shifted(named - count) === 0) return endsTooEarly(fields, named - count, tallies);
    if (records.reach(row + 1) >= named || /\d/.test(fields[0] ?? '')) return true;
    totals.push(row);
    return false;
  });
}

/** Throws, naming the line, for a row whose values could land under the wrong headers. Returns warnings. */
export function checkRows(records: Records): string[] {
  const totals: number[] = [];
  const headers = findHeaders(records);
  for (const [at, header] of headers.entries()) {
    const row = findMisfit(records, header, headers[at + 1] ?? records.height, totals);
    if (row === undefined) continue;
    const name = SEPARATOR_NAMES[records.separator] ?? `"${records.separator}"`;
    const [line, count, named] = [records.line(row), records.count(row), records.reach(header)];
    const columns = `the ${counted(named, 'column')} of the header on line ${records.line(header)}`;
    const problem =
      count === named
        ? `The values on line ${line} do not line up with ${columns}.`
        : `The row on line ${line} has ${counted(count, 'value')}, which do not fit ${columns}.`;
    throw new Error(
      `${problem} Put quotes around any value that holds a ${name} or a line break, keep the ${name} of an empty value, give every column a header, and leave a blank line under a title.`,
    );
  }
  const warning = 'has fewer values than the other rows. Check that each value is under the right header.';
  return totals.slice(0, LINES_NAMED).map((row) => `Line ${records.line(row)} ${warning}`);
}
