// A master can be edited while a job copies it. A piece that differs from what was compared is compared again.
import { indexesOf } from '../../../shared/a1.ts';
import type { Cell } from '../../../shared/cells.ts';
import type { Baseline, Present } from '../../../shared/check/baseline.ts';
import { problemOfChange } from '../../../shared/check/changes.ts';
import { cellDoubts, elsewhereIn } from '../../../shared/check/compare.ts';
import { differenceOf, unchanged, type Compared, type Difference } from '../../../shared/check/difference.ts';
import { digester } from '../../../shared/check/digest.ts';
import { reassignedGroups } from '../../../shared/check/holders.ts';
import { digestGroup } from '../../../shared/check/present.ts';
import { formerRows } from '../../../shared/check/traded-rows.ts';
import { throwProblems } from '../../../shared/failure.ts';
import type { Row } from '../../../shared/plan/body.ts';
import { groupOf } from '../../../shared/plan/groups.ts';
import { isAmong } from '../../../shared/plan/row-bits.ts';
import { columnsRead, type Mapping } from '../../../shared/plan/rows.ts';
import { changedWhileReading } from '../../google/book.ts';
import { userKeying } from '../../memory/user.ts';
import { NOTHING_PUBLISHED } from '../plan/plan.ts';
import type { MasterReading } from './job.ts';

/** A job keeps about this many checksums for a sheet, in the user's store. */
const MOST_SUMS = 400;
const LEAST_STRIDE = 100;

const columnsOf = (mapping: Mapping) => [...new Set(columnsRead(mapping))];

/** A checksum of some rows of the columns that are read. `cells` are digests, by column and then by row. */
function sumOf(mapping: Mapping, cells: Uint32Array[], start: number, end: number): number {
  let sum = 0;
  for (const column of columnsOf(mapping)) {
    const digests = cells[column] ?? new Uint32Array();
    for (let row = start; row < end; row++) {
      sum = Math.imul(sum ^ (digests[row] ?? 0), 0x85ebca6b) + 1;
      sum ^= sum >>> 15;
    }
  }
  return sum;
}

export function readingOf(
  mapping: Mapping,
  extent: number,
  present: Present,
  baseline: number,
): MasterReading {
  const stride = Math.max(LEAST_STRIDE, Math.ceil(extent / MOST_SUMS));
  const cells: Uint32Array[] = [];
  for (const column of present.columns) cells[column.index] = column.cells;
  const sums = Array.from({ length: Math.ceil(extent / stride) }, (_, step) =>
    sumOf(mapping, cells, step * stride, Math.min(extent, (step + 1) * stride)),
  );
  return { ...mapping, baseline, stride, sums };
}

export interface Piece {
  /** Its first row, counted from the first under the header, and whether it reaches the last. */
  start: number;
  isLast: boolean;
  /** Its rows as they are stored, as people see them, and as they would be published. */
  stored: Row[];
  rows: Row[];
  mapped: (Cell[] | undefined)[];
  /** The digests of `stored`, for each column that is read. */
  digests: Uint32Array[];
}

export function digestPiece(reading: MasterReading, stored: Row[]): Piece['digests'] {
  const [digest, idle] = [digester(userKeying().seed), new Map(reading.unticked)];
  const digests: Uint32Array[] = [];
  for (const column of columnsOf(reading)) {
    const [cells, unticked] = [(digests[column] = new Uint32Array(stored.length)), idle.get(column)];
    for (let row = 0; row < cells.length; row++) {
      const value = stored[row]?.[column]?.value ?? '';
      if (value !== unticked) cells[row] = digest(value);
    }
  }
  return digests;
}

/** Whether the checksums show that a piece is as it was compared. They cannot for one that ends between two strides. */
function isAsCompared(reading: MasterReading, { start, isLast, stored, digests }: Piece): boolean {
  const { stride, sums } = reading;
  if (start % stride !== 0 || (stored.length % stride !== 0 && !isLast)) return false;
  for (let from = 0; from < stored.length; from += stride)
    if (
      sumOf(reading, digests, from, Math.min(stored.length, from + stride)) !== sums[(start + from) / stride]
    )
      return false;
  return true;
}

/** The sheet as it was compared, with the piece in it. */
function withPiece(
  compared: Baseline,
  reading: MasterReading,
  { start, stored, rows, mapped, digests }: Piece,
): Present {
  const { seed } = userKeying();
  const patched = (cells: Uint32Array, cellAt: (offset: number) => number) => {
    const copy = cells.slice();
    stored.forEach((_, offset) => (copy[start + offset] = cellAt(offset)));
    return copy;
  };
  const columns = compared.columns.map(({ cells = new Uint32Array(), ...column }) => {
    const values: Present['columns'][number]['values'] = [];
    const read = digests[column.index];
    if (!read) return { ...column, cells, values };
    stored.forEach((row, offset) => (values[start + offset] = read[offset] ? row[column.index]?.value : ''));
    return { ...column, values, isUnsorted: undefined, cells: patched(cells, (offset) => read[offset] ?? 0) };
  });
  const groupAt = (offset: number) =>
    mapped[offset] ? digestGroup(groupOf(rows[offset]?.[reading.groupedBy ?? -1]), seed) : 0;
  return {
    ...compared,
    columns,
    kept: patched(compared.kept, (offset) => (mapped[offset] ? 1 : 0)),
    groups: compared.groups && patched(compared.groups, groupAt),
  };
}

/**
 * Whether rows have changed places. One could be published twice, or push another past the planned end, and their new
 * order has not been judged. A total's figures change with the rows that it sums.
 */
function hasStrayRows(
  reading: MasterReading,
  { start, stored }: Piece,
  { columns, present }: Difference,
): boolean {
  const [end, read, isTotal] = [start + stored.length, columnsOf(reading), isAmong(reading.totals)];
  const reread = columns.flatMap(({ now, was, isRunningNumber }) =>
    was?.cells && read.includes(now.index) ? { ...now, now: now.cells, was: was.cells, isRunningNumber } : [],
  );
  const rows = indexesOf({ start, end });
  const isNoTotalNow = (row: number) =>
    isTotal(present.firstRow + row) &&
    reread.some(
      ({ now, was, values }) => now[row] !== was[row] && (was[row] === 0 || typeof values[row] !== 'number'),
    );
  return rows.some(isNoTotalNow) || formerRows(reread, rows).length > 0;
}

/** Throws if the piece raises a doubt. Returns whether it differs at all. `baselines` gives those that were compared. */
export function checkPiece(
  reading: MasterReading,
  piece: Piece,
  baselines: () => Baseline[] | undefined,
): boolean {
  if (isAsCompared(reading, piece)) return false;
  const compared = baselines()?.[reading.baseline];
  if (!compared) throw changedWhileReading(reading.place);
  const difference = differenceOf(compared, withPiece(compared, reading, piece), digester(userKeying().seed));
  const isReseated = difference.columns.some(
    ({ now, was }) =>
      reading.fixed?.includes(now.index) && now.cells.some((cell, row) => cell !== was?.cells?.[row]),
  );
  if (isReseated) throw changedWhileReading(reading.place);
  const isSame = ({ now, was }: Compared) =>
    now.cells.every((cell, row) => cell === (was?.cells?.[row] ?? cell));
  if (difference.columns.every(isSame)) return false;
  // The columns that were not read again would make new people seem to be the old ones.
  const { present, digest } = difference;
  const asRead = { ...present, columns: present.columns.filter(({ values }) => values.length > 0) };
  if (present.groups && reassignedGroups(differenceOf(compared, asRead, digest)).size > 0)
    throw changedWhileReading(reading.place);
  const elsewhere = elsewhereIn(
    (baselines() ?? []).map((present) => ({ present, columns: unchanged(present) })),
  );
  const cure = 'That happened while it was being published. Correct the master, and try again.';
  throwProblems(
    cellDoubts(difference, elsewhere(difference)).map(({ change }) => problemOfChange(change, cure)),
    NOTHING_PUBLISHED,
  );
  if (hasStrayRows(reading, piece, difference)) throw changedWhileReading(reading.place);
  return true;
}
