import { columnLetter, indexesOf, type Span } from '../a1.ts';
import { BLANK, isBlank, type Cell } from '../cells.ts';
import { isBmCell } from '../format/bmcrypter.ts';
import { describeCell } from '../format/cell.ts';
import type { SheetChoice } from '../settings.ts';
import { distinctNames, fold, hasWildcard } from './names.ts';

export interface ShownCell extends Cell {
  /** The value as Sheets displays it. */
  readonly shown: string;
  readonly formula?: string;
}

/** The top of a sheet: enough to find its header and to show samples. */
export interface Head {
  /** The sheet's row that `rows[0]` is. */
  start: number;
  rows: ShownCell[][];
  merges: { rows: Span; columns: Span }[];
  columns: { hidden: boolean; metadata: { key: string; value: string }[] }[];
}

export interface Column {
  index: number;
  /** Unique in the table: the header, numbered if it repeats, or the column's letter if it is blank. */
  name: string;
  header: string;
  hidden: boolean;
  tags: string[];
  /** The cells under the header, row by row. */
  samples: ShownCell[];
}

export interface Table {
  headerRow: number;
  /** The rows that were taken for a title. */
  above: Cell[][];
  columns: Column[];
}

/** The metadata key of the opaque tag that follows a master's column. */
export const COLUMN_TAG = 'columnseal-column';

const SHOWN_BLANK: ShownCell = { ...BLANK, shown: '' };

export const headerText = (cell: ShownCell): string =>
  typeof cell.value === 'string' ? cell.value : cell.shown;

export const holdsCiphertext = ({ samples }: Column): boolean =>
  samples.some(({ value }) => describeCell(value) !== undefined || isBmCell(value));

export const filledCount = (row: Cell[] = []): number => row.filter((cell) => !isBlank(cell)).length;
export const isAllText = (row: Cell[] = []): boolean =>
  row.every(({ kind }) => kind === 'text' || kind === 'blank');

function namedColumns({ columns, copy, encrypt }: SheetChoice): Set<string> {
  const names =
    columns?.map(({ name, header }) => header ?? name) ??
    [...(copy ?? []), ...(encrypt ?? [])].filter((name) => !hasWildcard(name));
  return new Set(names.map(fold).filter((name) => name !== ''));
}

// A header taken for a title would turn a row of data into public headers, so doubt favours the upper row.
function isTitle(rows: ShownCell[][], index: number): boolean {
  const own = filledCount(rows[index]);
  const width = Math.max(...rows.map(filledCount));
  const next = rows.findIndex((row, other) => other > index && filledCount(row) > Math.max(own, width / 2));
  if (next < 0) return false;
  const between = rows.slice(index + 1, next);
  const gap = between.some((row) => filledCount(row) === 0);
  const allText = isAllText(rows[next]);
  if (own === 1) return gap || allText;
  return gap && allText && (own <= width / 2 || between.every((row) => filledCount(row) <= 1));
}

/** The header's place in `rows`: the row that has the most columns named in the settings, or else the first that is no title. */
function findHeader(rows: ShownCell[][], choice: SheetChoice): number {
  const named = namedColumns(choice);
  const scores = rows.map(
    (row) => new Set(row.map((cell) => fold(headerText(cell))).filter((text) => named.has(text))).size,
  );
  const best = Math.max(0, ...scores);
  const guess = rows.findIndex((row, index) => filledCount(row) > 0 && !isTitle(rows, index));
  const guessWillDo = scores[guess] === best || best * 2 <= named.size;
  // One value in the data may happen to equal a column's name, so one name alone needs the row to stand like a header.
  const better = scores.indexOf(best);
  const [own, other] = [filledCount(rows[guess]), filledCount(rows[better])];
  const between = rows.slice(Math.min(guess, better) + 1, Math.max(guess, better)).map(filledCount);
  const gap = between.includes(0);
  const underTitle =
    own * 2 <= other ||
    (between[between.length - 1] === 0 && isAllText(rows[better]) && between.filter(Boolean).length <= 2);
  const plausible = best > 1 || (better < guess ? !gap || other > 1 : underTitle);
  return guessWillDo || !plausible ? guess : better;
}

export function nameColumns(headers: string[], firstIndex = 0): string[] {
  // Real headers choose first, so that a blank one never takes the name of a column headed "B".
  const blank = (index: number) => fold(headers[index] ?? '') === '';
  const order = [...headers.keys()].sort((a, b) => Number(blank(a)) - Number(blank(b)));
  const names = distinctNames(
    order.map((index) => (blank(index) ? columnLetter(firstIndex + index) : (headers[index] ?? ''))),
  );
  const byIndex = new Map(order.map((index, position) => [index, names[position] ?? '']));
  return headers.map((_, index) => byIndex.get(index) ?? '');
}

/** A header that is merged over several columns is the header of each. */
function shownAt({ start, rows, merges }: Head, row: number, column: number): ShownCell {
  const within = (index: number, span: Span) => index >= span.start && index < span.end;
  const merge = merges.find((area) => within(row, area.rows) && within(column, area.columns));
  return rows[(merge?.rows.start ?? row) - start]?.[merge?.columns.start ?? column] ?? SHOWN_BLANK;
}

export function spanOf({ columns }: Table): Span {
  const start = columns[0]?.index ?? 0;
  return { start, end: start + columns.length };
}

/**
 * Finds the table in a sheet's head, or nothing in an empty one. With `headerRow` set, the head starts there.
 * `alsoUsed` lists columns that have values only further down.
 */
export function findTable(head: Head, choice: SheetChoice, alsoUsed: number[] = []): Table | undefined {
  const top = choice.headerRow === undefined ? findHeader(head.rows, choice) : 0;
  const rows = top < 0 ? [] : head.rows.slice(top);
  const used = [
    ...new Set([
      ...rows.flatMap((row) => [...row.keys()].filter((index) => !isBlank(row[index] ?? BLANK))),
      ...alsoUsed,
    ]),
  ].sort((a, b) => a - b);
  const [first] = used;
  if (first === undefined) return undefined;
  const indexes = indexesOf({ start: first, end: (used[used.length - 1] ?? first) + 1 });
  const headers = indexes.map((index) => headerText(shownAt(head, head.start + top, index)));
  const names = nameColumns(headers, first);
  const columns = indexes.map((index, position) => ({
    index,
    name: names[position] ?? '',
    header: headers[position] ?? '',
    hidden: head.columns[index]?.hidden ?? false,
    tags: (head.columns[index]?.metadata ?? [])
      .filter(({ key }) => key === COLUMN_TAG)
      .map(({ value }) => value),
    samples: rows.slice(1).map((row) => row[index] ?? SHOWN_BLANK),
  }));
  return { headerRow: head.start + top, above: head.rows.slice(0, Math.max(0, top)), columns };
}
