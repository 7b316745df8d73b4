// Finds which row of the baseline each row is. A row is known by its id, confirmed by its other columns: the rarer a
// value that two rows share, the more it says that they are one.
import type { Value } from '../cells.ts';
import { mix, type Digest } from './digest.ts';
import type { Profile } from './profile.ts';

/** One column, as it was and as it is. */
export interface Versions {
  was: Profile;
  now: Uint32Array;
}

/** A value that more rows had than this does not suggest a row by itself. */
const MOST_SHARERS = 8;
/** Words of fewer kinds than this are teams or grades, and not names. */
export const MANY_NAMES = 20;
/** Two rows that share no id are one if their likeness is e to this power rarer than one row in the sheet. */
const BEYOND_CHANCE = 2;

/** Whether a column just numbers its rows from 1 or 0, and so says nothing of who is in them. */
export function isRunningNumber(cells: Uint32Array, digest: Digest): boolean {
  let next: Value = cells.find((cell) => cell !== 0) === digest(0) ? 0 : 1;
  for (const cell of cells) if (cell !== 0 && cell !== digest(next++)) return false;
  return next > 2;
}

export function digestRow(columns: Uint32Array[], row: number): number {
  let sum = 0;
  for (let column = 0; column < columns.length; column++) {
    const cell = columns[column]?.[row] ?? 0;
    if (cell !== 0) sum = mix(sum + column, cell);
  }
  return sum;
}

class Matching {
  readonly match: Int32Array;
  private readonly taken: Uint8Array;

  constructor(oldHeight: number, height: number) {
    this.match = new Int32Array(height).fill(-1);
    this.taken = new Uint8Array(oldHeight);
  }

  isFree = (old: number): boolean => this.taken[old] === 0;

  pair(row: number, old: number): void {
    if (this.match[row] !== -1 || !this.isFree(old)) return;
    this.match[row] = old;
    this.taken[old] = 1;
  }

  /** The old rows that are still free, by what `keyOf` gives for them. */
  freeBy(keyOf: (old: number) => number): Map<number, number[]> {
    const rows = new Map<number, number[]>();
    for (let old = this.taken.length; old-- > 0;) {
      const key = this.isFree(old) ? keyOf(old) : 0;
      if (key !== 0 && !rows.get(key)?.push(old)) rows.set(key, [old]);
    }
    return rows;
  }
}

/** Pairs the rows that are wholly as they were, and gives the others that are not empty. */
function pairUnchanged(matching: Matching, columns: Versions[]): number[] {
  const [was, now] = [columns.map((column) => column.was.cells), columns.map((column) => column.now)];
  const waiting: [row: number, whole: number][] = [];
  for (let row = 0; row < matching.match.length; row++) {
    const whole = digestRow(now, row);
    if (whole === 0) continue;
    if (whole === digestRow(was, row)) matching.pair(row, row);
    else waiting.push([row, whole]);
  }
  const free = waiting.length > 0 ? matching.freeBy((old) => digestRow(was, old)) : undefined;
  return waiting.flatMap(([row, whole]) => {
    const old = free?.get(whole)?.pop();
    if (old !== undefined) matching.pair(row, old);
    return old === undefined ? row : [];
  });
}

/** Gives how alike a row is to an old one, or 0 if that is too little for them to be the same. */
function likeness(columns: Versions[], oldHeight: number) {
  const weightOf = ({ was }: Versions, cell: number) =>
    Math.log((oldHeight + 1) / (was.counts.get(cell) ?? 1));
  const stays = ({ was, now }: Versions) =>
    2 * now.filter((cell) => was.counts.has(cell)).length >= Math.min(was.filled, now.length);
  const ids = columns.filter((column) => column.was.isDistinct && stays(column));
  const codes = ids.filter(({ was }) => !was.isOfNames);
  const people = columns.filter(({ was }) => was.isOfNames && was.counts.size >= MANY_NAMES);
  const names = columns.filter(
    ({ was }) => was.isOfNames && (was.isDistinct || was.counts.size >= Math.max(MANY_NAMES, was.filled / 2)),
  );
  const isStranger = ({ was, now }: Versions, row: number, old: number) =>
    now[row] !== 0 && was.cells[old] !== 0 && !was.counts.has(now[row] ?? 0);

  return (row: number, old: number, isInPlace: boolean) => {
    let [score, whole, rare, differing, hasId] = [0, 0, 0, 0, false];
    for (const column of columns) {
      const cell = column.was.cells[old] ?? 0;
      const weight = cell === 0 ? 0 : weightOf(column, cell);
      whole += weight;
      if (cell !== column.now[row]) differing += 1;
      else if (cell !== 0) {
        // Ties go to the column further left, so that all rows are matched by the same one.
        score += weight + (ids.includes(column) ? 0.1 / (1 + ids.indexOf(column)) : 0);
        if ((column.was.counts.get(cell) ?? 0) <= 3) rare += 1;
        hasId ||= ids.includes(column);
      }
    }
    // An id under a new name has passed to someone else, unless the rest of the row shows that the name was corrected.
    const isRenamed = names.length > 0 && names.every((column) => isStranger(column, row, old));
    // A namesake has other numbers altogether.
    const isNamesake =
      codes.filter((column) => isStranger(column, row, old)).length > 1 &&
      !codes.some(({ was, now }) => now[row] !== 0 && now[row] === was.cells[old]);
    if (isNamesake) return { score: 0, isSure: false };
    const isSame = isRenamed
      ? rare > 1 || (hasId && differing === names.length && columns.length > differing + 1)
      : hasId || score >= Math.log(oldHeight) + BEYOND_CHANCE || (isInPlace && 2 * score >= whole);
    // Amounts come again by chance, and Gross and Net together. So among rows that might be this one, a name counts twice.
    const named = people.reduce(
      (sum, column) =>
        sum +
        (column.now[row] === column.was.cells[old] && column.now[row] !== 0
          ? weightOf(column, column.now[row] ?? 0)
          : 0),
      0,
    );
    return { score: isSame ? score + named : 0, isSure: isSame && 2 * score > whole + 1 };
  };
}

/** For each row, its row in the baseline, or -1 if it is new. */
export function matchRows(columns: Versions[], oldHeight: number, height: number): Int32Array {
  const matching = new Matching(oldHeight, height);
  const waiting = pairUnchanged(matching, columns);
  if (waiting.length === 0) return matching.match;
  const judge = likeness(columns, oldHeight);
  let sharers: Map<number, number[]>[] | undefined;
  const offers: [score: number, row: number, old: number][] = [];
  let [lastRow, lastOld] = [-1, -1];
  for (const row of waiting) {
    const above = matching.match[row - 1] ?? -1;
    const inPlace = above >= 0 ? above + 1 : lastOld + row - lastRow;
    const here = matching.isFree(inPlace) ? judge(row, inPlace, true) : { score: 0, isSure: false };
    if (here.isSure) {
      matching.pair(row, inPlace);
      [lastRow, lastOld] = [row, inPlace];
      continue;
    }
    if (here.score > 0) offers.push([here.score + 0.01, row, inPlace]);
    sharers ??= columns.map(({ was }) =>
      matching.freeBy((old) =>
        (was.counts.get(was.cells[old] ?? 0) ?? 0) > MOST_SHARERS ? 0 : (was.cells[old] ?? 0),
      ),
    );
    const others = new Set(sharers.flatMap((rows, column) => rows.get(columns[column]?.now[row] ?? 0) ?? []));
    for (const old of others) {
      const { score } = judge(row, old, false);
      if (score > 0) offers.push([score, row, old]);
    }
  }
  for (const [, row, old] of offers.sort((a, b) => b[0] - a[0])) matching.pair(row, old);
  return matching.match;
}
