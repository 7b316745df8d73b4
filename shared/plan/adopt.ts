import {
  eachName,
  outputNameOf,
  renameOf,
  type Action,
  type ColumnChoice,
  type ReaderRule,
  type SheetChoice,
} from '../settings.ts';
import type { Body } from './body.ts';
import { findDecision, type Decision, type Decisions } from './columns.ts';
import { distinctNames, fold, hasWildcard } from './names.ts';
import { opensName } from './stated-rules.ts';
import { holdsCiphertext, type Column } from './table.ts';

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

export const renamedIn = (rule: ReaderRule, current: (name: string) => string): ReaderRule => ({
  ...rule,
  ...(rule.column !== undefined && { column: current(rule.column) }),
  ...(rule.above !== undefined && { above: current(rule.above) }),
  opens: rule.opens.map(current),
});

/**
 * Rewrites a sheet's choices for the master as it is now. Its `columns` start with one entry for each decision, in
 * order. Encrypted columns that are missing come after those, and stay until the owner replaces or removes them.
 * A column for which `held` is true keeps the name and marker that it was reviewed with, so that a doubt about it comes
 * up again at the next run.
 */
export function adoptMaster(
  choice: SheetChoice,
  sheet: { sheetId: number; title: string },
  { decisions, missing }: Pick<Decisions, 'decisions' | 'missing'>,
  held: (decision: Decision) => boolean,
): SheetChoice {
  const present = decisions.map((decision) => {
    const { column, action, keys, followed } = decision;
    if (!followed || !held(decision))
      return entryFor(column, action, keys, !followed || followed.entry.undecided);
    const { keys: _, ...entry } = followed.entry;
    return { ...entry, action, ...withKeys(action, keys) };
  });
  const entries = distinctEntries(
    [...present, ...missing.filter(({ action }) => action === 'encrypt')],
    (position) => {
      const decision = decisions[position];
      return decision !== undefined && held(decision);
    },
  );
  const nameOf = (decision: Decision | undefined) => decision && entries[decisions.indexOf(decision)]?.name;
  const current = (name: string) => nameOf(findDecision(decisions, name));
  const renames = decisions.flatMap((decision) => {
    const { label } = decision;
    const name = nameOf(decision) ?? label;
    const given = Object.entries(choice.rename ?? {}).find(
      ([old]) => findDecision(decisions, old) === decision,
    )?.[1];
    // Stacked sheets line up their columns by name, so a column renamed in one of them is published under its old name.
    const published =
      (decision.isNew ? undefined : renameOf(choice, label)) ??
      given ??
      (choice.stack && !decision.isNew ? label : name);
    return published === name ? [] : [[name, published] as const];
  });
  const isListed = (name: string) =>
    current(name) !== undefined ||
    decisions.some(({ column }) => column.levels.map(fold).includes(fold(name)));
  const outputName = outputNameOf(choice);
  const labels = decisions.map(({ label }) => label);
  // A rule keeps a column whose new header no longer fits its pattern, and lets go of one that has been removed.
  const stillOpened = (opens: string[]) => [
    ...opens.filter(
      (name) =>
        hasWildcard(name) ||
        current(name) !== undefined ||
        entries.some((entry) => entry.name === name) ||
        !choice.columns?.some((entry) => entry.name === name),
    ),
    ...decisions.flatMap((decision) => {
      const [was, is] = [decision.label, nameOf(decision) ?? ''].map((label) =>
        opensName(opens.filter(hasWildcard), { label, name: label }, labels),
      );
      return was && !is ? decision.label : [];
    }),
  ];
  return {
    ...choice,
    name: sheet.title,
    sheetId: sheet.sheetId,
    renameAs: outputName === sheet.title || choice.join ? undefined : outputName,
    join: choice.join && { ...choice.join, on: eachName(choice.join.on, (name) => current(name) ?? name) },
    lastFor: choice.lastFor && (current(choice.lastFor) ?? choice.lastFor),
    copy: undefined,
    encrypt: choice.encrypt?.filter((pattern) => hasWildcard(pattern) || !isListed(pattern)),
    columns: entries,
    rename: renames.length > 0 ? Object.fromEntries(renames) : undefined,
    keysByRow: choice.keysByRow && (current(choice.keysByRow) ?? choice.keysByRow),
    rowKeys: choice.rowKeys && {
      ...choice.rowKeys,
      opens: stillOpened(choice.rowKeys.opens).map((name) => current(name) ?? name),
    },
    readers: choice.readers?.map((rule) =>
      renamedIn({ ...rule, opens: stillOpened(rule.opens) }, (name) => current(name) ?? name),
    ),
    everyReader: choice.everyReader && {
      ...choice.everyReader,
      column: current(choice.everyReader.column) ?? choice.everyReader.column,
    },
    links: choice.links?.flatMap((name) => current(name) ?? []),
    order: choice.order?.flatMap((name) => current(name) ?? []),
    where: choice.where?.map((condition) => ({
      ...condition,
      column: current(condition.column) ?? condition.column,
    })),
    anchor: choice.anchor === undefined ? undefined : current(choice.anchor),
  };
}
