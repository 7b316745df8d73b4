// What a reviewed publish saves for its refreshes: the settings, with the masters' columns as the owner has just seen them.
import { isLasting, type Change } from '../../../shared/check/changes.ts';
import { throwProblems, type Problem } from '../../../shared/failure.ts';
import { isGuess, relisted } from '../../../shared/plan/adopt.ts';
import type { Decision } from '../../../shared/plan/columns.ts';
import { followRenames } from '../../../shared/plan/follow-renames.ts';
import { distinctNames } from '../../../shared/plan/names.ts';
import type { Output } from '../../../shared/plan/outputs.ts';
import type { Source } from '../../../shared/plan/source.ts';
import { withChoices } from '../../../shared/plan/spell-out.ts';
import { dropOldNames, newNameInStack } from '../../../shared/plan/stack-renames.ts';
import type { Column } from '../../../shared/plan/table.ts';
import {
  linkNameOf,
  renameOf,
  type ColumnChoice,
  type Settings,
  type SheetChoice,
} from '../../../shared/settings.ts';
import type { Checked } from '../check/check.ts';
import { NOTHING_PUBLISHED, sourcesIn } from '../plan/plan.ts';

const MOST_ACCEPTED = 200;

export interface Adoption {
  settings: Settings;
  choices: Map<SheetChoice, SheetChoice>;
  /** For each decision of a sheet, its entry in those settings. */
  entries: Map<Source, (ColumnChoice | undefined)[]>;
}

/** A copy of a sheet's choices. A column whose doubt has been ticked is recorded as it is now, and so is in doubt no more. */
function adoptedChoice(
  source: Source,
  isTicked: (decision: Decision) => boolean,
): { choice: SheetChoice; entries: (ColumnChoice | undefined)[] } {
  const { decisions, sheet } = source;
  if (decisions.some(isTicked)) {
    const choice = relisted(source, (decision) => isGuess(decision) && !isTicked(decision));
    return { choice, entries: choice.columns ?? [] };
  }
  const copies = new Map(sheet.choice.columns?.map((entry) => [entry, { ...entry }]));
  return {
    choice: { ...sheet.choice, sheetId: sheet.sheetId, columns: [...copies.values()] },
    entries: decisions.map(({ followed }) => followed && copies.get(followed.entry)),
  };
}

/** `changes` have all been accepted. The ticks of those that would come up at every run are kept. */
export function adopt({ plan, unproven }: Checked, changes: Change[]): Adoption {
  const sources = sourcesIn(plan).map(({ source }) => source);
  const isTicked = ({ column }: Decision) => unproven.has(column);
  const adopted = sources.map((source) => ({ source, ...adoptedChoice(source, isTicked) }));
  const choices = new Map(adopted.map(({ source, choice }) => [source.sheet.choice, choice]));
  const problems: Problem[] = [];
  dropOldNames(plan.outputs, choices, isTicked);
  // The review has brought the names up to date, all but those of the columns that were in doubt.
  if (unproven.size > 0) followRenames(sources, choices, problems);
  throwProblems(problems, NOTHING_PUBLISHED);
  const ids = [...(plan.settings.accepted ?? []), ...changes.filter(isLasting).map(({ id }) => id)];
  const accepted = [...new Set(ids)].slice(-MOST_ACCEPTED);
  return {
    settings: { ...withChoices(plan.settings, choices), ...(accepted.length > 0 ? { accepted } : {}) },
    choices,
    entries: new Map(adopted.map(({ source, entries }) => [source, entries])),
  };
}

/** The headers of a sheet of the clone. An `adopted` column has its present header, instead of the reviewed one. */
export const headersOf = (output: Output, adopted: Set<Column>): string[] =>
  distinctNames(
    output.columns.map((column) => {
      const position = column.picks.findIndex(Boolean);
      const [pick, choice] = [column.picks[position], output.sources[position]?.sheet.choice];
      const isRenamed =
        pick && choice && adopted.has(pick.column) && renameOf(choice, pick.label) === undefined;
      const name = choice?.stack
        ? newNameInStack(output, column, (one) => adopted.has(one.column))
        : isRenamed
          ? pick.column.name
          : undefined;
      if (name === undefined) return column.name;
      return column.linksOf ? linkNameOf(name) : name;
    }),
  );
