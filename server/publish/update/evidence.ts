// Weighs how far a line of readers' cells agrees with a private column. Weights are in bits: each halves the chance that
// the reader wrote the same by themselves.
import type { Value } from '../../../shared/cells.ts';
import { countsOf, mix } from '../../../shared/check/digest.ts';
import { at } from '../../../shared/failure.ts';
import { headerId } from '../../clone/written-columns.ts';
import { digest } from './published-cells.ts';

/** One chance in 4,000. A phone number weighs this by itself, and so does a salary beside its own row. */
const ENOUGH_BITS = 12;
/** What it costs when a reader's own entries interrupt a copy, before their number is counted. */
const GAP_BITS = 3;
/** A column with fewer different texts is a list of choices, which readers use too. */
const MANY_TEXTS = 30;
/** A figure is compared with this many on each side, to see how crowded its range is. */
const NEIGHBOURS = 20;

export interface Secret {
  header: string;
  /** Digests, from under the header. */
  cells: Uint32Array;
  /** The columns that stood beside it, and stay public. */
  shown?: Uint32Array[];
  /** It is in the order of the sheet that is looked over. */
  isBeside?: boolean;
  /** It is encrypted, so only someone with a key can have copied it. */
  isSealed?: boolean;
}

/** A value that someone typed or pasted, with its digest. Rows count from the header's. */
export interface TypedValue {
  row: number;
  column: number;
  value: Value;
  cell: number;
}

export interface TypedLine {
  entries: TypedValue[];
  /** How many such lines are searched, each of which is another chance of a coincidence. */
  rivals: number;
  /** It runs beside published rows, whether or not it is known which. */
  isNamed: boolean;
  /** The rows of the private column that an entry stands beside. */
  rowsOf(entry: TypedValue): number[];
}

function digitsOf(value: number) {
  const [digits = '', power] = Math.abs(value).toExponential().replace('.', '').split('e');
  return { count: digits.length, step: 10 ** (Number(power) - digits.length + 1) };
}

/** Roughly how hard a value is to hit upon: 0 for 500, 2 for "done", 12 for "Dana Fox" and 13 for 50,017. */
export function rarityOf(value: Value): number {
  if (typeof value === 'boolean') return 0;
  if (typeof value === 'number') return 3.3 * (digitsOf(value).count - 1);
  const text = value.trim();
  const count = (pattern: RegExp) => text.match(pattern)?.length ?? 0;
  return Math.max(0, 2 * text.length + 1.3 * count(/\d/g) + count(/\p{Lu}/gu) + 2 * count(/\p{Lo}/gu) - 6);
}

/** Figures are one kind, and codes such as phone numbers and addresses another. Words have none. */
export const kindOf = (value: Value): string =>
  typeof value === 'number' ? 'figure' : /@|\d.*\d.*\d/s.test(String(value)) ? 'code' : '';

/** A repeat, or the next number of a count, follows from the entry before it. */
const follows = ({ value, cell }: TypedValue, before?: TypedValue) =>
  cell === before?.cell ||
  (typeof value === 'number' && typeof before?.value === 'number' && Math.abs(value - before.value) === 1);

export class Evidence {
  readonly secret: Secret;
  readonly counts: Map<number, number>;
  private readonly isPublic: (cell: number) => boolean;
  private readonly filled: Uint32Array;
  /** The chance that one more value like the column's is among them, by Good and Turing's estimate. */
  private readonly coverage: number;
  /** So many cells in a row are enough to tell where in the column they come from. */
  private readonly run: number;
  private runs?: Map<number, number>;
  private readonly surprises = new Map<number, number>();

  constructor(secret: Secret, isPublic: (cell: number) => boolean) {
    this.secret = secret;
    this.isPublic = isPublic;
    this.counts = countsOf(secret.cells);
    this.filled = secret.cells.filter((cell) => cell !== 0);
    const singles = [...this.counts.values()].filter((count) => count === 1).length;
    this.coverage = 1 - singles / (this.filled.length + 1);
    this.run = Math.ceil((Math.log2(this.filled.length + 1) + 4) / Math.log2(Math.max(2, this.counts.size)));
  }

  /** The entries of a line that are copies, in its order. */
  copiesIn(line: TypedLine): TypedValue[] {
    const known = line.entries.filter(({ cell }) => this.counts.has(cell));
    if (known.length === 0) return [];
    const agreeing = (cells: Uint32Array) =>
      line.entries.filter((entry) => line.rowsOf(entry).some((row) => cells[row] === entry.cell));
    const beside = new Set(agreeing(this.secret.cells));
    // A copy of a public column may agree with a private one in many rows.
    const most = Math.max(beside.size, 2, known.length / 2);
    if (this.secret.shown?.some((cells) => agreeing(cells).length > most)) return [];
    // A reader's other entries count against a copy only where they could have been part of it.
    const kinds = new Set(known.map(({ value }) => kindOf(value)).filter(Boolean));
    const tries = line.entries.filter(({ value, cell }) => this.counts.has(cell) || kinds.has(kindOf(value)));
    // Copies beside their own rows lend no weight to a neighbour that has some other row's value.
    const inPlace = beside.size > 0 ? this.weigh(tries, known, beside) : [];
    const weights = [
      inPlace.map((bits, position) => (beside.has(at(tries, position)) ? bits : undefined)),
      this.weigh(tries, known, new Set()),
    ];
    const start = Math.log2(tries.length * line.rivals);
    const found = new Set(this.isWhole(line, known, beside) ? known : []);
    for (const stretch of weights.flatMap((bits) => stretches(bits, start))) {
      const all = tries.slice(stretch[0], at(stretch, stretch.length - 1) + 1);
      // The rest of a stretch that is mostly copied is out of date, and was the column's too.
      const isMostly = 2 * stretch.length > all.length;
      for (const entry of isMostly ? all : stretch.map((position) => at(tries, position))) found.add(entry);
    }
    if (2 * found.size > tries.length) return tries;
    return tries.filter((entry) => found.has(entry));
  }

  /** For each of the `tries`, what it tells by its value and by its place. Nothing, if it does not agree at all. */
  private weigh(tries: TypedValue[], known: TypedValue[], beside: Set<TypedValue>): (number | undefined)[] {
    const [own, seen] = [countsOf(known.map(({ cell }) => cell)), new Set<number>()];
    const inOrder = this.inOrder(beside.size > 0 ? [] : known);
    return tries.map((entry, position) => {
      const { value, cell } = entry;
      const count = this.counts.get(cell);
      if (!count) return undefined;
      const used = own.get(cell) ?? 0;
      const place = Math.log2(Math.max(1, this.secret.cells.length / Math.max(count, used)));
      const finding = beside.has(entry) ? 0 : inOrder.get(entry);
      const byPlace = finding === undefined ? 0 : (follows(entry, tries[position - 1]) ? 0 : place) - finding;
      // A value that the reader uses more than the column does is their own word.
      const isNews = !seen.has(cell) && !this.isPublic(cell) && used <= 2 * count;
      const isTelling = !this.isPublic(cell) && this.surpriseOf(entry) >= 1;
      seen.add(cell);
      // Where every try is right about its row, even a common value gives that row away.
      const ifAllAgree = beside.size === tries.length ? Math.min(rarityOf(value), 3 * place) : 0;
      if (finding === undefined && !isTelling) return undefined;
      return byPlace + (isNews ? Math.max(this.surpriseOf(entry), ifAllAgree) : 0);
    });
  }

  /** What it tells that the column has this value in any row. */
  private surpriseOf({ value, cell }: TypedValue): number {
    let bits = this.surprises.get(cell);
    if (bits === undefined) {
      bits = Math.min(rarityOf(value), typeof value === 'number' ? this.ofFigure(value) : this.ofText(cell));
      this.surprises.set(cell, bits);
    }
    return bits;
  }

  private ofText(cell: number): number {
    const { counts, filled } = this;
    const isOpen = counts.size >= Math.min(MANY_TEXTS, filled.length / 2);
    return isOpen && (counts.get(cell) ?? 0) <= Math.max(3, filled.length / 20) ? Infinity : 0;
  }

  private ofFigure(value: number): number {
    // No neighbour could bring it above the one bit that counts.
    if (this.coverage > 1 / 2) return 0;
    const { step } = digitsOf(value);
    const scale = Math.max(1, Math.round(1 / step));
    let near = 0;
    for (let far = -NEIGHBOURS; far <= NEIGHBOURS; far++)
      if (far !== 0 && this.counts.has(digest(Math.round((value + far * step) * scale) / scale))) near += 1;
    return -Math.log2(Math.max(this.coverage, near / (2 * NEIGHBOURS)));
  }

  /** The entries that stand in the column's own order. The first of each run has the cost of finding where it starts. */
  private inOrder(known: TypedValue[]): Map<TypedValue, number> {
    const { filled, run } = this;
    const found = new Map<TypedValue, number>();
    if (known.length < run) return found;
    const runAt = (cells: Uint32Array, start: number) =>
      cells.subarray(start, start + run).reduce((all, cell) => mix(all, cell), 1);
    if (!this.runs) {
      this.runs = new Map();
      for (let start = filled.length - run; start >= 0; start--) this.runs.set(runAt(filled, start), start);
    }
    const cells = Uint32Array.from(known, ({ cell }) => cell);
    let next = -1;
    known.forEach((entry, position) => {
      const goesOn = filled[next] === entry.cell;
      const from = goesOn ? next : this.runs?.get(runAt(cells, position));
      if (from !== undefined) found.set(entry, goesOn ? 0 : Math.log2(filled.length));
      next = from === undefined ? -1 : from + 1;
    });
    return found;
  }

  /** A whole column that was sorted has lost its order. It still has its header, or the same values as often. */
  private isWhole(
    { entries, rowsOf, isNamed }: TypedLine,
    known: TypedValue[],
    beside: Set<TypedValue>,
  ): boolean {
    const hidden = known.filter(({ cell }) => !this.isPublic(cell));
    const hasHeader = headerId(String(entries[0]?.value)) === this.secret.header;
    if (hasHeader && hidden.length > 0 && 2 * known.length >= entries.length) return true;
    const { counts, filled } = this;
    if (known.length < Math.max(3, 0.8 * filled.length)) return false;
    const own = countsOf(known.map(({ cell }) => cell));
    if (own.size > 1 && beside.size === known.length) return true;
    let [difference, byChance] = [0, 0];
    for (const [cell, count] of counts) {
      difference += Math.abs(count - (own.get(cell) ?? 0));
      byChance += Math.sqrt(count);
    }
    // Beside people's rows, it may be the readers' own answers from the same list. Those differ by about `byChance`.
    const isBesideRows =
      isNamed || (!this.secret.isBeside && known.some((entry) => rowsOf(entry).length > 0));
    const mayDiffer = isBesideRows ? byChance / 8 : filled.length / 5;
    return own.size >= 3 && difference <= mayDiffer && hidden.some(({ value }) => rarityOf(value) > 0);
  }
}

/** The stretches that weigh enough, each as the positions that agree. Starting one costs `start`. */
function stretches(bits: (number | undefined)[], start: number): number[][] {
  const found: number[][] = [];
  let [stretch, weight, best, bestLength] = [[] as number[], 0, 0, 0];
  const close = () => best - start >= ENOUGH_BITS && found.push(stretch.slice(0, bestLength));
  bits.forEach((more, position) => {
    if (more === undefined) return;
    const distance = position - (stretch[stretch.length - 1] ?? position);
    if (distance > 1) weight -= GAP_BITS + Math.log2(distance);
    if (distance > 1 && weight <= 0) {
      close();
      [stretch, weight, best, bestLength] = [[], 0, 0, 0];
    }
    stretch.push(position);
    weight += more;
    if (weight >= best) [best, bestLength] = [weight, stretch.length];
  });
  close();
  return found;
}
