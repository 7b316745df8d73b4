// Reads a clone's sheet piece by piece, and opens the encrypted cells of each piece.
import { requireWhole } from '../../shared/reveal/clone.ts';
import { isBmColumn, type EncryptedColumn } from '../../shared/reveal/column.ts';
import type { Unlocker } from '../../shared/reveal/keyring.ts';
import {
  columnsNeeded,
  newReading,
  rowOpener,
  type OpenedRow,
  type Reading,
} from '../../shared/reveal/reading.ts';
import type { Layout } from '../clone/layout.ts';
import type { Book } from '../google/book.ts';
import { Zone } from '../google/zone.ts';
import { scanNext, startScan, type Scan } from '../jobs/scan.ts';

/** bmCrypter's cells are far slower to open, so the first piece of such a sheet is small. */
const FIRST_BM_CELLS = 500;

export interface SheetReading extends Reading {
  timeZone: string;
}

/** Prepares to open the columns `opened`, and to read the columns `alongside` too. Throws `updating`. */
export function startReading(
  book: Book,
  layout: Layout,
  opened: EncryptedColumn[],
  alongside: number[],
  mostListed?: number,
): { reading: SheetReading; scan: Scan } {
  requireWhole(book, layout);
  const scan = startScan(book, layout.sheet, layout.head, layout.head.start, [
    ...columnsNeeded(opened),
    ...alongside,
  ]);
  if (opened.some(isBmColumn)) scan.pieceRows = Math.ceil(FIRST_BM_CELLS / opened.length);
  return { scan, reading: { ...newReading(layout, opened, alongside, mostListed), timeZone: book.timeZone } };
}

export function sheetOpener(reading: SheetReading, keyring: Unlocker): ReturnType<typeof rowOpener> {
  const zone = new Zone(reading.timeZone);
  return rowOpener(reading, keyring, (date) => zone.toSerial(date));
}

/**
 * Opens the next piece and hands it to `use`. That returns the size of its output in bytes, from which the scan chooses
 * the size of the piece after.
 */
export function readNext(
  reading: SheetReading,
  scan: Scan,
  keyring: Unlocker,
  use: (rows: OpenedRow[]) => number,
): void {
  const open = sheetOpener(reading, keyring);
  scanNext(scan, (rows, firstRow) => use(rows.map((row, offset) => open(row, firstRow + offset))));
}
