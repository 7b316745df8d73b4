// How a table's columns are laid out: which come first, and how much room each needs.
import { isBlank, type Cell } from '../../shared/cells.ts';
import type { Page } from '../../shared/contract.ts';
import { at } from '../../shared/failure.ts';
import type { ViewRow } from './rows.ts';

/** Text of more characters than this gets a line of its own. */
const LONG_TEXT = 40;

export const isLong = (text: string): boolean => text.length > LONG_TEXT || text.includes('\n');

export function filledCells(rows: ViewRow[], column: number, most = Infinity): Cell[] {
  const cells: Cell[] = [];
  for (const row of rows) {
    const cell = at(row.cells, column);
    if (!isBlank(cell) && !row.flagged.includes(column) && cells.push(cell) >= most) break;
  }
  return cells;
}

/** Short texts with no digits, which do not all say the same. */
function holdsNames(cells: Cell[]): boolean {
  const texts = cells.map(({ value }) => value);
  const areNames = texts.every((text) => typeof text === 'string' && !isLong(text) && !/[\d@]/.test(text));
  return areNames && texts.length > 0 && new Set(texts).size >= Math.min(texts.length, 4);
}

/**
 * The columns that say what a row is: the first, and where that is an id or a date, a column of names soon after it.
 * `among` are in the sheet's order.
 */
export function labelColumns(among: number[], rows: ViewRow[]): number[] {
  const [first] = among;
  if (first === undefined || filledCells(rows, first).some(({ value }) => isLong(String(value)))) return [];
  const names = among.slice(0, 3).find((column) => holdsNames(filledCells(rows, column)));
  return names === undefined || names === first ? [first] : [first, names];
}

/** After the labels come the columns that the reader's key opened, since those are what they came for. */
export function ownColumnsFirst(among: number[], labelling: number[], columns: Page['columns']): number[] {
  const rank = (column: number) => (labelling.includes(column) ? 0 : columns[column]?.revealed ? 1 : 2);
  return [...among].sort((a, b) => rank(a) - rank(b));
}

/**
 * A column's width in characters. It fits every number, but only nine texts in ten, so that a few long ones do not push
 * other columns out of sight.
 */
export function charactersFor(texts: string[], isAmount: boolean): number {
  const lengths = texts.map(({ length }) => length).sort((a, b) => a - b);
  return (isAmount ? lengths.at(-1) : lengths[Math.floor(lengths.length * 0.9)]) ?? 0;
}
