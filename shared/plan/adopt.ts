// Brings a sheet's list of columns up to date with its master.
import { at } from '../failure.ts';
import { outputNameOf, type Action, type ColumnChoice, type SheetChoice } from '../settings.ts';
import type { BoundSheet } from './bind.ts';
import type { Body } from './body.ts';
import { findDecision, type Decision } from './columns.ts';
import { distinctNames, fold, hasWildcard } from './names.ts';
import type { MasterSheet } from './source.ts';
import { holdsCiphertext, type Column } from './table.ts';

type Bound = BoundSheet<MasterSheet>;
type Held = (decision: Decision) => boolean;

const withKeys = (action: Action, keys: string[]) =>
  action === 'encrypt' && keys.length > 0 ? { keys } : {};

function entryFor(column: Column, action: Action, keys: string[] = [], isUndecided = false): ColumnChoice {
  const [marker] = column.markers;
  return {
    name: column.name,
    ...(column.header === column.name ? {} : { header: column.header }),
    action,
    ...(marker === undefined ? {} : { tag: marker }),
    ...withKeys(action, keys),
    ...(isUndecided && action === 'skip' && fold(column.header) === '' ? { undecided: true } : {}),
  };
}

/** In a table that has no rows yet, such as a form's, a column with a header is waiting for its values. */
export const isEmptyColumn = ({ index, header }: Column, { height, values }: Body): boolean =>
  height === 0 ? fold(header) === '' : !values[index]?.some((value) => value !== '');

/** The choices that the sidebar offers for a sheet that was just added. Nothing is public until the owner says so. */
export const startingColumns = (columns: Column[], body: Body): ColumnChoice[] =>
  columns.map((column) => {
    const isLeftOut = column.hidden || isEmptyColumn(column, body) || holdsCiphertext(column);
    return entryFor(column, isLeftOut ? 'skip' : 'encrypt', [], !column.hidden);
  });

/** Whether the column's header or marker has changed, so that we can only guess which reviewed column it is. */
export const isGuess = ({ followed }: Decision): boolean => (followed?.match ?? 'same') !== 'same';

/** Numbers repeated names, as in "Pay (2)". An entry for which `first` is true keeps its name ahead of the others. */
function distinctEntries(entries: ColumnChoice[], first: (position: number) => boolean): ColumnChoice[] {
  const order = [...entries.keys()].sort((a, b) => Number(first(b)) - Number(first(a)));
  const names = distinctNames(order.map((position) => entries[position]?.name ?? ''));
  return entries.map((entry, position) => {
    const name = names[order.indexOf(position)] ?? entry.name;
    return name === entry.name ? entry : { ...entry, name, header: entry.header ?? entry.name };
  });
}

/** One entry for each decision, in order. Encrypted columns that are missing follow, until the owner replaces or removes them. */
function entriesOf({ decisions, missing }: Bound, held: Held): ColumnChoice[] {
  const present = decisions.map((decision) => {
    const { column, action, keys, followed } = decision;
    if (!followed || !held(decision))
      return entryFor(column, action, keys, !followed || followed.entry.undecided);
    const { keys: _, ...entry } = followed.entry;
    return { ...entry, action, ...withKeys(action, keys) };
  });
  return distinctEntries(
    [...present, ...missing.filter(({ action }) => action === 'encrypt')],
    (position) => {
      const decision = decisions[position];
      return decision !== undefined && held(decision);
    },
  );
}

/**
 * A sheet's choices, with its columns listed as they are now. `followRenames` must then update the places that use them.
 * A column that is `held` keeps the name and marker that it was reviewed with, so that a doubt about it comes up again at
 * the next run.
 */
export function relisted(bound: Bound, held: Held): SheetChoice {
  const { sheet, decisions, renamed } = bound;
  const { choice, title, sheetId, table } = sheet;
  const outputName = outputNameOf(choice);
  if (sheet.isEmpty) return { ...choice, name: title, sheetId, renameAs: outputName };
  const entries = entriesOf(bound, held);
  const rename = decisions.flatMap((decision, position) => {
    const { name } = at(entries, position);
    // Stacked sheets line up their columns by name, so a column renamed in one of them is published under its old name.
    const published = renamed.get(decision) ?? (choice.stack && !decision.isNew ? decision.label : name);
    return published === name ? [] : [[name, published] as const];
  });
  const isListed = (name: string) =>
    findDecision(decisions, name) !== undefined ||
    decisions.some(({ column }) => column.levels.map(fold).includes(fold(name)));
  const headerRows = table.header.end - table.header.start;
  return {
    ...choice,
    name: title,
    sheetId,
    renameAs: outputName === title || choice.join ? undefined : outputName,
    copy: undefined,
    encrypt: choice.encrypt?.filter((pattern) => hasWildcard(pattern) || !isListed(pattern)),
    columns: entries,
    rename: rename.length > 0 ? Object.fromEntries(rename) : undefined,
    ...(headerRows > 1 && { headerRows }),
  };
}
