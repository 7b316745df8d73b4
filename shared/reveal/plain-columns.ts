// Compares a sheet's plain columns with the checksums that it was published with.
import type { Cell } from '../cells.ts';
import type { RevealProblem } from '../contract/revealing.ts';
import { sumsIn } from '../format/contents.ts';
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
  { entry, names, head }: Layout,
  opened: EncryptedColumn[],
  read: number[],
): PlainCheck | undefined {
  const anchor = opened[0]?.anchor?.index;
  const { plain, headers = [] } = entry?.publication ?? sumsIn(head.columns[anchor ?? -1]?.metadata) ?? {};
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
  const { published, found, names } = plain;
  const differing = changedColumns(published, found, 0);
  if (differing.length === 0) return [];
  // The anchor has all its values, but they have left the encrypted cells too. So it was the anchor that was sorted.
  const isAnchorSorted =
    String(found[0]) === String(published[0]) && columns.every(({ faults }) => faults.moved);
  const changed = (isAnchorSorted ? [0] : differing).map((position) => names[position] ?? '');
  const column = changed.length === 1 ? changed[0] : undefined;
  return [{ kind: 'plain-changed', sheet, column, cells: [], message: reports.plainChanged(changed, sheet) }];
}
