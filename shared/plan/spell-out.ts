import { at } from '../failure.ts';
import type { Settings, SheetChoice } from '../settings.ts';
import { adoptMaster } from './adopt.ts';
import type { Decision } from './columns.ts';
import { distinctNames } from './names.ts';
import type { Output } from './outputs.ts';
import type { MasterSheet, Source } from './source.ts';

/** A sheet's choices for the master as it is now, with the height of its header where that is not one row. */
export function adoptSheet(
  source: Pick<Source, 'sheet' | 'decisions' | 'missing'>,
  held: (decision: Decision) => boolean,
): SheetChoice {
  const { choice, table, sheetId, title } = source.sheet;
  const rows = table.header.end - table.header.start;
  return {
    ...adoptMaster(choice, { sheetId, title }, source, held),
    ...(rows > 1 ? { headerRows: rows } : {}),
  };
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
 * The settings with every column listed as the review shows it, and the same sheets under their new choices.
 * An encrypted column that has no key gets one of its own. One that has keys keeps just those, even in a stack.
 */
export function spellOut<Sheet extends MasterSheet>(
  settings: Settings,
  outputs: Output<Sheet>[],
  held: (decision: Decision) => boolean,
): { settings: Settings; choices: Map<SheetChoice, SheetChoice> } {
  const sources = outputs.flatMap((output) => output.sources);
  const choices = new Map(sources.map((source) => [source.sheet.choice, adoptSheet(source, held)]));
  const keys = [...(settings.keys ?? [])];
  for (const output of outputs) {
    for (const column of output.columns.filter(({ encrypted, linksOf }) => encrypted && !linksOf)) {
      const own = at(distinctNames([...keys.map(({ name }) => name), column.name]), keys.length);
      if (column.keys.length === 0) keys.push({ name: own, kind: 'generated' });
      output.sources.forEach(({ sheet, decisions }, position) => {
        const index = decisions.findIndex((decision) => decision.column === column.picks[position]?.column);
        const entry = choices.get(sheet.choice)?.columns?.[index];
        if (entry && !entry.keys)
          Object.assign(entry, { action: 'encrypt', keys: column.keys.length > 0 ? column.keys : [own] });
      });
    }
  }
  for (const { sheet, grouping, conditions } of sources) {
    const choice = choices.get(sheet.choice);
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
    const opens = choice?.columns?.filter(({ action }) => action === 'encrypt').map(({ name }) => name) ?? [];
    if (choice && grouping) choice.rowKeys ??= { set: grouping.set, opens };
  }
  const masters = withChoices(settings, choices).masters.map((master) => ({
    ...master,
    title: sources.find(({ sheet }) => sheet.masterId === master.id)?.sheet.masterTitle ?? master.title,
  }));
  return { settings: { ...settings, version: 1, masters, keys }, choices };
}
