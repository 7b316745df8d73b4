// Which columns the keys by row open.
import { findByName } from '../../../shared/plan/names.ts';
import {
  outputNameOf,
  type ColumnChoice,
  type Settings,
  type SheetChoice,
} from '../../../shared/settings.ts';
import { encryptedColumns, type EncryptedColumn } from './key-edits.ts';
import { sheetsIn } from './tables.ts';

/** The keys for each value of a column, in all the sheets that share them. */
export interface RowKeySet {
  set: string;
  column: string;
  opens: EncryptedColumn[];
  sheets: SheetChoice[];
}

const isOpened = (choice: SheetChoice, entry: ColumnChoice) =>
  (choice.columns?.includes(entry) && choice.rowKeys?.opens.includes(entry.name)) ?? false;

export function rowKeySets(settings: Settings): RowKeySet[] {
  const keyed = sheetsIn(settings).filter(({ keysByRow, join }) => keysByRow ?? join);
  return [...new Set(keyed.flatMap(({ rowKeys }) => rowKeys?.set ?? []))].map((set) => {
    const sheets = keyed.filter(({ rowKeys }) => rowKeys?.set === set);
    const opens = encryptedColumns(settings).filter(({ entries }) =>
      entries.some((entry) => sheets.some((choice) => isOpened(choice, entry))),
    );
    return { set, column: sheets.find(({ keysByRow }) => keysByRow)?.keysByRow ?? '', opens, sheets };
  });
}

const unencrypted = ({ columns = [] }: SheetChoice) => columns.filter(({ action }) => action !== 'encrypt');

/**
 * The sheets that this set may use. A sheet has at most one grouping column, so those grouped by another set are left
 * out.
 */
function freeSheets(settings: Settings, set: string | undefined): SheetChoice[] {
  const taken = sheetsIn(settings)
    .filter(({ keysByRow, rowKeys }) => keysByRow && rowKeys?.set !== set)
    .map(outputNameOf);
  return sheetsIn(settings).filter((choice) => !taken.includes(outputNameOf(choice)));
}

export const unencryptedNames = (sheets: SheetChoice[]): string[] => [
  ...new Set(sheets.flatMap(unencrypted).map(({ name }) => name)),
];

export const groupingColumns = (settings: Settings, set: string | undefined): string[] => [
  ...new Set(
    freeSheets(settings, set)
      .filter(
        (choice) =>
          !choice.join && encryptedColumns(settings).some(({ sheet }) => sheet === outputNameOf(choice)),
      )
      .flatMap(({ columns = [] }) => columns.map(({ name }) => name)),
  ),
];

const columnIn = ({ columns = [] }: SheetChoice, column: string) =>
  findByName(columns, column, ({ name }) => name);

const grouperIn = (choice: SheetChoice, column: string, set: string | undefined) =>
  columnIn(choice, column) ??
  // The name may not match, because one master in a stack may have renamed its grouping column.
  (set !== undefined && choice.rowKeys?.set === set
    ? choice.columns?.find(({ name }) => name === choice.keysByRow)
    : undefined);

/** A joined sheet's rows are in the groups of the sheet that it is joined to. */
const ownersOf = (settings: Settings, choice: SheetChoice) =>
  choice.join
    ? sheetsIn(settings).filter((other) => !other.join && outputNameOf(other) === choice.join?.to)
    : [choice];

/** The encrypted columns of the sheets that have the grouping column. */
export function openableBy(settings: Settings, column: string, set: string | undefined): EncryptedColumn[] {
  const entries = freeSheets(settings, set).flatMap((choice) =>
    ownersOf(settings, choice).some((owner) => columnIn(owner, column)) ? (choice.columns ?? []) : [],
  );
  return encryptedColumns(settings).filter((candidate) =>
    candidate.entries.some((entry) => entries.includes(entry)),
  );
}

/** Replaces the set `earlier` with `next`, or removes it. `opens` lists encrypted columns by id. */
export function setRowKeys(
  settings: Settings,
  earlier: string | undefined,
  next?: { set: string; column: string; opens: string[] },
): void {
  const entries = encryptedColumns(settings).flatMap((column) =>
    next?.opens.includes(column.id) ? column.entries : [],
  );
  for (const choice of freeSheets(settings, earlier)) {
    const grouper = next && grouperIn(choice, next.column, next.set);
    const opens = (choice.columns ?? []).filter((entry) => entries.includes(entry)).map(({ name }) => name);
    const isOpenedHere = sheetsIn(settings).some(
      (other) =>
        outputNameOf(other) === outputNameOf(choice) &&
        other.columns?.some((entry) => entries.includes(entry)),
    );
    const isKeyed = next && isOpenedHere && (grouper ?? choice.join);
    choice.keysByRow = isKeyed && !choice.join ? grouper?.name : undefined;
    choice.rowKeys = isKeyed ? { set: next.set, opens } : undefined;
  }
  if (next) settings.clone.portable = true;
}
