// The third step: compares a plan's masters with the record, cell by cell.
import { baselineFor, type Present } from '../../../shared/check/baseline.ts';
import { chainDoubts } from '../../../shared/check/chains.ts';
import type { Change } from '../../../shared/check/changes.ts';
import { compareOutput, elsewhereIn } from '../../../shared/check/compare.ts';
import { differenceOf } from '../../../shared/check/difference.ts';
import { digester } from '../../../shared/check/digest.ts';
import { formulaDoubts } from '../../../shared/check/giveaways.ts';
import { presentOf } from '../../../shared/check/present.ts';
import { isGuess } from '../../../shared/plan/adopt.ts';
import type { PlannedSource } from '../../../shared/plan/selection.ts';
import type { Column } from '../../../shared/plan/table.ts';
import type { Warning } from '../../../shared/plan/warnings.ts';
import { listedNames } from '../../../shared/wording.ts';
import { userKeying } from '../../memory/user.ts';
import { sourcesIn, type Plan } from '../plan/plan.ts';
import { planGroups, type PlannedSet } from './groups.ts';
import { peopleNews } from './people.ts';
import { noteFilteredRows, type Lineup } from './hidden-rows.ts';
import { standInFor } from './stand-in.ts';

export interface Checked {
  readonly plan: Plan;
  changes: Change[];
  /** The changes that are about a master's cells, each with its sheet and columns. */
  doubts: ReturnType<typeof compareOutput>;
  /** The columns that may not be the reviewed ones. A tick takes them as they are now. */
  unproven: Set<Column>;
  /** The masters as they are now, which become the baselines. */
  sheets: Map<PlannedSource, Present>;
  lineups: Map<PlannedSource, Lineup>;
  sets: Map<string, PlannedSet>;
  warnings: Warning[];
}

const noBaseline = (sheets: string[]): Warning => ({
  code: 'no-baseline',
  message: `You have no record of the last publish of ${listedNames(sheets)}, so the masters were compared only with what everyone can read in the clone. From the next publish on, every cell is compared.`,
});

export function check(plan: Plan): Checked {
  const keying = userKeying();
  const baselines = [...(plan.earlier?.baselines ?? []), ...plan.memory.baselines];
  const compared = sourcesIn(plan).map(({ output, source }) => {
    const present = presentOf(output, source, keying);
    const before = baselineFor(baselines, present) ?? standInFor(plan, output, source, present, keying);
    return { output, source, difference: differenceOf(before, present, digester(keying.seed)) };
  });
  for (const { source, difference } of compared) noteFilteredRows(source, difference);
  const elsewhere = elsewhereIn(compared.map(({ difference }) => difference));
  const doubts = plan.outputs.flatMap((output) =>
    compareOutput(
      output,
      compared.filter((one) => one.output === output),
      elsewhere,
    ),
  );
  const unproven = new Set(
    doubts.flatMap(({ source, columns }) =>
      source.decisions
        .filter((one) => isGuess(one) && (columns?.includes(one.column.index) ?? true))
        .map(({ column }) => column),
    ),
  );
  const sets = planGroups(plan, compared);
  const changes = [
    ...doubts.map(({ change }) => change),
    ...formulaDoubts(plan.outputs),
    ...plan.outputs.flatMap((output) =>
      chainDoubts(output, plan.memory.audiences?.[output.name.toLowerCase()]),
    ),
    ...[...sets.values()].flatMap((set) => set.changes),
  ];
  // A master that is new beside recorded ones, such as a sheet that is only now joined, has no past to be missing.
  const recorded = new Set(
    compared.flatMap(({ output, difference: { before } }) => (before && !before.standIn ? output : [])),
  );
  const borrowed = compared
    .filter(({ output, difference }) => difference.before?.standIn === 'clone' && !recorded.has(output))
    .map(({ output }) => output.name);
  const lineups = new Map(
    compared.map(({ source, difference: { before, present, match } }) => [
      source,
      { before, present, match },
    ]),
  );
  return {
    plan,
    changes: [...new Map(changes.map((change) => [change.id, change])).values()],
    doubts,
    unproven,
    sheets: new Map(compared.map(({ source, difference }) => [source, difference.present])),
    lineups,
    sets,
    warnings: [
      ...(borrowed.length > 0 ? [noBaseline([...new Set(borrowed)])] : []),
      ...peopleNews(plan, sets, lineups),
    ],
  };
}
