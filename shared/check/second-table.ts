// A header is one of a column's values too. When it turns up in a column with more readers, a second table may start
// there, with its columns in another order.
import type { Value } from '../cells.ts';
import { fold } from '../plan/names.ts';
import { exceeds, isSealed } from './access.ts';
import type { BaselineColumn } from './baseline.ts';
import type { Compared, Difference } from './difference.ts';
import { shareOf } from './forms.ts';
import { cellsNamed, described, doubtOf, nameOf, outcomeOf, type Doubt } from './doubts.ts';

const LONGEST_HEADER = 40;

/** "Salary (GBP)" and "Salary:" name the column Salary. */
const bare = (text: string) => fold(text).replace(/ ?(\([^()]*\)|:)$/, '');

const hasSuffix = (value?: Value) =>
  typeof value === 'string' && (value.endsWith(')') || value.endsWith(':'));

/** The start of each word, so that "Salaries" and "Annual salary" both have the word of "Salary". */
const stemsOf = (text: string) =>
  ` ${bare(text)
    .split(/[^\p{L}\p{N}]+/u)
    .map((word) => word.replace(/(?<=...)(ies|y|s)$/, ''))
    .join(' ')} `;

const looksLikeData = (value: Value = '') => typeof value !== 'string' || /[\d@]/.test(value);

type Named = BaselineColumn & { values?: (Value | undefined)[] };

/** Whether the text in a column's row seems to head a table of `other`'s values. */
function headsTable(
  column: Compared,
  row: number,
  other: Named,
  place: {
    isHeaderRow: boolean;
    followsGap: boolean;
    isAlone: boolean;
    isUnderTitle: boolean;
    hasOwnHeader: boolean;
  },
) {
  const { values, readers } = column.now;
  const [text, under = ''] = [String(values[row]), values[row + 1]];
  const hasOwnValue = looksLikeData(other.values?.[row]);
  if (other.names.some((name) => bare(name) === bare(text)))
    // "Salary" can be a value too, as it is under Pay type. Then its row is like any other, and so is the next.
    return (
      place.isHeaderRow ||
      place.followsGap ||
      (readers === 'everyone' &&
        isSealed(other) &&
        other.values !== undefined &&
        (!hasOwnValue || looksLikeData(under)))
    );
  // "Name, Wage" under a gap heads a table of figures, whatever they are called.
  const isOfFigures = ({ forms }: BaselineColumn) => shareOf(forms, 'figure') > 0.5;
  if (place.followsGap && place.hasOwnHeader && typeof under === 'number' && isSealed(other))
    return isOfFigures(other) && !isOfFigures(column.was ?? column.now);
  const hasWord = other.names.map(stemsOf).some((name) => name.trim() !== '' && stemsOf(text).includes(name));
  if (!hasWord || !isSealed(other) || hasOwnValue || !(place.followsGap || place.isUnderTitle)) return false;
  // "Salary figures are in GBP" is a footnote, unless a table goes on under it.
  return !place.isAlone && (place.isHeaderRow || place.followsGap)
    ? under !== ''
    : /^\D{0,4}\d/.test(String(under));
}

/** `elsewhere` are the encrypted columns that only a joined or stacked sheet has. */
export function secondTableDoubts(
  { present, columns, digest }: Difference,
  elsewhere: BaselineColumn[],
): Doubt[] {
  const published = columns.filter(({ now }) => now.readers.length > 0);
  const all: Named[] = [...present.columns, ...elsewhere.map((column) => ({ ...column, values: undefined }))];
  // As signed numbers the digests are small integers, which a set finds faster.
  const headers = new Set(all.flatMap(({ names }) => names.map((name) => digest(name) | 0)));
  const filledIn = (row: number) => published.filter(({ now }) => (now.cells[row] ?? 0) !== 0);
  const isEmpty = (row: number) => row >= 0 && published.every(({ now }) => now.cells[row] === 0);
  const found = new Map<string, { column: Compared; other: Named; rows: number[] }>();
  const isNew = ({ earlier, now }: Compared, row: number) => earlier?.[row] !== now.cells[row];
  const mayHaveHeader = new Uint8Array(present.kept.length);
  for (const { now } of published)
    for (let row = 0; row < mayHaveHeader.length; row++)
      if (headers.has((now.cells[row] ?? 0) | 0) || hasSuffix(now.values[row])) mayHaveHeader[row] = 1;
  for (let row = 0, isUnderTitle = false; row < present.kept.length; row++) {
    const followsGap = isEmpty(row - 1);
    const mayStart: boolean = followsGap || isUnderTitle;
    isUnderTitle = mayStart && published.length > 1 && filledIn(row).length === 1;
    if (!mayStart && !mayHaveHeader[row]) continue;
    const texts = filledIn(row).filter(({ now }) => {
      const value = now.values[row];
      return typeof value === 'string' && value.length <= LONGEST_HEADER;
    });
    const namesOne = ({ now }: Compared, { names }: Named) =>
      names.some((name) => bare(name) === bare(String(now.values[row])));
    const isHeaderRow = texts.filter((column) => all.some((other) => namesOne(column, other))).length > 1;
    const place = {
      isHeaderRow,
      followsGap,
      isAlone: filledIn(row).length === 1,
      isUnderTitle: mayStart,
      hasOwnHeader: texts.some((one) => namesOne(one, one.now)),
    };
    for (const column of texts.filter((one) => isNew(one, row) && !namesOne(one, one.now))) {
      const other = all.find(
        (one) => exceeds(column.now.readers, one.readers) && headsTable(column, row, one, place),
      );
      if (!other) continue;
      const key = `${column.now.index} ${other.label}`;
      found.set(key, { column, other, rows: [...(found.get(key)?.rows ?? []), row] });
    }
  }
  return [...found.values()].map(({ column: { now }, other, rows }) =>
    doubtOf(present, {
      facts: ['header', other.label],
      message: `In ${present.place}, ${cellsNamed(present, now, rows)} of ${nameOf(now)} ${rows.length === 1 ? 'looks' : 'look'} like the header of ${described(other)}, so a second table may start there. ${outcomeOf(now)}`,
      columns: [now],
      rows,
    }),
  );
}
