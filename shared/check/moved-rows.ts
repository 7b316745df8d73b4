// The rule Rows: a column has the values that it had, and they now stand beside other rows. That is what sorting one
// column, or deleting one of its cells, leaves behind. Values that were entered afresh do not add up so exactly.
import { indexesOf } from '../a1.ts';
import { compareNaturally } from '../plan/names.ts';
import { listed } from '../wording.ts';
import type { PresentColumn } from './baseline.ts';
import type { Compared, Difference } from './difference.ts';
import { countsOf } from './digest.ts';
import { cellsNamed, doubtOf, nameOf, type Doubt } from './doubts.ts';
import { costOf, findEcho, goesOn } from './echo.ts';
import { formsOf } from './forms.ts';
import { digestRow } from './identity.ts';
import { Profile } from './profile.ts';

/** Ordinary work gathers this much evidence about once in e to this power, or 1,100, tries. */
const ENOUGH = 7;
/** Less will do where a slip explains every change, since then no stretch was picked from among many. */
const ENOUGH_ALONE = 3;
/** Two values that each stand in one row of twelve have this much surprise between them. */
const RARE_PAIR = 5;
/** More rows than this with several changed cells are left to the rules for one column. */
const FEW_ROWS = 20;
/** The share of the new values that must come from other changed rows. The rest may be ordinary edits. */
const MOSTLY_MOVED = 0.7;

/** The cells that changed in rows that were there before, with their old and new values as multisets. */
interface Turnover {
  column: Compared;
  rows: number[];
  old: Map<number, number>;
  now: Map<number, number>;
  /** How many of the new values there are, and how many of them an old one accounts for. */
  filled: number;
  moved: number;
}

function turnoverOf(column: Compared, rows: number[]): Turnover {
  const old = countsOf(rows.map((row) => column.earlier?.[row] ?? 0));
  const now = countsOf(rows.map((row) => column.now.cells[row] ?? 0));
  let [filled, moved] = [0, 0];
  for (const [cell, count] of now) {
    filled += count;
    moved += Math.min(count, old.get(cell) ?? 0);
  }
  return { column, rows, old, now, filled, moved };
}

/** For a column of many different values: how unlikely it is that so many new values are ones that other rows lost. */
function reappearance({ column: { profile }, old, filled, moved }: Turnover): number {
  const covered = [...old.keys()].reduce((sum, cell) => sum + profile.shareOf(cell), 0);
  const [chance, share] = [covered * Math.max(0.15, 1 - profile.novelty), moved / filled];
  if (share <= chance || moved < 2) return 0;
  const rest = share < 1 ? (1 - share) * Math.log((1 - share) / (1 - chance)) : 0;
  return filled * (share * Math.log(share / chance) + rest);
}

/**
 * For a column of few values: how unlikely it is that each value's count is so nearly kept. Counts that are drawn
 * afresh differ by about their square roots, which makes the sum below chi-squared. This is Chernoff's bound on it.
 */
function balance({ old, now }: Turnover): number {
  const cells = new Set([...old.keys(), ...now.keys()]);
  let sum = 0;
  for (const cell of cells) {
    const [before, after] = [old.get(cell) ?? 0, now.get(cell) ?? 0];
    sum += ((before - after) ** 2 + 1 / 12) / (before + after);
  }
  const [freedom, ratio] = [cells.size - 1, sum / (cells.size - 1)];
  return ratio < 0.35 ? (freedom / 2) * (ratio - 1 - Math.log(ratio)) : 0;
}

/** A sort or a shift changes all the cells of a range that it can. People who move teams are scattered. */
function isSolid({ column: { profile }, rows }: Turnover): boolean {
  const alike = [...profile.counts.values()].reduce(
    (sum, count) => sum + (count / profile.cells.length) ** 2,
    0,
  );
  const blank = (1 - profile.filled / profile.cells.length) ** 2;
  const neighbours = rows.filter((row, position) => rows[position + 1] === row + 1).length;
  return neighbours >= 0.75 * (1 - alike - blank) * (rows.length - 1);
}

/** How unlikely it is that the changes happen to put their range in order, while its rows stayed where they were. */
function sortedness({ column: { now }, rows }: Turnover, { match }: Difference): number {
  const span = indexesOf({ start: rows[0] ?? 0, end: (rows[rows.length - 1] ?? 0) + 1 });
  const known = span.filter((row) => match[row] !== -1);
  const directions = new Set<number>();
  for (let position = 1; position < known.length; position++) {
    const [above = 0, row = 0] = [known[position - 1], known[position]];
    if ((match[row] ?? 0) < (match[above] ?? 0) || (now.values[row] === undefined && now.cells[row] !== 0))
      return 0;
    if (now.cells[row] === now.cells[above] || now.cells[row] === 0) continue;
    if (now.cells[above] === 0) return 0;
    if (directions.add(Math.sign(compareNaturally(now.values[above] ?? '', now.values[row] ?? ''))).size > 1)
      return 0;
  }
  const counts = [...countsOf(known.map((row) => (now.cells[row] ?? 0) || 1)).values()];
  return counts.reduce((sum, count) => sum + count * Math.log(known.length / count), 0) - 2;
}

const surpriseIn = ({ cells, counts }: Profile, cell = 0) =>
  Math.log(cells.length / (counts.get(cell) ?? cells.length));

/** The changed rows that repeat a stretch of the column's earlier self, as after a shift or a paste from other rows. */
function shifted({ column: { profile, now }, rows }: Turnover): number[] {
  const echo = findEcho(now.cells, rows, profile.cells, (row) => {
    const cell = now.cells[row] ?? 0;
    return cell === 0 || goesOn(now.values, row) ? 0 : surpriseIn(profile, cell);
  });
  if (!echo) return [];
  const enough = echo.rows.length === rows.length ? ENOUGH_ALONE : ENOUGH + Math.log(rows.length);
  return echo.evidence >= enough ? echo.rows : [];
}

/** Whether two blocks have traded places, and nothing else in the column has changed. Two people may trade teams. */
function isExchange({ column: { now, earlier, profile }, rows }: Turnover): boolean {
  const half = rows.length / 2;
  const [upper, lower] = [rows.slice(0, half), rows.slice(half)];
  const offset = (lower[0] ?? 0) - (upper[0] ?? 0);
  const hasTraded = (row: number, place: number) =>
    lower[place] === row + offset &&
    now.cells[row] === earlier?.[row + offset] &&
    now.cells[row + offset] === earlier?.[row];
  const isRare =
    half > 1 || rows.reduce((sum, row) => sum + surpriseIn(profile, now.cells[row]), 0) >= RARE_PAIR;
  return Number.isInteger(half) && isRare && upper.every(hasTraded);
}

/** Whether neighbouring cells have exactly each other's values. A tick that moves to the next row is no such thing. */
const isShuffle = ({ column: { profile }, rows, moved }: Turnover) =>
  moved === rows.length &&
  profile.counts.size > 2 &&
  (rows[rows.length - 1] ?? 0) - (rows[0] ?? 0) < 2 * rows.length - 1;

/** Figures that were raised and then sorted are all new values. They give themselves away by their order alone. */
function isNewlySorted(turnover: Turnover, difference: Difference): boolean {
  const { now, was, earlier, profile } = turnover.column;
  if (!was?.isUnsorted || now.isUnsorted || profile.counts.size <= 2) return false;
  // Blanks that were filled in and figures that count on, as invoice numbers do, are in order by nature.
  const replaced = turnover.rows.filter((row) => earlier?.[row] !== 0 && !goesOn(now.values, row));
  return 4 * replaced.length > now.cells.length && sortedness(turnover, difference) >= 3 * ENOUGH;
}

/** Whether nearly every row has passed to the key of another group that was there before. */
const isRegrouping = ({ column: { now, profile }, rows }: Turnover) =>
  now.decides === 'keys' &&
  rows.filter((row) => profile.counts.has(now.cells[row] ?? 0)).length > Math.max(3, 0.9 * profile.filled);

function movedIn(column: Compared, difference: Difference): number[] {
  const turnover = turnoverOf(
    column,
    column.changed.filter((row) => difference.match[row] !== -1),
  );
  const { rows, filled, moved } = turnover;
  if (rows.length < 2) return [];
  const isMoved =
    filled > 0 &&
    moved >= MOSTLY_MOVED * filled &&
    (isExchange(turnover) ||
      isShuffle(turnover) ||
      reappearance(turnover) >= ENOUGH ||
      (isSolid(turnover) && balance(turnover) >= ENOUGH) ||
      (moved >= 0.9 * filled && sortedness(turnover, difference) >= ENOUGH));
  if (isMoved || isRegrouping(turnover) || isNewlySorted(turnover, difference)) return rows;
  // A tick must cover the whole of a slip, so every stretch is looked for.
  const found = shifted(turnover);
  const named = new Set(found);
  const rest =
    found.length > 0
      ? movedIn({ ...column, changed: rows.filter((row) => !named.has(row)) }, difference)
      : [];
  return [...found, ...rest].sort((a, b) => a - b);
}

/** The few rows that have taken another row's id, or several of its cells together. */
function takenOver(columns: Compared[], { match }: Difference): { now: PresentColumn; rows: number[] }[] {
  const few = columns.filter(({ changed }) => changed.length > 0 && changed.length <= FEW_ROWS);
  const id = few.length > 0 && columns.find(({ profile }) => profile.counts.size === profile.cells.length);
  // Two people may well have one name, and two events one moment.
  const isId = ({ now, profile }: Compared, row: number) =>
    now.readers === 'everyone' && !profile.isOfNames && !(Number(now.values[row]) % 1);
  const changedIn = (row: number) =>
    few.filter(({ now, changed }) => now.cells[row] !== 0 && changed.includes(row));
  const rows = [...new Set(few.flatMap(({ changed }) => changed))].filter((row) => {
    const [first, second] = changedIn(row);
    return match[row] !== -1 && (second ?? (first && first === id && isId(first, row)));
  });
  // Among rows that are mostly new, a few match old ones by chance.
  if (
    rows.length === 0 ||
    rows.length > FEW_ROWS ||
    2 * match.filter((old) => old === -1).length > match.length
  )
    return [];
  const evidence = rows.map((row) => {
    const [was, now] = [
      changedIn(row).map(({ profile }) => profile.cells),
      changedIn(row).map(({ now }) => now.cells),
    ];
    // Cells that go together, as a team and its manager do, are no more surprising than one of them.
    const joint = new Profile(
      Uint32Array.from(was[0] ?? [], (_, old) => digestRow(was, old)),
      formsOf([]),
    );
    const [whole, old = 0] = [digestRow(now, row), match[row]];
    if (!joint.counts.has(whole)) return -1;
    const distances = [joint.cells.indexOf(whole, old), joint.cells.lastIndexOf(whole, old)].filter(
      (one) => one >= 0,
    );
    const nearby = -Math.log(joint.shareOf(whole)) - Math.min(...distances.map((one) => costOf(one - old)));
    return Math.max(nearby, -Math.log(1 - joint.novelty));
  });
  if (evidence.reduce((sum, one) => sum + one) < ENOUGH_ALONE) return [];
  const taken = rows.filter((_, place) => (evidence[place] ?? 0) > 0).sort((a, b) => a - b);
  return few
    .map(({ now, changed }) => ({ now, rows: taken.filter((row) => changed.includes(row)) }))
    .filter(({ rows: some }) => some.length > 0);
}

/** A ranking takes the same values again whenever the figures behind it change. */
function isRanking({ now, changed }: Compared, { columns, digest }: Difference): boolean {
  const counts = countsOf(now.cells);
  const ranks = indexesOf({ start: 1, end: now.cells.length + 1 }).filter((rank) => counts.has(digest(rank)));
  const isFresh = (other: Compared) =>
    other.now !== now &&
    other.changed.length > 0 &&
    turnoverOf(other, other.changed).moved < other.changed.length;
  return (
    changed.length > 0 &&
    ranks.length === counts.size &&
    2 * ranks.length > now.cells.length &&
    columns.some(isFresh)
  );
}

export function movedRowsDoubts(difference: Difference): Doubt[] {
  const { present, columns } = difference;
  const judged = columns.filter(({ now, earlier, isRunningNumber }) => {
    // With keys by row, a skipped column such as Email may say where each key is sent.
    const matters = now.readers.length > 0 || present.isKeyed;
    return earlier && (now.decides !== undefined || (matters && !isRunningNumber && !now.isComputed));
  });
  const sorted = judged.flatMap((column) => {
    const rows = column.changed.length > 1 ? movedIn(column, difference) : [];
    return rows.length > 0 && (column.now.decides ?? !isRanking(column, difference))
      ? { now: column.now, rows }
      : [];
  });
  const moved = sorted.length > 0 ? sorted : takenOver(judged, difference);
  const [first] = moved;
  if (!first) return [];
  const steady = columns.filter(({ now, was }) => was && !moved.some((one) => one.now === now));
  const beside = steady.find(({ profile }) => profile.isDistinct && profile.isOfNames) ?? steady[0];
  const where = listed(
    moved.map(({ now, rows }) => `${cellsNamed(present, now, rows)} of ${nameOf(now)}`),
    20,
  );
  const message = `In ${present.place}, values from other rows now stand in ${where}. They may have been sorted or shifted without the other columns${beside ? `, such as ${nameOf(beside.now)}` : ''}, which would put them beside the wrong people.`;
  const facts = ['rows', moved.map(({ now, rows }) => rows.map((row) => now.cells[row]))];
  return [doubtOf(present, { facts, message, columns: moved.map(({ now }) => now), rows: first.rows })];
}
