import { isBlank, isDated, type Cell, type Value } from '../../shared/cells.ts';
import { at } from '../../shared/failure.ts';
import { tidy } from '../../shared/plan/names.ts';

export interface ViewRow {
  number: number;
  cells: Cell[];
  flagged: number[];
  /** The cells that only another reader's key opens. They are blank. */
  locked: number[];
  /** It has locked cells, and others that are the reader's own. */
  isOwn?: true;
  /** Filled in by `textsOf`, since formatting every cell takes longer than decrypting it. */
  texts?: string[];
}

export type Show = (cell: Cell) => string;

export interface Sort {
  column: number;
  descending: boolean;
}

/** Letters that Unicode does not take apart into a plain letter and an accent. */
const PLAIN_LETTERS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ı: 'i',
  ς: 'σ',
  '’': "'",
};

/** Text without case or accents, so that "jose" finds José. */
export const searchable = (text: string): string =>
  /^[ -~]*$/.test(text)
    ? text.toLowerCase()
    : tidy(text)
        .toLowerCase()
        .normalize('NFD')
        .replace(/[\u0300-\u036f]/g, '')
        .normalize('NFC')
        .replace(/[ßæœøłđıς’]/g, (letter) => PLAIN_LETTERS[letter] ?? letter);

/** Each cell as `searchable` text. A formatted number has its bare value after a tab, so 1200 finds $1,200. */
export const textsOf = (row: ViewRow, show: Show): string[] =>
  (row.texts ??= row.cells.map((cell) => {
    const isFormatted = typeof cell.value === 'number' && cell.format !== '' && !isDated(cell);
    return searchable(show(cell)) + (isFormatted ? `\t${cell.value}` : '');
  }));

export const isOwn = (row: ViewRow): boolean => row.isOwn ?? row.locked.length === 0;

/** Another group's row is worth showing only for what can be read in it. */
export const isReadable = (row: ViewRow): boolean => isOwn(row) || !row.cells.every(isBlank);

export const ownFirst = (rows: ViewRow[]): ViewRow[] =>
  rows.filter(isOwn).concat(rows.filter((row) => !isOwn(row)));

/** It is slow to make, and most readers never sort. */
let collator: Intl.Collator | undefined;

function compare(a: Value, b: Value): number {
  if (typeof a === 'number') return typeof b === 'number' ? a - b : -1;
  collator ??= new Intl.Collator(undefined, { numeric: true, sensitivity: 'base' });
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
