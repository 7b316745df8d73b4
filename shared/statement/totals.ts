// Adds up a column, for the screen, the paper and the workbook alike.
import { cellOf, isBlank, type Cell } from '../cells.ts';
import { patternOf } from '../display.ts';
import { at } from '../failure.ts';
import { findByName } from '../plan/names.ts';
import type { Statement } from './choices.ts';
import { unitOf } from './units.ts';

export interface Line {
  cells: Cell[];
  /** The cells that did not decrypt, or may belong to another row. */
  flagged?: number[];
}

/** Which totals a column gets. `isChosen` is set when the owner asked for them. */
export interface WantedTotals {
  sum: boolean;
  average: boolean;
  isChosen: boolean;
  /** They get thousands separators, whatever the column's format. */
  separatesThousands: boolean;
}

/** The totals of the numbers that have one unit. */
export interface Figure {
  count: number;
  sum?: Cell;
  average?: Cell;
}

export interface LeftOut {
  unreadable: number;
  doubtful: number;
  notNumbers: number;
}

export interface Total {
  /** The filled cells that can be trusted. */
  count: number;
  figures: Figure[];
  leftOut: LeftOut;
}

const TWO_DECIMALS = 'NUMBER:#,##0.00';
/** From this size up, rounding an average to a whole number changes it by at most half a percent. */
const LARGE = 100;
/** The zeros in `"per 10 kg"` and `[$€-40C]` stand for no digit. */
const LITERAL_OR_LAST_DIGIT = /"[^"]*"|\[[^\]]*\]|\\.|0(?![\d,#])/g;

/** A format's digits, such as `0.00` or `#,##0`, and the literal parts in which digits mean nothing. */
const LITERAL_OR_DIGITS = /"[^"]*"|\[[^\]]*\]|\\.|[\d#,.?/E+]+/g;

const hasSeparator = (cell: Cell) => cell.kind === 'number' && /#,#/.test(patternOf(cell));

const withSeparator = (format: string) =>
  format.replace(LITERAL_OR_DIGITS, (part) => part.replace(/^#*(?=0(\.[0#]*)?$)/, '#,##'));

/** Years, ids and codes are numbers that nobody adds up. */
function isLabel(cells: Cell[], column: number): boolean {
  if (!cells.every((cell) => unitOf(cell)?.kind === 'plain' && Number.isInteger(cell.value))) return false;
  return (
    (column === 0 && cells.length > 2 && new Set(cells.map(({ value }) => value)).size === cells.length) ||
    cells.every(({ value }) => Number(value) >= 1990 && Number(value) <= 2040) ||
    cells.every((cell) => /^00+$/.test(patternOf(cell)))
  );
}

/**
 * As the owner chose. Otherwise every column of numbers gets both, unless it is a public one of labels. A column with no
 * number from 1,000 up does not show how its total is to be written, so there the other columns decide.
 */
export function wantedTotals(
  columns: { name: string; revealed: boolean }[],
  lines: Line[],
  { totals, averages }: Statement = {},
): WantedTotals[] {
  const named = (names: string[] = []) => names.map((name) => findByName(columns, name, (one) => one.name));
  const [summed, averaged] = [named(totals), named(averages)];
  const isSeparated = lines.some(({ cells }) => cells.some(hasSeparator));
  return columns.map((column, position) => {
    const numbers = lines
      .map(({ cells }) => at(cells, position))
      .filter(({ value }) => typeof value === 'number');
    const separatesThousands =
      isSeparated && numbers.every((cell) => Math.abs(Number(cell.value)) < 1000 || hasSeparator(cell));
    if (totals ?? averages)
      return {
        sum: summed.includes(column),
        average: averaged.includes(column),
        isChosen: true,
        separatesThousands,
      };
    const isWanted = numbers.length > 0 && (column.revealed || !isLabel(numbers, position));
    return { sum: isWanted, average: isWanted, isChosen: false, separatesThousands };
  });
}

/** Neumaier's sum keeps what each addition rounds away, so many cents still add up to whole cents. */
function exactSum(cells: Cell[]): number {
  let [sum, lost] = [0, 0];
  for (const cell of cells) {
    const value = Number(cell.value);
    const next = sum + value;
    lost += Math.abs(sum) >= Math.abs(value) ? sum - next + value : value - next + sum;
    sum = next;
  }
  return sum + lost;
}

/** Of the cells' formats, the one that shows the most decimals. Hours do not start again at 24. */
function formatFor(cells: Cell[]): string {
  const patterns = [...new Map(cells.map((cell) => [cell.format, cell])).values()];
  const decimals = (cell: Cell) =>
    patternOf(cell) === '' ? Infinity : (/\.([0#]+)/.exec(patternOf(cell))?.[1]?.length ?? 0);
  const finest = patterns.reduce((best, cell) => (decimals(cell) > decimals(best) ? cell : best));
  const { kind } = unitOf(finest) ?? {};
  if (kind !== 'duration' && kind !== 'clock') return finest.format;
  return patterns.some((cell) => /s/i.test(patternOf(cell))) ? 'TIME:[h]:mm:ss' : 'TIME:[h]:mm';
}

function averageCell(average: number, format: string): Cell {
  const cell = cellOf(average, format);
  const pattern = patternOf(cell);
  if (pattern === '')
    return cellOf(Math.abs(average) < 1 ? Number(average.toPrecision(4)) : Number(average.toFixed(2)));
  // The average of the ratings 3 and 4 must not show as 4.
  if (cell.kind !== 'number' || pattern.includes('.') || Math.abs(average) >= LARGE) return cell;
  const { kind } = unitOf(cell) ?? {};
  if (Number.isInteger(Number((average * (kind === 'rate' ? 100 : 1)).toFixed(6)))) return cell;
  if (kind === 'plain') return cellOf(average, TWO_DECIMALS);
  const finer = kind === 'rate' ? '0.0' : '0.00';
  return cellOf(
    average,
    format.replace(LITERAL_OR_LAST_DIGIT, (part) => (part === '0' ? finer : part)),
  );
}

/** A sum of rates means nothing, so they are averaged whatever was asked for. */
function figureOf(cells: Cell[], wanted: WantedTotals): Figure {
  const isRate = unitOf(at(cells, 0))?.kind === 'rate';
  const [sum, own] = [exactSum(cells), formatFor(cells)];
  const format = wanted.separatesThousands && Math.abs(sum) >= 1000 ? withSeparator(own) : own;
  return {
    count: cells.length,
    sum: wanted.sum && !isRate ? cellOf(sum, format) : undefined,
    average: wanted.average || isRate ? averageCell(sum / cells.length, format) : undefined,
  };
}

/** As in Sheets, text that looks like a number is not added up. Here dates and times of day are not either. */
function totalOf(lines: Line[], column: number, wanted: WantedTotals): Total {
  const isWanted = wanted.sum || wanted.average;
  const byUnit = new Map<string, Cell[]>();
  const leftOut = { unreadable: 0, doubtful: 0, notNumbers: 0 };
  let count = 0;
  for (const { cells, flagged } of lines) {
    const cell = at(cells, column);
    if (isBlank(cell)) continue;
    if (flagged?.includes(column)) {
      leftOut[cell.value === '#UNREADABLE' ? 'unreadable' : 'doubtful'] += 1;
      continue;
    }
    count += 1;
    if (!isWanted) continue;
    const { kind, sign = '' } = unitOf(cell) ?? {};
    const addedAs = kind === 'clock' && wanted.isChosen ? 'duration' : kind;
    if (addedAs === undefined || addedAs === 'date' || addedAs === 'clock') leftOut.notNumbers += 1;
    else if (byUnit.has(addedAs + sign)) byUnit.get(addedAs + sign)?.push(cell);
    else byUnit.set(addedAs + sign, [cell]);
  }
  // Sorted, so that the currencies stand in one order in every group.
  const figures = [...byUnit]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, cells]) => figureOf(cells, wanted));
  // A column of texts or dates has no total to leave anything out of.
  if (figures.length === 0 && !wanted.isChosen) leftOut.notNumbers = 0;
  return { count, figures, leftOut };
}

export const totalsOf = (lines: Line[], wanted: WantedTotals[]): Total[] =>
  wanted.map((one, column) => totalOf(lines, column, one));

export const leavesOut = ({ leftOut }: Total): boolean => Object.values(leftOut).some(Boolean);
