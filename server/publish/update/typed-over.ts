// Finds what people typed over the cells and headers that ColumnSeal wrote.
import { indexesOf } from '../../../shared/a1.ts';
import { cellOf, type Value } from '../../../shared/cells.ts';
import { countsOf } from '../../../shared/check/digest.ts';
import { sumsIn } from '../../../shared/format/contents.ts';
import { addRow } from '../../../shared/format/plain-sums.ts';
import type { Layout } from '../../clone/layout.ts';
import { headerId } from '../../clone/written-columns.ts';
import { first } from '../../google/requests.ts';
import type { CellData } from '../../google/sheets.ts';
import type { WrittenRows } from '../../memory/ledger.ts';
import type { Matches, Pair } from './follow-rows.ts';
import type { OldColumn } from './old-columns.ts';
import { isCiphertext, type PublishedColumn } from './published-cells.ts';
import { typed } from './readers-cells.ts';

export interface TypedOver {
  old: OldColumn;
  row: number;
  cell: CellData;
  /** Without a record, it may also be a value that the master has changed since. */
  why: 'typedOver' | 'differs';
}

export const isTyped = (value: Value): boolean => value !== '' && !isCiphertext(value);

const cellsWhere = (
  { old, values, cells }: PublishedColumn,
  why: TypedOver['why'],
  differs: (cell: number, row: number) => boolean,
): TypedOver[] =>
  values.flatMap((value, row) =>
    differs(cells[row] ?? 0, row) && isTyped(value) ? { old, row: row + 1, cell: typed(value), why } : [],
  );

export const allTyped = (column: PublishedColumn): TypedOver[] => cellsWhere(column, 'differs', () => true);

export const retypedHeaders = (columns: OldColumn[]): TypedOver[] =>
  columns.flatMap((old): TypedOver[] =>
    old.header !== '' && old.written?.header && old.written.header !== headerId(old.header)
      ? [{ old, row: 0, cell: typed(old.header), why: 'typedOver' }]
      : [],
  );

/** The cells that are neither what was written nor ciphertext. A reveal may have put any encrypted value of the row. */
export const byRecord = (last: WrittenRows, published: PublishedColumn[], located: Int32Array): TypedOver[] =>
  published.flatMap((column) => {
    const own = last.columns.filter(({ header }) => header === column.header);
    const sources = own.length > 0 ? own : last.columns.filter(({ isEncrypted }) => isEncrypted);
    return cellsWhere(column, 'typedOver', (cell, row) =>
      sources.every(({ cells }) => cells[located[row] ?? -1] !== cell),
    );
  });

/** The plain columns that still have the checksums that their readers go by. Only a sheet with encrypted ones has any. */
export function untouchedIn({ entry, head }: Layout, published: PublishedColumn[]): PublishedColumn[] {
  const { plain, headers = [] } =
    entry?.publication ?? sumsIn(head.columns.flatMap(({ metadata }) => metadata)) ?? {};
  if (!plain) return [];
  const columns = headers.map((name) =>
    published.find((one) => one.isPlain && one.header === headerId(name)),
  );
  const found = plain.sums.map((lots) => lots.map(() => 0));
  for (const row of indexesOf(first(published[0]?.cells.length ?? 0)))
    addRow(
      found,
      columns.map((column) => cellOf(column?.values[row] ?? '')),
      plain.anchor,
    );
  return columns.flatMap((column, index) =>
    column && String(found[index]) === String(plain.sums[index]) ? column : [],
  );
}

/** With no record, all that the new rows would replace may have been typed. */
export function byNewRows(
  next: WrittenRows,
  published: PublishedColumn[],
  pairs: Pair[],
  { rows }: Matches,
): TypedOver[] {
  return published.flatMap((column) => {
    const as = column.old.written?.as;
    if (as === 'encrypted') return cellsWhere(column, 'typedOver', () => true);
    const sources = column.isPlain
      ? pairs.flatMap(({ was, now }) => (was.header === column.header ? now : []))
      : next.columns.filter(({ isEncrypted }) => isEncrypted);
    const counts = sources.map(({ cells }) => countsOf(cells));
    return cellsWhere(column, 'differs', (cell, row) => {
      const to = rows.get(row + 1);
      return to === undefined
        ? !counts.some((all) => all.has(cell))
        : sources.every(({ cells }) => cells[to - 1] !== cell);
    });
  });
}
