// "Add next month's file": finds the table of the clone that each tab of a new file continues, by its headers.
import { at, Failure } from '../failure.ts';
import { outputNameOf, type MasterChoice, type Settings, type SheetChoice } from '../settings.ts';
import { listedNames, quoted } from '../wording.ts';
import { decideColumns } from './columns.ts';
import type { Head } from './head.ts';
import { fits, fold, groupBy } from './names.ts';
import { findTable } from './table.ts';
import { likeAll, type Tab } from './tabs.ts';

export interface NextFile {
  id: string;
  title: string;
  tabs: (Tab & { head: Head })[];
}

interface Member {
  master: MasterChoice;
  choice: SheetChoice;
}

/** How well a tab would continue the table that `members` make, of which `last` is the latest. */
function fitOf(members: Member[], tab: NextFile['tabs'][number], headerRow: number | undefined) {
  const last = at(members, members.length - 1);
  const { pattern, name } = last.choice;
  const fitsPattern = pattern !== undefined && fits(pattern, tab.title);
  const choice: SheetChoice = {
    ...last.choice,
    ...likeAll(members.map((member) => member.choice)),
    name: tab.title,
    sheetId: tab.sheetId,
    renameAs: outputNameOf(last.choice),
    pattern: fitsPattern ? pattern : undefined,
    stack: true,
    headerRow,
  };
  const start = (headerRow ?? 1) - 1;
  const head = { ...tab.head, start, rows: tab.head.rows.slice(start) };
  const { decisions, missing } = decideColumns(choice, findTable(head, choice)?.columns ?? []);
  const found = decisions.filter(({ isNew }) => !isNew).length;
  return {
    members,
    last,
    choice,
    missing,
    isNamed: fitsPattern || fold(name) === fold(tab.title),
    isFit: found >= missing.length && missing.every(({ action }) => action !== 'encrypt'),
    score: 2 * found - decisions.length - missing.length,
  };
}

type Fit = ReturnType<typeof fitOf>;

/** If the header is not in the row that the owner chose for last month, it is looked for by its names. */
function bestFitOf(members: Member[], tab: NextFile['tabs'][number]): Fit {
  const { headerRow, headerRows } = at(members, members.length - 1).choice;
  const fit = fitOf(members, tab, headerRow);
  return fit.isFit || headerRow === undefined || headerRows === 0 ? fit : fitOf(members, tab, undefined);
}

const namedIfAny = (all: Fit[]) =>
  all.some(({ isNamed }) => isNamed) ? all.filter(({ isNamed }) => isNamed) : all;
const bestOf = (all: Fit[]) => all.filter(({ score }) => all.every((other) => other.score <= score));

function chooseFits({ title, tabs }: NextFile, tables: Member[][]): Fit[] {
  const refusal = (why: string) =>
    new Failure('sheet-missing', `${quoted(title)} was not added. ${why}, or add it under Data.`);
  const byTab = tabs.map((tab) => tables.map((members) => bestFitOf(members, tab)));
  const fitting = byTab.flatMap((all) => {
    const best = bestOf(namedIfAny(all.filter(({ isFit }) => isFit)));
    // One tab may be published as several tables.
    if (new Set(best.map(({ last }) => `${last.master.id}/${last.choice.sheetId}`)).size < 2) return best;
    const names = best.map(({ choice }) => outputNameOf(choice));
    throw refusal(
      `Its tab ${quoted(at(best, 0).choice.name)} could continue ${listedNames(names)}. Name the tab as the earlier one is named`,
    );
  });
  const [nearest] = bestOf(byTab.flat());
  if (fitting.length === 0)
    throw refusal(
      nearest
        ? `To continue ${quoted(outputNameOf(nearest.choice))} it needs ${listedNames(nearest.missing.map(({ name }) => name))}. Correct its headers`
        : 'No table has its columns chosen yet. Choose them first',
    );
  return tables.flatMap((members) => {
    const own = namedIfAny(fitting.filter((fit) => fit.members === members));
    const earlier = members.filter(({ master }) => master === own[0]?.last.master);
    if (own.length < 2 || earlier.length > 1 || own[0]?.isNamed) return own;
    throw refusal(
      `Its tabs ${listedNames(own.map(({ choice }) => choice.name))} have the same columns. Delete those that are not to be published`,
    );
  });
}

/**
 * Adds a file to the settings, with the choices of the tables that it continues. A table that only now becomes a stack
 * gets a column with each row's file, so that its months can be told apart.
 */
export function addNextFile(settings: Settings, file: NextFile): void {
  const all = settings.masters.flatMap((master) => master.sheets.map((choice) => ({ master, choice })));
  const tables = groupBy(all, ({ choice }) =>
    choice.columns && !choice.join ? [outputNameOf(choice).toLowerCase()] : [],
  );
  const chosen = chooseFits(file, [...tables.values()]);
  for (const { members, last, choice } of chosen) {
    if (last.choice.stack) continue;
    const origin = last.choice.originColumn ? {} : { originColumn: 'Source', originHolds: 'file' as const };
    for (const one of [choice, ...members.map((member) => member.choice)])
      Object.assign(one, { stack: true }, origin);
  }
  settings.masters.push({
    id: file.id,
    title: file.title,
    sheets: chosen.map(({ choice }) => choice),
    knownSheets: file.tabs.map(({ sheetId }) => sheetId),
  });
}
