import { outputNameOf, renameOf, type Action, type ColumnChoice, type SheetChoice } from '../settings.ts';
import { findDecision, type Decisions } from './columns.ts';
import { distinctNames, fold, hasWildcard } from './names.ts';
import { looksSensitive } from './sensitive.ts';
import { holdsCiphertext, type Column } from './table.ts';

function entryFor(column: Column, action: Action, keys: string[] = []): ColumnChoice {
  const [tag] = column.tags;
  return {
    name: column.name,
    ...(column.header === column.name ? {} : { header: column.header }),
    action,
    ...(tag === undefined ? {} : { tag }),
    ...(action === 'encrypt' && keys.length > 0 ? { keys } : {}),
  };
}

function startingAction(column: Column): Action {
  if (column.hidden || fold(column.header) === '' || holdsCiphertext(column)) return 'skip';
  return looksSensitive(column) ? 'encrypt' : 'copy';
}

/** The choices that the sidebar offers for a sheet that was just added. */
export const startingColumns = (columns: Column[]): ColumnChoice[] =>
  columns.map((column) => entryFor(column, startingAction(column)));

/**
 * Rewrites a sheet's choices for the master as it is now, with every column listed, for the owner to look over.
 * A missing secret stays in the list, after the real columns, until the owner deals with it.
 */
export function adoptMaster(
  choice: SheetChoice,
  sheet: { sheetId: number; title: string },
  { decisions, missing }: Decisions,
): SheetChoice {
  const current = (name: string) => findDecision(decisions, name)?.column.name ?? name;
  const lost = missing.filter(({ action }) => action === 'encrypt');
  const entries = [...decisions.map(({ column, action, keys }) => entryFor(column, action, keys)), ...lost];
  const names = distinctNames(entries.map(({ name }) => name));
  const renames = decisions.flatMap(({ column, label }) => {
    const given = Object.entries(choice.rename ?? {}).find(
      ([name]) => findDecision(decisions, name)?.column === column,
    )?.[1];
    // A stack lines columns up by name, so there a renamed column keeps its place.
    const name = renameOf(choice, label) ?? given ?? (choice.stack ? label : column.name);
    return name === column.name ? [] : [[column.name, name] as const];
  });
  const outputName = outputNameOf(choice);
  const present = (name: string) => findDecision(decisions, name) !== undefined;
  return {
    ...choice,
    name: sheet.title,
    sheetId: sheet.sheetId,
    renameAs: outputName === sheet.title ? undefined : outputName,
    copy: undefined,
    encrypt: choice.encrypt?.filter((pattern) => hasWildcard(pattern) || !present(pattern)),
    columns: entries.map((entry, index) => ({ ...entry, name: names[index] ?? entry.name })),
    rename: renames.length > 0 ? Object.fromEntries(renames) : undefined,
    order: choice.order?.filter(present).map(current),
    where: choice.where?.map((condition) => ({ ...condition, column: current(condition.column) })),
    anchor: choice.anchor !== undefined && present(choice.anchor) ? current(choice.anchor) : undefined,
  };
}
