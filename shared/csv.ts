import type { Value } from './cells.ts';

function field(value: Value, decimal: string): string {
  if (typeof value === 'number') return String(value).replace('.', decimal);
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  // A spreadsheet runs such text as a formula, or drops its apostrophe, unless an apostrophe comes first.
  const text = /^(\s*[=+\-@]|['\t\r])/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replace(/"/g, '""')}"` : text;
}

const toLines = (rows: Value[][], separator: string, decimal: string) =>
  rows.map((row) => row.map((value) => field(value, decimal)).join(separator)).join('\r\n');

/**
 * CSV that spreadsheets open as UTF-8, and in which no text can run as a formula. Where the decimal mark is a comma,
 * they expect semicolons between the fields.
 */
export const toCsv = (rows: Value[][], decimal = '.'): string =>
  `\ufeff${toLines(rows, decimal === ',' ? ';' : ',', decimal)}${rows.length > 0 ? '\r\n' : ''}`;

/** The same for the clipboard, from which spreadsheets take tabs. */
export const toTsv = (rows: Value[][], decimal = '.'): string => toLines(rows, '\t', decimal);
