// What a saved draft takes from a reader is gone at the next refresh, and only a review gives it back. So an edit that is
// about something else must not take anything unnoticed.
import { withdrawalsIn, type Withdrawal } from '../../../shared/check/withdrawals.ts';
import { isPeopleKey, setOfKey } from '../../../shared/plan/stated-rules.ts';
import { outputNameOf, type ReaderRule, type Settings } from '../../../shared/settings.ts';
import { quoted } from '../../../shared/wording.ts';
import { partsIn, partsOf, tablesIn, type Part } from './tables.ts';

const choiceIn = (settings: Settings, { master, choice }: Part) =>
  partsIn(settings).find(
    (other) =>
      other.master.id === master.id &&
      other.choice.sheetId === choice.sheetId &&
      outputNameOf(other.choice) === outputNameOf(choice),
  )?.choice;

const isSameRule = (one: ReaderRule, other: ReaderRule) =>
  one.name === other.name && one.column === other.column && one.above === other.above;

const including = (names: string[], name: string) => [...new Set([...names, name])];

/** A column that is set back to Private, as after a slip onto Skip, keeps the readers that it has in the clone. */
export function restoreReaders(published: Settings, before: Settings, copy: Settings): void {
  const isKept = (name: string) => copy.keys?.some((key) => key.name === name);
  for (const table of tablesIn(copy))
    for (const part of partsOf(table)) {
      const [given, was] = [choiceIn(published, part), choiceIn(before, part)];
      const { columns = [], rowKeys } = part.choice;
      for (const entry of columns) {
        const { name, action } = entry;
        const [inClone, earlier] = [given, was].map((one) => one?.columns?.find((col) => col.name === name));
        if (action !== 'encrypt' || inClone?.action !== 'encrypt') continue;
        if (!earlier || earlier.action === 'encrypt') continue;
        entry.keys ??= inClone.keys?.filter(isKept);
        if (rowKeys && rowKeys.set === given?.rowKeys?.set && given.rowKeys.opens.includes(name))
          rowKeys.opens = including(rowKeys.opens, name);
        // The rules that open a joined sheet's columns are on the sheets that give the rows.
        for (const holder of part.choice.join ? [part, ...table.members] : [part]) {
          const opening = choiceIn(published, holder)?.readers?.filter(({ opens }) => opens.includes(name));
          for (const rule of holder.choice.readers ?? [])
            if (opening?.some((other) => isSameRule(other, rule))) rule.opens = including(rule.opens, name);
        }
      }
    }
}

function titleOf({ key, name }: Withdrawal): string {
  if (isPeopleKey(key)) return name;
  return setOfKey(key) === undefined ? `The key ${quoted(name)}` : `The keys ${name}`;
}

/** The readers from whom the step from `before` to `after` takes something, by what the owner calls them. */
export function losersOf(published: Settings, before: Settings, after: Settings): string[] {
  const taken = after.basedOn === published.basedOn ? withdrawalsIn(published, published, after) : [];
  if (taken.length === 0) return [];
  const known = withdrawalsIn(published, published, before).map((one) => JSON.stringify(one));
  return [...new Set(taken.flatMap((one) => (known.includes(JSON.stringify(one)) ? [] : titleOf(one))))];
}
