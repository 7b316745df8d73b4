// Keeps a reader's formula pointing at the same cells when rows and columns move. A copy alone shifts every reference by
// the distance that the formula moved, which is right only for those to its own row.
import { changeReferences, shifted, type Corner } from '../../google/references.ts';
import { fillFormula, single } from '../../google/requests.ts';
import type { Request } from '../../google/sheets.ts';
import type { Matches } from './follow-rows.ts';

/** Where a row or column goes, if it stays in the sheet. */
export type Relocation = (index: number) => number | undefined;

/** The published rows end before `dataEnd` now, and will end before `newEnd`. */
export interface RowMoves {
  to: Relocation;
  dataEnd: number;
  newEnd: number;
}

/** Keeps one request well inside what Google writes in a call. */
const MOST_FILLED_ROWS = 5_000;

/** As in Sheets, a range whose edge has gone shrinks to what is left, and one with nothing left is broken. */
function follow(
  corners: Corner[],
  axis: keyof Corner,
  to: Relocation,
  movesFixed: boolean,
): Corner[] | undefined {
  const lines = corners.flatMap((corner) => corner[axis] ?? []);
  const [near, far] = [lines[0]?.index ?? 0, corners[corners.length - 1]?.[axis]?.index ?? Infinity];
  const moved = lines.flatMap((line, position) => {
    if (line.isFixed && !movesFixed) return line;
    const [inward, limit] = position === 0 ? [1, far] : [-1, near];
    let edge = line.index;
    while (to(edge) === undefined && (limit - edge) * inward > 0) edge += inward;
    const index = to(edge);
    return index === undefined ? [] : { ...line, index };
  });
  if (moved.length < lines.length) return undefined;
  // After a sort, the ends of a range may have changed places.
  moved.sort((a, b) => a.index - b.index);
  return corners.map((corner) => ({ ...corner, [axis]: corner[axis] && moved.shift() }));
}

const inSheet = (formula: string, title: string, change: (corners: Corner[]) => Corner[] | undefined) =>
  changeReferences(formula, (corners, sheet = title) =>
    sheet.toLowerCase() === title.toLowerCase() ? change(corners) : corners,
  );

/**
 * Where each row goes. One that looks like another is placed by the matched rows above and below it, provided that they
 * moved alike. Rows outside the data stay.
 */
export function rowMapping({ rows, gone, dataEnd }: Matches, newEnd: number): RowMoves {
  const placed = new Map(rows);
  let [above, distance] = [0, 0];
  for (let row = 1; row <= dataEnd; row++) {
    const to = row === dataEnd ? newEnd : rows.get(row);
    if (to === undefined) continue;
    for (let between = above + 1; between < row && to - row === distance; between++)
      if (!gone.has(between)) placed.set(between, between + distance);
    [above, distance] = [row, to - row];
  }
  return { to: (row) => (row < 1 || row >= dataEnd ? row : placed.get(row)), dataEnd, newEnd };
}

/**
 * The formula of `row` once the published rows have moved. References to the header, to other
 * sheets and to rows with a `$` stay. A range over all the rows still covers them all.
 */
export function afterRows(
  formula: string,
  row: number,
  title: string,
  { to, dataEnd, newEnd }: RowMoves,
): string {
  return inSheet(formula, title, (corners) => {
    const [top, bottom] = corners.map((corner) => corner.row);
    const isRunning = (top?.isFixed && bottom?.index === row) || (bottom?.isFixed && top?.index === row);
    const [start, end] = [top?.index ?? 0, (bottom?.index ?? Infinity) + 1];
    if (corners.length === 1 || isRunning || start > 1 || end < dataEnd || end === start + 1)
      return follow(corners, 'row', to, false);
    const index = (end === dataEnd ? newEnd : Math.max(end, newEnd)) - 1;
    return corners.map((corner) =>
      corner.row && corner.row === bottom && !bottom.isFixed
        ? { ...corner, row: { ...bottom, index } }
        : corner,
    );
  });
}

/** Points a formula's references to one row at another. */
export const afterRow = (formula: string, title: string, from: number, to: number): string =>
  inSheet(formula, title, (corners) => follow(corners, 'row', (row) => (row === from ? to : row), false));

/** Moves only the references to single cells. */
export const afterCells = (formula: string, title: string, to: Relocation): string =>
  inSheet(formula, title, (corners) => (corners.length === 1 ? follow(corners, 'row', to, false) : corners));

/** A formula as Sheets leaves it when columns are inserted, moved and deleted. */
export const afterColumns = (formula: string, title: string, to: Relocation): string =>
  inSheet(formula, title, (corners) => follow(corners, 'column', to, true));

/** Writes formulas into a column, by row. Neighbours that are one formula filled down take one request. */
export function writeFormulas(
  sheetId: number,
  column: number,
  formulas: [row: number, formula: string][],
): Request[] {
  const runs: { start: number; end: number; formula: string }[] = [];
  for (const [row, formula] of [...formulas].sort(([a], [b]) => a - b)) {
    const last = runs[runs.length - 1];
    if (
      last?.end === row &&
      row - last.start < MOST_FILLED_ROWS &&
      shifted(last.formula, row - last.start, 0) === formula
    )
      last.end += 1;
    else runs.push({ start: row, end: row + 1, formula });
  }
  return runs.map(({ formula, ...rows }) => fillFormula({ sheetId, rows, columns: single(column) }, formula));
}
