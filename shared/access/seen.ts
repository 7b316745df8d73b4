// Lays a master's columns beside the sketch of the last run, and finds whose values each of them holds now.
import type { Value } from '../cells.ts';
import type { Decision } from '../plan/columns.ts';
import { headerOf } from '../plan/follow.ts';
import type { Source } from '../plan/source.ts';
import { exceeds, type Readers } from './access.ts';
import {
  digestAt,
  digestCells,
  digestsIn,
  entryOf,
  evidenceIn,
  hasFewValues,
  isAlike,
  likeness,
  sketchIdOf,
  valueIn,
  whereFilled,
  type ColumnSketch,
  type Digest,
  type Likeness,
  type Sketch,
} from './sketch.ts';
import type { Survey } from './survey.ts';
import { isLong } from './telling.ts';

export interface Evidence {
  source: Source;
  readersOf(decision: Decision): Readers;
  /** The names of the keys that open the whole column. In a stack, the other sheets' keys are among them. */
  keysOf(decision: Decision): string[];
  survey: Survey;
  /** From the last run. */
  sketch: Sketch;
  /** The encrypted columns of the publish's other sheets at the last run, laid against this sketch's rows. */
  elsewhere: ColumnSketch[];
  digest: Digest;
}

/** A column as it is now, beside what the sketch has. */
export interface Seen {
  decision: Decision;
  own?: ColumnSketch;
  likenessTo: (sketch: ColumnSketch) => Likeness;
  /** The sketch's digests that are among this column's sampled values now, in any row. */
  holds: (sketch: ColumnSketch) => string[];
}

/** Short values such as "Yes" agree by chance, so it takes more of them to show that values came from another column. */
const SHORT_EVIDENCE = 6;
/** Out of their rows, it takes this many different values, and this share of the sketched ones, to show the same. */
const LOOSE_EVIDENCE = 3;
const LOOSE_SHARE = 1 / 3;

/** Compares a column's values in these rows with sketches. Digests cost time, so they are made only when first needed. */
export function comparer(rows: Survey['byKey'], decision: Decision, digest: Digest): Seen['likenessTo'] {
  let values: (Value | undefined)[] | undefined;
  let digests: string[] | undefined;
  return (other) => {
    values ??= rows.map((row) => row && valueIn(row, decision));
    digests ??= values.map((value) => digestCells([value], digest));
    return likeness(values, digests, other);
  };
}

/** A figure that was pasted as text counts as that figure too. */
function finder({ sample }: Survey, decision: Decision, digest: Digest): Seen['holds'] {
  let now: Set<string> | undefined;
  return (sketch) => {
    if (!now) {
      const values = sample.map((row) => valueIn(row, decision) ?? '').filter(isLong);
      now = new Set([...new Set([...values, ...values.map(Number).filter(Number.isFinite)])].map(digest));
    }
    return [...digestsIn(sketch)].filter((one) => now?.has(one));
  };
}

export function look({ source, survey, sketch, digest, readersOf }: Evidence): Seen[] {
  // When the column that told rows apart is gone or overwritten, rows can only be known by their place.
  const foundByKey =
    sketch.keyColumn !== undefined && 3 * survey.byKey.filter(Boolean).length >= sketch.rows.length;
  const rows = sketch.rows.map((_, position) => (foundByKey ? survey.byKey : survey.byPlace)[position]);
  const byId = new Map(sketch.columns.map((column) => [column.id, column]));
  return source.decisions.map((decision) => {
    const likenessTo = comparer(rows, decision, digest);
    const holds = finder(survey, decision, digest);
    const entry = entryOf(source, decision);
    if (!entry) return { decision, likenessTo, holds };
    const marked = byId.get(sketchIdOf(entry));
    // A column that was moved by pasting takes over the marker of its new place at the review. Its sketch has its header and its values.
    const header = digest(headerOf(entry));
    const isMoved = (other: ColumnSketch) =>
      other.reviewed === header && !exceeds(readersOf(decision), other.readers) && isAlike(likenessTo(other));
    return {
      decision,
      own: marked?.reviewed === header ? marked : (sketch.columns.find(isMoved) ?? marked),
      likenessTo,
      holds,
    };
  });
}

export const isTelling = (found: Likeness) =>
  isAlike(found) && (new Set(found.same.filter(isLong)).size >= 2 || evidenceIn(found) >= SHORT_EVIDENCE);

export const isUnchanged = ({ decision, own }: Seen, { survey }: Evidence) =>
  own?.sum !== undefined && own.sum === survey.sums[decision.column.index];

export const keptBy = ({ own, likenessTo }: Seen) => (own ? likenessTo(own).same.length : 0);

const isText = (value: Value) => typeof value === 'string';

/** Columns such as Self and Manager may both hold "Meets", so only a value that a column did not have shows a move. */
const isForeignTo = (own: ColumnSketch, digest: Digest) => (value: Value) =>
  isLong(value) && !digestsIn(own).has(digest(value));

/**
 * Whether, in some row, the value of `other` at the last run has left it for `one`. One value can move on purpose, so
 * the two cells must have been swapped, or it must be a figure that now stands among texts.
 */
function hasMovedCell(one: Seen, other: Seen, { sketch, survey, digest }: Evidence): boolean {
  const { own, likenessTo } = one;
  if (!own) return false;
  const isOfTexts = likenessTo(own).same.some(isText) && likenessTo(own).same.every(isText);
  return sketch.rows.some((_, position) => {
    // The cell that tells the row apart may be one of the two, and then the row is found only by its place.
    const row = survey.byKey[position] ?? survey.byPlace[position];
    if (!row) return false;
    const [value = '', otherValue = ''] = [one, other].map(({ decision }) => valueIn(row, decision));
    const was = (seen: Seen, now: Value) => seen.own && digestAt(seen.own, position) === digest(now);
    const hasMoved = value !== otherValue && was(other, value) && isForeignTo(own, digest)(value);
    return hasMoved && (was(one, otherValue) || (isOfTexts && !isText(value)));
  });
}

/**
 * Whether a few cells of an encrypted column have got into this one. One equal value may be chance, so it takes two,
 * or one that has moved. People do copy a few values out of a skipped column.
 */
function hasCellsOf(seen: Seen, other: ColumnSketch, giver: Seen | undefined, evidence: Evidence): boolean {
  const { own, likenessTo } = seen;
  if (!own || other.readers === 'everyone' || other.readers.length === 0) return false;
  // A blank is often filled with its neighbour's value: Paid with the Amount, or a rating with one of the same few.
  const mayEqualByNature = hasFewValues(other) || likenessTo(own).same.some((value) => !isText(value));
  const { same } = likenessTo(mayEqualByNature ? whereFilled(other, own) : other);
  if (new Set(same.filter(isForeignTo(own, evidence.digest))).size >= 2) return true;
  return giver !== undefined && !isUnchanged(giver, evidence) && hasMovedCell(seen, giver, evidence);
}

/** How many of a column's sketched values it still has, in their rows or in others. */
const keptAnywhere = (seen: Seen) => Math.max(keptBy(seen), seen.own ? seen.holds(seen.own).length : 0);

const isAsBefore = ({ own, likenessTo }: Seen) => own !== undefined && isAlike(likenessTo(own));

/**
 * Whether `taker` now has this share of the values of the sketch `from`, in whatever rows, and `loser` has lost most
 * of its own.
 */
export function hasValuesOf(taker: Seen, from: ColumnSketch, loser: Seen, share: number): boolean {
  if (!taker.own || !loser.own || isAsBefore(loser)) return false;
  const before = digestsIn(taker.own);
  const taken = taker.holds(from).filter((one) => !before.has(one)).length;
  return taken >= Math.max(LOOSE_EVIDENCE, share * digestsIn(from).size) && taken > 2 * keptAnywhere(loser);
}

/** The other column, among those that `counts`, whose values at the last run this one now has. */
export function giverOf(
  seen: Seen,
  all: Seen[],
  evidence: Evidence,
  counts: (other: ColumnSketch) => boolean,
): ColumnSketch | undefined {
  if (isUnchanged(seen, evidence)) return undefined;
  const { own, likenessTo } = seen;
  const kept = keptBy(seen);
  return [...evidence.sketch.columns, ...(own ? evidence.elsewhere : [])].find((other) => {
    if (other === own || !counts(other)) return false;
    const found = likenessTo(other);
    const giver = all.find((column) => column.own === other);
    // After a paste one row too low, the giver is as it was. After a new month's export it has other values too.
    const isPasted = () =>
      giver !== undefined && isAsBefore(giver) && hasValuesOf(seen, other, seen, LOOSE_SHARE);
    return (
      (found.same.length > kept && isTelling(found)) ||
      hasCellsOf(seen, other, giver, evidence) ||
      (other.readers !== 'everyone' && isPasted())
    );
  });
}
