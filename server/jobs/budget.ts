// How much one call may write or paste. Google answers 500 from about 190,000 long cells or 187,000 rows, so these
// limits stay well below that.
import type { Span } from '../../shared/a1.ts';
import type { Value } from '../../shared/cells.ts';

export interface Load {
  rows: number;
  cells: number;
  /** Cells of `LONG_CHARACTERS` or more. Every encrypted cell is one. */
  long: number;
  bytes: number;
}

export const BUDGET: Load = { rows: 100_000, cells: 500_000, long: 100_000, bytes: 12_000_000 };
export const LONG_CHARACTERS = 64;
/** A 500 for a call of this size is not about its size, so the call is sent again instead of being halved. */
export const FEW_CELLS = 200;

const MEASURES = ['rows', 'cells', 'long', 'bytes'] as const;
/** A stage's load is recorded in parts, each at most this share of the budget. A long paste is split between parts. */
const PART_SHARE = 1 / 8;

export const noLoad = (): Load => ({ rows: 0, cells: 0, long: 0, bytes: 0 });

export const isLong = (value: Value): boolean => typeof value === 'string' && value.length >= LONG_CHARACTERS;

export function addLoad(sum: Load, more: Load): Load {
  sum.rows += more.rows;
  sum.cells += more.cells;
  sum.long += more.long;
  sum.bytes += more.bytes;
  return sum;
}

export const totalLoad = (loads: Load[]): Load => loads.reduce(addLoad, noLoad());

/** 1 is the whole budget, by whichever measure is nearest to its limit. */
export const budgetShare = (load: Load): number =>
  Math.max(...MEASURES.map((name) => load[name] / BUDGET[name]));

/** Whether `load` and `more` together stay within a share of the budget. It runs for every row. */
export const fitsWith = (load: Load, more: Load, share = 1): boolean =>
  load.rows + more.rows <= share * BUDGET.rows &&
  load.cells + more.cells <= share * BUDGET.cells &&
  load.long + more.long <= share * BUDGET.long &&
  load.bytes + more.bytes <= share * BUDGET.bytes;

/** Counts one more row at the end of a stage. */
export function weighRow(parts: Load[], row: Load): void {
  const last = parts[parts.length - 1];
  if (last && fitsWith(last, row, PART_SHARE)) addLoad(last, row);
  else parts.push({ ...row });
}

/** The load of pasting the same rows `pastes` times, in different columns. Google may count a row once for each. */
export const pastedAs = (load: Load, pastes: number): Load => ({ ...load, rows: load.rows * pastes });

export const heightOf = ({ start, end }: Span): number => end - start;

/** The rows at which the batches end, when a stage is pasted in `pastes` strips of columns. */
export function cutsOf(parts: Load[], pastes: number): number[] {
  const cuts: number[] = [];
  let [row, batch] = [0, noLoad()];
  for (const part of parts) {
    const load = pastedAs(part, pastes);
    if (row > 0 && !fitsWith(batch, load)) {
      cuts.push(row);
      batch = noLoad();
    }
    const pieces = Math.ceil(budgetShare(load));
    const pieceRows = Math.max(1, Math.floor(part.rows / budgetShare(load)));
    for (let end = pieceRows; pieces > 1 && end < part.rows; end += pieceRows) cuts.push(row + end);
    addLoad(batch, load);
    row += part.rows;
  }
  return [...cuts, row];
}
