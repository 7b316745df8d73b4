import { at } from '../failure.ts';
import { eachName, outputNameOf, type Settings, type SheetChoice } from '../settings.ts';
import { adoptMaster, renamedIn } from './adopt.ts';
import { findDecision, type Decision } from './columns.ts';
import { givesRows } from './joins.ts';
import type { Output } from './outputs.ts';
import type { MasterSheet, Source } from './source.ts';
import { dropOldNames } from './stack-renames.ts';
import { startingKeys } from './starting-keys.ts';
import { untickedIn } from './table.ts';
import { likeAll } from './tabs.ts';

/** A sheet's choices for the master as it is now, with the height of its header where that is not one row. */
export function adoptSheet(
  source: Pick<Source, 'sheet' | 'decisions' | 'missing'>,
  held: (decision: Decision) => boolean,
): SheetChoice {
  const { choice, table, sheetId, title } = source.sheet;
  if (source.sheet.isEmpty) return { ...choice, name: title, sheetId, renameAs: outputNameOf(choice) };
  const rows = table.header.end - table.header.start;
  return {
    ...adoptMaster(choice, { sheetId, title }, source, held),
    ...(rows > 1 ? { headerRows: rows } : {}),
  };
}

/**
 * Updates each join in `choices` with the current names of the sheet and the columns that it refers to. A name that a
 * stacked column is still published under is left as it is, since it fits all the stack's sheets.
 */
export function relinkJoins(outputs: Output[], choices: Map<SheetChoice, SheetChoice>): void {
  for (const { name: to, sources } of outputs) {
    const first = sources.find(givesRows);
    const { columns = [], rename = {}, stack } = (first && choices.get(first.sheet.choice)) ?? {};
    const names = [...columns.map(({ name }) => name), ...(stack ? Object.values(rename) : [])];
    const decisions = first && columns.length >= first.decisions.length ? first.decisions : [];
    sources
      .filter(({ joinedOn }) => joinedOn)
      .forEach(({ sheet }, join) => {
        const choice = choices.get(sheet.choice);
        const current = (name: string, part: number) => {
          const position = decisions.findIndex(({ column }) => column.index === first?.matches[join]?.[part]);
          return names.includes(name) ? name : (columns[position]?.name ?? name);
        };
        if (choice?.join)
          choice.join = { ...choice.join, to, matches: eachName(choice.join.matches, current) };
      });
  }
}

/** Updates the names by which rules refer to the columns of the sheets that theirs is joined with. */
function relinkRules(outputs: Output[], choices: Map<SheetChoice, SheetChoice>): void {
  for (const { sources } of outputs) {
    for (const own of sources) {
      const choice = choices.get(own.sheet.choice);
      const others = sources.filter((other) => other !== own && (other.joinedOn ?? own.joinedOn));
      const current = (name: string) =>
        others.flatMap(({ decisions, sheet }) => {
          const found = choice?.columns?.some((entry) => entry.name === name)
            ? undefined
            : findDecision(decisions, name);
          return (found && choices.get(sheet.choice)?.columns?.[decisions.indexOf(found)]?.name) ?? [];
        })[0] ?? name;
      if (choice?.readers) choice.readers = choice.readers.map((rule) => renamedIn(rule, current));
    }
  }
}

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
): { settings: Settings; choices: Map<SheetChoice, SheetChoice> } {
  const sources = outputs.flatMap((output) => output.sources);
  const choices = new Map(sources.map((source) => [source.sheet.choice, adoptSheet(source, held)]));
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
  dropOldNames(outputs, choices, (decision) => !held(decision));
  relinkJoins(outputs, choices);
  relinkRules(outputs, choices);
  const masters = withChoices(settings, choices).masters.map((master) => ({
    ...master,
    title: sources.find(({ sheet }) => sheet.masterId === master.id)?.sheet.masterTitle ?? master.title,
  }));
  return { settings: { ...settings, version: 1, masters, keys }, choices };
}
