import { at, type Problem } from '../failure.ts';
import type { Settings, SheetChoice } from '../settings.ts';
import { relisted } from './adopt.ts';
import type { Decision } from './columns.ts';
import { followRenames } from './follow-renames.ts';
import { givesRows } from './joins.ts';
import type { Output } from './outputs.ts';
import type { MasterSheet } from './source.ts';
import { dropOldNames } from './stack-renames.ts';
import { startingKeys } from './starting-keys.ts';
import { untickedIn } from './table.ts';
import { likeAll } from './tabs.ts';

/** Gives the settings with some sheets' choices replaced. */
export const withChoices = (settings: Settings, choices: Map<SheetChoice, SheetChoice>): Settings => ({
  ...settings,
  masters: settings.masters.map((master) => ({
    ...master,
    sheets: master.sheets.map((choice) => choices.get(choice) ?? choice),
  })),
});

/**
 * Gives the settings with every column listed as the review shows it, and a map from each sheet's old choice to its new
 * one. An encrypted column that has no key gets the one that `startingKeys` gives it. One that has keys keeps exactly
 * those, even if other sheets of its stack have more.
 */
export function spellOut<Sheet extends MasterSheet>(
  settings: Settings,
  outputs: Output<Sheet>[],
  held: (decision: Decision) => boolean,
  problems: Problem[],
): { settings: Settings; choices: Map<SheetChoice, SheetChoice> } {
  const sources = outputs.flatMap((output) => output.sources);
  const choices = new Map(sources.map((source) => [source.sheet.choice, relisted(source, held)]));
  dropOldNames(outputs, choices, (decision) => !held(decision));
  followRenames(sources, choices, problems);
  const made = startingKeys(settings, outputs);
  const keys = [...(settings.keys ?? []), ...new Set(made.values())];
  for (const output of outputs) {
    for (const column of output.columns.filter(({ encrypted, linksOf }) => encrypted && !linksOf)) {
      const own = made.get(column);
      const opening = own ? [own.name] : column.keys;
      output.sources.forEach(({ sheet, decisions }, position) => {
        const index = decisions.findIndex((decision) => decision.column === column.picks[position]?.column);
        const entry = choices.get(sheet.choice)?.columns?.[index];
        if (entry && !entry.keys)
          Object.assign(entry, { action: 'encrypt' }, opening.length > 0 && { keys: opening });
      });
    }
  }
  for (const { sheet, conditions } of sources) {
    const choice = choices.get(sheet.choice);
    if (choice) choice.skipTotals ??= true;
    if (choice && sheet.table.columns.some((column) => untickedIn(column) !== undefined))
      choice.checkboxes ??= true;
    // A condition that could not be read is missing from `conditions`, and then the review has a problem anyway.
    const where = choice?.where?.length === conditions.length ? choice.where : [];
    where.forEach((condition, position) => {
      const { dateOrder, decimalMark, amount } = at(conditions, position);
      if (dateOrder) condition.dateOrder = dateOrder;
      else if (
        amount !== undefined &&
        typeof condition.value === 'string' &&
        /\d[.,]\d/.test(condition.value)
      )
        condition.decimalMark = decimalMark;
    });
  }
  for (const { sources } of outputs) {
    const set = sources.find(({ grouping }) => grouping)?.grouping?.set;
    const filledIn = sources.filter(givesRows).flatMap(({ sheet }) => choices.get(sheet.choice) ?? []);
    const opensAll = sources.some(({ grouping, sheet }) => grouping && !sheet.choice.rowKeys);
    for (const { sheet, grouping, joinedOn } of sources) {
      const choice = choices.get(sheet.choice);
      const opens =
        choice?.columns?.filter(({ action }) => action === 'encrypt').map(({ name }) => name) ?? [];
      if (choice && set !== undefined && (grouping || (joinedOn && opensAll)))
        choice.rowKeys ??= { set, opens };
      // An empty tab has no columns to review. It takes the other tabs' choices, which apply once it has rows.
      if (choice && sheet.isEmpty && !choice.columns)
        Object.assign(choice, likeAll(filledIn), {
          copy: undefined,
          rowKeys: choice.keysByRow ? filledIn[0]?.rowKeys : undefined,
          readers: choice.readers && filledIn[filledIn.length - 1]?.readers,
        });
    }
  }
  const masters = withChoices(settings, choices).masters.map((master) => ({
    ...master,
    title: sources.find(({ sheet }) => sheet.masterId === master.id)?.sheet.masterTitle ?? master.title,
  }));
  return { settings: { ...settings, version: 1, masters, keys }, choices };
}
