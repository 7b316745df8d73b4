// What a reviewed publish saves for its refreshes: the settings, with the masters' columns as the owner has just seen them.
import { isLasting, type Change } from '../../../shared/check/changes.ts';
import { adoptSheets, isGuess } from '../../../shared/plan/adopt.ts';
import type { Decision } from '../../../shared/plan/columns.ts';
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
import { sourcesIn } from '../plan/plan.ts';

const MOST_ACCEPTED = 200;

export interface Adoption {
  settings: Settings;
  choices: Map<SheetChoice, SheetChoice>;
  /** For each decision of a sheet, its entry in those settings. */
  entries: Map<Source, (ColumnChoice | undefined)[]>;
}

/** Gives a sheet that keeps its list of columns a copy of that list, which markers can be written into. */
function copyEntries({ decisions }: Source, choice: SheetChoice): (ColumnChoice | undefined)[] {
  const copies = new Map(choice.columns?.map((entry) => [entry, { ...entry }]));
  choice.columns = [...copies.values()];
  return decisions.map(({ followed }) => followed && copies.get(followed.entry));
}

/**
 * `changes` have all been accepted. A column whose doubt was ticked is recorded as it is now, and so is in doubt no more.
 * The ticks of the changes that would come up at every run are kept.
 */
export function adopt({ plan, unproven }: Checked, changes: Change[]): Adoption {
  const sources = sourcesIn(plan).map(({ source }) => source);
  const isTicked = ({ column }: Decision) => unproven.has(column);
  const relisted = sources.filter(({ decisions }) => decisions.some(isTicked));
  const choices = adoptSheets(sources, (decision) => isGuess(decision) && !isTicked(decision), relisted);
  const entries = new Map(
    sources.map((source) => {
      const choice = choices.get(source.sheet.choice) ?? source.sheet.choice;
      return [source, relisted.includes(source) ? (choice.columns ?? []) : copyEntries(source, choice)];
    }),
  );
  dropOldNames(plan.outputs, choices, isTicked);
  const ids = [...(plan.settings.accepted ?? []), ...changes.filter(isLasting).map(({ id }) => id)];
  const accepted = [...new Set(ids)].slice(-MOST_ACCEPTED);
  return {
    settings: { ...withChoices(plan.settings, choices), ...(accepted.length > 0 ? { accepted } : {}) },
    choices,
    entries,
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
