// Tells whether a column that a reader filled is a copy of one that is not public. It goes by values, since a copy may
// have any header, and may have been sorted.
import { countsOf } from '../../../shared/check/digest.ts';
import type { Value } from '../../../shared/cells.ts';
import { headerId } from '../../clone/written-columns.ts';
import { digest } from './published-cells.ts';
import { typedIn, type ReadersColumn } from './readers-cells.ts';

/** A value that more rows have is a word, such as "Yes", which a reader may well use too. */
const MOST_SHARERS = 3;
/** This many rare values are no coincidence, and nor are this many cells that agree row by row. */
const RARE_VALUES = 3;
const AGREEING_CELLS = 20;
/** A few cells of a copy may have been edited, or have gone out of date. */
const AGREEING_SHARE = 0.9;

export interface Secret {
  header: string;
  /** Digests, from under the header. */
  cells: Uint32Array;
  /** They are in the order of the sheet that is looked over, so a copy there agrees with them row by row. */
  isBeside?: boolean;
}

/** Anyone may type a small number or an initial. */
const isTelling = (value: Value) =>
  typeof value === 'number'
    ? Math.abs(value) >= 100 || value % 1 !== 0
    : typeof value === 'string' && value.length > 2;

/** `isPublic` says whether the publish leaves a value readable anyway. */
export function copyFinder(secrets: Secret[], isPublic: (cell: number) => boolean) {
  const counted = secrets.map((secret) => ({ ...secret, counts: countsOf(secret.cells) }));
  return (column: ReadersColumn): boolean => {
    const entries = [...column.cells].flatMap(([row, { data, isWork }]) => {
      const value = typedIn(data);
      return value === '' ? [] : { row, value, isWork, cell: digest(value) };
    });
    return counted.some(({ header, cells, counts, isBeside }) => {
      const known = entries.filter(({ cell }) => counts.has(cell));
      if (!known.some(({ isWork }) => isWork)) return false;
      const hidden = known.filter(({ cell }) => !isPublic(cell));
      const rare = hidden.filter(
        ({ value, cell }) => isTelling(value) && (counts.get(cell) ?? 0) <= MOST_SHARERS,
      );
      // Among a reader's other entries only texts count, since their own figures may agree by chance.
      const isMostly = 2 * known.length > entries.length;
      const telling = rare.filter(({ value }) => isMostly || typeof value === 'string');
      if (new Set(telling.map(({ cell }) => cell)).size >= RARE_VALUES * (isMostly ? 1 : 2)) return true;
      if (!isMostly) return false;
      const agreeing = known.filter(({ row, cell }) => cells[row - 1] === cell);
      const filled = cells.filter((cell) => cell !== 0).length;
      const own = countsOf(known.map(({ cell }) => cell));
      // Where nearly all cells are alike, agreeing says little. So the others must agree too.
      const commonest = [...counts.values()].reduce((most, count) => Math.max(most, count), 0);
      const mayDiffer = (1 - AGREEING_SHARE) * entries.length * Math.min(1, 2 * (1 - commonest / filled));
      const isWhole = agreeing.length >= Math.min(AGREEING_CELLS, Math.max(RARE_VALUES, filled));
      if (own.size > 1 && isWhole && entries.length - agreeing.length <= mayDiffer) return true;
      if (hidden.length > 0 && headerId(column.header) === header) return true;
      // Otherwise the rows may be in any order, so the values are counted instead.
      const shared = [...own].reduce((sum, [cell, count]) => sum + Math.min(count, counts.get(cell) ?? 0), 0);
      const isAlike = shared >= AGREEING_SHARE * Math.max(filled, entries.length);
      return !isBeside && isAlike && own.size >= RARE_VALUES && hidden.some(({ value }) => isTelling(value));
    });
  };
}
