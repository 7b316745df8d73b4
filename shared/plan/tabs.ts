// A pattern such as "2026-*" stands for all the tabs that fit it. The planner expands it to one choice for each tab.
import { outputNameOf, renameOf, type MasterChoice, type SheetChoice } from '../settings.ts';
import { findByName, fits, hasWildcard } from './names.ts';

export interface Tab {
  sheetId: number;
  title: string;
}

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
    reviewed.some((choice) =>
      choice.columns?.some(
        (entry) => entry.action === 'skip' && [entry.name, renameOf(choice, entry.name)].includes(name),
      ),
    );
  const where = [
    ...new Map(
      reviewed.flatMap((choice) => choice.where ?? []).map((rule) => [JSON.stringify(rule), rule]),
    ).values(),
  ];
  return {
    columns: last.columns.map(({ tag: _, keys, ...entry }) =>
      isSkipped(entry.name) ? { ...entry, action: 'skip' } : { ...entry, keys },
    ),
    encrypt: undefined,
    where: where.length > 0 ? where : undefined,
    skipHidden: reviewed.some(({ skipHidden }) => skipHidden) || undefined,
    links: last.links?.filter((name) => reviewed.every(({ links }) => links?.includes(name))),
  };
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
    const members = isOnlyName
      ? []
      : sheets.filter(
          (other) => other.stack && other.pattern === pattern && outputNameOf(other) === outputNameOf(given),
        );
    if (members.indexOf(given) > 0) return [];
    const model = {
      ...(members[members.length - 1] ?? given),
      ...likeAll(members),
      pattern,
      renameAs: outputNameOf(given),
    };
    const added = free
      .filter(({ title, sheetId }) => fits(pattern, title) && (isOnlyName || !knownSheets.includes(sheetId)))
      .map(({ title, sheetId }) => ({
        choice: { ...model, name: title, sheetId },
        given,
        isAdded: !isOnlyName,
      }));
    // Owners delete old tabs, such as last year's months. That is not an error while one of the pattern's tabs is left.
    const kept = members
      .filter((choice) => placeOf(choice) >= 0)
      .map((choice) => ({ choice, given: choice }));
    const all = [...kept, ...added].sort((a, b) => placeOf(a.choice) - placeOf(b.choice));
    return all.length > 0 ? all : [{ choice: given, given }];
  });
}
