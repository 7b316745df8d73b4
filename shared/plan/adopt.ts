// Brings a sheet's choices up to date with its master. This is where a plan's columns become names again.
import { at } from '../failure.ts';
import { outputNameOf, type Action, type ColumnChoice, type SheetChoice } from '../settings.ts';
import { lacks, type BoundSheet, type ColumnRef } from './bind.ts';
import type { Body } from './body.ts';
import { asChoices, mapColumns } from './column-uses.ts';
import { findDecision, type Decision } from './columns.ts';
import { distinctNames, fitsLoosely, fold, hasWildcard } from './names.ts';
import type { MasterSheet } from './source.ts';
import { holdsCiphertext, type Column } from './table.ts';

type Bound = BoundSheet<MasterSheet>;
type Held = (decision: Decision) => boolean;
type NameOf = (decision: Decision) => string;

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

/** Where the tabs of a stack call a column differently, it keeps the name that it is published under. */
function nameNow({ name, columns }: ColumnRef, nameOf: NameOf): string {
  const [first = name, other] = new Set(columns.map(nameOf));
  return other === undefined ? first : name;
}

/** A rule keeps a column whose new header no longer fits its pattern, and lets go of one that has been removed. */
function opensNow(
  bound: Bound,
  { name, columns }: ColumnRef,
  entries: ColumnChoice[],
  nameOf: NameOf,
): string[] {
  const names = columns.map(nameOf);
  const isGone = lacks(bound, name);
  const isPattern = hasWildcard(name) && !isGone && !columns.some(({ label }) => label === name);
  if (isPattern || name === '*') return [name, ...names.filter((now) => !fitsLoosely(name, now))];
  const stays = isGone ? entries.some((entry) => entry.name === name) : names.length === 0;
  return [...new Set([...(stays ? [name] : []), ...names])];
}

/** The choices with each column under its present name. Without `entries`, the sheet keeps the list that it has. */
function withNames(bound: Bound, entries: ColumnChoice[] | undefined, nameOf: NameOf): SheetChoice {
  const { sheet, uses, outputName } = bound;
  const { choice, title, sheetId } = sheet;
  const named = mapColumns(
    uses,
    (column) => nameNow(column, nameOf),
    (column, scope) => {
      if (scope !== 'own') return opensNow(bound, column, entries ?? choice.columns ?? [], nameOf);
      return entries && column.columns.length === 0 ? [] : [nameNow(column, nameOf)];
    },
  );
  const join = named.join && { ...named.join, to: outputName ?? named.join.to };
  const adopted = { ...choice, ...asChoices({ ...named, join }), sheetId };
  return sheet.isEmpty ? { ...adopted, name: title, renameAs: outputNameOf(choice) } : adopted;
}

function withEntries(bound: Bound, entries: ColumnChoice[], nameOf: NameOf): SheetChoice {
  const { sheet, decisions, renamed } = bound;
  const { choice, title, table } = sheet;
  const rename = decisions.flatMap((decision) => {
    const name = nameOf(decision);
    // Stacked sheets line up their columns by name, so a column renamed in one of them is published under its old name.
    const published = renamed.get(decision) ?? (choice.stack && !decision.isNew ? decision.label : name);
    return published === name ? [] : [[name, published] as const];
  });
  const isListed = (name: string) =>
    findDecision(decisions, name) !== undefined ||
    decisions.some(({ column }) => column.levels.map(fold).includes(fold(name)));
  const outputName = outputNameOf(choice);
  const headerRows = table.header.end - table.header.start;
  return {
    ...withNames(bound, entries, nameOf),
    name: title,
    renameAs: outputName === title || choice.join ? undefined : outputName,
    copy: undefined,
    encrypt: choice.encrypt?.filter((pattern) => hasWildcard(pattern) || !isListed(pattern)),
    columns: entries,
    rename: rename.length > 0 ? Object.fromEntries(rename) : undefined,
    ...(headerRows > 1 && { headerRows }),
  };
}

/**
 * Gives each sheet's choices for the masters as they are now, by the choices that it had. A column that is `held` keeps
 * the name and marker that it was reviewed with, so that a doubt about it comes up again at the next run. A sheet that
 * is not `relisted` keeps its list of columns, and only follows the renames in the others.
 */
export function adoptSheets(sheets: Bound[], held: Held, relisted = sheets): Map<SheetChoice, SheetChoice> {
  const lists = new Map(
    relisted.flatMap((bound) => (bound.sheet.isEmpty ? [] : [[bound, entriesOf(bound, held)] as const])),
  );
  const names = new Map(
    [...lists].flatMap(([{ decisions }, entries]) =>
      decisions.map((decision, position) => [decision, at(entries, position).name] as const),
    ),
  );
  const nameOf = (decision: Decision) => names.get(decision) ?? decision.label;
  return new Map(
    sheets.map((bound) => {
      const entries = lists.get(bound);
      return [
        bound.sheet.choice,
        entries ? withEntries(bound, entries, nameOf) : withNames(bound, undefined, nameOf),
      ];
    }),
  );
}
