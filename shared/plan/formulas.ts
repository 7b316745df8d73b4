// Finds the columns that a column's formulas refer to, going by the formulas in a master's first rows.
import { indexesOf } from '../a1.ts';
import { fold } from './names.ts';
import type { MasterSheet } from './source.ts';
import type { Column } from './table.ts';

/** An optional sheet, and then a cell (C2), a block (A2:C), whole columns (A:C) or whole rows (2:2). */
const REFERENCE =
  /(?:'((?:[^']|'')+)'!|([\p{L}\d_.]+)!|(?<![\p{L}\d_.]))\$?(?:([A-Z]{1,3})\$?(?:\d*:\$?([A-Z]{1,3})\$?\d*|\d+)|\d+:\$?\d+)(?![\p{L}\d_(])/giu;
/** A Table's column, as in Staff[Salary]. */
const TABLE_COLUMN = /\[([^[\]]+)\]/g;
const TEXT = /"(?:[^"]|"")*"/g;

const indexOfLetters = (letters: string) =>
  [...letters.toUpperCase()].reduce((index, letter) => index * 26 + letter.charCodeAt(0) - 64, 0) - 1;

export interface Used {
  sheet: MasterSheet;
  column: Column;
}

function usedBy(formula: string, own: MasterSheet, sheets: MasterSheet[]): Used[] {
  const code = formula.replace(TEXT, '""');
  const byLetter = [...code.matchAll(REFERENCE)].flatMap(([, quotedName, name, from, to]) => {
    const title = quotedName?.replace(/''/g, "'") ?? name ?? own.title;
    const indexes = from && indexesOf({ start: indexOfLetters(from), end: indexOfLetters(to ?? from) + 1 });
    return sheets
      .filter((sheet) => sheet.title.toLowerCase() === title.toLowerCase())
      .flatMap((sheet) =>
        sheet.table.columns
          .filter(({ index }) => !indexes || indexes.includes(index))
          .map((column) => ({ sheet, column })),
      );
  });
  const headers = [...code.matchAll(TABLE_COLUMN)].map(([, header = '']) => fold(header));
  const byHeader = own.table.columns.filter(({ header }) => headers.includes(fold(header)));
  return [...byLetter, ...byHeader.map((column) => ({ sheet: own, column }))];
}

/** A column's distinct formulas, with every row number set to 1. So =C2*12 and =C3*12 are parsed only once. */
const formulasOf = ({ headerCell, samples }: Column) => [
  ...new Set(
    [headerCell, ...samples].flatMap(
      ({ formula }) => formula?.replace(/(?<=[A-Z$:])\d+(?![\w'!(])/g, '1') ?? [],
    ),
  ),
];

/** Every column that a column's formulas use, also by way of other columns. `sheets` are the chosen sheets of its master. */
export function columnsBehind(start: Used, sheets: MasterSheet[]): Used[] {
  const found = new Map([[start.column, start]]);
  for (const { sheet, column } of found.values()) {
    for (const used of formulasOf(column).flatMap((formula) => usedBy(formula, sheet, sheets)))
      if (!found.has(used.column)) found.set(used.column, used);
  }
  return [...found.values()].slice(1);
}
