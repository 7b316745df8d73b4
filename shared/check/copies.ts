// Judges a plain column that has never been approved beside an encrypted one, as at a first publish. It has no past to
// differ from, so it is judged as a whole.
import type { Value } from '../cells.ts';
import { fold } from '../plan/names.ts';
import { exceeds, isSealed } from './access.ts';
import type { BaselineColumn } from './baseline.ts';
import type { Compared, Difference } from './difference.ts';
import { cellsNamed, described, doubtOf, nameOf, outcomeOf, type Doubt } from './doubts.ts';
import { goesOn } from './echo.ts';
import { fit, formOf, shareOf } from './forms.ts';

/** Two columns are copies when this share of the encrypted one's rows is equal. */
const COPY_SHARE = 0.95;
/** Short values such as "Yes" or 3 often agree by chance, so it takes five of them to say as much as a long one. */
const SHORT_WEIGHT = 0.2;
/** This many different long values, equal row after row, are no chance anywhere in a sheet. */
const TELLING_RUN = 8;

const isLong = (value: Value = '') => typeof value !== 'boolean' && String(value).length > 3;

/** The rows in which a column equals `source`, if they are too many to be chance. */
function copiedRows(
  { now }: Compared,
  source: Uint32Array | undefined,
): { rows: number[]; isWhole: boolean } {
  const rows: number[] = [];
  const run = new Set<number>();
  let [filled, weight, isRun] = [0, 0, false];
  for (let row = 0; source && row < source.length; row++) {
    const cell = source[row] ?? 0;
    if (cell === 0) continue;
    filled += 1;
    if (cell !== now.cells[row]) {
      if (run.size > 0) run.clear();
      continue;
    }
    rows.push(row);
    if (row > 0 && goesOn(now.values, row)) continue;
    const isTelling = isLong(now.values[row]) && !run.has(cell);
    weight += isTelling ? 1 : SHORT_WEIGHT;
    isRun ||= isTelling && run.add(cell).size >= TELLING_RUN;
  }
  const isWhole = weight >= 2 && rows.length >= COPY_SHARE * filled;
  return { rows: isWhole || isRun ? rows : [], isWhole };
}

/** The rows in which a column of texts has a figure like those of `other`, while `other` has a text or has ended. */
function strayFigures({ now }: Compared, other: Compared): number[] {
  const { forms, values } = other.now;
  if (shareOf(now.forms, 'figure') > 0.5 || shareOf(forms, 'figure') < 0.5 || forms.sizes.length < 2)
    return [];
  const rows: number[] = [];
  for (let row = 0; row < now.values.length; row++) if (typeof now.values[row] === 'number') rows.push(row);
  // A column that mixes texts and figures by nature has figures beside the other's too.
  if (rows.length === 0 || rows.some((row) => typeof values[row] === 'number')) return [];
  const last = values.reduce<number>((end, value, row) => (typeof value === 'number' ? row : end), -1);
  return rows.filter((row) => {
    const hasText = typeof values[row] === 'string' && isLong(values[row]);
    const isInLowerTable = row > last + 1 && now.cells[row - 1] !== 0;
    return (
      isLong(now.values[row]) &&
      (hasText || isInLowerTable) &&
      fit(forms, formOf(now.values[row] ?? '')) > 0.2
    );
  });
}

const wordsOf = ({ label }: BaselineColumn): string[] => fold(label).match(/\p{L}{3,}/gu) ?? [];

/** Whether a new column has an encrypted one's forms, and a word of its name. For one that is gone, its place or its figures will do. */
function isSuccessor({ now, was }: Compared, other: Compared, { before, gone }: Difference): boolean {
  if (was || !before || before.standIn === 'tab' || !other.was) return false;
  const hasItsPlace =
    gone.includes(other) && (now.index === other.now.index || shareOf(other.profile.forms, 'figure') > 0.5);
  if (!hasItsPlace && !wordsOf(now).some((word) => wordsOf(other.now).includes(word))) return false;
  const values = now.values.filter((value) => (value ?? '') !== '').slice(0, 200);
  const fits = values.filter((value = '') => fit(other.profile.forms, formOf(value)) > 0.2);
  return values.length === 0 || !other.was.cells ? gone.includes(other) : 2 * fits.length > values.length;
}

/** With `isUnreviewed`, new columns are published by a pattern, and nobody has looked at them. */
export function copyDoubts(difference: Difference, isUnreviewed: boolean): Doubt[] {
  const { present, columns, gone } = difference;
  const encrypted = [...columns, ...gone].filter(({ now }) => isSealed(now));
  return columns.flatMap((column) => {
    const { now, was } = column;
    const isApproved = (other: Compared) => was && other.was && exceeds(was.readers, other.was.readers);
    const others = now.readers === 'everyone' ? encrypted.filter((other) => !isApproved(other)) : [];
    return others.flatMap((other) => {
      const doubt = (what: string, rows: number[], isWhole: boolean) =>
        doubtOf(present, {
          facts: ['copy', other.now.label, isWhole],
          message: `In ${present.place}, ${rows.length > 0 ? `${cellsNamed(present, now, rows)} of ` : ''}${nameOf(now)} ${what} ${described(other.now)}. ${outcomeOf(now)}`,
          columns: [now],
          rows: isWhole ? [] : rows,
        });
      const copies = [other.now.cells, other.earlier].map((source) => copiedRows(column, source));
      const copy = copies.find(({ rows }) => rows.length > 0);
      if (copy) return doubt("hold those rows' values of", copy.rows, copy.isWhole);
      if (isUnreviewed && isSuccessor(column, other, difference))
        return doubt('is new, and looks like', [], true);
      const stray = strayFigures(column, other);
      return stray.length > 0
        ? doubt(`${stray.length === 1 ? 'holds a figure' : 'hold figures'} like those of`, stray, false)
        : [];
    });
  });
}
