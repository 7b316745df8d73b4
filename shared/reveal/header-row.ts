// A clone is published with its header in the first row, but an editor may insert a title above it.
import type { Cell } from '../cells.ts';
import type { About } from '../format/about.ts';
import { describeCell } from '../format/cell.ts';
import { withPlainLineEnds } from './head.ts';

/** A sheet with no encrypted cell would otherwise be searched to its end. */
const MOST_TITLE_ROWS = 200;

export const headersIn = ({ entries }: About): string[] =>
  entries.flatMap(({ publication }) => publication.headers);

/** Of the rows above the first encrypted cell, the one with the most `published` headers. A tie goes to the fuller. */
export function headerRowAmong(rows: ((Cell | undefined)[] | undefined)[], published: string[]): number {
  const known = new Set(published.map(withPlainLineEnds));
  let best = { row: 0, matches: 0, filled: Infinity };
  for (const [row, cells = []] of rows.slice(0, MOST_TITLE_ROWS).entries()) {
    const values = cells.flatMap((cell) => (cell && cell.value !== '' ? String(cell.value) : []));
    if (values.some(describeCell)) break;
    const matches = new Set(values.map(withPlainLineEnds).filter((value) => known.has(value))).size;
    if (matches > best.matches || (matches === best.matches && values.length > best.filled))
      best = { row, matches, filled: values.length };
  }
  return best.row;
}
