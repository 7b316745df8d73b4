// The rules that say which people read a table. Each of its stacked sheets has them, under its own names for the columns.
import { mapRule } from '../../../shared/plan/column-uses.ts';
import { fitsLoosely, hasWildcard } from '../../../shared/plan/names.ts';
import type { Action, ReaderRule, SheetChoice } from '../../../shared/settings.ts';
import type { Reader } from '../../ui/readers.ts';
import { setAction } from './sheet-edits.ts';
import { columnsOf, partsOf, type Part, type Table, type TableColumn } from './tables.ts';

/** A column as one sheet of the stack sees it: its own, or else a joined sheet's. */
const entryFor = ({ places }: TableColumn, member: Part) =>
  (places.find(({ part }) => part === member) ?? places.find(({ part }) => part.choice.join))?.entry;

const ownName = (columns: TableColumn[], member: Part, name: string) =>
  columns.flatMap((column) => (column.name === name && entryFor(column, member)?.name) || [])[0];

const tableName = (columns: TableColumn[], member: Part, name: string) =>
  columns.find((column) => entryFor(column, member)?.name === name)?.name ?? name;

const privateCalled = (columns: TableColumn[], member: Part, name: string) =>
  columns.filter((column) => column.action === 'encrypt' && entryFor(column, member)?.name === name);

/** Rules for the same readers are one rule to the owner. */
export const whoOf = ({ name, people, column, above }: Partial<ReaderRule>): string =>
  JSON.stringify([name, people, column, above]);

/** With the columns called as the table calls them. */
export function rulesOf(table: Table): ReaderRule[] {
  const columns = columnsOf(table);
  const rules = new Map<string, ReaderRule>();
  for (const member of partsOf(table))
    for (const own of member.choice.readers ?? []) {
      const rule = mapRule(own, (name) => tableName(columns, member, name));
      // One name opens every private column with that header, in the sheet and in those joined to it.
      const reached = own.opens.flatMap((name) => {
        const found = member.choice.join ? [] : privateCalled(columns, member, name);
        return found.length > 0 ? found.map((column) => column.name) : tableName(columns, member, name);
      });
      const opens = [...new Set([...(rules.get(whoOf(rule))?.opens ?? []), ...reached])];
      rules.set(whoOf(rule), { ...rule, opens });
    }
  return [...rules.values()];
}

export const privateNames = (table: Table): string[] =>
  columnsOf(table).flatMap(({ name, action }) => (action === 'encrypt' ? name : []));

/** A rule names columns as their sheets do, so it cannot open only one of two namesakes in joined sheets. */
export function namesakeLeftOut(table: Table, opens: string[]): string | undefined {
  const columns = columnsOf(table).filter(({ action }) => action === 'encrypt');
  const opened = columns.filter(({ name }) => isOpenedBy(opens, name));
  return columns.find(
    (column) =>
      !opened.includes(column) &&
      table.members.some((member) => {
        const own = entryFor(column, member)?.name;
        return own !== undefined && opened.some((other) => entryFor(other, member)?.name === own);
      }),
  )?.name;
}

export const isOpenedBy = (opens: string[], name: string): boolean =>
  opens.some((one) => one === name || (hasWildcard(one) && fitsLoosely(one, name)));

export const readerOf = (table: Table, { name, column, above, opens }: ReaderRule): Reader => ({
  kind: above ? 'above' : column ? 'named' : 'listed',
  name: column ?? name ?? 'Readers',
  columns: privateNames(table).filter((one) => isOpenedBy(opens, one)),
});

/** Adds, changes or, with no `next`, removes a rule. The table is of a copy that the caller owns. */
export function setRule(table: Table, earlier: ReaderRule | undefined, next?: ReaderRule): void {
  const columns = columnsOf(table);
  const patterns =
    next?.opens.filter((one) => hasWildcard(one) && !columns.some(({ name }) => name === one)) ?? [];
  for (const member of partsOf(table)) {
    const rules = member.choice.readers ?? [];
    const isReplaced = (own: ReaderRule) =>
      [earlier, next].some(
        (rule) => rule && whoOf(rule) === whoOf(mapRule(own, (name) => tableName(columns, member, name))),
      );
    const kept = rules.filter((own) => !isReplaced(own));
    if (next && table.members.includes(member)) {
      const opens = next.opens.filter((name) => patterns.includes(name) || ownName(columns, member, name));
      const position = rules.findIndex(isReplaced);
      const own = mapRule({ ...next, opens }, (name) => ownName(columns, member, name) ?? name);
      kept.splice(position < 0 ? kept.length : position, 0, own);
    }
    member.choice.readers = kept.length > 0 ? kept : undefined;
  }
  // A refresh leaves out a new column, unless a pattern of its sheet encrypts it.
  for (const { choice } of partsOf(table))
    for (const pattern of patterns)
      if (choice.columns?.some(({ name }) => fitsLoosely(pattern, name)))
        choice.encrypt = [...new Set([...(choice.encrypt ?? []), pattern])];
}

/** Sets a column in every sheet that has it. If it is private again later, it has only its published readers. */
export function setColumn(table: Table, name: string, action: Action): void {
  for (const { part, entry } of columnsOf(table).find((column) => column.name === name)?.places ?? [])
    setAction(part.choice, entry.name, action);
  dropUnencrypted(table);
}

export function dropUnencrypted(table: Table): void {
  const columns = columnsOf(table);
  for (const member of table.members)
    for (const rule of member.choice.readers ?? [])
      rule.opens = rule.opens.filter(
        (name) =>
          privateCalled(columns, member, name).length > 0 ||
          !columns.some((column) => entryFor(column, member)?.name === name),
      );
}

type EveryReader = SheetChoice['everyReader'];

export function everyReaderOf(table: Table): EveryReader {
  const member = table.members.find(({ choice }) => choice.everyReader);
  const given = member?.choice.everyReader;
  return given && { ...given, column: tableName(columnsOf(table), member, given.column) };
}

export function setEveryReader(table: Table, next: EveryReader): void {
  const columns = columnsOf(table);
  for (const member of table.members)
    member.choice.everyReader = next && {
      ...next,
      column: ownName(columns, member, next.column) ?? next.column,
    };
}
