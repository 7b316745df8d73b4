// A sketch is what the owner's account remembers of a master sheet's values from one run to the next: short keyed
// digests of the cells in a few rows. It shows whether a column still holds its values, or now holds another's.
import type { Value } from '../cells.ts';
import type { Decision } from '../plan/columns.ts';
import { headerOf } from '../plan/follow.ts';
import { fold } from '../plan/names.ts';
import type { Source } from '../plan/source.ts';
import type { ColumnChoice } from '../settings.ts';
import type { Readers } from './access.ts';
import type { SampledRow, Survey } from './survey.ts';

/** Gives `DIGEST_CHARACTERS` characters, under a key that only the owner's account has. */
export type Digest = (value: Value) => string;

export const DIGEST_CHARACTERS = 4;
const BLANK_CELL = '.'.repeat(DIGEST_CHARACTERS);
const UNREAD_CELL = '?'.repeat(DIGEST_CHARACTERS);

/** Half are the first rows, since only those are read of skipped columns, and half are spread over the rest. */
const SKETCHED_ROWS = 24;

export interface ColumnSketch {
  /** The column's marker, or else its reviewed name. */
  id: string;
  /** Digests of its header in the settings, and of its header at the last run. They differ after a rename. */
  reviewed: string;
  seen: string;
  readers: Readers;
  /** The survey's sum over the whole column. */
  sum?: number;
  /** One digest for each sketched row. */
  cells: string;
}

export interface Sketch {
  /** The id of the column that tells rows apart. Without one, rows are known by their place. */
  keyColumn?: string;
  rows: { offset: number; key: number }[];
  columns: ColumnSketch[];
}

export const NO_SKETCH: Sketch = { rows: [], columns: [] };

/** Empty for a column that the settings do not list. */
export const sketchIdOf = (entry: ColumnChoice | undefined): string => entry?.tag ?? entry?.name ?? '';

/** Settings that go by patterns list no columns, so there a column is known by its name now. */
export const entryOf = (
  { sheet }: Source,
  { followed, label, action }: Decision,
): ColumnChoice | undefined => (sheet.choice.columns ? followed?.entry : { name: label, action });

const cellDigest = (value: Value | undefined, digest: Digest) =>
  value === undefined ? UNREAD_CELL : value === '' ? BLANK_CELL : digest(value);

export const digestAt = ({ cells }: ColumnSketch, position: number): string =>
  cells.slice(position * DIGEST_CHARACTERS, (position + 1) * DIGEST_CHARACTERS);

const cellsOf = ({ cells }: ColumnSketch): string[] =>
  cells.match(new RegExp(`.{${DIGEST_CHARACTERS}}`, 'g')) ?? [];

const filledIn = (sketch: ColumnSketch) =>
  cellsOf(sketch).filter((digest) => digest !== BLANK_CELL && digest !== UNREAD_CELL);

export const digestsIn = (sketch: ColumnSketch): Set<string> => new Set(filledIn(sketch));

export const hasFewValues = (sketch: ColumnSketch): boolean =>
  2 * digestsIn(sketch).size <= filledIn(sketch).length;

/** A column's sketch, without the rows in which `other` was blank. */
export const whereFilled = (sketch: ColumnSketch, other: ColumnSketch): ColumnSketch => ({
  ...sketch,
  cells: cellsOf(sketch)
    .map((digest, position) => (digestAt(other, position) === BLANK_CELL ? UNREAD_CELL : digest))
    .join(''),
});

export const digestCells = (values: (Value | undefined)[], digest: Digest): string =>
  values.map((value) => cellDigest(value, digest)).join('');

/** A column's value in a surveyed row. A column that was not surveyed is known only in the sheet's first rows. */
export const valueIn = ({ values, offset }: SampledRow, { column }: Decision): Value | undefined =>
  values[column.index] ?? column.samples[offset]?.value;

function chooseRows({ sample }: Survey): SampledRow[] {
  const half = SKETCHED_ROWS / 2;
  const rest = sample.slice(half);
  const lastOffset = rest[rest.length - 1]?.offset ?? 0;
  const spread =
    rest.length <= half
      ? rest
      : Array.from({ length: half }, (_, step) =>
          rest.find(({ offset }) => offset >= (lastOffset * (step + 1)) / half),
        );
  const chosen = [...sample.slice(0, half), ...spread.flatMap((row) => row ?? []), ...rest];
  // A row is found again by its key, so of rows that share a key only the first will do.
  const firsts = chosen.filter((row) => sample.find(({ key }) => key === row.key) === row);
  return [...new Set(firsts)].slice(0, SKETCHED_ROWS);
}

export function sketchOf(
  survey: Survey,
  columns: { decision: Decision; entry?: ColumnChoice; readers: Readers }[],
  keyColumn: number | undefined,
  digest: Digest,
): Sketch {
  const rows = chooseRows(survey);
  const keyed = columns.find(({ decision }) => decision.column.index === keyColumn);
  return {
    keyColumn: keyed && sketchIdOf(keyed.entry),
    rows: rows.map(({ offset, key }) => ({ offset, key })),
    columns: columns.map(({ decision, entry, readers }) => ({
      id: sketchIdOf(entry),
      reviewed: entry ? digest(headerOf(entry)) : '',
      seen: digest(fold(decision.column.header)),
      readers,
      sum: survey.sums[decision.column.index],
      cells: digestCells(
        rows.map((row) => valueIn(row, decision)),
        digest,
      ),
    })),
  };
}

/** Another sheet's encrypted columns, with their cells in the order of this sketch's rows. A draft and its sheet share their rows' keys. */
export function laidAgainst({ rows }: Sketch, other: Sketch): ColumnSketch[] {
  const positions = rows.map(({ key }) => other.rows.findIndex((row) => row.key === key));
  return (positions.some((position) => position >= 0) ? other.columns : [])
    .filter(({ readers }) => readers !== 'everyone' && readers.length > 0)
    .map((column) => ({
      ...column,
      cells: positions.map((position) => (position < 0 ? UNREAD_CELL : digestAt(column, position))).join(''),
    }));
}

export interface Likeness {
  /** The filled cells that are as they were, and how many others are not. Two blanks count for nothing. */
  same: Value[];
  different: number;
}

/** Compares a column's values now, in the sketched rows, with what a sketch has for some column. */
export function likeness(values: (Value | undefined)[], digests: string[], sketch: ColumnSketch): Likeness {
  const result: Likeness = { same: [], different: 0 };
  values.forEach((value, position) => {
    const before = digestAt(sketch, position);
    if (value === undefined || before === UNREAD_CELL || (value === '' && before === BLANK_CELL)) return;
    if (digests[position] === before) result.same.push(value);
    else result.different += 1;
  });
  return result;
}

/** Any two columns that are mostly "No" agree in most rows, so the commonest value counts just once. */
export function evidenceIn({ same }: Likeness): number {
  const counts = same.map((value) => same.filter((other) => other === value).length);
  return same.length === 0 ? 0 : same.length - Math.max(...counts) + 1;
}

/** Whether the values are the sketched ones, allowing one edit for every four cells of evidence. */
export const isAlike = (found: Likeness): boolean => evidenceIn(found) >= Math.max(2, 4 * found.different);
