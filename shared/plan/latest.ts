// "lastFor" keeps the last row for each value of a column, such as each person's latest form response.
import type { Cell } from '../cells.ts';
import { fromBase64, toBase64 } from '../format/bytes.ts';
import { groupOf } from './groups.ts';
import { fold } from './names.ts';

/** Notes the last row for each value during one pass over a sheet. A row with a blank or an error is never replaced. */
export class LastRows {
  readonly byValue = new Map<string, number>();
  readonly superseded: number[] = [];

  see(row: number, cell: Cell): void {
    const value = groupOf(cell);
    if (value === undefined) return;
    const earlier = this.byValue.get(fold(value));
    if (earlier !== undefined) this.superseded.push(earlier);
    this.byValue.set(fold(value), row);
  }
}

/**
 * The rows of a sheet that a later row replaces, either in the same sheet or in one stacked after it. They are packed
 * as one bit a row, in base64, so that a job can store them.
 */
export function supersededRows(own: LastRows, later: LastRows[]): string {
  const rows = [...own.byValue]
    .flatMap(([value, row]) => (later.some(({ byValue }) => byValue.has(value)) ? row : []))
    .concat(own.superseded);
  const bits = new Uint8Array((rows.reduce((most, row) => Math.max(most, row), 0) >> 3) + 1);
  for (const row of rows) bits[row >> 3] = (bits[row >> 3] ?? 0) | (1 << (row & 7));
  return toBase64(bits);
}

export function isAmong(rows = ''): (row: number) => boolean {
  const bits = fromBase64(rows);
  return (row) => ((bits?.[row >> 3] ?? 0) & (1 << (row & 7))) !== 0;
}
