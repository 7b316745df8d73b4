// A pattern such as "2026-*" stands for all the tabs that fit it. The planner expands it to one choice for each tab.
import {
  outputNameOf,
  renameOf,
  type ColumnChoice,
  type Condition,
  type MasterChoice,
  type Settings,
  type SheetChoice,
} from '../settings.ts';
import { decideColumns } from './columns.ts';
import { findByName, fits, fold, hasWildcard } from './names.ts';
import type { Table } from './table.ts';

export interface Tab {
  sheetId: number;
  title: string;
}

/** The tabs that a pattern has put in one stack with `choice`, which is among them. */
export const tabsWith = (sheets: SheetChoice[], choice: SheetChoice): SheetChoice[] =>
  choice.stack && choice.pattern !== undefined
    ? sheets.filter(
        (other) =>
          other.stack && other.pattern === choice.pattern && outputNameOf(other) === outputNameOf(choice),
      )
    : [choice];

export const publishedName = (choice: SheetChoice, column: string): string =>
  renameOf(choice, column) ?? column;

/** The column of the tab `to` that lines up with a column of `from`. One tab's "Gross" may be published as "Salary". */
export function counterpart(from: SheetChoice, column: string, to: SheetChoice): ColumnChoice | undefined {
  const { columns = [] } = to;
  return (
    findByName(columns, publishedName(from, column), ({ name }) => publishedName(to, name)) ??
    columns.find(({ name }) => fold(name) === fold(column))
  );
}

/** A tab's conditions, with each column called as it is in the tab `to`. */
export const conditionsFor = (from: SheetChoice, to: SheetChoice): Condition[] =>
  (from.where ?? []).map((condition) => ({
    ...condition,
    column: counterpart(from, condition.column, to)?.name ?? condition.column,
  }));

/**
 * Choices for a tab that nobody has reviewed. It takes the columns of the last reviewed tab, but skips any that a
 * reviewed tab skips, and applies the conditions of all of them. Any other column that it has is left out.
 */
export function likeAll(
  reviewed: SheetChoice[],
): Pick<SheetChoice, 'columns' | 'encrypt' | 'where' | 'skipHidden' | 'links'> {
  const last = reviewed[reviewed.length - 1];
  if (!last?.columns) return {};
  const isSkipped = (name: string) =>
    reviewed.some(
      (choice) =>
        counterpart(last, name, choice)?.action === 'skip' ||
        choice.columns?.some((entry) => entry.action === 'skip' && entry.name === name),
    );
  const where = [
    ...new Map(
      reviewed.flatMap((choice) => conditionsFor(choice, last)).map((rule) => [JSON.stringify(rule), rule]),
    ).values(),
  ];
  return {
    columns: last.columns.map(({ tag: _, keys, ...entry }) =>
      isSkipped(entry.name) ? { ...entry, action: 'skip' } : { ...entry, keys },
    ),
    encrypt: undefined,
    where: where.length > 0 ? where : undefined,
    skipHidden: reviewed.some(({ skipHidden }) => skipHidden) || last.skipHidden,
    links: last.links?.filter((name) => reviewed.every(({ links }) => links?.includes(name))),
  };
}

/** The choices for one more tab in the stack of `members`, or of a pattern that has none yet. */
function choiceFor({ title, sheetId }: Tab, given: SheetChoice, members: SheetChoice[]): SheetChoice {
  return {
    ...(members[members.length - 1] ?? given),
    ...likeAll(members),
    pattern: members.length > 0 ? given.pattern : given.name,
    renameAs: outputNameOf(given),
    name: title,
    sheetId,
  };
}

/** A tab that fits a stack's pattern starts as part of that stack, and never as a sheet of its own. */
export function choiceByPattern({ masters }: Settings, masterId: string, tab: Tab): SheetChoice | undefined {
  const sheets = masters.flatMap(({ id, sheets }) => (id === masterId ? sheets : []));
  const given = sheets.find(
    ({ stack, pattern }) => stack && pattern !== undefined && fits(pattern, tab.title),
  );
  return given && choiceFor(tab, given, tabsWith(sheets, given));
}

/**
 * A new tab goes by the stack's last tab. If it lacks an encrypted column of that one, it goes by the latest whose
 * encrypted columns it has, so "Salary" is still understood after one tab called it "Gross".
 */
export function fittedTo({ columns }: Table, choice: SheetChoice, members: SheetChoice[]): SheetChoice {
  const { name: title, sheetId = 0, headerRow, headerRows } = choice;
  const isWhole = (candidate: SheetChoice) =>
    decideColumns(candidate, columns).missing.every(({ action }) => action !== 'encrypt');
  if (columns.length === 0 || isWhole(choice)) return choice;
  const others = members.map((model) => ({
    ...choiceFor({ title, sheetId }, model, [...members, model]),
    headerRow,
    headerRows,
  }));
  return others.reverse().find(isWhole) ?? choice;
}

const isTemplate = ({ name, stack, sheetId }: SheetChoice, tabs: Tab[]) =>
  stack === true &&
  sheetId === undefined &&
  hasWildcard(name) &&
  !findByName(tabs, name, ({ title }) => title);

/**
 * A master's choices, with each pattern expanded to its tabs in their order. `given` is the choice in the settings that
 * each came from. `free` are the tabs that no choice names. Of those, a reviewed pattern takes only the ones added
 * since the review.
 */
export function withTabs(
  { sheets, knownSheets = [] }: MasterChoice,
  tabs: Tab[],
  free: Tab[],
): { choice: SheetChoice; given: SheetChoice; isAdded?: boolean }[] {
  const placeOf = ({ sheetId, name }: SheetChoice) =>
    tabs.findIndex((tab) => (sheetId === undefined ? tab.title === name : tab.sheetId === sheetId));
  return sheets.flatMap((given) => {
    const isOnlyName = isTemplate(given, tabs);
    const pattern = isOnlyName ? given.name : given.stack ? given.pattern : undefined;
    if (pattern === undefined) return [{ choice: given, given }];
    const members = isOnlyName ? [] : tabsWith(sheets, given);
    if (members.indexOf(given) > 0) return [];
    const added = free
      .filter(({ title, sheetId }) => fits(pattern, title) && (isOnlyName || !knownSheets.includes(sheetId)))
      .map((tab) => ({ choice: choiceFor(tab, given, members), given, isAdded: !isOnlyName }));
    // Owners delete old tabs, such as last year's months. That is not an error while one of the pattern's tabs is left.
    const kept = members
      .filter((choice) => placeOf(choice) >= 0)
      .map((choice) => ({ choice, given: choice }));
    const all = [...kept, ...added].sort((a, b) => placeOf(a.choice) - placeOf(b.choice));
    return all.length > 0 ? all : [{ choice: given, given }];
  });
}
