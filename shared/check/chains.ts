// Under a rule with `above`, one cell can give someone a whole division. These are the doubts about that.
import { at } from '../failure.ts';
import { positionsOf, sumsOf, type Audience, type AudienceRule } from '../plan/audience.ts';
import { cellsOf, masterCellsOf, type Spot } from '../plan/reader-findings.ts';
import { publishedRows, spotOf } from '../plan/row-cells.ts';
import type { PlannedOutput } from '../plan/selection.ts';
import { counted, figure, quoted } from '../wording.ts';
import { changeOf, type Change } from './changes.ts';

/** A team is sudden if one new report makes it this many times as large, and it then has at least `MANY_ROWS`. */
const TIMES = 5;
const MANY_ROWS = 15;

const teamSizes = (audience: Audience, rule: AudienceRule, deep: boolean) =>
  sumsOf(audience, rule, () => 1, deep);

/** Someone who takes over from a manager gains all their direct reports, so that is no doubt. */
function suddenTeams(output: PlannedOutput, audience: Audience, before: Audience): Change[] {
  return audience.rules.flatMap((rule, index) => {
    const earlier = before.rules.find(({ kind, label }) => kind === 'above' && label === rule.label);
    if (rule.kind !== 'above' || !earlier) return [];
    const [had, hadDirect] = [teamSizes(before, earlier, true), teamSizes(before, earlier, false)];
    const [has, hasDirect] = [teamSizes(audience, rule, true), teamSizes(audience, rule, false)];
    const wasBelow = new Map(earlier.below);
    return rule.below.flatMap(([reader, team]) => {
      const [was = 0, is = 0] = [had.get(reader), has.get(reader)];
      const gained = (hasDirect.get(reader) ?? 0) - (hadDirect.get(reader) ?? 0);
      const hasNewReport = team.some((one) => had.has(one) && !wasBelow.get(reader)?.includes(one));
      if (is < Math.max(MANY_ROWS, TIMES * was) || gained > 1 || !hasNewReport) return [];
      const rows = publishedRows(output);
      const spots = (rule.readers.find(([one]) => one === reader)?.[1] ?? [])
        .flatMap((bundle) => at(positionsOf(audience), bundle))
        .flatMap((position): Spot | [] => {
          const row = at(rows, position);
          const place = at(output.rules, index).uses[row.source]?.column;
          return place ? spotOf(output, row, place) : [];
        });
      const message = `The manager in ${cellsOf(spots)} would read ${counted(is, 'row')} in place of ${figure(was)}, because one row with a whole team below it now names them in ${quoted(at(output.rules, index).label)}.`;
      return {
        ...changeOf('content-doubt', { sheet: output.name }, [output.name, reader, is], message),
        master: masterCellsOf(spots),
      };
    });
  });
}

/** It comes up at every run, so its tick is kept. */
function twoManagers({ name, findings }: PlannedOutput): Change[] {
  const found = findings?.ofKind('two-managers') ?? [];
  if (found.length === 0) return [];
  const spots = found.map(({ spot }) => spot);
  const message = `A manager has several rows, and ${cellsOf(spots)} give them different managers. Each of those, and everyone above, would read that manager's whole team.`;
  const facts = [name, found.map(({ person }) => person).sort()];
  return [{ ...changeOf('keys-merged', { sheet: name }, facts, message), master: masterCellsOf(spots) }];
}

export const chainDoubts = (output: PlannedOutput, before: Audience | undefined): Change[] => [
  ...twoManagers(output),
  ...(output.audience && before ? suddenTeams(output, output.audience, before) : []),
];
