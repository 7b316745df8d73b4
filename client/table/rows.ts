import { isBlank, isDated, type Cell, type Value } from '../../shared/cells.ts';
import { at } from '../../shared/failure.ts';

export interface ViewRow {
  number: number;
  cells: Cell[];
  flagged: number[];
  /** The cells that only another group's key opens. They are blank. */
  locked: number[];
  /** Filled in by `textsOf`, since formatting every cell takes longer than decrypting it. */
  texts?: string[];
}

export type Show = (cell: Cell) => string;

export interface Sort {
  column: number;
  descending: boolean;
}

/** Each cell in lower case, for searching. A formatted number has its bare value after a tab, so 1200 finds $1,200. */
export const textsOf = (row: ViewRow, show: Show): string[] =>
  (row.texts ??= row.cells.map((cell) => {
    const isFormatted = typeof cell.value === 'number' && cell.format !== '' && !isDated(cell);
    return (isFormatted ? `${show(cell)}\t${cell.value}` : show(cell)).toLowerCase();
  }));

export const isOwn = ({ locked }: ViewRow): boolean => locked.length === 0;

export const ownFirst = (rows: ViewRow[]): ViewRow[] =>
  rows.filter(isOwn).concat(rows.filter((row) => !isOwn(row)));

const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: 'base' });

function compare(a: Value, b: Value): number {
  if (typeof a === 'number') return typeof b === 'number' ? a - b : -1;
  return typeof b === 'number' ? 1 : collator.compare(String(a), String(b));
}

/** Blank cells come last in either direction, as in Sheets. */
export function sorted(rows: ViewRow[], { column, descending }: Sort): ViewRow[] {
  const blank = (row: ViewRow) => isBlank(at(row.cells, column));
  return rows
    .filter((row) => !blank(row))
    .sort((a, b) => compare(at(a.cells, column).value, at(b.cells, column).value) * (descending ? -1 : 1))
    .concat(rows.filter(blank));
}
