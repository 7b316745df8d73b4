// A set of a sheet's rows as one bit for each, in base64, so that a job can store it.
import { fromBase64, toBase64 } from '../format/bytes.ts';

export function packRows(rows: number[]): string | undefined {
  const bits = new Uint8Array((rows.reduce((last, row) => Math.max(last, row), 0) >> 3) + 1);
  for (const row of rows) bits[row >> 3] = (bits[row >> 3] ?? 0) | (1 << (row & 7));
  return rows.length > 0 ? toBase64(bits) : undefined;
}

export function isAmong(rows = ''): (row: number) => boolean {
  const bits = fromBase64(rows);
  return (row) => ((bits?.[row >> 3] ?? 0) & (1 << (row & 7))) !== 0;
}
