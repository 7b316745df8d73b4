// Every place where a sheet's choices refer to a column. Settings do so by name, and a plan by `ColumnRef`.
import type { Condition, ReaderRule, SheetChoice } from '../settings.ts';

export type RuleOf<C> = Pick<ReaderRule, 'name' | 'people'> & { column?: C; above?: C; opens: C[] };

export interface ColumnUses<C> {
  rename: [column: C, to: string][];
  order?: C[];
  links?: C[];
  anchor?: C;
  where?: (Omit<Condition, 'column'> & { column: C })[];
  lastFor?: C;
  join?: { to: string; on: C | C[]; matches: C | C[] };
  keysByRow?: C;
  rowKeys?: { set: string; opens: C[] };
  readers?: RuleOf<C>[];
  everyReader?: { column: C; values: string[] };
}

/**
 * Where a column is looked for.
 * - `own`: in the sheet itself.
 * - `matches`: in each sheet that this one is joined to.
 * - `reader`: in the sheet itself, and then in the others that make up its rows.
 * - `opens`: by name or pattern, in the sheet and those that are joined to it.
 * - `opensByRow`: by name or pattern, in the sheet itself.
 */
export type Scope = 'own' | 'matches' | 'reader' | 'opens' | 'opensByRow';

type Change<From, To> = (column: From, scope: Scope) => To;

export function mapRule<From, To>(
  { column, above, opens, ...rule }: RuleOf<From>,
  one: Change<From, To>,
  many: Change<From, To[]> = (from, scope) => [one(from, scope)],
): RuleOf<To> {
  return {
    ...rule,
    ...(column !== undefined && { column: one(column, 'reader') }),
    ...(above !== undefined && { above: one(above, 'reader') }),
    opens: opens.flatMap((from) => many(from, 'opens')),
  };
}

/**
 * Puts other columns in all those places. A column that chooses rows or names readers goes through `one`, since
 * dropping it would publish more. The others go through `many`, which may give none or several.
 */
export function mapColumns<From, To>(
  uses: ColumnUses<From>,
  one: Change<From, To>,
  many: Change<From, To[]> = (from, scope) => [one(from, scope)],
): ColumnUses<To> {
  const { anchor, lastFor, join, keysByRow, rowKeys, everyReader } = uses;
  const each = (columns: From | From[], scope: Scope) =>
    Array.isArray(columns) ? columns.map((from) => one(from, scope)) : one(columns, scope);
  return {
    rename: uses.rename.flatMap(([from, to]) =>
      many(from, 'own').map((column): [To, string] => [column, to]),
    ),
    order: uses.order?.flatMap((from) => many(from, 'own')),
    links: uses.links?.flatMap((from) => many(from, 'own')),
    anchor: anchor === undefined ? undefined : many(anchor, 'own')[0],
    where: uses.where?.map((condition) => ({ ...condition, column: one(condition.column, 'own') })),
    lastFor: lastFor === undefined ? undefined : one(lastFor, 'own'),
    join: join && { ...join, on: each(join.on, 'own'), matches: each(join.matches, 'matches') },
    keysByRow: keysByRow === undefined ? undefined : one(keysByRow, 'own'),
    rowKeys: rowKeys && { ...rowKeys, opens: rowKeys.opens.flatMap((from) => many(from, 'opensByRow')) },
    readers: uses.readers?.map((rule) => mapRule(rule, one, many)),
    everyReader: everyReader && { ...everyReader, column: one(everyReader.column, 'own') },
  };
}

export const usesIn = (choice: SheetChoice): ColumnUses<string> => ({
  ...choice,
  rename: Object.entries(choice.rename ?? {}),
});

/** The fields of a sheet's choices that say the same as `uses`. */
export const asChoices = ({
  rename,
  ...uses
}: ColumnUses<string>): Pick<SheetChoice, keyof typeof uses | 'rename'> => ({
  ...uses,
  rename: rename.length > 0 ? Object.fromEntries(rename) : undefined,
});

/**
 * The fields of a sheet's choices that name columns, with its own columns under other names. One that fails `exists` is
 * dropped from the order, the links, the renames and the anchor.
 */
export function renamedUses(
  choice: SheetChoice,
  renamed: (name: string) => string,
  exists: (name: string) => boolean = () => true,
): ReturnType<typeof asChoices> {
  return asChoices(
    mapColumns(
      usesIn(choice),
      (name, scope) => (scope === 'matches' ? name : renamed(name)),
      (name, scope) => [renamed(name)].filter((now) => scope !== 'own' || exists(now)),
    ),
  );
}
