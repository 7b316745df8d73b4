// Giving access needs a review. Taking it away does not: a key that the owner removes, replaces or takes off a column
// is withdrawn from the published settings at once, so every later run goes without it.
import { rowKeyName } from '../plan/groups.ts';
import type { ColumnChoice, Settings, SheetChoice } from '../settings.ts';
import { originsOf } from './grants.ts';

export interface Withdrawal {
  /** What the owner calls the key. */
  name: string;
  /** The key's address, or the `rowKeyName` of a set of keys by row. */
  key: string;
  /** The origins of the one column that the key loses. Absent when it loses all. */
  origins?: string[];
}

interface Listed {
  choice: SheetChoice;
  entry: ColumnChoice;
  origins: string[];
  keys: Pick<Withdrawal, 'name' | 'key'>[];
}

function encryptedIn({ masters, keys = [] }: Settings): Listed[] {
  return masters.flatMap(({ id, sheets }) =>
    sheets.flatMap((choice) =>
      (choice.columns ?? [])
        .filter(({ action }) => action === 'encrypt')
        .map((entry) => {
          const named = keys.flatMap(({ name, address }) =>
            address !== undefined && entry.keys?.includes(name) ? { name, key: address } : [],
          );
          const { rowKeys, keysByRow = 'group' } = choice;
          const byRow = rowKeys?.opens.includes(entry.name)
            ? [{ name: `for each ${keysByRow}`, key: rowKeyName(rowKeys.set) }]
            : [];
          const origins = originsOf(id, choice.sheetId, entry.name, entry.tag);
          return { choice, entry, origins, keys: [...named, ...byRow] };
        }),
    ),
  );
}

const overlap = (one: string[], other: string[]) => one.some((origin) => other.includes(origin));

export const covers = (withdrawal: Withdrawal, key: string, origins: string[]): boolean =>
  withdrawal.key === key && (!withdrawal.origins || overlap(withdrawal.origins, origins));

/** What an edit, from `before` to `after`, takes from the keys that `published` gives out. */
export function withdrawalsIn(published: Settings, before: Settings, after: Settings): Withdrawal[] {
  const [was, is] = [encryptedIn(before), encryptedIn(after)];
  const opens = (columns: Listed[], key: string) =>
    columns.some(({ keys }) => keys.some((one) => one.key === key));
  const lists = ({ keys = [] }: Settings, key: string) => keys.some(({ address }) => address === key);
  const found = encryptedIn(published).flatMap(({ origins, keys }) =>
    keys.flatMap(({ name, key }): Withdrawal[] => {
      if (lists(before, key) && !lists(after, key)) return [{ name, key }];
      const [earlier, later] = [was, is].map((all) => all.filter((one) => overlap(one.origins, origins)));
      if (!earlier || !later?.length || !opens(earlier, key) || opens(later, key)) return [];
      return [lists(after, key) || opens(is, key) ? { name, key, origins } : { name, key }];
    }),
  );
  return [...new Map(found.map((one) => [JSON.stringify([one.key, one.origins]), one])).values()];
}

/** A copy of the settings, in which the withdrawn keys no longer open their columns. */
export function without(settings: Settings, withdrawals: Withdrawal[]): Settings {
  const copy = JSON.parse(JSON.stringify(settings)) as Settings;
  for (const { choice, entry, origins, keys } of encryptedIn(copy)) {
    const { rowKeys } = choice;
    for (const { name, key } of keys.filter(({ key }) => withdrawals.some((w) => covers(w, key, origins)))) {
      if (rowKeys && key === rowKeyName(rowKeys.set))
        rowKeys.opens = rowKeys.opens.filter((column) => column !== entry.name);
      else entry.keys = entry.keys?.filter((other) => other !== name);
      if (entry.keys?.length === 0) delete entry.keys;
    }
  }
  const isGone = (key = '') => withdrawals.some((one) => one.key === key && !one.origins);
  for (const choice of copy.masters.flatMap(({ sheets }) => sheets))
    if (choice.rowKeys && isGone(rowKeyName(choice.rowKeys.set)))
      choice.keysByRow = choice.rowKeys = undefined;
  copy.keys &&= copy.keys.filter(({ address }) => !isGone(address));
  return copy;
}
