// Stacked sheets line up their columns by name, so a column that is renamed in some of them is published under its old
// name. Once it has the new name in all of them, the clone takes that too.
import { renameOf, type SheetChoice } from '../settings.ts';
import type { Decision } from './columns.ts';
import type { Output, OutputColumn } from './outputs.ts';

/** `isAdopted` says whether a column now goes by its present header. A name that the owner gave it stays. */
export function newNameInStack(
  { sources }: Output,
  { picks }: OutputColumn,
  isAdopted: (decision: Decision) => boolean,
): string | undefined {
  const uses = sources.flatMap(({ sheet: { choice } }, position) => {
    const pick = picks[position];
    return pick && choice.stack
      ? { choice, pick, name: isAdopted(pick) ? pick.column.name : pick.label }
      : [];
  });
  const renamed = uses.find(
    ({ choice, pick, name }) => name !== pick.label && renameOf(choice, pick.label) === undefined,
  );
  return uses.every(({ name }) => name === renamed?.name) ? renamed?.name : undefined;
}

/** Takes out of `choices` the renames that only kept such a column's old name. */
export function dropOldNames(
  outputs: Output[],
  choices: Map<SheetChoice, SheetChoice>,
  isAdopted: (decision: Decision) => boolean,
): void {
  for (const output of outputs) {
    const names = output.columns.map((column) => newNameInStack(output, column, isAdopted));
    for (const { sheet } of output.sources) {
      const choice = choices.get(sheet.choice);
      const kept = Object.entries(choice?.rename ?? {}).filter(([name]) => !names.includes(name));
      if (choice?.stack && choice.rename)
        choice.rename = kept.length > 0 ? Object.fromEntries(kept) : undefined;
    }
  }
}
