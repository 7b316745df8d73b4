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
export interface SecretColumn {
  id: string;
  name: string;
  sheet: string;
  entries: ColumnChoice[];
}

export function secretColumns({ masters }: Settings): SecretColumn[] {
  const secrets = new Map<string, SecretColumn>();
  for (const choice of masters.flatMap(({ sheets }) => sheets)) {
    for (const entry of choice.columns?.filter(({ action }) => action === 'encrypt') ?? []) {
      const [sheet, name] = [outputNameOf(choice), renameOf(choice, entry.name) ?? entry.name];
      const id = JSON.stringify([sheet.toLowerCase(), choice.stack ? fold(name) : name]);
      secrets.set(id, { id, name, sheet, entries: [...(secrets.get(id)?.entries ?? []), entry] });
    }
  }
  return [...secrets.values()];
}

export const keysOf = ({ entries }: SecretColumn): string[] => [
  ...new Set(entries.flatMap(({ keys = [] }) => keys)),
];

export const columnsOpenedBy = (settings: Settings, name: string): SecretColumn[] =>
  secretColumns(settings).filter((secret) => keysOf(secret).includes(name));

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
  for (const { id, entries } of secretColumns(settings)) {
    for (const entry of entries) {
      const names = [
        ...(entry.keys ?? []).filter((name) => name !== earlierName),
        ...(key && opens.includes(id) ? [key.name] : []),
      ];
      entry.keys = names.length > 0 ? names : undefined;
    }
  }
}
