// Decides where each column goes in a statement, and whether its rows fit side by side.
import { isBlank, type Cell } from '../../../shared/cells.ts';
import { at } from '../../../shared/failure.ts';
import { groupColumnOf, isDay } from '../../../shared/statement/groups.ts';
import { unitOf } from '../../../shared/statement/units.ts';
import { filledCells, isLong, labelColumns, ownColumnsFirst } from '../columns.ts';
import type { ViewRow } from '../rows.ts';
import type { Table } from '../table.ts';

/** Each column is in one list, except one that the groups' titles show. */
export interface Outline {
  /** They say the same in every row, such as whose statement it is, and are shown once at the top. */
  common: number[];
  /** They say what a row is. */
  labelling: number[];
  values: number[];
  /** They hold long text, which gets the full width under its row. */
  long: number[];
  /** The characters that each column needs, except those of long text. */
  widths: Map<number, number>;
  /** The room that a table of `labelling` and `values` needs, in characters. */
  characters: number;
}

const SAMPLE_ROWS = 200;
/** The space between two columns, in characters. */
const GAP = 2;
/** Text wraps between words, but is not squeezed narrower than this. */
const NARROWEST_TEXT = 14;

const longestWord = (text: string) =>
  text.split(/\s+/).reduce((most, { length }) => Math.max(most, length), 0);

function widthOf({ columns, show }: Table, rows: ViewRow[], column: number): number {
  let width = longestWord(at(columns.value, column).name);
  for (const { cells, flagged } of rows) {
    const cell = at(cells, column);
    const text = show(cell);
    const needed =
      typeof cell.value === 'number'
        ? text.length
        : Math.max(longestWord(text), Math.min(text.length, NARROWEST_TEXT));
    width = Math.max(width, needed + (flagged.includes(column) ? 2 : 0));
  }
  return width;
}

function widthOfTotals({ totals }: Table, column: number): number {
  const { Sum = '', Average = '' } = totals.value[column] ?? {};
  return Math.max(...`${Sum}\n${Average}`.split('\n').map(({ length }) => length));
}

const isTotalled = (table: Table, column: number) => widthOfTotals(table, column) > 0;

/** $20 is not 20 €. */
const isSame = (a: Cell, b: Cell) => a.value === b.value && unitOf(a)?.sign === unitOf(b)?.sign;

/** Text that starts every row alike, or a public column that never varies. A figure stays with its row. */
function commonColumns(table: Table, rows: ViewRow[], among: number[]): number[] {
  const { columns } = table;
  const [first] = rows;
  if (!first || rows.length < 2) return [];
  const isCommon = (column: number) =>
    !isBlank(at(first.cells, column)) &&
    !isTotalled(table, column) &&
    rows.every(
      (row) => isSame(at(row.cells, column), at(first.cells, column)) && !row.flagged.includes(column),
    );
  const varying = among.find((column) => !isCommon(column));
  if (varying === undefined) return [];
  return among.filter((column) => column < varying || (!columns.value[column]?.revealed && isCommon(column)));
}

/** `rows` are those to lay out. It looks at every one, so that none can be too wide for its column. */
export function outlineOf(table: Table, rows: ViewRow[]): Outline {
  const { columns, sheet, offered } = table;
  const grouping = groupColumnOf(sheet.value);
  const isInTitles = (column: number) =>
    column === grouping &&
    !isTotalled(table, column) &&
    rows.every(({ cells, flagged }) => !isDay(at(cells, column)) && !flagged.includes(column));
  const all = [...columns.value.keys()].filter((column) => !isInTitles(column));
  const common = commonColumns(table, offered.value, all);
  const rest = all.filter((column) => !common.includes(column));
  // A column with a total needs its place in the table, even if one of its cells holds a remark.
  const long = rest.filter(
    (column) =>
      !isTotalled(table, column) && filledCells(rows, column).some(({ value }) => isLong(String(value))),
  );
  const short = rest.filter((column) => !long.includes(column));
  const labelling = labelColumns(short, offered.value.slice(0, SAMPLE_ROWS)).filter(
    (column) => !isTotalled(table, column),
  );
  const widths = new Map(short.map((column) => [column, widthOf(table, rows, column)]));
  return {
    widths,
    common,
    labelling,
    values: ownColumnsFirst(short, labelling, columns.value).slice(labelling.length),
    long: ownColumnsFirst(long, [], columns.value),
    characters: [...widths].reduce(
      (sum, [column, width]) => sum + Math.max(width, widthOfTotals(table, column)) + GAP,
      0,
    ),
  };
}
