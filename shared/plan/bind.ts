// Turns the names in the settings into the masters' columns. A plan does so once, before anything else.
import { outputNameOf, type SheetChoice } from '../settings.ts';
import { mapColumns, usesIn, type ColumnUses, type Scope } from './column-uses.ts';
import { decideColumns, findDecision, type Decision, type Decisions } from './columns.ts';
import { findByName, groupBy } from './names.ts';
import { opensName } from './stated-rules.ts';
import type { Table } from './table.ts';

export interface ChosenSheet {
  choice: SheetChoice;
  table: Table;
  /** A stacked tab with nothing on it. Its table has no columns. */
  isEmpty?: boolean;
}

export interface ColumnRef {
  /** As the settings have it. */
  name: string;
  /** None if it is not there. A pattern may have several, and a joined sheet has one for each sheet that it is joined to. */
  columns: Decision[];
}

interface Decided<Sheet extends ChosenSheet = ChosenSheet> extends Decisions {
  sheet: Sheet;
  /** The clone's sheet that it goes into. Absent if it is joined to a sheet that is not published. */
  outputName?: string;
  /** The names that the settings give its columns in the clone. */
  renamed: Map<Decision, string>;
}

export interface BoundSheet<Sheet extends ChosenSheet = ChosenSheet> extends Decided<Sheet> {
  uses: ColumnUses<ColumnRef>;
  /** The columns that a name would stand for in this sheet's choices. */
  lookUp(name: string, scope: Scope): Decision[];
}

type Columns = Pick<Decided, 'sheet' | 'decisions' | 'missing'>;

const NO_COLUMNS: Decisions = { decisions: [], missing: [], unmatched: [], disputed: [] };

export const hasRows = ({ choice, isEmpty }: ChosenSheet): boolean => !choice.join && !isEmpty;

/** A reviewed column of this name is not there now. A new column that has taken its name is not that column. */
export const lacks = ({ sheet, missing }: Columns, name: string): boolean =>
  ((sheet.isEmpty ? sheet.choice.columns : missing) ?? []).some((entry) => entry.name === name);

const ownColumn = (columns: Columns, name: string) =>
  lacks(columns, name) ? undefined : findDecision(columns.decisions, name);

export const nameInClone = ({ renamed }: Decided, decision: Decision): string =>
  renamed.get(decision) ?? decision.label;

/** The column of the first sheet that knows the name, from its master or else from the clone. */
function firstColumn(sheets: Decided[], name: string): Decision | undefined {
  for (const one of sheets) {
    if (lacks(one, name)) return undefined;
    const found =
      findDecision(one.decisions, name) ??
      findByName(one.decisions, name, (decision) => nameInClone(one, decision));
    if (found) return found;
  }
  return undefined;
}

function openedColumns(sheets: Decided[], name: string): Decision[] {
  // The name of a column that has gone is no pattern either.
  const labels = sheets.flatMap((one) => (lacks(one, name) ? name : one.decisions.map(({ label }) => label)));
  return sheets.flatMap((one) =>
    one.decisions.filter((decision) =>
      opensName([name], { label: decision.label, name: nameInClone(one, decision) }, labels),
    ),
  );
}

/** `table` has all the sheets that go into the same sheet of the clone as `own`. */
function columnsNamed(own: Decided, table: Decided[], name: string, scope: Scope): Decision[] {
  if (scope === 'own') return [ownColumn(own, name) ?? []].flat();
  const { join } = own.sheet.choice;
  const joined = table.filter(({ sheet }) => sheet.choice.join);
  if (scope === 'opensByRow') return openedColumns([own], name);
  if (scope === 'opens') return openedColumns(join ? [own] : [own, ...joined], name);
  const stack = join ? table.filter(({ sheet }) => hasRows(sheet)) : [];
  if (scope === 'matches') return stack.flatMap((rows) => firstColumn([rows], name) ?? []);
  const found = (stack.length > 0 ? stack : [own]).map((rows) => firstColumn([own, rows, ...joined], name));
  return found.every((column) => column !== undefined) ? [...new Set(found)] : [];
}

/** `join.to` may be the other sheet's name in the clone or in its master. */
function outputNameIn(sheets: ChosenSheet[], { choice }: ChosenSheet): string | undefined {
  if (!choice.join) return outputNameOf(choice);
  const { to } = choice.join;
  const others = sheets.filter(hasRows).map((sheet) => sheet.choice);
  const target =
    others.find((other) => outputNameOf(other).toLowerCase() === to.toLowerCase()) ??
    others.find(({ name }) => name === to);
  return target && outputNameOf(target);
}

export function bindSheets<Sheet extends ChosenSheet>(sheets: Sheet[]): BoundSheet<Sheet>[] {
  const decided = sheets.map((sheet): Decided<Sheet> => {
    const { choice, table, isEmpty } = sheet;
    const columns = { sheet, ...(isEmpty ? NO_COLUMNS : decideColumns(choice, table.columns)) };
    const renamed = Object.entries(choice.rename ?? {}).flatMap(([name, to]) => {
      const decision = ownColumn(columns, name);
      return decision ? [[decision, to] as const] : [];
    });
    return { ...columns, outputName: outputNameIn(sheets, sheet), renamed: new Map(renamed) };
  });
  const keysOf = ({ outputName }: Decided) => (outputName === undefined ? [] : [outputName.toLowerCase()]);
  const tables = groupBy(decided, keysOf);
  return decided.map((own) => {
    const table = keysOf(own).flatMap((key) => tables.get(key) ?? []);
    const lookUp = (name: string, scope: Scope) => columnsNamed(own, table, name, scope);
    const uses = mapColumns(usesIn(own.sheet.choice), (name, scope) => ({
      name,
      columns: lookUp(name, scope),
    }));
    return { ...own, uses, lookUp };
  });
}

/** The one of a reference's columns that is in this sheet. */
export const columnIn = ({ decisions }: Decisions, { columns }: ColumnRef): Decision | undefined =>
  columns.find((column) => decisions.includes(column));
