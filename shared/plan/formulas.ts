// Finds the columns that a column's formulas refer to.
import { columnIndex, indexesOf } from '../a1.ts';
import { formulasAt } from './body.ts';
import { fold } from './names.ts';
import type { MasterSheet } from './source.ts';
import type { Column } from './table.ts';

/** An optional sheet, and then a cell (C2), a block (A2:C), whole columns (A:C) or whole rows (2:2). */
const REFERENCE =
  /(?:'((?:[^']|'')+)'!|([\p{L}\d_.]+)!|(?<![\p{L}\d_.]))\$?(?:([A-Z]{1,3})\$?(?:\d*:\$?([A-Z]{1,3})\$?\d*|\d+)|\d+:\$?\d+)(?![\p{L}\d_(])/giu;
/** What follows the block of a VLOOKUP or an IMPORTRANGE in one: the number of the one column that it gives. */
const LOOKED_UP = /^\s*[,;]\s*(\d+)\s*[,;)]/;
const IMPORT = /IMPORTRANGE\s*\(\s*"([^"]*)"\s*[,;]\s*"(?:'?([^"!]*?)'?!)?([^"!]*)"\s*\)/gi;
const INDIRECT = /INDIRECT\s*\(\s*"([^"]*?[A-Z])\$?(\d*)"/gi;
/** A Table's column, as in Staff[Salary]. */
const TABLE_COLUMN = /\[([^[\]]+)\]/g;
const TEXT = /"(?:[^"]|"")*"/g;
/** What can lead anywhere, once references are taken out: a named range, or a function that works out its own cells. */
const UNTRACEABLE =
  /\b(?:OFFSET|INDIRECT|IMPORTRANGE)\s*\(|(?<![\p{L}\d_.])(?!(?:TRUE|FALSE)\b)[\p{L}_][\p{L}\d_.]*(?![\p{L}\d_.]|\s*[([])/iu;

interface Used {
  sheet: MasterSheet;
  column: Column;
}

/** The same for all uses of one column of a master, even if its sheet is published twice. */
export const originOf = ({ masterId, sheetId }: MasterSheet, index: number): string =>
  `${masterId}/${sheetId}/${index}`;

function usedBy(
  formula: string,
  own: MasterSheet,
  sheets: MasterSheet[],
): { used: Used[]; goesBeyond: boolean } {
  // An import is rewritten as a reference to a sheet with a made-up name, which then stands for the chosen ones.
  const imports: MasterSheet[][] = [];
  const code = formula
    .replace(IMPORT, (_, file: string, title: string | undefined, range: string) => {
      const found = sheets.filter(
        (one) => file.includes(one.masterId) && fold(title ?? one.title) === fold(one.title),
      );
      return `'\n${imports.push(found) - 1}'!${range}`;
    })
    .replace(INDIRECT, (_, start: string, row: string) => `(${start}${row || 1}`)
    .replace(TEXT, '""');
  let goesBeyond = UNTRACEABLE.test(code.replace(REFERENCE, ' ').replace(TABLE_COLUMN, '['));
  const byLetter = [...code.matchAll(REFERENCE)].flatMap((match) => {
    const [whole, quotedName, name, from, to = from] = match;
    const title = quotedName?.replace(/''/g, "'") ?? name ?? own.title;
    const [start = 0, last = 0] = [from, to].map((letters = '') => columnIndex(letters.toUpperCase()));
    const [before, after] = [code.slice(0, match.index), code.slice((match.index ?? 0) + whole.length)];
    const given = /VLOOKUP\s*\([^()]*$/i.test(before) && LOOKED_UP.exec(after)?.[1];
    const indexes = given ? [start, start + Number(given) - 1] : indexesOf({ start, end: last + 1 });
    const named = sheets.filter(
      (sheet) => sheet.masterId === own.masterId && fold(sheet.title) === fold(title),
    );
    const chosen = title.startsWith('\n') ? (imports[Number(title)] ?? []) : named;
    goesBeyond ||= chosen.length === 0;
    return chosen.flatMap((sheet) =>
      sheet.table.columns
        .filter(({ index }) => !from || indexes.includes(index))
        .map((column) => ({ sheet, column })),
    );
  });
  const headers = [...code.matchAll(TABLE_COLUMN)].map(([, header = '']) => fold(header));
  const byHeader = (headers.length > 0 ? sheets : [])
    .filter(({ masterId }) => masterId === own.masterId)
    .flatMap((sheet) =>
      sheet.table.columns
        .filter(({ header }) => headers.includes(fold(header)))
        .map((column) => ({ sheet, column })),
    );
  return { used: [...byLetter, ...byHeader], goesBeyond: goesBeyond || byHeader.length < headers.length };
}

/** A column's distinct formulas, with every row number set to 1. So =C2*12 and =C3*12 are parsed only once. */
const formulasOf = ({ sheet: { body }, column }: Used) => [
  ...new Set(
    [column.headerCell.formula, ...formulasAt(body, column.index).map(([, formula]) => formula)].flatMap(
      (formula) => formula?.replace(/(?<=[A-Z$:])\d+(?![\w'!(])(?=(?:[^"]*"[^"]*")*[^"]*$)/g, '1') ?? [],
    ),
  ),
];

/**
 * The origin of every column in the chosen `sheets` that a column's formulas use, also by way of other columns, and
 * whether one of those formulas uses anything else.
 */
export function traceOf(start: Used, sheets: MasterSheet[]): { origins: string[]; goesBeyond: boolean } {
  const found = new Map([[start.column, start]]);
  let goesBeyond = false;
  for (const user of found.values()) {
    for (const step of formulasOf(user).map((formula) => usedBy(formula, user.sheet, sheets))) {
      goesBeyond ||= step.goesBeyond;
      for (const used of step.used) if (!found.has(used.column)) found.set(used.column, used);
    }
  }
  const origins = [...found.values()].slice(1).map(({ sheet, column }) => originOf(sheet, column.index));
  return { origins, goesBeyond };
}
