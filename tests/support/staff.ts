// Made-up tables of the size that people keep.
import { staffSheet } from '../../sample/masters.ts';

/** A header and `count` rows, with the named columns of the sample's staff sheet. */
export function staffRows(count, headers, seed = 1) {
  const sheet = staffSheet({ seed, rows: count });
  const indexes = headers.map((header) => sheet.headers.indexOf(header));
  if (indexes.includes(-1)) throw new Error(`The sample has only ${sheet.headers.join(', ')}.`);
  return [headers, ...sheet.rows.map((row) => indexes.map((index) => row[index]))];
}
