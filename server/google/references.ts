// Reads and rewrites the cell references of a formula.
import { columnLetter } from '../../shared/a1.ts';

/** A row or a column, counted from 0. One with a `$` is fixed: a copy does not shift it. */
export interface Coordinate {
  index: number;
  isFixed: boolean;
}

/** `A2` has one corner and `A2:C9` two. The corners of `A:C` have no row, and those of `2:9` no column. */
export type Corner = { row?: Coordinate; column?: Coordinate };

/** Gives a reference's new corners, or nothing if its cells are gone. `sheet` is the name written before it. */
type Change = (corners: Corner[], sheet: string | undefined) => Corner[] | undefined;

const TEXT = /"(?:[^"]|"")*"/.source;
const WORD = String.raw`[\p{L}\p{N}_.]+`;
const CELL = /\$?[A-Z]{1,3}\$?\d+/.source;
const CORNER = String.raw`(?:${CELL}|\$?[A-Z]{1,3}|\$?\d+)`;
const REFERENCE = String.raw`(?:('(?:[^']|'')+'|${WORD})!)?(${CORNER}:${CORNER}|${CELL})(?![\p{L}\p{N}_.(\[])`;
/** Texts, a Table's [columns] and words are matched whole, so that nothing inside them is taken for a reference. */
const TOKEN = new RegExp(String.raw`${TEXT}|\[[^\]]*\]|${REFERENCE}|${WORD}`, 'giu');

function cornerIn(text: string): Corner {
  const [, columnMark, letters, rowMark, digits] =
    /^(?:(\$?)([A-Z]+))?(\$?)(\d*)$/.exec(text.toUpperCase()) ?? [];
  const column = [...(letters ?? '')].reduce((count, letter) => count * 26 + letter.charCodeAt(0) - 64, 0);
  return {
    column: letters ? { index: column - 1, isFixed: columnMark === '$' } : undefined,
    row: digits ? { index: Number(digits) - 1, isFixed: rowMark === '$' } : undefined,
  };
}

const dollarOf = ({ isFixed }: Coordinate) => (isFixed ? '$' : '');
const textOf = ({ row, column }: Corner) =>
  (column ? dollarOf(column) + columnLetter(column.index) : '') +
  (row ? dollarOf(row) + String(row.index + 1) : '');
const isOffGrid = ({ row, column }: Corner) => Math.min(row?.index ?? 0, column?.index ?? 0) < 0;

export const changeReferences = (formula: string, change: Change): string =>
  formula.replace(TOKEN, (token, sheet: string | undefined, cells: string | undefined) => {
    if (cells === undefined) return token;
    const corners = change(cells.split(':').map(cornerIn), sheet?.replace(/^'|'$/g, '').replace(/''/g, "'"));
    if (!corners || corners.some(isOffGrid)) return '#REF!';
    return (sheet ? `${sheet}!` : '') + corners.map(textOf).join(':');
  });

export function referencesIn(formula: string): Corner[][] {
  const found: Corner[][] = [];
  changeReferences(formula, (corners) => void found.push(corners));
  return found;
}

/** A formula as Sheets leaves it when it is copied that far. */
export function shifted(formula: string, down: number, over: number): string {
  const by = (line: Coordinate | undefined, distance: number) =>
    line && !line.isFixed ? { ...line, index: line.index + distance } : line;
  return changeReferences(formula, (corners) =>
    corners.map(({ row, column }) => ({ row: by(row, down), column: by(column, over) })),
  );
}

/** Whether a formula holds a text or a number of its own, as `=D2="York"` does and `=D2<>""` does not. */
export const hasLiteral = (formula: string): boolean =>
  (changeReferences(formula, () => undefined).match(TOKEN) ?? []).some((token) =>
    /^".+"$|^\.?\d/s.test(token),
  );
