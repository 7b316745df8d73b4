// A reveal in place writes each value back to the row that it was read from, perhaps many minutes later.
// So we keep a checksum of the cells as they were read, and read them all once more just before writing.
import { isBlank } from '../../shared/cells.ts';
import { Failure } from '../../shared/failure.ts';
import type { Row } from '../../shared/reveal/reading.ts';
import type { Layout } from '../clone/layout.ts';
import { changedWhileReading, type Book } from '../google/book.ts';
import { WORK_DEADLINE } from '../google/execution.ts';
import { scanNext, startScan, type Scan } from '../jobs/scan.ts';

/** Two sums of 32 bits. It guards against accidents, not against an editor, who can write these cells anyway. */
type Checksum = [number, number];

export interface Watch {
  columns: number[];
  checksum: Checksum;
  /**
   * A scan at its start, for the second reading. That reading advances a copy, so it can be repeated after a failure.
   */
  scan: Scan;
}

export const startWatch = (book: Book, { sheet, head }: Layout, columns: number[]): Watch => ({
  columns,
  checksum: [0, 0],
  scan: startScan(book, sheet, head, 0, columns),
});

/**
 * Adds a row to the checksum. Each cell is hashed with its row and column, and the hashes are summed, so two readings
 * agree even if they cut the sheet into different pieces.
 */
export function noteRow({ columns, checksum }: Watch, row: Row, rowIndex: number): void {
  for (const column of columns) {
    const cell = row[column];
    if (!cell || isBlank(cell)) continue;
    const text = `${rowIndex} ${column} ${cell.kind} ${cell.value}`;
    let [a, b] = [0x811c9dc5, 0];
    for (let index = 0; index < text.length; index++) {
      a = Math.imul(a ^ text.charCodeAt(index), 0x01000193);
      a ^= a >>> 15;
      b = Math.imul(b ^ a, 0x85ebca6b);
      b ^= b >>> 13;
    }
    checksum[0] = (checksum[0] + a) >>> 0;
    checksum[1] = (checksum[1] + b) >>> 0;
  }
}

/**
 * Reads the watched cells again. Throws `changed` if any differs from the first reading, and `out-of-time` if they
 * cannot all be read in this execution.
 */
export function confirmUnchanged(watch: Watch): void {
  const now: Watch = { columns: watch.columns, checksum: [0, 0], scan: { ...watch.scan } };
  while (!now.scan.finished) {
    if (Date.now() > WORK_DEADLINE) {
      throw new Failure(
        'out-of-time',
        `${now.scan.place} is too large to check for changes before it is written, so nothing was written. Reveal it on new sheets, or in a new spreadsheet.`,
      );
    }
    scanNext(now.scan, (rows, firstRow) => {
      rows.forEach((row, offset) => noteRow(now, row, firstRow + offset));
      return 0;
    });
  }
  if (now.checksum.join() !== watch.checksum.join()) throw changedWhileReading(now.scan.place);
}
