// What becomes of the choices about a private column that has gone from its master.
import { asChoices, mapColumns, renamedUses, usesIn, type Scope } from '../../../shared/plan/column-uses.ts';
import { fold } from '../../../shared/plan/names.ts';
import { renameOf, type SheetChoice } from '../../../shared/settings.ts';
import { setRename } from './sheet-edits.ts';

const hasColumn = ({ columns = [] }: SheetChoice, name: string) =>
  columns.some((entry) => fold(entry.name) === fold(name));

/**
 * Updates `other`, which is joined with `choice` and may refer to its columns. A rule does not take on a `heir` whose
 * header one of the `rest` has too, since it would then open or go by that column as well.
 */
function followIn(other: SheetChoice, choice: SheetChoice, rest: SheetChoice[], name: string, heir?: string) {
  const now = heir !== undefined && !rest.some((sheet) => hasColumn(sheet, heir)) ? heir : undefined;
  function one(column: string, scope: Scope): string {
    if (column !== name) return column;
    if (scope === 'matches' && !choice.join) return heir ?? name;
    return scope === 'reader' && !hasColumn(other, name) ? (now ?? name) : name;
  }
  function many(column: string, scope: Scope): string[] {
    if (column !== name || scope !== 'opens' || other.join) return [column];
    return [rest.some((sheet) => hasColumn(sheet, name)) ? name : [], now ?? []].flat();
  }
  Object.assign(other, asChoices(mapColumns(usesIn(other), one, many)));
}

/**
 * Removes the column. With `successor`, that column takes over its keys and all that the settings say of it. `table` has
 * all the sheets that go into the same sheet of the clone.
 */
export function replaceMissing(
  table: SheetChoice[],
  choice: SheetChoice,
  name: string,
  successor?: string,
): void {
  const gone = choice.columns?.find((entry) => entry.name === name);
  const heir = choice.columns?.find((entry) => entry.name === successor);
  if (heir) {
    Object.assign(heir, { action: 'encrypt', keys: gone?.keys });
    const published = renameOf(choice, name) ?? (choice.stack ? name : undefined);
    Object.assign(
      choice,
      renamedUses(choice, (column) => (column === name ? heir.name : column)),
    );
    if (published !== undefined) setRename(choice, heir.name, published);
  }
  choice.columns = choice.columns?.filter((entry) => entry !== gone);
  choice.encrypt = choice.encrypt?.filter((pattern) => pattern !== name);
  for (const rule of choice.readers ?? []) rule.opens = rule.opens.filter((other) => other !== name);
  // A stacked column keeps its name in the clone, by which a joined sheet still finds it.
  const rest = choice.stack ? [] : table.filter((other) => other !== choice);
  for (const other of rest) followIn(other, choice, rest, name, heir?.name);
}
