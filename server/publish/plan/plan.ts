// The second step: works out the whole publish from a snapshot. It reads and writes nothing, and collects every problem.
import { baselineFor } from '../../../shared/check/baseline.ts';
import { collecting, type Problem } from '../../../shared/failure.ts';
import { chooseAnchor } from '../../../shared/plan/anchor.ts';
import { exposureWarnings } from '../../../shared/plan/exposure.ts';
import { failingImport } from '../../../shared/plan/failing-import.ts';
import { headerQuestion } from '../../../shared/plan/header-question.ts';
import { withAudience } from '../../../shared/plan/naming.ts';
import { keyProblems, planOutputs, type Output } from '../../../shared/plan/outputs.ts';
import { ruleProblems, ruleWarnings } from '../../../shared/plan/rule-problems.ts';
import { selectRows, type PlannedOutput } from '../../../shared/plan/selection.ts';
import { statementWarnings } from '../../../shared/statement/choices.ts';
import { checkLease } from '../../jobs/lease.ts';
import type { Snapshot } from '../read/snapshot.ts';
import type { ReadSheet } from '../read/tables.ts';
import {
  destinationOf,
  destinationProblems,
  destinationWarnings,
  reservedNames,
  type Destination,
} from './destination.ts';
import { limitProblems } from './limits.ts';

export const NOTHING_PUBLISHED = 'Nothing was published.';

export type PlannedSheet = PlannedOutput<ReadSheet>;

export interface Plan extends Readonly<Snapshot> {
  readonly outputs: PlannedSheet[];
  readonly destination?: Destination;
}

/** A tab that a pattern added keeps the name that was first published in the origin column, since a new one may be private. */
function withFirstName(sheet: ReadSheet, { memory }: Snapshot): ReadSheet {
  const name =
    sheet.choice === sheet.given
      ? undefined
      : memory.approval?.tabNames[`${sheet.masterId}/${sheet.sheetId}`];
  return name === undefined ? sheet : { ...sheet, reviewedPlace: name };
}

/** A header that has been published is judged by the comparison instead. */
function headerProblems({ memory, earlier, standIns }: Snapshot, { name, sources }: Output): Problem[] {
  const baselines = [...(earlier?.baselines ?? []), ...memory.baselines];
  if ([...standIns.keys()].some(({ sheet }) => sheet.title.toLowerCase() === name.toLowerCase())) return [];
  return sources.flatMap(({ sheet }): Problem[] => {
    const isKnown = baselineFor(baselines, { ...sheet, sheet: name, isStacked: sheet.choice.stack });
    const message = !isKnown && headerQuestion(sheet);
    return message ? [{ code: 'header-row', message }] : [];
  });
}

/** Decides the clone's sheets and columns, without looking at the rows. */
export function layOut(snapshot: Snapshot): { outputs: Output<ReadSheet>[]; problems: Problem[] } {
  const { settings, sheets } = snapshot;
  const problems = [...snapshot.problems];
  const outputs = planOutputs(
    sheets.map((sheet) => withFirstName(sheet, snapshot)),
    problems,
  );
  if (!problems.some(({ code }) => code === 'header-row'))
    problems.push(...outputs.flatMap((output) => headerProblems(snapshot, output)));
  problems.push(...reservedNames(outputs), ...keyProblems(settings, outputs));
  problems.push(...outputs.flatMap((output) => ruleProblems(output, settings.clone.portable ?? false)));
  if (settings.masters.every((master) => master.sheets.length === 0))
    problems.push({
      code: 'bad-settings',
      message: 'No sheet is chosen. Add a master, and choose at least one of its sheets.',
    });
  return { outputs, problems };
}

export function plan(snapshot: Snapshot): Plan {
  const { settings, clone, names, memory } = snapshot;
  const { problems, ...laid } = layOut(snapshot);
  const found: Problem[] = [];
  const warnings = [
    ...snapshot.warnings,
    ...exposureWarnings(laid.outputs),
    ...statementWarnings(settings.clone, laid.outputs),
  ];
  const outputs = laid.outputs.map((output): PlannedSheet => {
    const sources = selectRows(output, found, warnings);
    const { anchor, warnings: weak } = chooseAnchor({ ...output, sources });
    const planned = { ...output, sources, anchor, ...withAudience({ ...output, sources }, found) };
    warnings.push(...(planned.findings?.warnings() ?? []), ...ruleWarnings(planned), ...weak);
    return planned;
  });
  // A failing import leaves its conditions nothing to compare, and a wrong setting makes nonsense of the rows.
  const failing = outputs.flatMap(({ sources }) => sources.flatMap(failingImport));
  if (problems.length === 0) problems.push(...(failing.length > 0 ? failing : found));
  const destination = clone && destinationOf(clone, outputs);
  if (destination) {
    problems.push(...destinationProblems(destination, outputs, settings));
    collecting(problems, () => checkLease(destination.book));
    warnings.unshift(...destinationWarnings(destination, outputs, settings, memory));
  }
  problems.push(...limitProblems(outputs, destination, settings, names));
  return Object.freeze({ ...snapshot, outputs, destination, problems, warnings });
}

export const sourcesIn = ({ outputs }: Pick<Plan, 'outputs'>) =>
  outputs.flatMap((output) => output.sources.map((source) => ({ output, source })));
