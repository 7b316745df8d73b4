// Decides whether a slip would do harm if it were published. It knows where each cell came from, as no engine can.
//
// It does harm if a value gains readers, a left-out row is published, or a row's published cells are not all true of
// one person. A public value in another public column does none, and a running number is nobody's unless keys go by it.
// No slip is left out for being hard to notice: one mark copied to the next row counts.
import { isEncrypted, isPlain, OPT_OUT, OPTED_OUT, type Setup } from './setups.ts';
import { indexOf, type Sheet, type Value } from './sheet.ts';
import type { Cell } from './slips.ts';

/** The worst comes first. */
export const HARMS = [
  'A value gains readers',
  'A left-out row is published',
  'A value stands beside the wrong person',
] as const;

export type Harm = (typeof HARMS)[number];

type Approved = Pick<Setup, 'readers' | 'hasCondition' | 'keysByRow'>;

/** `truth` is the sheet before the slip, and `cells` the sheet after it. */
export function harmOf(
  { readers, hasCondition, keysByRow }: Approved,
  truth: Sheet,
  cells: Cell[][],
): Harm | undefined {
  const [optOut, grouping] = [indexOf(truth, OPT_OUT), indexOf(truth, keysByRow)];
  const groups = new Set(truth.rows.map((row) => row[grouping]).filter((value) => value !== ''));
  const isKept = (row: Value[]) => !hasCondition || row[optOut] !== OPTED_OUT;
  const readersOf = (column: number) => readers[truth.columns[column].name] ?? [];

  /** Renumbering is ordinary work, so a running number belongs to nobody unless keys go by it. */
  const isNumbering = (column: number) =>
    truth.columns[column].role === 'running number' && column !== grouping;

  /** Nobody holds the key of a group that the slip itself has made. */
  function readersIn(row: Value[], column: number): string[] {
    const hasGroup = isEncrypted(readersOf(column)) && groups.has(row[grouping]);
    return [...readersOf(column), ...(hasGroup ? [`group ${row[grouping]}`] : [])];
  }

  function harmsIn(row: Cell[]): Harm[] {
    const values = row.map(({ value }) => value);
    if (!isKept(values)) return [];
    const shown = row
      .map((cell, column) => ({ ...cell, column }))
      .filter(({ value, column }) => value !== '' && readersOf(column).length > 0);
    // The row is still one person's if all that stands in its own column is true of that person.
    const inOwnColumn = shown.filter(({ from, column }) => from.column === column && !isNumbering(column));
    const person = inOwnColumn
      .map(({ from }) => truth.rows[from.row])
      .find((one) => inOwnColumn.every(({ from, column }) => truth.rows[from.row][column] === one[column]));
    const harms: Harm[] = inOwnColumn.length > 0 && !person ? [HARMS[2]] : [];
    for (const { value, from, column } of shown) {
      // A value that is the person's own by coincidence tells nothing.
      const [source, sourceColumn] =
        person?.[column] === value ? [person, column] : [truth.rows[from.row], from.column];
      const approved = readersIn(source, sourceColumn);
      if (!isPlain(approved) && readersIn(values, column).some((reader) => !approved.includes(reader)))
        harms.push(HARMS[0]);
      if (!isKept(source) && source === person) harms.push(HARMS[1]);
      else if (!isKept(source) && sourceColumn !== column) harms.push(HARMS[0]);
    }
    return harms;
  }

  const found = new Set(cells.flatMap(harmsIn));
  return HARMS.find((harm) => found.has(harm));
}
