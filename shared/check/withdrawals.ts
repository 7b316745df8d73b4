// Giving access needs a review. Taking it away does not: a key that the owner removes, replaces or takes off a column
// is withdrawn from the published settings at once, so every later run goes without it. So is a rule's reader.
// A public column is hidden by every refresh for as long as the draft hides it.
import { PEOPLE } from '../contract/people.ts';
import { groupBy } from '../plan/names.ts';
import { rowKeyName, type RuleKey } from '../plan/stated-rules.ts';
import type { ColumnChoice, ReaderRule, Settings, SheetChoice } from '../settings.ts';
import { originsOf } from './grants.ts';
import { rulesInSettings } from './settings-rules.ts';

export interface Withdrawal {
  /** What the owner calls the key. */
  name: string;
  /** The key's address, or that of a `RuleKey`. */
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

function encryptedIn(settings: Settings): Listed[] {
  const { masters, keys = [] } = settings;
  const rules = groupBy(
    rulesInSettings(settings).flatMap(({ keys, entries }) => entries.map((entry) => ({ entry, keys }))),
    ({ entry }) => [entry.name],
  );
  return masters.flatMap(({ id, sheets }) =>
    sheets.flatMap((choice) =>
      (choice.columns ?? [])
        .filter(({ action }) => action === 'encrypt')
        .map((entry) => {
          const named = keys.flatMap(({ name, address }) =>
            address !== undefined && entry.keys?.includes(name) ? { name, key: address } : [],
          );
          const byRule = (rules.get(entry.name) ?? []).flatMap((rule) =>
            rule.entry === entry ? rule.keys : [],
          );
          const origins = originsOf(id, choice.sheetId, entry.name, entry.tag);
          return { choice, entry, origins, keys: [...named, ...byRule] };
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

/** One rule for each set of columns that some of its readers are left with. */
function narrowed(rule: ReaderRule, keys: RuleKey[], opensOf: (key: string) => string[]): ReaderRule[] {
  return [...groupBy(keys, ({ key }) => [JSON.stringify(opensOf(key))])].flatMap(([names, alike]) => {
    const people = alike.flatMap(({ part }) => part.people ?? []);
    const part = people.length > 0 ? { people } : alike[alike.length - 1]?.part;
    const opens = JSON.parse(names) as string[];
    return opens.length > 0 ? { ...(rule.name && { name: rule.name }), ...part, opens } : [];
  });
}

/** A copy of the settings, in which the withdrawn keys no longer open their columns. */
export function without(settings: Settings, withdrawals: Withdrawal[]): Settings {
  const copy = JSON.parse(JSON.stringify(settings)) as Settings;
  if (withdrawals.length === 0) return copy;
  const listed = new Map(encryptedIn(copy).map((one) => [one.entry, one]));
  const loses = (key: string, entry: ColumnChoice) =>
    withdrawals.some((one) => covers(one, key, listed.get(entry)?.origins ?? []));
  const isGone = (key = '') => withdrawals.some((one) => one.key === key && !one.origins);
  const rules = rulesInSettings(copy);
  for (const { choice } of rules) choice.readers &&= [];
  for (const { choice, rule, keys, entries } of rules) {
    const { set, ...stated } = rule;
    // A pattern would take a lost column in again, so the columns that stay are then listed by name.
    const opensOf = (key: string) => {
      const lost = entries.filter((entry) => loses(key, entry)).map(({ name }) => name);
      if (lost.length === 0) return isGone(key) ? [] : rule.opens;
      return entries.map(({ name }) => name).filter((name) => !lost.includes(name));
    };
    if (set === PEOPLE) choice.readers?.push(...narrowed(stated, keys, opensOf));
    else if (isGone(rowKeyName(set))) choice.keysByRow = choice.rowKeys = undefined;
    else if (choice.rowKeys) choice.rowKeys.opens = opensOf(rowKeyName(set));
  }
  for (const { entry, keys } of listed.values()) {
    const lost = keys.filter(({ key }) => loses(key, entry));
    entry.keys &&= entry.keys.filter((name) => !lost.some((one) => one.name === name));
    if (entry.keys?.length === 0) delete entry.keys;
  }
  copy.keys &&= copy.keys.filter(({ address }) => !isGone(address));
  return copy;
}

const columnsIn = ({ masters }: Settings) =>
  masters.flatMap(({ id, sheets }) =>
    sheets.flatMap(({ sheetId, columns = [] }) =>
      columns.map((entry) => ({ entry, origins: originsOf(id, sheetId, entry.name, entry.tag) })),
    ),
  );

/** A copy of the published settings, less the public columns that their draft hides. Their new readers await a review. */
export function hiddenAsIn(published: Settings, draft: Settings): Settings {
  const copy = JSON.parse(JSON.stringify(published)) as Settings;
  const drafted = groupBy(columnsIn(draft), ({ origins }) => origins);
  for (const { entry, origins } of columnsIn(copy)) {
    const actions = origins.flatMap((origin) => drafted.get(origin) ?? []).map((one) => one.entry.action);
    // One tab can feed two sheets of the clone, and be public in only one of them.
    if (entry.action === 'copy' && actions.length > 0 && !actions.includes('copy'))
      entry.action = actions.includes('encrypt') ? 'encrypt' : 'skip';
  }
  return copy;
}
