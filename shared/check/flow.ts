// The rules Flow and Form: a column has gained the values of a column with fewer readers, or values like them.
// Each new or changed cell is weighed twice: how likely it is as ordinary work, and how likely if it came from the other
// column. The logarithm of that ratio is its evidence, and the evidence of neighbouring cells adds up.
import type { Value } from '../cells.ts';
import { exceeds, isSealed } from './access.ts';
import type { Present } from './baseline.ts';
import type { Compared, Difference } from './difference.ts';
import { countsOf } from './digest.ts';
import { cellsNamed, described, doubtOf, nameOf, outcomeOf, type Doubt } from './doubts.ts';
import { findEcho, goesOn } from './echo.ts';
import { fit, formOf, middleOf, type Form } from './forms.ts';
import type { Profile } from './profile.ts';

/** Ordinary work gathers this much evidence once in e to this power, or 250, tries. See docs/maintainers/simulation.md. */
const ENOUGH = 5.5;
/** The share of cells in a slip's rectangle that need not fit it. It limits what one cell can say against a slip. */
const MISFITS = 0.1;
/** Columns change their habits a little, so a value must suit the other column this many times better to count at all. */
const CLEAR_MARGIN = 2;
/** A column's figures may all grow or shrink by up to this difference of sizes, which is a factor of two. */
const MOST_DRIFT = 0.3;
const MOST_RAISE = 1.25;
/** People type these anywhere. */
const PLACEHOLDER = /^\W*(n\/?a|tb[acd]|none|null|unknown|pending|x)?\W*$|^#|^loading\.\.\.$/i;

/** A column that values may have come from. One in another sheet has no rows in common with this one. */
export type Origin = Compared & { place?: string };

interface Cell {
  row: number;
  digest: number;
  /** The digest of its figure, if it is a text such as "80600 USD", and otherwise its own. */
  bare: number;
  form: Form;
  /** The share of the changed cells above it that have its value. What is typed many times surprises only once. */
  repeats: number;
}

function cellsOf({ now, changed, profile }: Compared, { digest }: Difference): Cell[] {
  const seen = new Map<number, { count: number; form: Form }>();
  const cells: Cell[] = [];
  for (const row of changed) {
    const [value = '', own = 0] = [now.values[row], now.cells[row]];
    if (own === 0 || (typeof value === 'string' && value.length < 12 && isPlaceholder(value))) continue;
    const { count, form } = seen.get(own) ?? { count: 0, form: formOf(value) };
    seen.set(own, { count: count + 1, form });
    const again = cells[cells.length - 1]?.digest === own ? 0.5 : count / (cells.length + 1);
    const repeats = profile.isDistinct ? again * MISFITS : again;
    cells.push({
      row,
      digest: own,
      bare: form.figure === undefined ? own : digest(form.figure),
      form,
      repeats,
    });
  }
  return cells;
}

const isPlaceholder = (text: string) => !/[^ -~]/.test(text) && PLACEHOLDER.test(text);

/** What was approved between two columns: how many of one's values the other has too, and how often in the same row. */
function habitsOf(column: Compared, origin: Origin) {
  const { profile, was } = column;
  let [shared, byChance, equal] = [0, 0, 0];
  for (const [cell, count] of profile.counts) {
    const share = origin.profile.shareOf(cell);
    if (share > 0) shared += count;
    byChance += count * share;
  }
  if (shared > 0 && origin.place === undefined) {
    const [own, other] = origin.was?.cells
      ? [was?.cells, origin.was.cells]
      : [column.earlier, origin.now.cells];
    equal = own?.filter((cell, row) => cell !== 0 && cell === other[row]).length ?? 0;
  }
  const filled = Math.max(1, profile.filled);
  const beside = Math.max(0, equal - byChance) / Math.max(1, filled - byChance);
  // A few accepted cells make no habit. A common habit may well hold for every row of a batch.
  return { shared: shared / filled, beside: beside < 0.2 ? beside ** 2 : Math.min(1, 2 * beside) };
}

/** Each way in which cells can slip gives a ratio for a cell: its chance that way, over its chance as ordinary work. */
function waysOf(column: Compared, origin: Origin, { match }: Difference) {
  const [own, other] = [column.profile, origin.profile];
  const habits = habitsOf(column, origin);
  const isBeside = ({ row, digest, bare }: Cell) =>
    origin.place === undefined &&
    [origin.now.cells[row], origin.earlier?.[row]].some((cell) => cell === digest || cell === bare);
  const known = (profile: Profile, { digest, bare }: Cell) => (profile.counts.has(bare) ? bare : digest);
  const ordinary = (cell: Cell, drift = 0) =>
    Math.max(own.chanceOf(known(own, cell), cell.form, other.forms, drift), cell.repeats);
  const suits = ({ form }: Cell) =>
    own.forms.total < 2 ? 1 : Math.min(1, fit(own.forms, form) / fit(other.forms, form));

  function beside(cell: Cell): number {
    if (!isBeside(cell)) return 0;
    const isCommon = own.counts.has(cell.digest);
    // A blank is often filled with the figure beside it, as Paid is with Amount.
    const fills = column.earlier?.[cell.row] === 0 && match[cell.row] !== -1 && own.forms.total > 1;
    const filling = fills && cell.form.kind === 'figure' ? 0.2 * Math.sqrt(suits(cell)) : 0;
    return 1 / Math.max(ordinary(cell), habits.beside, filling, isCommon ? other.shareOf(cell.digest) : 0);
  }

  function alike(cell: Cell, drift = 0): number {
    if (other.filled === 0) return 0;
    const digest = known(other, cell);
    // Among all the columns of all the other sheets, some texts are bound to look like these.
    const isText = cell.form.kind === 'words' || cell.form.kind === 'code';
    if (origin.place !== undefined && isText && !other.counts.has(digest)) return 0;
    const asHabit =
      (cell.form.kind === 'figure' ? habits.shared : Math.min(1, 5 * habits.shared)) * suits(cell);
    const chance = Math.max(ordinary(cell, drift), asHabit * other.shareOf(digest));
    const readings = [cell.form, cell.form.otherReading ?? cell.form];
    const there = Math.max(...readings.map((form) => other.chanceOf(digest, form, own.forms)));
    return Math.min(there / chance / CLEAR_MARGIN, isBeside(cell) ? beside(cell) : Infinity);
  }

  let kept: Set<number> | undefined;
  /** The other column's cell in that row has changed too, and looks like one of this column's. */
  function traded(cell: Cell): number {
    const [digest = 0, value] = [origin.now.cells[cell.row], origin.now.values[cell.row]];
    if (origin.place !== undefined || digest === 0 || value === undefined) return 0;
    if (digest === origin.earlier?.[cell.row] || (typeof value === 'string' && isPlaceholder(value)))
      return 0;
    // The clone does not tell what an encrypted column held, only that it now has what this one lost.
    if (!origin.earlier) {
      const isLost = own.counts.has(digest) && !(kept ??= new Set(column.now.cells)).has(digest);
      const isTaken = isLost || (digest === column.earlier?.[cell.row] && habits.beside < 1);
      return isTaken && !own.counts.has(cell.digest) ? 1 / own.shareOf(digest) ** 2 : 0;
    }
    const form = formOf(value);
    const inOther = Math.max(
      other.chanceOf(digest, form, own.forms),
      cell.repeats,
      habits.shared * own.shareOf(digest),
    );
    return (alike(cell) * own.chanceOf(digest, form, other.forms)) / inOther / CLEAR_MARGIN;
  }

  return { beside, alike, traded, isBeside, ordinary, suits, habits };
}

const evidenceOf = (ratio: number) => Math.log(MISFITS + (1 - MISFITS) * ratio);

interface Stretch {
  cells: Cell[];
  evidence: number;
}

/** The stretches of cells whose evidence, added up, reaches `enough`. */
function stretchesOf(cells: Cell[], ratioOf: (cell: Cell) => number, enough: number): Stretch[] {
  const found: Stretch[] = [];
  let [start, end, sum, peak] = [0, 0, 0, 0];
  const close = (next: number) => {
    if (peak >= enough) found.push({ cells: cells.slice(start, end), evidence: peak });
    [start, end, sum, peak] = [next, next, 0, 0];
  };
  cells.forEach((cell, position) => {
    sum += evidenceOf(ratioOf(cell));
    if (sum > peak) [peak, end] = [sum, position + 1];
    if (sum <= 0 || sum < peak - 2 * enough) close(position + 1);
  });
  close(0);
  return found;
}

/** Whether a stretch still looks like the other column's, if this column's own figures may all have drifted. */
function outlastsDrift(
  { cells }: Stretch,
  own: Profile,
  alike: (cell: Cell, drift: number) => number,
  enough: number,
) {
  const sizes = cells.flatMap(({ form }) => form.size ?? []).sort((a, b) => a - b);
  const drift = Math.max(-MOST_DRIFT, Math.min(MOST_DRIFT, middleOf(sizes) - middleOf(own.forms.sizes)));
  return cells.reduce((sum, cell) => sum + evidenceOf(alike(cell, drift)), 0) >= enough;
}

/** Values that repeat say little one by one. This is the evidence in their coming in the other column's proportions. */
function proportionsOf(cells: Cell[], own: Profile, other: Profile): Stretch {
  const counts = countsOf(cells.map(({ digest }) => digest));
  const rarest = 0.5 / (Math.max(own.filled, other.filled) + 1);
  let [misfit, evidence] = [0, 0];
  for (const [cell, count] of counts) {
    const shareIn = (profile: Profile) => Math.max(profile.shareOf(cell), rarest);
    misfit += count * Math.log(count / cells.length / shareIn(other));
    evidence += count * Math.log(shareIn(other) / shareIn(own));
  }
  // A sample of the other column itself would misfit by about a half for each different value.
  const isSample = counts.size >= 4 && cells.length >= 3 * counts.size && misfit <= 1.5 * counts.size;
  return { cells, evidence: isSample && own.filled >= cells.length / 2 ? evidence / 3 : 0 };
}

/** The stretches of figures that are those beside them in `origin`, all raised or lowered by the same few per cent. */
function scaledFrom({ now, earlier, place }: Origin, cells: Cell[], enough: number): Stretch[] {
  const sourceOf = ({ row }: Cell) => (now.cells[row] === earlier?.[row] ? now.values[row] : undefined);
  const pairs = cells.filter(
    (cell) => place === undefined && cell.form.figure && typeof sourceOf(cell) === 'number',
  );
  const factors = pairs.map((cell) => Number(cell.form.figure) / Number(sourceOf(cell)));
  const factor = middleOf(factors.sort((a, b) => a - b));
  if (pairs.length < 4 || !(Math.abs(Math.log(factor)) < Math.log(MOST_RAISE))) return [];
  const agrees = ({ form: { figure = 0 } }: Cell, beside: Cell) =>
    Math.abs(figure - factor * Number(sourceOf(beside))) <=
    Math.abs(figure) / 100 + (figure % 1 === 0 ? 0.5 : 0.005);
  // Columns of few values, and sorted ones, agree with the next row's figure too.
  const byChance =
    pairs.filter((cell, position) => agrees(cell, pairs[position + 1] ?? pairs[0] ?? cell)).length /
    pairs.length;
  return stretchesOf(
    pairs,
    (cell) => (agrees(cell, cell) ? 1 / Math.max(MISFITS / 2, byChance) / CLEAR_MARGIN : 0),
    enough,
  );
}

/** A line by itself under a gap, such as "Updated, 3 March", is a footnote and need not look like the rows above. */
function isFootnote({ present: { columns }, match }: Difference, row: number): boolean {
  const isEmpty = (other: number) => columns.every(({ cells }) => (cells[other] ?? 0) === 0);
  return row > 0 && match[row] === -1 && isEmpty(row - 1) && isEmpty(row + 1);
}

/** The cells of a column that seem to come from `origin`. */
function slipsFrom(origin: Origin, column: Compared, all: Cell[], difference: Difference, enough: number) {
  const { beside, alike, traded, isBeside, ordinary, suits, habits } = waysOf(column, origin, difference);
  const cells = isGuardedFrom(column, origin) ? all : all.filter((cell) => !isBeside(cell));
  const other = origin.profile;
  const isHeld = ({ digest, bare }: Cell) => other.counts.has(digest) || other.counts.has(bare);
  const inTable = (cell: Cell) => (isHeld(cell) || !isFootnote(difference, cell.row) ? alike(cell) : 0);
  const stretches = [
    ...stretchesOf(cells, beside, enough),
    ...stretchesOf(cells, traded, enough),
    ...(isGuardedFrom(column, origin) && habits.beside < 0.2 ? scaledFrom(origin, cells, enough) : []),
    ...stretchesOf(cells, inTable, enough).filter((one) => outlastsDrift(one, column.profile, alike, enough)),
  ];
  const proportions = proportionsOf(all, column.profile, other);
  if (proportions.evidence >= enough && 2 * cells.length > all.length) stretches.push(proportions);
  const held = new Map(habits.beside < 1 ? cells.filter(isHeld).map((cell) => [cell.row, cell]) : []);
  const surpriseOf = (row: number) => {
    const cell = held.get(row);
    return !cell || goesOn(column.now.values, row)
      ? 0
      : -Math.log(Math.max(ordinary(cell), other.shareOf(cell.digest)));
  };
  const echo = held.size > 1 && findEcho(column.now.cells, [...held.keys()], other.cells, surpriseOf);
  const echoed = echo && echo.evidence >= enough ? echo.rows.flatMap((row) => held.get(row) ?? []) : [];
  if (echo && echoed.length > 0 && !isOldEcho(column.profile.cells, other.cells, echo.offset, echoed))
    stretches.push({ cells: echoed, evidence: echo.evidence });
  const rows = new Set(stretches.flatMap((stretch) => stretch.cells.map(({ row }) => row)));
  // A stretch ends where its evidence peaks. The cells next to it that are as much out of place belong to it too.
  for (const cell of rows.size > 0 ? [...cells, ...[...cells].reverse()] : [])
    if ((rows.has(cell.row - 1) || rows.has(cell.row + 1)) && suits(cell) < MISFITS) rows.add(cell.row);
  const found = cells.filter(({ row }) => rows.has(row));
  const most = (test: (cell: Cell) => boolean) => found.filter(test).length > 0.7 * found.length;
  return {
    origin,
    rows: found.map(({ row }) => row),
    evidence: Math.max(0, ...stretches.map(({ evidence }) => evidence)),
    what: most(isBeside) ? "those rows' values of" : most(isHeld) ? 'values of' : 'values like those of',
  };
}

/**
 * Whether one column followed the other at that distance when it was approved: all the way down, as Opening follows
 * Closing, or with these very values, as when last month's tab listed the same managers in the same order.
 */
function isOldEcho(own: Uint32Array, other: Uint32Array, offset: number, cells: Cell[]): boolean {
  const echoed = own.filter((cell, row) => cell !== 0 && cell === other[row + offset]);
  const values = new Set(echoed);
  return echoed.length > 0.9 * own.length || cells.every(({ digest }) => values.has(digest));
}

/** A column that decides rows or keys may gain no other column's values at all, and may give its own to none. */
const isGuardedFrom = ({ now }: Compared, origin: Origin) =>
  exceeds(now.readers, origin.now.readers) ||
  (origin.place === undefined && (now.decides !== undefined || origin.now.decides === 'rows'));

/** Where rows are left out, or have keys of their own, a value also gains readers by moving to another row. */
const isGuardedByRow = ({ now }: Compared, origin: Origin, { rules, isKeyed }: Present) =>
  origin.place === undefined &&
  !origin.isRunningNumber &&
  now.readers.length > 0 &&
  (rules.length > 0 || (isKeyed === true && isSealed(origin.now)));

/** `elsewhere` are the encrypted columns of the other sheets. */
export function flowDoubts(difference: Difference, elsewhere: Origin[]): Doubt[] {
  const { present, columns, gone } = difference;
  return columns.flatMap((column) => {
    if (column.changed.length === 0 || column.isRunningNumber) return [];
    const origins = [...columns, ...gone, ...elsewhere].filter(
      (origin) =>
        origin !== column && (isGuardedFrom(column, origin) || isGuardedByRow(column, origin, present)),
    );
    const cells = origins.length > 0 ? cellsOf(column, difference) : [];
    if (cells.length === 0) return [];
    // The more cells and columns are tried, the more evidence chance will gather somewhere.
    const enough = ENOUGH + Math.log(cells.length) + Math.log(origins.length) / 2;
    const slips = origins.map((origin) => slipsFrom(origin, column, cells, difference, enough));
    const named = new Set<number>();
    const rankOf = ({ origin }: { origin: Origin }) => Number(isGuardedFrom(column, origin));
    return slips
      .sort((a, b) => rankOf(b) - rankOf(a) || b.evidence - a.evidence)
      .flatMap(({ origin, what, rows: all }) => {
        // Several columns may explain the same cells. Only the likeliest is named.
        const rows = all.filter((row) => !named.has(row));
        if (rows.length === 0) return [];
        for (const row of rows) named.add(row);
        const { now } = column;
        const holds = rows.length === 1 ? `holds ${ONE_CELL[what]}` : `hold ${what}`;
        const from = described(origin.now) + (origin.place === undefined ? '' : ` of ${origin.place}`);
        const message = `In ${present.place}, ${cellsNamed(present, now, rows)} of ${nameOf(now)} now ${holds} ${from}. ${isGuardedFrom(column, origin) ? outcomeOf(now) : 'They may come from rows that are left out, or that have other readers.'}`;
        return doubtOf(present, { facts: ['flow', origin.now.label], message, columns: [now], rows });
      });
  });
}

const ONE_CELL: Record<string, Value> = {
  "those rows' values of": "that row's value of",
  'values of': 'a value of',
  'values like those of': 'a value like those of',
};
