// Finds a block of cells that was pasted or shifted: a stretch of one column that repeats a stretch of another, or of
// its own earlier self, at a fixed distance. Common values say little one by one, but a long stretch of them is no chance.
import type { Value } from '../cells.ts';

export interface Echo {
  /** The changed rows in the stretch, and how much further down their sources are. */
  rows: number[];
  offset: number;
  evidence: number;
}

/** The search starts from this many of the changed cells, and looks at this many cells for each. */
const SEEDS = 6;
const STEPS = 40_000;

/** The surprise in a distance. Half of all slips are taken to be one row off, a sixth to be two rows off, and so on. */
export const costOf = (offset: number): number =>
  Math.log(2 * Math.max(1, Math.abs(offset)) * (Math.abs(offset) + 1));

/** A value that repeats the one above, or counts on from it, is no surprise. */
export function goesOn(values: (Value | undefined)[], row: number): boolean {
  const [value, above] = [values[row], values[row - 1]];
  if (typeof value !== 'number' || typeof above !== 'number') return value === above;
  return (
    value === above || (Math.abs(value - above) === 1 && value - above === above - Number(values[row - 2]))
  );
}

/**
 * The most surprising stretch in which `cells` equals `source`. `surpriseOf` weighs a changed row that equals the
 * source's row. Its evidence is less the surprise that is to be expected from trying so many distances.
 */
export function findEcho(
  cells: Uint32Array,
  changed: number[],
  source: Uint32Array,
  surpriseOf: (row: number, from: number) => number,
): Echo | undefined {
  const isChanged = new Set(changed);
  const filled = changed.filter((row) => cells[row] !== 0);
  const seeds = new Set(
    Array.from({ length: SEEDS }, (_, step) => filled[Math.floor(((step + 0.5) * filled.length) / SEEDS)]),
  );
  let best: Echo | undefined;
  for (const seed of seeds) {
    if (seed === undefined || best?.rows.includes(seed)) continue;
    // Distances are tried from the nearest outwards: 0, -1, 1, -2 and so on.
    for (let turn = 0, steps = 0; turn < 2 * Math.max(source.length, seed + 1) && steps < STEPS; turn++) {
      const offset = turn % 2 === 0 ? turn / 2 : -(turn + 1) / 2;
      if (source[seed + offset] !== cells[seed]) continue;
      const agrees = (row: number) =>
        row >= 0 && row < cells.length && cells[row] === (source[row + offset] ?? 0);
      let [start, end] = [seed, seed + 1];
      while (agrees(start - 1)) start -= 1;
      while (agrees(end)) end += 1;
      steps += end - start;
      if (end - start < 2) continue;
      const rows: number[] = [];
      let evidence = -Math.min(costOf(offset), Math.log(2 * source.length));
      for (let row = start; row < end; row++) {
        if (!isChanged.has(row)) continue;
        rows.push(row);
        evidence += surpriseOf(row, row + offset);
      }
      if (rows.length > 1 && evidence > (best?.evidence ?? 0)) best = { rows, offset, evidence };
    }
  }
  return best;
}
