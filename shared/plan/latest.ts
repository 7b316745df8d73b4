// "lastFor" keeps the last row for each value of a column, such as each person's latest form response.
import { fromBase64, toBase64 } from '../format/bytes.ts';
import { cellAt } from './body.ts';
import { groupOf } from './groups.ts';
import { fold } from './names.ts';
import type { Source } from './source.ts';

/**
 * For each of an output's sources, those of its `filled` rows that a later row replaces, either in the same sheet or in
 * one stacked after it. A row with a blank or an error is never replaced. They are packed as one bit for each row of
 * the sheet, in base64, so that a job can store them.
 */
export function supersededRows(sources: Source[], filled: number[][]): (string | undefined)[] {
  const inStack = new Set<string>();
  const packed: (string | undefined)[] = [];
  for (const [position, { sheet, lastFor, joinedOn }] of [...sources.entries()].reverse()) {
    if (lastFor === undefined) continue;
    const later = joinedOn ? new Set<string>() : inStack;
    const bits = new Uint8Array(((sheet.table.header.end + sheet.body.height) >> 3) + 1);
    for (const offset of [...(filled[position] ?? [])].reverse()) {
      const [value, row] = [groupOf(cellAt(sheet.body, offset, lastFor)), sheet.table.header.end + offset];
      if (value === undefined) continue;
      if (later.has(fold(value))) bits[row >> 3] = (bits[row >> 3] ?? 0) | (1 << (row & 7));
      later.add(fold(value));
    }
    packed[position] = toBase64(bits);
  }
  return packed;
}

export function isAmong(rows = ''): (row: number) => boolean {
  const bits = fromBase64(rows);
  return (row) => ((bits?.[row >> 3] ?? 0) & (1 << (row & 7))) !== 0;
}
