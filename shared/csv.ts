import type { Value } from './cells.ts';

function field(value: Value): string {
  if (typeof value === 'number') return String(value);
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  // A spreadsheet runs such text as a formula, or drops its apostrophe, unless an apostrophe comes first.
  const text = /^(\s*[=+\-@]|['\t\r])/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replace(/"/g, '""')}"` : text;
}

const toLines = (rows: Value[][], separator: string) =>
  rows.map((row) => row.map(field).join(separator)).join('\r\n');

/** CSV that spreadsheets open as UTF-8, and in which no text can run as a formula. */
export const toCsv = (rows: Value[][]): string =>
  `\ufeff${toLines(rows, ',')}${rows.length > 0 ? '\r\n' : ''}`;

/** The same for the clipboard, from which spreadsheets take tabs. */
export const toTsv = (rows: Value[][]): string => toLines(rows, '\t');
