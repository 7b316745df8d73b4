import { columnLetter, indexesOf, type Span } from '../a1.ts';
import { isBlank, type Cell, type Value } from '../cells.ts';
import { isBmCell } from '../format/bmcrypter.ts';
import { describeCell } from '../format/cell.ts';
import type { SheetChoice } from '../settings.ts';
import { headerText, SHOWN_BLANK, shownAt, type Head, type ShownCell } from './head.ts';
import { findLevels, levelsOf } from './header-levels.ts';
import { findHeaderRow, namedHeaders } from './header-row.ts';
import { fillMerges } from './merges.ts';
import { distinctNames, fitsLoosely, fold, hasWildcard } from './names.ts';

export { headerText, type Head, type ShownCell };

export interface Column {
  index: number;
  /** Unique in the table: the header, numbered if it repeats, or the column's letter if it is blank. */
  name: string;
  header: string;
  /** The parts of the header, one for each of its rows. */
  levels: string[];
  /** The header's last cell. */
  headerCell: ShownCell;
  hidden: boolean;
  markers: string[];
  /** The cells under the header, row by row. */
  samples: ShownCell[];
}

export interface Table {
  header: Span;
  /** The rows that were taken for a title. */
  above: Cell[][];
  columns: Column[];
}

/** The metadata key of a marker: the random id that follows a master's column when it moves. */
export const MARKER_KEY = 'columnseal-column';

export const holdsCiphertext = ({ samples }: Column): boolean =>
  samples.some(({ value }) => describeCell(value) !== undefined || isBmCell(value));

/** The value of the column's checkboxes when they are not ticked, if it has any. */
export const untickedIn = ({ samples }: Column): Value | undefined =>
  samples.find(({ unticked }) => unticked !== undefined)?.unticked;

export function nameColumns(headers: string[], firstIndex = 0): string[] {
  // Columns with a header are named first, so that an unheaded column B never takes the name of a column headed "B".
  const blank = (index: number) => fold(headers[index] ?? '') === '';
  const order = [...headers.keys()].sort((a, b) => Number(blank(a)) - Number(blank(b)));
  const names = distinctNames(
    order.map((index) => (blank(index) ? columnLetter(firstIndex + index) : (headers[index] ?? ''))),
  );
  const byIndex = new Map(order.map((index, position) => [index, names[position] ?? '']));
  return headers.map((_, index) => byIndex.get(index) ?? '');
}

export function spanOf({ columns }: Table): Span {
  const start = columns[0]?.index ?? 0;
  return { start, end: start + columns.length };
}

function headersOf(head: Head, rows: Span): string[] {
  const end = Math.max(0, ...head.rows.map(({ length }) => length));
  return indexesOf({ start: 0, end }).map((column) => levelsOf(head, rows, column).join(' '));
}

/** Settings that name "Q1" where the whole header is "Q1 Hours" were written for a header of one row. */
function isMeantForOneRow(head: Head, choice: SheetChoice, row: number, levels: Span): boolean {
  const { copy, order = [], where = [], rename = {}, anchor } = choice;
  const names = [
    ...(copy ?? []),
    ...order,
    ...where.map(({ column }) => column),
    ...Object.keys(rename),
    anchor,
  ];
  const [one, whole] = [{ start: row, end: row + 1 }, levels].map((rows) =>
    nameColumns(headersOf(head, rows)).map(fold),
  );
  return names.some(
    (name) => name && !hasWildcard(name) && one?.includes(fold(name)) && !whole?.includes(fold(name)),
  );
}

function findHeader(head: Head, choice: SheetChoice): Span | undefined {
  const count = choice.headerRows ?? (choice.columns ? 1 : undefined);
  const from = (index: number) => ({ start: head.start + index, end: head.start + index + (count ?? 1) });
  const isGiven = choice.headerRow !== undefined;
  const headersAt = (count ?? 1) > 1 ? (index: number) => headersOf(head, from(index)) : undefined;
  const top = isGiven ? 0 : findHeaderRow(head.rows, namedHeaders(choice), headersAt);
  if (top < 0) return undefined;
  if (count !== undefined) return from(top);
  // With `copy` or `encrypt` patterns, a merged heading above the header counts as a title, so that the patterns still
  // match the headers under it. The exception is a heading that an `encrypt` pattern matches when it matches none of
  // those headers, such as "Salary" over "Base, Bonus".
  const { copy, encrypt } = choice;
  const mayTake = (heading: string) =>
    !(copy ?? encrypt) ||
    (encrypt ?? []).some(
      (pattern) =>
        fitsLoosely(pattern, heading) &&
        !headersOf(head, from(top)).some((header) => fitsLoosely(pattern, header)),
    );
  const levels = findLevels(head, head.start + top, mayTake);
  const isOneRow =
    levels.end - levels.start === 1 || isMeantForOneRow(head, choice, head.start + top, levels);
  return isOneRow ? from(top) : levels;
}

/** The rows of a head that lie under the header, as people see them. */
export function rowsUnder(head: Head, header: Span): (ShownCell | undefined)[][] {
  const merges = head.merges.filter(({ rows }) => rows.start >= header.end);
  return fillMerges<ShownCell>(head.rows.slice(header.end - head.start), header.end, merges, () => undefined);
}

/**
 * Finds the table in a sheet's head, or nothing in an empty one. With `headerRow` set, the head starts there.
 * `alsoUsed` lists columns that have values only further down.
 */
export function findTable(head: Head, choice: SheetChoice, alsoUsed: number[] = []): Table | undefined {
  const header = findHeader(head, choice);
  if (!header) return undefined;
  const top = header.start - head.start;
  const filled = head.rows
    .slice(top)
    .flatMap((row) => [...row.keys()].filter((index) => !isBlank(row[index] ?? SHOWN_BLANK)));
  const used = [...new Set([...filled, ...alsoUsed])].sort((a, b) => a - b);
  const [first] = used;
  if (first === undefined) return undefined;
  const indexes = indexesOf({ start: first, end: (used[used.length - 1] ?? first) + 1 });
  const levels = indexes.map((index) => levelsOf(head, header, index));
  const headers = levels.map((parts) => parts.join(' '));
  const names = nameColumns(headers, first);
  const body = rowsUnder(head, header);
  const columns = indexes.map((index, position) => ({
    index,
    name: names[position] ?? '',
    header: headers[position] ?? '',
    levels: levels[position] ?? [],
    headerCell: header.end > header.start ? shownAt(head, header.end - 1, index) : SHOWN_BLANK,
    hidden: head.columns[index]?.hidden ?? false,
    markers: (head.columns[index]?.metadata ?? [])
      .filter(({ key }) => key === MARKER_KEY)
      .map(({ value }) => value),
    samples: body.map((row) => row[index] ?? SHOWN_BLANK),
  }));
  return { header, above: head.rows.slice(0, top), columns };
}
