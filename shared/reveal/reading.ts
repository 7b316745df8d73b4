// Decrypts the rows of one sheet, and keeps count of what is wrong with them.
import { BLANK, isBlank, type Cell } from '../cells.ts';
import type { RevealProblem } from '../contract/revealing.ts';
import { Failure } from '../failure.ts';
import { hashAnchor } from '../format/anchor.ts';
import { emptyTally, type Tally } from '../format/cell.ts';
import { hashBeforeSaving } from './anchors.ts';
import type { EncryptedColumn } from './column.ts';
import type { Unlocker } from './keyring.ts';
import { layoutProblems } from './layout-problems.ts';
import type { Layout } from './layout.ts';
import { openerFor, type Fault, type Opening, type ToSerial } from './opener.ts';

/** Looking for an anchor's earlier value is slow. After this many searches in vain, the rows are plainly mixed up. */
const MOST_VAIN_SEARCHES = 500;

/** A row's cells by their column in the sheet. Blank cells, and those that were not read, may be absent. */
export type Row = (Cell | undefined)[];

export interface OpenColumn {
  /** Paused jobs are stored with this name. */
  secret: EncryptedColumn;
  tally: Tally;
  /** For each fault, how many cells have it, and the rows of the first of them. */
  faults: Partial<Record<Fault, { count: number; rows: number[] }>>;
}

/** It is plain JSON, and holds no key. */
export interface Reading {
  sheet: string;
  columns: OpenColumn[];
  /** A row counts when it has a value in one of these columns. */
  counted: number[];
  rows: number;
  /** What is wrong with the sheet's layout, as opposed to its cells. */
  layoutProblems: RevealProblem[];
  mostListed: number;
  /** The searches for an anchor's earlier value that failed, less those that succeeded. */
  vainSearches?: number;
}

export interface OpenedRow {
  index: number;
  /** The cells as they are in the sheet. */
  stored: Row;
  /** One for each of the reading's columns. Empty for a row with no values. */
  openings: Opening[];
}

/** The columns that must be read in order to open these. */
export const columnsNeeded = (opened: EncryptedColumn[]): number[] =>
  opened.flatMap(({ index, anchor }) => (anchor ? [index, anchor.index] : [index]));

/** Prepares to open the columns `opened`, with the columns `alongside` read too. */
export function newReading(
  layout: Layout,
  opened: EncryptedColumn[],
  alongside: number[],
  mostListed = 20,
): Reading {
  const headed = alongside.filter((index) => !isBlank(layout.head.rows[0]?.[index] ?? BLANK));
  return {
    sheet: layout.sheet.title,
    columns: opened.map((column) => ({ secret: column, tally: emptyTally(), faults: {} })),
    counted: [...new Set([...columnsNeeded(opened), ...headed])],
    rows: 0,
    layoutProblems: layoutProblems(layout, opened),
    mostListed,
  };
}

function searchEarlier(reading: Reading, anchor: Cell, madeFor: Uint8Array): Uint8Array | undefined {
  const vain = reading.vainSearches ?? 0;
  if (vain >= MOST_VAIN_SEARCHES) return undefined;
  const hash = hashBeforeSaving(anchor, madeFor);
  reading.vainSearches = vain + (hash ? -1 : 1);
  return hash;
}

/** Makes the function that opens one row and records its faults. Throws `no-key` unless the keys open every column. */
export function rowOpener(
  reading: Reading,
  keyring: Unlocker,
  toSerial: ToSerial,
): (stored: Row, index: number) => OpenedRow {
  const columns = reading.columns.map(({ secret: column, tally, faults }) => {
    const unlocked = keyring.unlock(column);
    if (!unlocked) throw new Failure('no-key', `Paste the key for ${column.what} to go on.`);
    return {
      at: column.index,
      anchor: column.anchor?.index,
      faults,
      open: openerFor(unlocked, tally, toSerial),
    };
  });
  return (stored, index) => {
    if (reading.counted.every((column) => isBlank(stored[column] ?? BLANK)))
      return { index, stored, openings: [] };
    reading.rows += 1;
    const hashes: Uint8Array[] = [];
    const openings = columns.map(({ at, anchor, open, faults }) => {
      const anchorHash =
        anchor === undefined ? undefined : (hashes[anchor] ??= hashAnchor((stored[anchor] ?? BLANK).value));
      const opening = open(stored[at] ?? BLANK, anchorHash);
      if (opening.madeFor && anchor !== undefined) {
        const earlier = searchEarlier(reading, stored[anchor] ?? BLANK, opening.madeFor);
        if (earlier) {
          hashes[anchor] = earlier;
          return { cell: opening.cell };
        }
      }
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
