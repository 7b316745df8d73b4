// Decrypts one sheet of a clone piece by piece, and keeps count of what is wrong with it.
import { BLANK, isBlank, type Cell } from '../../shared/cells.ts';
import type { RevealProblem } from '../../shared/contract.ts';
import { Failure } from '../../shared/failure.ts';
import { hashAnchor } from '../../shared/format/anchor.ts';
import { emptyTally, type Tally } from '../../shared/format/cell.ts';
import { isBmColumn, type Layout, type EncryptedColumn } from '../clone/layout.ts';
import type { Book } from '../google/book.ts';
import { Zone } from '../google/zone.ts';
import { scanNext, startScan, type Row, type Scan } from '../jobs/scan.ts';
import type { Unlocker } from './keyring.ts';
import { layoutProblems } from './layout-problems.ts';
import { openerFor, type Fault, type Opening } from './opener.ts';

/** bmCrypter's cells are far slower to open, so the first piece of such a sheet is small. */
const FIRST_BM_CELLS = 500;

export interface OpenColumn {
  secret: EncryptedColumn;
  tally: Tally;
  /** For each fault, how many cells have it, and the rows of the first of them. */
  faults: Partial<Record<Fault, { count: number; rows: number[] }>>;
}

/** The state of a reading besides its scan. It is plain JSON, and holds no key. */
export interface Reading {
  sheet: string;
  timeZone: string;
  columns: OpenColumn[];
  /** A row counts when it has a value in one of these columns. */
  counted: number[];
  rows: number;
  /** What is wrong with the sheet's layout, as opposed to its cells. */
  layoutProblems: RevealProblem[];
  mostListed: number;
}

export interface OpenedRow {
  index: number;
  /** The cells as they are in the sheet. */
  stored: Row;
  /** One for each of the reading's columns. Empty for a row with no values. */
  openings: Opening[];
}

/** Prepares to open `encryptedColumns`, and to read the columns `alongside` too. */
export function startReading(
  book: Book,
  layout: Layout,
  encryptedColumns: EncryptedColumn[],
  alongside: number[],
  mostListed = 20,
): { reading: Reading; scan: Scan } {
  const { sheet, head, names } = layout;
  const needed = encryptedColumns.flatMap(({ index, anchor }) => (anchor ? [index, anchor.index] : [index]));
  const scan = startScan(book, sheet, head, 0, [...needed, ...alongside]);
  if (encryptedColumns.some(isBmColumn)) scan.pieceRows = Math.ceil(FIRST_BM_CELLS / encryptedColumns.length);
  const headed = alongside.filter(
    (index) => index < names.length && !isBlank(head.rows[0]?.[index] ?? BLANK),
  );
  const columns = encryptedColumns.map((secret) => ({ secret, tally: emptyTally(), faults: {} }));
  return {
    scan,
    reading: {
      sheet: sheet.title,
      timeZone: book.timeZone,
      columns,
      counted: [...new Set([...needed, ...headed])],
      rows: 0,
      layoutProblems: layoutProblems(layout, encryptedColumns),
      mostListed,
    },
  };
}

/** Makes the function that opens one row and records its faults. Throws `no-key` unless the keys open every column. */
export function rowOpener(reading: Reading, keyring: Unlocker): (stored: Row, index: number) => OpenedRow {
  const zone = new Zone(reading.timeZone);
  const columns = reading.columns.map((column) => {
    const unlocked = keyring.unlock(column.secret);
    if (!unlocked) throw new Failure('no-key', `Paste the key for ${column.secret.what} to go on.`);
    return { ...column, open: openerFor(unlocked, column.tally, zone) };
  });
  return (stored, index) => {
    if (reading.counted.every((column) => isBlank(stored[column] ?? BLANK)))
      return { index, stored, openings: [] };
    reading.rows += 1;
    const hashes: Uint8Array[] = [];
    const openings = columns.map(({ secret: { index: column, anchor }, open, faults }) => {
      const anchorHash =
        anchor && (hashes[anchor.index] ??= hashAnchor((stored[anchor.index] ?? BLANK).value));
      const opening = open(stored[column] ?? BLANK, anchorHash);
      if (opening.fault) {
        const found = (faults[opening.fault] ??= { count: 0, rows: [] });
        found.count += 1;
        if (found.rows.length < reading.mostListed) found.rows.push(index);
      }
      return opening;
    });
    return { index, stored, openings };
  };
}

/** Opens the next piece, and hands it to `use`, which returns how many bytes it made of it. */
export function readNext(
  reading: Reading,
  scan: Scan,
  keyring: Unlocker,
  use: (rows: OpenedRow[]) => number,
): void {
  const open = rowOpener(reading, keyring);
  scanNext(scan, (rows, firstRow) => use(rows.map((row, offset) => open(row, firstRow + offset))));
}

const UNREADABLE: Cell = { kind: 'error', value: '#UNREADABLE', format: '' };

/** The columns that a reader gets: the plain ones and the opened ones. Locked ones are left out. */
export function readableColumns(
  { names, encryptedColumns }: Layout,
  opened: EncryptedColumn[],
): { index: number; name: string; opening: number }[] {
  return names
    .map((name, index) => ({ index, name, opening: opened.findIndex((secret) => secret.index === index) }))
    .filter(
      ({ index, opening }) => opening >= 0 || !encryptedColumns.some((secret) => secret.index === index),
    );
}

export type ReadableColumn = ReturnType<typeof readableColumns>[number];

/** A cell that was typed over shows as unreadable: what it holds now is nobody's true value. */
export function readableCell({ stored, openings }: OpenedRow, { index, opening }: ReadableColumn): Cell {
  if (opening < 0) return stored[index] ?? BLANK;
  return openings.length === 0 ? BLANK : (openings[opening]?.cell ?? UNREADABLE);
}
