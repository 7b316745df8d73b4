// Decrypts the rows of one sheet, and keeps count of what is wrong with them.
import { BLANK, isBlank, type Cell } from '../cells.ts';
import type { RevealProblem } from '../contract/revealing.ts';
import { at, Failure } from '../failure.ts';
import { hashAnchor } from '../format/anchor.ts';
import { emptyTally, type Tally } from '../format/cell.ts';
import { hashBeforeSaving } from './anchors.ts';
import { tagOf, type EncryptedColumn } from './column.ts';
import type { Unlocker } from './keyring.ts';
import { layoutProblems } from './layout-problems.ts';
import type { Layout } from './layout.ts';
import { openerFor, type ToSerial } from './opener.ts';
import type { Fault, Opening } from './opening.ts';
import { doubtMixedRow, OWN_ROWS, settleRow, type GroupCount } from './own-rows.ts';
import { notePlainCells, startPlainCheck, type PlainCheck } from './plain-columns.ts';

/** Looking for an anchor's earlier value is slow. After this many failures we stop, and report cells as moved. */
const MOST_VAIN_SEARCHES = 500;

/** A row's cells by their column in the sheet. Blank cells, and those that were not read, may be absent. */
export type Row = (Cell | undefined)[];

/** How many rows something was found in, and the first of them. */
export interface FoundIn {
  count: number;
  rows: number[];
}

const noRows = (): FoundIn => ({ count: 0, rows: [] });

export interface OpenColumn {
  encrypted: EncryptedColumn;
  tally: Tally;
  faults: Partial<Record<Fault, FoundIn>>;
  /** The counts of the reader's rows, if the keys open only those. */
  groups?: Record<string, GroupCount>;
  /** How many cells have a fault and no value. */
  unreadable?: number;
  /**
   * Cells that name no group, in rows whose group is unknown. They are reported only if some of the reader's rows are
   * missing, as the likely places.
   */
  unclaimed?: FoundIn;
}

/** The progress of decrypting one sheet. It is plain JSON and holds no key, so it can be stored between steps. */
export interface Reading {
  /** The spreadsheet's title. */
  file: string;
  sheet: string;
  plain?: PlainCheck;
  columns: OpenColumn[];
  /** In version 2, the slots of the reader's groups. The columns share them, so they are stored once. */
  groupSlots?: string[];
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
  const groupSlots = opened.find(({ ownRows }) => ownRows)?.groupSlots;
  const withoutShared = (column: EncryptedColumn) =>
    column.ownRows && String(column.groupSlots) === String(groupSlots)
      ? { ...column, groupSlots: undefined }
      : column;
  return {
    file: layout.file,
    sheet: layout.sheet.title,
    plain: startPlainCheck(layout, opened, alongside),
    groupSlots,
    columns: opened.map((column) => ({ encrypted: withoutShared(column), tally: emptyTally(), faults: {} })),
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

/** Throws `no-key` unless the keys open all that they opened when the reading began. */
function openerOf(
  column: OpenColumn,
  groupSlots: string[] | undefined,
  keyring: Unlocker,
  toSerial: ToSerial,
) {
  const { encrypted, tally } = column;
  const unlocked = keyring.unlock(encrypted.ownRows ? { ...encrypted, groupSlots } : encrypted);
  const held = unlocked && 'groups' in unlocked ? unlocked.groups : undefined;
  const own = unlocked && 'rows' in unlocked ? unlocked.rows : undefined;
  if (own) column.groups ??= { [OWN_ROWS]: [own.size, 0, 0] };
  // The slots that were kept are a heading, and one for each group.
  const hasFewer = own ? own.size !== encrypted.ownCount : held && held.size < (groupSlots?.length ?? 0) - 1;
  if (!unlocked || hasFewer) throw new Failure('no-key', `Paste the key for ${encrypted.what} to go on.`);
  if (held) column.groups ??= Object.fromEntries([...held].map(([id, { rows }]) => [id, [rows, 0, 0]]));
  return {
    open: openerFor(unlocked, tally, toSerial, column.groups),
    reads: (origin: string) => own?.has(Number(origin)) ?? true,
  };
}

/** Makes the function that opens one row and records its faults. Throws `no-key`. */
export function rowOpener(
  reading: Reading,
  keyring: Unlocker,
  toSerial: ToSerial,
): (stored: Row, index: number) => OpenedRow {
  const columns = reading.columns.map((column) => ({
    place: column.encrypted.index,
    anchor: column.encrypted.anchor?.index,
    ...openerOf(column, column.encrypted.groupSlots ?? reading.groupSlots, keyring, toSerial),
  }));
  const hasGroups = reading.columns.some(({ groups }) => groups);
  // Cells of different publishes were made for different rows, so every row would be flagged. That case is reported once,
  // as `mixed-publishes`.
  const comparesOrigins =
    reading.columns.some(({ encrypted: column }) => tagOf(column)?.keyedBy !== undefined) &&
    !reading.layoutProblems.some(({ kind }) => kind === 'mixed-publishes');
  function note({ fault, cell }: Opening, position: number, index: number): void {
    const column = at(reading.columns, position);
    const found = fault ? (column.faults[fault] ??= noRows()) : (column.unclaimed ??= noRows());
    found.count += 1;
    if (fault && !cell) column.unreadable = (column.unreadable ?? 0) + 1;
    if (found.rows.length < reading.mostListed) found.rows.push(index);
  }
  return (stored, index) => {
    if (reading.counted.every((column) => isBlank(stored[column] ?? BLANK)))
      return { index, stored, openings: [] };
    reading.rows += 1;
    if (reading.plain) notePlainCells(reading.plain, stored);
    const hashes: Uint8Array[] = [];
    const found = columns.map(({ place, anchor, open }): Opening => {
      const anchorHash =
        anchor === undefined ? undefined : (hashes[anchor] ??= hashAnchor((stored[anchor] ?? BLANK).value));
      const opening = open(stored[place] ?? BLANK, anchorHash);
      if (!opening.madeFor || anchor === undefined) return opening;
      const earlier = searchEarlier(reading, stored[anchor] ?? BLANK, opening.madeFor);
      if (!earlier) return opening;
      hashes[anchor] = earlier;
      return { ...opening, fault: undefined, madeFor: undefined };
    });
    const settled = hasGroups
      ? settleRow(found, (column, origin) => at(columns, column).reads(origin))
      : found;
    const openings = comparesOrigins ? doubtMixedRow(settled) : settled;
    openings.forEach((opening, position) => {
      if (opening.fault ?? opening.whose === 'unknown') note(opening, position, index);
    });
    return { index, stored, openings };
  };
}
