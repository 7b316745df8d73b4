// Compares a sheet's plain columns with the checksums that it was published with.
import type { Cell } from '../cells.ts';
import type { RevealProblem } from '../contract/revealing.ts';
import { addRow, changedColumns, type PlainSums } from '../format/plain-sums.ts';
import { reports } from '../language/words.ts';
import type { EncryptedColumn } from './column.ts';
import { isSameHeader } from './head.ts';
import type { Layout } from './layout.ts';

/** Each list has one item for each column that is compared. The anchor comes first. */
export interface PlainCheck {
  indexes: number[];
  names: string[];
  published: PlainSums;
  found: PlainSums;
}

/** Compares those of the columns `read` that still have their published headers. */
export function startPlainCheck(
  { entry, names }: Layout,
  opened: EncryptedColumn[],
  read: number[],
): PlainCheck | undefined {
  const { plain, headers = [] } = entry?.publication ?? {};
  const anchor = opened[0]?.anchor?.index;
  if (!plain || anchor === undefined) return undefined;
  const others = plain.sums.flatMap((sums, position) => {
    const index = read.find(
      (one) => one !== anchor && isSameHeader(names[one] ?? '', headers[position] ?? ''),
    );
    return index === undefined || sums.length === 0 || position === plain.anchor ? [] : { index, sums };
  });
  if (others.length === 0) return undefined;
  const all = [{ index: anchor, sums: plain.sums[plain.anchor] ?? [] }, ...others];
  return {
    indexes: all.map(({ index }) => index),
    names: all.map(({ index }) => names[index] ?? ''),
    published: all.map(({ sums }) => sums),
    found: all.map(({ sums }) => sums.map(() => 0)),
  };
}

export const notePlainCells = ({ indexes, found }: PlainCheck, row: (Cell | undefined)[]): void =>
  addRow(
    found,
    indexes.map((index) => row[index]),
    0,
  );

export function changedPlainColumns({
  sheet,
  plain,
  columns,
}: {
  sheet: string;
  plain?: PlainCheck;
  columns: { faults: { moved?: unknown } }[];
}): RevealProblem[] {
  if (!plain) return [];
  const changed = changedColumns(plain.published, plain.found, 0).map(
    (position) => plain.names[position] ?? '',
  );
  // When the anchor itself is sorted, every other column seems to change. The moved cells report that.
  const isAnchorMoved =
    changed.length === plain.names.length - 1 && columns.every(({ faults }) => faults.moved);
  if (changed.length === 0 || isAnchorMoved) return [];
  const column = changed.length === 1 ? changed[0] : undefined;
  return [{ kind: 'plain-changed', sheet, column, cells: [], message: reports.plainChanged(changed, sheet) }];
}
