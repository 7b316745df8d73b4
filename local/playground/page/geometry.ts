import * as a1 from '../../../shared/a1.ts';
import type { Position, Tab } from '../contract.ts';

export const ROW_HEIGHT = 24;
export const GUTTER_WIDTH = 56;
const MAX_FROZEN_ROWS = 5;
const SPARE_ROWS = 8;

export interface Viewport {
  top: number;
  left: number;
  width: number;
  height: number;
}

export const cellName = ({ row, column }: Omit<Position, 'sheetId'>) => a1.cellName(row, column);

/** Each column that is not hidden, with its place in pixels. */
export function layOut({ widths }: Tab): { column: number; left: number; width: number }[] {
  let right = GUTTER_WIDTH;
  return widths
    .map((width, column) => ({ column, left: (right += width) - width, width }))
    .filter(({ width }) => width > 0);
}

export const frozenRows = (tab: Tab) =>
  a1.indexesOf({ start: 0, end: Math.min(tab.frozenRows, MAX_FROZEN_ROWS) });

export function scrolledRows(tab: Tab, { top, height }: Viewport): number[] {
  const start = Math.max(frozenRows(tab).length, Math.floor(top / ROW_HEIGHT) - SPARE_ROWS);
  const end = Math.min(tab.rowCount, Math.ceil((top + height) / ROW_HEIGHT) + SPARE_ROWS);
  return a1.indexesOf({ start, end });
}

/** Scrolls just far enough to show a cell clear of the headers. */
export function scrollTo(scroller: HTMLElement, tab: Tab, { row, column }: Position): void {
  const frozen = frozenRows(tab).length;
  const between = (low: number, value: number, high: number) => Math.min(Math.max(low, value), high);
  if (row >= frozen)
    scroller.scrollTop = between(
      (row + 2) * ROW_HEIGHT - scroller.clientHeight,
      scroller.scrollTop,
      (row - frozen) * ROW_HEIGHT,
    );
  const place = layOut(tab).find((candidate) => candidate.column === column);
  if (place)
    scroller.scrollLeft = between(
      place.left + place.width - scroller.clientWidth,
      scroller.scrollLeft,
      place.left - GUTTER_WIDTH,
    );
}
