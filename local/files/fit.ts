// Checks that each row of a CSV file lines up with its header. A separator too many or too few moves values into the
// next column, so that a salary could be published in clear under "Team".
import { counted, figure, listed } from '../../shared/wording.ts';
import type { Records } from './records.ts';
import { findTables, hasTypedSeparator, headsFigures, isFigure, type Table } from './tables.ts';

/** A column counts as all figures, or all words, if its values of the other kind are at most this share of them. */
const EXCEPTIONS = 0.01;
const WORDS_KEPT = 200;
const FURTHEST_SHIFT = 3;
const LINES_NAMED = 5;
const SEPARATOR_NAMES: Record<string, string> = { ',': 'comma', ';': 'semicolon', '\t': 'tab' };

type Verdict = 'fits' | 'doubtful' | 'misfit';

/** What the rows of one table have in common. */
interface Shape {
  header: number;
  /** The number of columns, up to the last that has a header. */
  named: number;
  /** The number of fields that most rows have. */
  usual: number;
  /** The number of columns, up to the last with a value in the header or in any row that is not too long. */
  used: number;
  /** Whether rows leave out the separators of their last, blank fields. */
  isRagged: boolean;
  /** For each column, how many figures and words it has in the typical rows, and its first different words. */
  tallies: { figures: number; words: number; seen: Set<string> }[];
}

const isLong = (count: number, { named, usual }: Pick<Shape, 'named' | 'usual'>) =>
  count > Math.max(named, usual);

const isTypical = (records: Records, row: number, { named, usual }: Shape) =>
  records.reach(row) <= named && [named, usual].includes(records.count(row));

function shapeOf(records: Records, { header, end }: Table): Shape {
  const hasLowerRow =
    headsFigures(records, header + 1) &&
    records.reach(header + 1) <= records.count(header) &&
    header + 1 < end;
  const named = Math.max(records.reach(header), hasLowerRow ? records.reach(header + 1) : 0);
  const counts = new Map<number, number>();
  let widest = 0;
  for (let row = header; row < end; row++) {
    if (records.reach(row) > 0) counts.set(records.count(row), (counts.get(records.count(row)) ?? 0) + 1);
    widest = Math.max(widest, records.reach(row));
  }
  const [usual = named] = [...counts].sort((a, b) => b[1] - a[1])[0] ?? [];
  const isRagged = [...counts.keys()].some((count) => count > 1 && count < named);
  const shape: Shape = { header, named, usual, used: named, isRagged, tallies: [] };
  // Where all rows are as long as each other and within the header, there is nothing to learn from the values.
  if (counts.size === 1 && widest === named) return shape;
  for (let row = header + (hasLowerRow ? 2 : 1); row < end; row++) {
    if (isLong(records.count(row), shape)) continue;
    shape.used = Math.max(shape.used, records.reach(row));
    if (!isTypical(records, row, shape)) continue;
    records.row(row).forEach((text, column) => {
      const tally = (shape.tallies[column] ??= { figures: 0, words: 0, seen: new Set() });
      if (tally.seen.size < WORDS_KEPT && text !== '' && !isFigure(text)) tally.seen.add(text);
      if (text !== '') tally[isFigure(text) ? 'figures' : 'words'] += 1;
    });
  }
  return shape;
}

/**
 * Whether a text is a figure in a column of words, or the reverse. `own` is what the text's row added to this column's
 * tally. It is taken off, so that a row is judged only by the others.
 */
function isOutOfPlace(text: string, tally: Shape['tallies'][number] | undefined, own = ''): boolean {
  if (text === '' || !tally) return false;
  const figures = tally.figures - Number(isFigure(own));
  const words = tally.words - Number(own !== '' && !isFigure(own));
  const [like, unlike] = isFigure(text) ? [figures, words] : [words, figures];
  // If this row is in the tally too, one other row that disagrees is not enough, since either could be the wrong one.
  return unlike > Number(own !== '') && like <= unlike * EXCEPTIONS;
}

/**
 * Counts a row's values that are out of place, if moving them by one of `shifts` columns would put them all in place.
 * Otherwise it gives 0. A negative shift moves them left.
 */
function shiftedValues(records: Records, row: number, shifts: number[], shape: Shape): number {
  const [fields, isTallied] = [records.row(row), isTypical(records, row, shape)];
  const clashes = (text: string, column: number) =>
    isOutOfPlace(text, shape.tallies[column], isTallied ? fields[column] : '');
  const first = fields.findIndex(clashes);
  if (first < 0) return 0;
  // An extra separator cannot have moved the row's first value, so no shift to the left can repair that one.
  const repairs = (shift: number) =>
    (shift > 0 || first > 0) &&
    fields.every(
      (text, column) => Math.min(column, column + shift) < first || !clashes(text, column + shift),
    );
  return shifts.some(repairs) ? fields.filter(clashes).length : 0;
}

/**
 * Judges a row with more fields than the others. Under `Id,Name,Pay,Team`, the row `2,Wu, Bo,62000,` has a comma too
 * many and a blank Team, but `2,Bo,62000,Sales,` only ends in a harmless comma.
 */
function judgeLongRow(records: Records, row: number, shape: Shape): Verdict {
  const count = records.count(row);
  if (records.reach(row) > shape.used && count > records.count(shape.header)) return 'misfit';
  const surplus = Math.min(count - Math.max(shape.named, shape.usual), FURTHEST_SHIFT);
  const shifts = Array.from({ length: surplus }, (_, at) => -1 - at);
  if (shiftedValues(records, row, shifts, shape) > 0) return 'misfit';
  return hasTypedSeparator(records, row) && !hasTypedSeparator(records, shape.header) ? 'misfit' : 'doubtful';
}

/** Whether a short row ends in a word of a later column: `2,Promote,Sales` under `Id,Name,Advice,Team`. */
function endsTooEarly(fields: string[], missing: number, { tallies }: Shape): boolean {
  const [own, later] = [tallies[fields.length - 1]?.seen, tallies[fields.length - 1 + missing]?.seen];
  // Columns such as Name and Manager share their words, so those show nothing.
  return Boolean(own && later?.has(fields.at(-1) ?? '') && ![...own].some((word) => later.has(word)));
}

/**
 * Judges a row that is not too long. Under `Id,Name,Pay,Team`, the row `2,62000,Sales` lacks a field in the middle, but
 * `2,Bo` only lacks values at its end, which is harmless.
 */
function judgeOtherRow(records: Records, row: number, shape: Shape): Verdict {
  const missing = shape.named - records.count(row);
  const [reach, surplus] = [records.reach(row), records.reach(row) - shape.named];
  // A row can have a separator too many without being longer than the others: all rows may have been padded with
  // separators, or may differ in length anyway.
  if (surplus > 0) return shiftedValues(records, row, [-surplus], shape) > 0 ? 'misfit' : 'fits';
  if (reach < 2 || !shape.isRagged) return 'fits';
  if (shiftedValues(records, row, [-1], shape) > 1) return 'misfit';
  if (missing <= 0) return 'fits';
  if (shiftedValues(records, row, [missing], shape) === 0)
    return endsTooEarly(records.row(row), missing, shape) ? 'misfit' : 'fits';
  const mayBeTotal = records.reach(row + 1) < shape.named && !/\d/.test(records.field(row, 0));
  return mayBeTotal ? 'doubtful' : 'misfit';
}

function judge(records: Records, row: number, shape: Shape): Verdict {
  if (records.reach(row) > records.count(shape.header)) return 'misfit';
  const isTooLong = records.reach(row) > 1 && isLong(records.count(row), shape);
  return (isTooLong ? judgeLongRow : judgeOtherRow)(records, row, shape);
}

function misfit(records: Records, row: number, { header, named }: Shape): Error {
  const name = SEPARATOR_NAMES[records.separator] ?? `"${records.separator}"`;
  const [line, count] = [records.line(row), records.count(row)];
  const itsHeader = `the ${counted(named, 'column')} of the header on line ${records.line(header)}`;
  const problem =
    count === named
      ? `The values on line ${line} do not line up with ${itsHeader}.`
      : `The row on line ${line} has ${counted(count, 'value')}, which do not fit ${itsHeader}.`;
  return new Error(
    `${problem} Put quotes around any value that holds a ${name} or a line break, keep the ${name} of an empty value, and give every column a header.`,
  );
}

/**
 * Throws, naming the line, for a row whose values would land under the wrong headers. Returns warnings for those that
 * might.
 */
export function checkRows(records: Records): string[] {
  const doubtful: number[] = [];
  for (const table of findTables(records)) {
    const shape = shapeOf(records, table);
    for (let row = table.header + 1; row < table.end; row++) {
      const verdict = judge(records, row, shape);
      if (verdict === 'misfit') throw misfit(records, row, shape);
      if (verdict === 'doubtful') doubtful.push(row);
    }
  }
  if (doubtful.length === 0) return [];
  const lines = doubtful.slice(0, LINES_NAMED).map((row) => figure(records.line(row)));
  const place = `${doubtful.length === 1 ? 'Line' : 'Lines'} ${listed(lines, LINES_NAMED, doubtful.length)}`;
  return [
    `${place} ${doubtful.length === 1 ? 'has' : 'have'} more or fewer values than the other rows. Check that each value is under the right header.`,
  ];
}
