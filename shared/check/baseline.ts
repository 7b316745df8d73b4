// A baseline is what the record remembers of a master sheet as it was last published: a digest of every cell, skipped
// columns and left-out rows included. The present sheet has the same shape, with its values beside the digests.
import type { Value } from '../cells.ts';
import type { Readers } from './access.ts';
import type { Digest } from './digest.ts';
import { formsOf, type Forms } from './forms.ts';

export interface BaselineColumn {
  /** Its column in the master, its name in the settings, and the marker that it carries. */
  index: number;
  label: string;
  marker?: string;
  /** A digest of its header. */
  header: string;
  /** The texts that would name it in a header row. There are none for a header that nobody has reviewed. */
  names: string[];
  readers: Readers;
  /** What it decides: which rows are published or joined, or whose key opens each. */
  decides?: 'rows' | 'keys';
  /** It decides keys by the addresses in it. Otherwise `groups` says how it does. */
  namesPeople?: true;
  /** Its cells are formulas. */
  isComputed?: boolean;
  /** It is encrypted, and its figures stand in no order. */
  isUnsorted?: true;
  /** One digest for each row under the header. Absent for an encrypted column that is known only from the clone. */
  cells?: Uint32Array;
  forms: Forms;
}

export interface Baseline<Column extends BaselineColumn = BaselineColumn> {
  masterId: string;
  sheetId: number;
  place: string;
  /** The sheet of the clone that it goes into. */
  sheet: string;
  isStacked?: boolean;
  firstRow: number;
  columns: Column[];
  /** Rows have readers of their own. */
  isKeyed?: true;
  /** For each row, 1 if it is published. */
  kept: Uint32Array;
  /** For each row, 1 if it was published until a filter was set over it. */
  filtered?: Uint32Array;
  /** For each row, 1 if it is hidden by hand, and was in the clone like that before there was a baseline. */
  hidden?: Uint32Array;
  /** For each published row, a digest of its group. Otherwise 0. */
  groups?: Uint32Array;
  /** For each join: the joined sheet, the column of ids, and for each row a digest of its id if that found a match. */
  joins: { place: string; index: number; ids: Uint32Array }[];
  /** A digest for each formula that the plan saw. Those that are only filled down share one. */
  formulas?: Uint32Array;
  /** The rules that choose its rows. */
  rules: string[];
  /** One of them goes by today's date, so rows pass it with no change to their cells. */
  isTimed?: boolean;
  /** Where there is no baseline, the clone's own cells stand in for it, or those of another tab in its stack. */
  standIn?: 'clone' | 'tab';
}

export interface PresentColumn extends BaselineColumn {
  cells: Uint32Array;
  /** While a job compares one piece again, only that piece's values are known. */
  values: (Value | undefined)[];
}

export type Present = Baseline<PresentColumn>;

export function digestColumn(values: (Value | undefined)[], height: number, digest: Digest) {
  const cells = new Uint32Array(height);
  for (let row = Math.min(height, values.length); row-- > 0;) cells[row] = digest(values[row] ?? '');
  return { cells, forms: formsOf(values) };
}

export const withoutValues = (present: Present): Baseline => ({
  ...present,
  columns: present.columns.map(({ values: _, ...column }) => column),
});

/**
 * The baseline of a master sheet, or of the one that it has replaced under the same name. A tab that is new in a stack has
 * none, and is judged against the last of the others.
 */
export function baselineFor(
  baselines: Baseline[],
  {
    masterId,
    sheetId,
    place,
    sheet,
    isStacked,
  }: Pick<Baseline, 'masterId' | 'sheetId' | 'place' | 'sheet' | 'isStacked'>,
): Baseline | undefined {
  const isInSheet = (baseline: Baseline) => baseline.sheet.toLowerCase() === sheet.toLowerCase();
  const own = baselines.filter((baseline) => baseline.masterId === masterId && baseline.sheetId === sheetId);
  const found =
    own.filter(isInSheet).pop() ??
    own.pop() ??
    baselines.find((one) => isInSheet(one) && one.place === place);
  const isJoined = (one: Baseline) =>
    baselines.some(({ joins }) => joins.some((join) => join.place === one.place));
  const tab =
    isStacked && !found
      ? baselines.filter((one) => isInSheet(one) && !isJoined(one) && one.kept.includes(1)).pop()
      : undefined;
  return found ?? (tab && { ...tab, standIn: 'tab' });
}
