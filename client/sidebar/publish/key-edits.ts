// Which keys open which columns.
import { fold } from '../../../shared/plan/names.ts';
import {
  outputNameOf,
  renameOf,
  type ColumnChoice,
  type Key,
  type Settings,
} from '../../../shared/settings.ts';

/** An encrypted column of the clone. In a stack, several masters' columns stand behind it. */
export interface EncryptedColumn {
  id: string;
  name: string;
  sheet: string;
  entries: ColumnChoice[];
}

export function encryptedColumns({ masters }: Settings): EncryptedColumn[] {
  const found = new Map<string, EncryptedColumn>();
  for (const choice of masters.flatMap(({ sheets }) => sheets)) {
    for (const entry of choice.columns?.filter(({ action }) => action === 'encrypt') ?? []) {
      const [sheet, name] = [outputNameOf(choice), renameOf(choice, entry.name) ?? entry.name];
      const id = JSON.stringify([sheet.toLowerCase(), choice.stack ? fold(name) : name]);
      found.set(id, { id, name, sheet, entries: [...(found.get(id)?.entries ?? []), entry] });
    }
  }
  return [...found.values()];
}

const keysOf = ({ entries }: EncryptedColumn): string[] => [
  ...new Set(entries.flatMap(({ keys = [] }) => keys)),
];

export const columnsOpenedBy = (settings: Settings, name: string): EncryptedColumn[] =>
  encryptedColumns(settings).filter((column) => keysOf(column).includes(name));

/** Adds, changes or, with no `key`, removes the key called `earlierName`. `opens` lists its columns by id. */
export function setKey(
  settings: Settings,
  earlierName: string | undefined,
  key: Key | undefined,
  opens: string[],
): void {
  const keys = settings.keys ?? [];
  const position = keys.findIndex(({ name }) => name === earlierName);
  keys.splice(position < 0 ? keys.length : position, position < 0 ? 0 : 1, ...(key ? [key] : []));
  settings.keys = keys;
  for (const column of encryptedColumns(settings)) {
    const opened = earlierName !== undefined && keysOf(column).includes(earlierName);
    for (const entry of column.entries) {
      // A key may open a stacked column in only some of its sheets. Renaming or replacing the key must not give it the
      // other sheets.
      const gets = key && opens.includes(column.id) && (!opened || entry.keys?.includes(earlierName));
      const names = [
        ...(entry.keys ?? []).filter((name) => name !== earlierName),
        ...(gets ? [key.name] : []),
      ];
      entry.keys = names.length > 0 ? names : undefined;
    }
  }
}
