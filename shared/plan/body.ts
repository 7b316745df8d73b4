// The rows under a master sheet's header, as they were read for a plan.
import { BLANK, cellOf, type Cell, type Value } from '../cells.ts';
import type { ShownCell } from './head.ts';

/** A row's cells by their column in the sheet. */
export type Row = ((Cell & Partial<ShownCell>) | undefined)[];

export interface Body {
  /** How many rows there are, up to the last that has a value in any column. */
  height: number;
  /** Every value as it is stored, by column and then by row. */
  values: Value[][];
  /**
   * The cells as people see them, with formats and with merges filled in. The first `top` rows are whole. Lower ones
   * have only the columns that choose, join or group rows, since such cells cost ten times as much to read.
   */
  cells: Row[];
  top: number;
  hidden: boolean[];
  /** The formulas below the first rows, by column and then by row. One that is only filled down is left out. */
  formulas?: Map<number, string>[];
}

export const formulaAt = ({ cells, formulas }: Body, row: number, column: number): string | undefined =>
  cells[row]?.[column]?.formula ?? formulas?.[column]?.get(row);

/** What is left of a formula in a row of the sheet once its own row's number is gone. Filling down keeps that. */
export const shapeOf = (formula: string, row: number): string => formula.split(String(row + 1)).join('\n');

export const hasFormulas = ({ cells, formulas }: Body, column: number): boolean =>
  formulas?.[column] !== undefined || cells.some((row) => row[column]?.formula !== undefined);

export function cellAt({ cells, values }: Body, row: number, column: number): NonNullable<Row[number]> {
  const value = values[column]?.[row];
  return cells[row]?.[column] ?? (value === undefined ? BLANK : cellOf(value));
}

export function rowAt(body: Body, row: number, columns: number[]): Row {
  const cells: Row = [];
  for (const column of columns) cells[column] = cellAt(body, row, column);
  return cells;
}

/** A column's formulas, by their rows. Below the first rows, one that repeats the formula above it is left out. */
export const formulasAt = (body: Body, column: number): [row: number, formula: string][] => [
  ...body.cells.slice(0, body.top).flatMap((cells, row): [number, string][] => {
    const formula = cells[column]?.formula;
    return formula === undefined ? [] : [[row, formula]];
  }),
  ...(body.formulas?.[column] ?? []),
];
