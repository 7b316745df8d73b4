// Lays a master sheet beside its baseline, column by column and row by row.
import { fold } from '../plan/names.ts';
import type { Baseline, BaselineColumn, Present, PresentColumn } from './baseline.ts';
import type { Digest } from './digest.ts';
import { isRunningNumber, matchRows } from './identity.ts';
import { Profile } from './profile.ts';

export interface Compared {
  now: PresentColumn;
  was?: BaselineColumn;
  /** What it held, or where that is not known, what it holds. */
  profile: Profile;
  /** For each row, the digest that its cell had. It is 0 in a new row. Absent where that is not known. */
  earlier?: Uint32Array;
  /** The rows whose cell is new or has changed, in order. */
  changed: number[];
  /** It only numbers the rows, and says nothing of who is in them. */
  isRunningNumber: boolean;
}

export interface Difference {
  before?: Baseline;
  present: Present;
  digest: Digest;
  /** For each row, its row in the baseline, or -1. */
  match: Int32Array;
  columns: Compared[];
  /** The baseline's columns that are no longer there. Each stands as a column that has been emptied. */
  gone: Compared[];
}

/** A column is found by its name, and then by its marker, since a review adopts a new header as the name. */
function counterparts(now: PresentColumn[], was: BaselineColumn[]): (BaselineColumn | undefined)[] {
  const byLabel = new Map(was.map((column) => [fold(column.label), column]));
  const exactly = new Map(was.map((column) => [column.label, column]));
  const named = now.map(({ label }) => exactly.get(label) ?? byLabel.get(fold(label)));
  const taken = new Set(named);
  const byMarker = new Map(
    was.filter((one) => one.marker && !taken.has(one)).map((one) => [one.marker, one]),
  );
  return now.map(({ marker }, position) => named[position] ?? byMarker.get(marker));
}

/** Whether a running number was counted afresh after rows came or went, even if the rows were sorted afterwards. */
function isRenumbered({ was, now }: Compared, match: Int32Array, digest: Digest): boolean {
  if (!was?.cells || match.every((old, row) => old === row) || !isRunningNumber(was.cells, digest))
    return false;
  const numbers = new Float64Array(was.cells.length);
  match.forEach((old, row) => old >= 0 && (numbers[old] = Number(now.values[row]) || -1));
  const most = was.cells.length + match.length;
  return numbers
    .filter(Boolean)
    .every(
      (number, place, all) => Number.isInteger(number) && number > (all[place - 1] ?? 0) && number <= most,
    );
}

/** A baseline's columns, as they stand when nothing has changed. */
export const unchanged = ({ columns }: Baseline): Compared[] =>
  columns.map((was) => {
    const now = { ...was, cells: was.cells ?? new Uint32Array(), values: [] };
    return { now, was, profile: new Profile(now.cells, was.forms), changed: [], isRunningNumber: false };
  });

export function differenceOf(before: Baseline | undefined, present: Present, digest: Digest): Difference {
  const height = present.kept.length;
  const found = counterparts(present.columns, before?.columns ?? []);
  const columns = present.columns.map((now, position): Compared => {
    const was = found[position];
    const known = was?.cells ? { ...was, cells: was.cells } : now;
    return {
      now,
      was,
      profile: new Profile(known.cells, known.forms),
      changed: [],
      isRunningNumber: isRunningNumber(now.cells, digest) && isRunningNumber(known.cells, digest),
    };
  });
  const telling = columns.filter(({ was, isRunningNumber }) => was?.cells && !isRunningNumber);
  const match = matchRows(
    // Another tab has other rows, even where they look the same.
    (before?.standIn === 'tab' ? [] : telling).map(({ now, profile }) => ({ was: profile, now: now.cells })),
    before?.kept.length ?? 0,
    height,
  );
  const inPresentRows = (cells: Uint32Array) => Uint32Array.from(match, (old) => cells[old] ?? 0);
  // The clone has only the published rows, so the others cannot be told from new ones.
  const isJudged = (row: number) => before?.standIn !== 'clone' || present.kept[row] === 1;
  for (const column of columns) {
    if (!column.was?.cells) continue;
    const earlier = (column.earlier = inPresentRows(column.was.cells));
    column.now.cells.forEach(
      (cell, row) => cell !== earlier[row] && isJudged(row) && column.changed.push(row),
    );
    column.isRunningNumber ||= column.changed.length > 1 && isRenumbered(column, match, digest);
  }
  const gone = (before?.columns ?? []).flatMap((was): Compared[] => {
    if (found.includes(was)) return [];
    const now = { ...was, cells: new Uint32Array(height), values: [] };
    const profile = new Profile(was.cells ?? now.cells, was.forms);
    return [
      { now, was, profile, earlier: inPresentRows(profile.cells), changed: [], isRunningNumber: false },
    ];
  });
  return { before, present, digest, match, columns, gone };
}
