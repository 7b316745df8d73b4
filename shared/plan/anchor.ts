// The anchor is the plain column that encrypted cells are tied to, so that one moved to another row is noticed.
import type { Value } from '../cells.ts';
import { at } from '../failure.ts';
import { anchorIdOf } from '../format/anchor.ts';
import { quoted } from '../wording.ts';
import { givesRows } from './joins.ts';
import type { OutputColumn } from './outputs.ts';
import type { PlannedOutput } from './selection.ts';
import type { Warning } from './warnings.ts';

/** A column tells rows apart when its different, non-blank values number at least this share of its rows. */
const TELLING_SHARE = 0.9;
/** A long sheet is judged by its first rows, and as many more at even steps. */
const SAMPLED_ROWS = 50;

type Rows = Omit<PlannedOutput, 'anchor'>;

const distinctShare = (values: Value[]) =>
  values.length === 0 ? 1 : new Set(values.filter((value) => value !== '')).size / values.length;

/** How well a column tells rows apart, from 0 to 1: its worst score within any stacked sheet, and with all together too. */
function strengthOf(column: number, { sources }: Rows): { withinTabs: number; strength: number } {
  const bySource = sources.filter(givesRows).map(({ selection }) => {
    const step = Math.ceil(selection.rows.length / SAMPLED_ROWS);
    const sampled: number[] = [];
    for (let position = 0; position < selection.rows.length;) {
      sampled.push(position);
      position += position + 1 < SAMPLED_ROWS ? 1 : step - (position % step);
    }
    return sampled.map(selection.valuesOf(column));
  });
  const withinTabs = Math.min(...bySource.map(distinctShare));
  return { withinTabs, strength: Math.min(withinTabs, distinctShare(bySource.flat())) };
}

export const anchorIdIn = (headers: string[], anchor: number): string =>
  anchor < 0 ? '' : anchorIdOf(at(headers, anchor));

/** What the owner should know of the anchor of `sheet`. With `isSubstitute`, the column that they named is not plain. */
function weaknessOf(
  sheet: string,
  chosen: { column: OutputColumn; withinTabs: number; strength: number } | undefined,
  isSubstitute: boolean,
): string | undefined {
  if (!chosen || chosen.column.isOrigin)
    return `${quoted(sheet)} has no public column${chosen ? ` but ${quoted(chosen.column.name)}` : ''}, so private values swapped between rows go unnoticed. Make an id column public as well.`;
  const fact = `In ${quoted(sheet)}, rows are told apart by ${quoted(chosen.column.name)}`;

  if (chosen.strength < TELLING_SHARE && chosen.withinTabs >= TELLING_SHARE)
    return `${fact}, and the same one comes in several of its tabs. Readers are not told if private values are swapped between two rows that share it.`;
  if (chosen.strength < TELLING_SHARE)
    return `${fact}, which has repeats or blanks. Private values swapped between such rows go unnoticed. Use an id column instead, under Layout.`;
  return isSubstitute
    ? `${fact}, because the column that you chose for that is not public. Choose a public one under Layout.`
    : undefined;
}

/**
 * Chooses the plain column that the settings name, or else the first that tells rows apart, or else the one that comes
 * closest. `anchor` is its index in the output, or -1 when no column is plain.
 */
export function chooseAnchor(output: Rows): { anchor: number; warnings: Warning[] } {
  const { name, columns, sources } = output;
  const wanted = sources.flatMap(({ uses }) => uses.anchor?.columns.map(({ column }) => column) ?? []);
  const plain = columns.flatMap((column, index) =>
    column.encrypted || column.linksOf
      ? []
      : [
          {
            column,
            index,
            ...(column.picks.some((pick, from) => pick && !sources[from]?.joinedOn)
              ? strengthOf(index, output)
              : { withinTabs: 0, strength: 0 }),
          },
        ],
  );
  const named = plain.find(({ column }) => column.picks.some((pick) => pick && wanted.includes(pick.column)));
  const chosen =
    named ??
    plain.find(({ strength }) => strength >= TELLING_SHARE) ??
    plain.find(({ withinTabs }) => withinTabs >= TELLING_SHARE) ??
    [...plain].sort((a, b) => b.strength - a.strength)[0];
  // Cells that rules open carry their row's position, which is enough where there is no plain cell to stand beside.
  const hasPlain = plain.some(({ column }) => !column.isOrigin);
  const isNeeded = columns.some(({ encrypted, rules }) => encrypted && (hasPlain || rules.length === 0));
  const message = isNeeded && weaknessOf(name, chosen, wanted.length > 0 && !named);
  return { anchor: chosen?.index ?? -1, warnings: message ? [{ code: 'weak-anchor', message }] : [] };
}
