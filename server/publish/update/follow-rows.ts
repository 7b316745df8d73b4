// Finds where each row of a published sheet goes, in two steps: which of the rows that were last written it is, since
// readers may have sorted them, and which of the new rows that one has become.
//
// A row is known by all its published values, encrypted ones included, and stays within its tab. Where no plain column
// tells rows apart, a skipped id or name counts too. A publisher with no record has only the plain columns to go by,
// and cannot always tell a reader's typing from a change in the master.
import { indexesOf } from '../../../shared/a1.ts';
import { countsOf } from '../../../shared/check/digest.ts';
import { formsOf } from '../../../shared/check/forms.ts';
import { digestRow, isRunningNumber, matchRows, type Versions } from '../../../shared/check/identity.ts';
import { Profile } from '../../../shared/check/profile.ts';
import { groupBy } from '../../../shared/plan/names.ts';
import { first } from '../../google/requests.ts';
import type { AwayRow, WrittenColumn, WrittenRows } from '../../memory/ledger.ts';
import { digest, type PublishedColumn } from './published-cells.ts';

/** More rows than this were not typed over one by one, and comparing each with each would take long. */
const MOST_RETYPED_ROWS = 200;

export interface Matches {
  /** The new row of each old row that has one. */
  rows: Map<number, number>;
  /** Old rows that have left. Other unmatched rows are still there, but look like another. */
  gone: Set<number>;
  /** The row after the last that the old data is known to use. */
  dataEnd: number;
}

/** A column of the last publish, and the one that it has become. */
export interface Pair {
  was: WrittenColumn;
  now: WrittenColumn;
}

/** Without a record of the last publish, the sheet's plain cells stand in for it. */
export const asFound = (published: PublishedColumn[], height: number): WrittenRows => ({
  revision: '',
  columns: published
    .filter(({ isPlain }) => isPlain)
    .map(({ header, cells, forms }) => ({
      header,
      cells,
      forms,
      isRunningNumber: isRunningNumber(cells, digest),
    })),
  tabs: new Uint32Array(height),
  away: [],
  withdrawn: [],
});

/** Rows that were typed over beyond recognition are known by the rows above and below them. */
function fillGaps(match: Int32Array, oldHeight: number): Int32Array {
  const taken = new Set(match);
  for (let [above, row] = [-1, 0]; row <= match.length; row++) {
    const old = match[row] ?? oldHeight;
    if (old < 0) continue;
    const start = (match[above] ?? -1) + 1;
    const between = old - start === row - above - 1 ? indexesOf({ start, end: old }) : [];
    if (!between.some((one) => taken.has(one))) match.set(between, above + 1);
    above = row;
  }
  return match;
}

/** A row whose name was typed over looks like a newcomer's. But no row joins a clone, so most of its cells settle it. */
function pairMostlySame(match: Int32Array, columns: Versions[], oldHeight: number): Int32Array {
  const taken = new Set(match);
  const free = new Set(indexesOf(first(oldHeight)).filter((old) => !taken.has(old)));
  if (free.size > MOST_RETYPED_ROWS) return match;
  match.forEach((found, row) => {
    if (found >= 0) return;
    const isMostlySame = (old: number) =>
      2 * columns.filter(({ was, now }) => was.cells[old] === now[row]).length > columns.length;
    const [old, rival] = [...free].filter(isMostlySame);
    if (old !== undefined && rival === undefined && free.delete(old)) match[row] = old;
  });
  return match;
}

/** For each row under the header, which of the written rows it is, or -1. */
export function locate(last: WrittenRows, published: PublishedColumn[], height: number): Int32Array {
  const columns = published.flatMap(({ old, header, cells }) => {
    const column = last.columns.find((one) => one.header === header);
    if (!column) return [];
    if (old.written?.as !== 'encrypted') return { was: new Profile(column.cells, column.forms), now: cells };
    return column.sealed ? { was: new Profile(column.sealed, formsOf([])), now: cells } : [];
  });
  const oldHeight = last.tabs.length;
  return pairMostlySame(fillGaps(matchRows(columns, oldHeight, height), oldHeight), columns, oldHeight);
}

/** Whether a column under a new header still has most of its values, and so was only renamed. */
export function isRenamed({ was, now }: Record<keyof Pair, { cells: Uint32Array }>): boolean {
  const counts = countsOf(was.cells);
  const filled = now.cells.filter((cell) => cell !== 0);
  return 2 * filled.filter((cell) => counts.has(cell)).length > filled.length;
}

/** For each written row, and after them each row that is away, its new row or -1. Rows stay within their tab. */
function matchTabs(last: WrittenRows, next: WrittenRows, pairs: Pair[]): Int32Array {
  const height = last.tabs.length;
  const byTab = last.revision !== '' && (last.isStack || next.isStack);
  const rowsOf = (tabs: number[]) => groupBy([...tabs.keys()], (row) => [byTab ? String(tabs[row]) : '']);
  const newRows = rowsOf([...next.tabs]);
  const to = new Int32Array(height + last.away.length).fill(-1);
  for (const [tab, olds] of rowsOf([...last.tabs, ...last.away.map((row) => row.tab)])) {
    const rows = newRows.get(tab) ?? [];
    const columns = pairs.map(({ was, now }) => {
      const cellOf = (row: number) => was.cells[row] ?? last.away[row - height]?.cells[was.header] ?? 0;
      return {
        was: new Profile(Uint32Array.from(olds, cellOf), was.forms),
        now: Uint32Array.from(rows, (row) => now.cells[row] ?? 0),
      };
    });
    matchRows(columns, olds.length, rows.length).forEach((old, row) => {
      if (old >= 0) to[olds[old] ?? 0] = rows[row] ?? -1;
    });
  }
  return to;
}

/** The rows that only their unknown encrypted cells, or tabs, would tell from another. None if nothing has moved. */
function lookalikes(pairs: Pair[], to: Int32Array, newHeight: number): Set<number> {
  const [was, now] = [pairs.map((pair) => pair.was.cells), pairs.map((pair) => pair.now.cells)];
  const wholes = Array.from(to, (_, row) => digestRow(was, row));
  const [before, after] = [
    countsOf(wholes),
    countsOf(indexesOf(first(newHeight)).map((row) => digestRow(now, row))),
  ];
  if (to.length === newHeight && to.every((row, old) => row === old)) return new Set();
  const isShared = (whole: number) =>
    whole === 0 || (before.get(whole) ?? 0) > 1 || (after.get(whole) ?? 0) > 1;
  return new Set([...wholes.keys()].filter((row) => isShared(wholes[row] ?? 0)));
}

/** `matches` count rows as the sheet does, with the header. So does `returning`. */
export function followRows(last: WrittenRows, next: WrittenRows, pairs: Pair[], located: Int32Array) {
  const telling = pairs.filter(({ was, now }) => !was.isRunningNumber || !now.isRunningNumber);
  const skipped = (last.skippedIds ?? []).flatMap((was): Pair[] => {
    const now = next.skippedIds?.find(({ header }) => header === was.header);
    return now ? [{ was, now }] : [];
  });
  const to = matchTabs(last, next, [...skipped, ...telling]);
  const unsure = last.revision === '' ? lookalikes(telling, to, next.tabs.length) : new Set();
  const matches: Matches = { rows: new Map(), gone: new Set(), dataEnd: located.length + 1 };
  located.forEach((old, row) => {
    const newRow = to[old] ?? -1;
    if (unsure.has(old)) return;
    if (newRow < 0) matches.gone.add(row + 1);
    else matches.rows.set(row + 1, newRow + 1);
  });
  const returning = new Map<AwayRow, number>();
  last.away.forEach((away, position) => {
    const newRow = to[last.tabs.length + position] ?? -1;
    if (newRow >= 0) returning.set(away, newRow + 1);
  });
  return { matches, returning };
}
