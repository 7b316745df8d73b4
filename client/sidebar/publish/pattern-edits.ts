// Each tab of a pattern's stack has choices of its own in the settings, but to the owner they are one sheet.
import { renamedUses } from '../../../shared/plan/column-uses.ts';
import { fold } from '../../../shared/plan/names.ts';
import { conditionsFor, counterpart, publishedName } from '../../../shared/plan/tabs.ts';
import type { Condition, SheetChoice } from '../../../shared/settings.ts';
import { setAction, setRename } from './sheet-edits.ts';

/** A review adds to a condition how it read the value, which does not make it another condition. */
const textOf = ({ column, test, value, values }: Condition) => JSON.stringify([column, test, value, values]);

/** The columns of `tab` that line up with those of `edited`, by the names that they were published under before. */
const pairsOf = (edited: SheetChoice, before: SheetChoice, tab: SheetChoice) =>
  (edited.columns ?? []).flatMap((entry) => {
    const other = counterpart(before, entry.name, tab);
    return other ? [{ entry, other }] : [];
  });

/** Makes in `tab` the changes that led from `before` to `edited`. With no `before`, it takes over all the choices. */
export function repeatEdit(tab: SheetChoice, edited: SheetChoice, before?: SheetChoice): void {
  const hasChanged = (read: (choice: SheetChoice) => unknown) =>
    !before || JSON.stringify(read(before)) !== JSON.stringify(read(edited));
  const pairs = pairsOf(edited, before ?? edited, tab);
  const own = renamedUses(
    edited,
    (name) => pairs.find(({ entry }) => entry.name === name)?.other.name ?? name,
  );

  if (hasChanged(({ where }) => where)) {
    const wanted = own.where ?? [];
    const shared = [...wanted, ...conditionsFor(before ?? tab, tab)].map(textOf);
    tab.where = [...wanted, ...(tab.where ?? []).filter((condition) => !shared.includes(textOf(condition)))];
  }
  for (const { entry, other } of pairs) {
    if (hasChanged(({ columns }) => columns?.find(({ name }) => name === entry.name)?.action))
      setAction(tab, other.name, entry.action);
    if (hasChanged((choice) => publishedName(choice, entry.name)))
      setRename(tab, other.name, publishedName(edited, entry.name));
  }
  for (const field of ['skipHidden', 'skipTotals', 'checkboxes'] as const)
    if (hasChanged((choice) => choice[field])) tab[field] = edited[field];
  for (const field of ['lastFor', 'anchor', 'order', 'links'] as const)
    if (hasChanged((choice) => choice[field])) Object.assign(tab, { [field]: own[field] });
  if (hasChanged(({ encrypt }) => encrypt)) tab.encrypt = edited.encrypt;
}

/** Whether two tabs publish other columns or rows, or a column under another name. */
export function differ(tab: SheetChoice, other: SheetChoice): boolean {
  const texts = (conditions: Condition[]) => conditions.map(textOf).sort().join();
  return (
    pairsOf(tab, tab, other).some(
      (pair) =>
        pair.entry.action !== pair.other.action ||
        fold(publishedName(tab, pair.entry.name)) !== fold(publishedName(other, pair.other.name)),
    ) ||
    texts(conditionsFor(tab, other)) !== texts(other.where ?? []) ||
    Boolean(tab.skipHidden) !== Boolean(other.skipHidden)
  );
}
