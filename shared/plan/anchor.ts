// The anchor is the plain column that encrypted cells are tied to, so that one moved to another row is noticed.
import type { Value } from '../cells.ts';
import { quoted } from '../wording.ts';
import { findDecision } from './columns.ts';
import type { Output, OutputColumn } from './outputs.ts';
import type { Source } from './source.ts';
import type { Warning } from './warnings.ts';

/** Gives some rows of a master sheet. Each row's values are indexed by their column in that sheet. */
export type SampleOf = (source: Source) => (Value | undefined)[][];

/** A column tells rows apart when its different, non-blank values number at least this share of its rows. */
export const TELLING_SHARE = 0.9;

export const distinctShare = (values: (Value | undefined)[]): number =>
  values.length === 0 ? 1 : new Set(values.filter((value) => (value ?? '') !== '')).size / values.length;

/** How well a column tells rows apart, from 0 to 1: its worst score in any stacked sheet, or in all together. */
function strengthOf({ picks }: OutputColumn, { sources }: Output, sampleOf: SampleOf): number {
  const bySource = sources.map((source, position) =>
    (source.joinedOn ? [] : sampleOf(source)).map((values) => values[picks[position]?.column.index ?? -1]),
  );
  return Math.min(...[...bySource, bySource.flat()].map(distinctShare));
}

/** What the owner should know of the anchor of `sheet`. With `isSubstitute`, the column that they named is not plain. */
function weaknessOf(
  sheet: string,
  chosen: { column: OutputColumn; strength: number } | undefined,
  isSubstitute: boolean,
): string | undefined {
  if (!chosen)
    return `${quoted(sheet)} has no plain column, so encrypted values swapped between rows go unnoticed. Copy an id column as well.`;
  const fact = `In ${quoted(sheet)}, rows are told apart by ${quoted(chosen.column.name)}`;
  const where = '(under Layout, or as "anchor" in a script)';
  if (chosen.strength < TELLING_SHARE)
    return `${fact}, which has repeats or blanks. Encrypted values swapped between such rows go unnoticed. Use an id column instead ${where}.`;
  return isSubstitute
    ? `${fact}, because the column that you chose for that is not copied. Choose a copied one ${where}.`
    : undefined;
}

/**
 * Chooses the plain column that the settings name, or else the first that tells rows apart, or else the one that comes
 * closest. `anchor` is its index in the output, or -1 when no column is plain.
 */
export function chooseAnchor(output: Output, sampleOf: SampleOf): { anchor: number; warnings: Warning[] } {
  const { name, columns, sources } = output;
  const wanted = sources.flatMap(({ sheet, decisions }) =>
    sheet.choice.anchor ? (findDecision(decisions, sheet.choice.anchor)?.column ?? []) : [],
  );
  const plain = columns.flatMap((column, index) =>
    column.encrypted || column.linksOf
      ? []
      : [{ column, index, strength: strengthOf(column, output, sampleOf) }],
  );
  const named = plain.find(({ column }) => column.picks.some((pick) => pick && wanted.includes(pick.column)));
  const chosen =
    named ??
    plain.find(({ strength }) => strength >= TELLING_SHARE) ??
    [...plain].sort((a, b) => b.strength - a.strength)[0];
  const isNeeded = columns.some(({ encrypted }) => encrypted);
  const message = isNeeded && weaknessOf(name, chosen, wanted.length > 0 && !named);
  return { anchor: chosen?.index ?? -1, warnings: message ? [{ code: 'weak-anchor', message }] : [] };
}
