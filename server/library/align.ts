// Finds each of a table's rows in a sheet, so that a column which is written alone lands beside the right values.
import type { Cell } from '../../shared/cells.ts';
import { Failure } from '../../shared/failure.ts';
import { quoted } from '../../shared/wording.ts';
import type { Zone } from '../google/zone.ts';
import type { TableColumn } from './read.ts';
import { cellAsRead, dateCell, isDate, offsetIn, originOfRow, valueIn } from './rows.ts';

type Row = ColumnSeal.Row;

/** The sheet that is written to. `columns` are those that stay as they are, and hold no formula. */
export interface TargetSheet {
  key: string;
  title: string;
  columns: TableColumn[];
  height: number;
  zone: Zone;
}

/**
 * Each row's offset in the sheet. A row goes back to where it was read, or else to a row with its values in the
 * columns that stay. A new row goes under the last. Throws `bad-settings` for a row that cannot be placed.
 */
export function alignRows(rows: Row[], { key, title, columns, height, zone }: TargetSheet): number[] {
  const now = (row: Row, name: string) => {
    const value = valueIn(row, name) ?? '';
    return isDate(value) ? dateCell(value, '', zone).value : value;
  };
  const before = (row: Row, name: string) => cellAsRead(row, name)?.value ?? now(row, name);
  const shared = columns.filter(({ name }) => rows.some((row) => valueIn(row, name) !== undefined));
  const keyOf = (valueOf: (column: TableColumn) => Cell['value'] | undefined) =>
    JSON.stringify(shared.map(valueOf));

  const own = rows.map((row) => offsetIn(key, row));
  const expected = own.some((offset) => offset !== undefined) ? own : [...rows.keys()];
  const offsets: (number | undefined)[] = [];
  const taken = new Set<number>();
  function claim(find: (row: Row, likely: number | undefined) => number | undefined): void {
    rows.forEach((row, index) => {
      if (offsets[index] !== undefined || originOfRow(row).isNew) return;
      const offset = find(row, expected[index]);
      if (offset === undefined || taken.has(offset)) return;
      offsets[index] = offset;
      taken.add(offset);
    });
  }

  claim((row, likely = -1) =>
    shared.every(({ name, cells }) =>
      [now(row, name), before(row, name)].includes(cells[likely]?.value ?? NaN),
    ) && likely >= 0
      ? likely
      : undefined,
  );
  const inPlace = taken.size;
  const free = new Map<string, number[]>();
  for (let offset = height - 1; offset >= 0 && shared.length > 0; offset--) {
    if (taken.has(offset)) continue;
    const values = keyOf(({ cells }) => cells[offset]?.value);
    if (!free.get(values)?.push(offset)) free.set(values, [offset]);
  }
  for (const valueOf of [before, now])
    claim((row) => free.get(keyOf(({ name }) => valueOf(row, name)))?.pop());
  // If no row has moved, the others differ only because their values were changed.
  if (taken.size === inPlace && (expected === own || rows.length === height)) claim((_, likely) => likely);

  const isSheetDone = [...taken].filter((offset) => offset < height).length === height;
  let end = [...taken].reduce((most, offset) => Math.max(most, offset + 1), height);
  return rows.map((row, index) => {
    const offset = offsets[index];
    if (offset !== undefined) return offset;
    if (originOfRow(row).isNew || (isSheetDone && own[index] === undefined)) return end++;
    throw new Failure(
      'bad-settings',
      `Row ${index + 1} of the data matches no row of ${quoted(title)} in the columns that are not written. Nothing was written. Read the sheet again, or write every column.`,
    );
  });
}
