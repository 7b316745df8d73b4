import { cellOf, isBlank, type Cell } from '../../shared/cells.ts';
import { patternOf } from '../../shared/display.ts';
import { at } from '../../shared/failure.ts';
import { figure } from '../../shared/wording.ts';
import type { Show, ViewRow } from './rows.ts';

export const TOTALS = ['Count', 'Sum', 'Average'] as const;

/** Ready to show. Only a column with numbers has a sum and an average. */
export type Totals = Partial<Record<(typeof TOTALS)[number], string>>;

const TWO_DECIMALS = 'NUMBER:#,##0.00';
/** From this size up, rounding an average to a whole number changes it by at most half a percent. */
const LARGE = 100;

function averageCell(average: number, format: string): Cell {
  const cell = cellOf(average, format);
  const pattern = patternOf(cell);
  if (pattern === '')
    return cellOf(Math.abs(average) < 1 ? Number(average.toPrecision(4)) : Number(average.toFixed(2)));
  // The average of the ratings 3 and 4 must not show as 4.
  const hidesTooMuch = !/[.%]/.test(pattern) && !Number.isInteger(average) && Math.abs(average) < LARGE;
  return hidesTooMuch ? cellOf(average, TWO_DECIMALS) : cell;
}

/**
 * The count is of the filled cells. As in Sheets, text that looks like a number is not added up; here dates are not
 * either.
 */
export function totalsOf(rows: ViewRow[], column: number, show: Show): Totals {
  let [filled, numbers, sum, lost] = [0, 0, 0, 0];
  let format: string | undefined;
  for (const { cells } of rows) {
    const cell = at(cells, column);
    if (!isBlank(cell)) filled += 1;
    if (cell.kind !== 'number' || typeof cell.value !== 'number') continue;
    numbers += 1;
    // Neumaier's sum keeps what each addition rounds away, so many cents still add up to whole cents.
    const next = sum + cell.value;
    lost += Math.abs(sum) >= Math.abs(cell.value) ? sum - next + cell.value : cell.value - next + sum;
    sum = next;
    // Dollars and euros together get no currency sign.
    format = format === undefined || format === cell.format ? cell.format : '';
  }
  if (format === undefined) return { Count: figure(filled) };
  return {
    Count: figure(filled),
    Sum: show(cellOf(sum + lost, format)),
    Average: show(averageCell((sum + lost) / numbers, format)),
  };
}
