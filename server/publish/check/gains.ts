// Finds who has come to read other people's rows, as after a reorganisation or a slip in a Manager cell. Joiners and new
// months only add rows, so for someone who already had a team, only those who were published before count.
import type { Baseline } from '../../../shared/check/baseline.ts';
import { PEOPLE } from '../../../shared/contract/people.ts';
import { at } from '../../../shared/failure.ts';
import { peopleIn } from '../../../shared/plan/addresses.ts';
import { positionsOf, reachOf, type Audience } from '../../../shared/plan/audience.ts';
import { cellFor, publishedRows } from '../../../shared/plan/row-cells.ts';
import type { PlannedSource } from '../../../shared/plan/selection.ts';
import type { PlannedSheet } from '../plan/plan.ts';
import type { Lineup } from './hidden-rows.ts';

/** One or two people change teams all the time. */
const SEVERAL = 3;

/** Whom a row is about: the address that a rule for managers finds in it. Without one, it is the row's position. */
type Subject = string | number;

export interface Gain {
  reader: string;
  subjects: Subject[];
  /** A rule names them that did not before, as when someone gets their first report. */
  isFirst: boolean;
}

/** For each published row of a master sheet, the bundle that it had. `baselines` are in the order of the audience's rows. */
function earlierBundles(before: Audience, baselines: Baseline[], own: Baseline | undefined) {
  const bundles: number[] = [];
  let position = 0;
  for (const baseline of baselines.filter(({ sheet }) => sheet === before.sheet))
    baseline.kept.forEach((isKept, row) => {
      if (isKept && baseline === own) bundles[row] = before.bundles[position] ?? -1;
      position += isKept;
    });
  return bundles;
}

export function gainsIn(
  output: PlannedSheet,
  before: Audience,
  baselines: Baseline[],
  lineups: Map<PlannedSource, Lineup>,
): Gain[] {
  const { audience, sources, rules } = output;
  if (!audience) return [];
  const pasts = sources.map((source) => {
    const lineup = lineups.get(source);
    const bundles = earlierBundles(before, baselines, lineup?.before);
    const had = source.selection.rows.map((row) => bundles[lineup?.match[row] ?? -1]);
    // In a sheet that was filled anew, such as with this month's sales, lines look like earlier ones by chance.
    return { had, isRefilled: 2 * had.filter((bundle) => bundle !== undefined).length < had.length };
  });
  const bundlesOf = new Map<Subject, Set<number>>();
  const subjects = publishedRows(output).map((row, position): Subject => {
    const [place] = rules.flatMap(({ uses }) => uses[row.source]?.above ?? []);
    const person = place && peopleIn(cellFor(output, row, place)).people[0];
    const [subject, { had, isRefilled }] = [person ?? position, at(pasts, row.source)];
    const bundle = person || !isRefilled ? had[row.position] : undefined;
    if (bundle !== undefined) bundlesOf.set(subject, (bundlesOf.get(subject) ?? new Set()).add(bundle));
    return subject;
  });
  const readers = new Set(audience.rules.flatMap((rule) => rule.readers.map(([reader]) => reader)));
  return [...readers].flatMap((reader) => {
    const [earlier, gained] = [reachOf(before, PEOPLE, reader), new Set<Subject>()];
    let isFirst = false;
    for (const { rule, bundles } of reachOf(audience, PEOPLE, reader)) {
      // A rule that is new was shown in the review.
      const was = before.rules.find(({ kind, label }) => kind === rule.kind && label === rule.label);
      if (!bundles || !was) continue;
      const had = earlier.filter((reach) => was.columns.every((one) => reach.rule.columns.includes(one)));
      if (had.some((reach) => !reach.bundles)) continue;
      const isNewToIt = earlier.length > 0 && !earlier.some((reach) => reach.rule.label === rule.label);
      bundles.delete(audience.common ?? -1);
      for (const position of [...bundles].flatMap((bundle) => at(positionsOf(audience), bundle))) {
        const subject = at(subjects, position);
        const old = [...(bundlesOf.get(subject) ?? [])];
        const wasRead = old.some((bundle) => had.some((reach) => reach.bundles?.has(bundle)));
        if (subject === reader || wasRead || (old.length === 0 && !isNewToIt)) continue;
        gained.add(subject);
        isFirst ||= isNewToIt;
      }
    }
    return isFirst || gained.size >= SEVERAL ? { reader, subjects: [...gained], isFirst } : [];
  });
}
