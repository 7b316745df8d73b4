// Puts a statement's lines into the order and the groups that the owner chose.
import { isBlank, serialToClock, type Cell } from '../cells.ts';
import { display } from '../display.ts';
import { at } from '../failure.ts';
import { labels } from '../language/words.ts';
import { findByName, fold, groupBy } from '../plan/names.ts';
import type { Period, Statement } from './choices.ts';
import type { Line } from './totals.ts';

export interface LineGroup<L extends Line> {
  /** Absent when the lines are not grouped. */
  title?: string;
  lines: L[];
}

export interface StatementSheet {
  columns: { name: string }[];
  locale: string;
  statement?: Statement;
}

const PERIOD_FORMATS: Record<Period, Intl.DateTimeFormatOptions> = {
  day: { dateStyle: 'long' },
  month: { month: 'long', year: 'numeric' },
  year: { year: 'numeric' },
};
/** How much of 2026-03-31 names each period. */
const PERIOD_CHARACTERS: Record<Period, number> = { day: 10, month: 7, year: 4 };
/** 31 December 9999. */
const LAST_DAY = 2_958_465;

export const isDay = ({ kind, value }: Cell): boolean =>
  (kind === 'date' || kind === 'datetime') && Math.abs(Number(value)) <= LAST_DAY;

/** The position of the column that the lines are grouped by, or -1. */
export const groupColumnOf = ({ columns, statement }: StatementSheet): number =>
  columns.findIndex((column) => column === findByName(columns, statement?.groupBy ?? '', ({ name }) => name));

/**
 * With `newestFirst`, by the grouping column's dates, or else the first dates that differ, which a pupil's date of birth
 * does not. Where dates do not decide, the newest are taken to be the last groups, or the last rows.
 */
export function inOwnersOrder<L extends Line>(lines: L[], sheet: StatementSheet): L[] {
  if (!sheet.statement?.newestFirst) return lines;
  const lastFirst =
    groupColumnOf(sheet) < 0
      ? [...lines].reverse()
      : lineGroupsOf(lines, sheet)
          .reverse()
          .flatMap((group) => group.lines);
  const dayIn = ({ cells }: Line, column: number) =>
    isDay(at(cells, column)) ? Number(at(cells, column).value) : -LAST_DAY;
  const dated = [groupColumnOf(sheet), ...sheet.columns.keys()].find(
    (column) => column >= 0 && lines.some((line) => dayIn(line, column) !== dayIn(at(lines, 0), column)),
  );
  return dated === undefined ? lastFirst : lastFirst.sort((a, b) => dayIn(b, dated) - dayIn(a, dated));
}

/** Periods come in the order of time, and other groups in that of their first lines. Lines with no value come last. */
export function lineGroupsOf<L extends Line>(lines: L[], sheet: StatementSheet): LineGroup<L>[] {
  const column = groupColumnOf(sheet);
  if (column < 0) return [{ lines }];
  const { period = 'month', newestFirst } = sheet.statement ?? {};
  const dateOf = ({ value }: Cell) => new Date(serialToClock(Math.floor(Number(value))));
  const keyOf = (cell: Cell) =>
    isDay(cell)
      ? dateOf(cell).toISOString().slice(0, PERIOD_CHARACTERS[period])
      : fold(display(cell, sheet.locale));
  function titleOf(cell: Cell): string {
    if (isBlank(cell)) return labels.withoutGroup(at(sheet.columns, column).name);
    if (!isDay(cell)) return display(cell, sheet.locale);
    return dateOf(cell).toLocaleDateString(labels.language, { ...PERIOD_FORMATS[period], timeZone: 'UTC' });
  }
  const placeOf = (cell: Cell) =>
    isDay(cell) ? Number(cell.value) * (newestFirst ? -1 : 1) : LAST_DAY + (isBlank(cell) ? 2 : 1);
  return [...groupBy(lines, ({ cells }) => [keyOf(at(cells, column))]).values()]
    .map((some) => ({ cell: at(at(some, 0).cells, column), some }))
    .sort((a, b) => placeOf(a.cell) - placeOf(b.cell))
    .map(({ cell, some }) => ({ title: titleOf(cell), lines: some }));
}
