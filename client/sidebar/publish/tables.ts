// The settings list masters' sheets. The owner thinks of the clone's sheets, each of which may stack and join several.
import { fold } from '../../../shared/plan/names.ts';
import { publishedName } from '../../../shared/plan/tabs.ts';
import {
  outputNameOf,
  type Action,
  type ColumnChoice,
  type MasterChoice,
  type Settings,
  type SheetChoice,
} from '../../../shared/settings.ts';

export interface Part {
  ref: { master: number; sheet: number };
  master: MasterChoice;
  choice: SheetChoice;
}

export interface Table {
  name: string;
  /** The sheets that give its rows. Several are a stack. */
  members: [Part, ...Part[]];
  /** The sheets that add columns to those rows. */
  joined: Part[];
}

export interface TableColumn {
  /** As the clone calls it. */
  name: string;
  /** The most private of what its sheets say, where they publish it. */
  action: Action;
  places: { part: Part; entry: ColumnChoice }[];
}

export const partsIn = ({ masters }: Settings): Part[] =>
  masters.flatMap((master, index) =>
    master.sheets.map((choice, sheet) => ({ ref: { master: index, sheet }, master, choice })),
  );

export const sheetsIn = ({ masters }: Settings): SheetChoice[] => masters.flatMap(({ sheets }) => sheets);

export const named = (within: Settings, name: string): SheetChoice[] =>
  sheetsIn(within).filter((choice) => outputNameOf(choice).toLowerCase() === name.toLowerCase());

export const stackMates = (within: Settings, choice: SheetChoice): SheetChoice[] =>
  named(within, outputNameOf(choice)).filter((other) => other !== choice && other.stack && choice.stack);

export function tablesIn(settings: Settings): Table[] {
  const tables: Table[] = [];
  const parts = partsIn(settings);
  for (const part of [
    ...parts.filter(({ choice }) => !choice.join),
    ...parts.filter(({ choice }) => choice.join),
  ]) {
    const { join, stack } = part.choice;
    const name = outputNameOf(part.choice);
    const table =
      tables.find((other) => other.name.toLowerCase() === name.toLowerCase()) ??
      tables.find(({ members }) => members.some(({ choice }) => choice.name === join?.to));
    if (table && join) table.joined.push(part);
    else if (table && stack && table.members[0].choice.stack) table.members.push(part);
    else tables.push({ name, members: [part], joined: [] });
  }
  return tables;
}

/** The same table, in a copy of the settings. */
export const tableIn = (copy: Settings, { members: [{ ref }] }: Table): Table | undefined =>
  tablesIn(copy).find(({ members }) =>
    members.some((part) => part.ref.master === ref.master && part.ref.sheet === ref.sheet),
  );

export const partsOf = ({ members, joined }: Table): Part[] => [...members, ...joined];

/** A joined sheet's id is left out, since the table has that column already. */
export const isJoinId = ({ join }: SheetChoice, { name, action }: ColumnChoice): boolean =>
  action === 'skip' && [join?.on].flat().includes(name);

export function columnsOf(table: Table): TableColumn[] {
  const found = new Map<string, TableColumn>();
  for (const part of partsOf(table)) {
    const { choice } = part;
    for (const entry of choice.columns?.filter((one) => !isJoinId(choice, one)) ?? []) {
      let name = publishedName(choice, entry.name);
      const isTaken = () => found.get(fold(name))?.places.some((place) => choice.join ?? place.part === part);
      for (let count = 2; isTaken(); count++) name = `${publishedName(choice, entry.name)} (${count})`;
      const column = found.get(fold(name)) ?? { name, action: 'skip', places: [] };
      column.places.push({ part, entry });
      if (column.action === 'skip' || entry.action === 'encrypt') column.action = entry.action;
      found.set(fold(name), column);
    }
  }
  return [...found.values()];
}
