// Checksums of a sheet's plain columns, by which a reader notices that one was sorted alone or typed over. They catch
// accidents. An editor who means harm can write new ones.
import { BLANK, cellOf, type Cell, type Value } from '../cells.ts';

/**
 * Rows fall into up to this many lots by their anchor. A deleted or renamed row spoils only its own lot, so the others can
 * still be compared.
 */
const MOST_LOTS = 8;
/** A job keeps its sums between executions, where room is short. So a very wide sheet has fewer lots. */
const ROOM_FOR_SUMS = 400;
/** Workbook programs keep 15 digits, and some round twice. */
const DIGITS = 11;
/** Up to here, programs disagree about which day a number stands for. */
const LAST_DISPUTED_DAY = 62;

/** For each column, a sum for each lot. An encrypted column has none. */
export type PlainSums = number[][];

/** What is left of a value after any program has saved it. */
function lastingText({ value, format }: Cell): string {
  if (typeof value === 'string' && /^[!-^`-~]*$/.test(value)) return value;
  if (typeof value === 'string') return value.replace(/_x[\da-f]{4}_|[\s\p{Cc}\p{Cs}\ufffd-\uffff]/giu, '');
  const number = Number(value);
  // An unticked checkbox may be saved as empty, as false or as zero.
  if (number === 0 || (format.startsWith('DATE') && number < LAST_DISPUTED_DAY)) return '';
  if (Number.isInteger(number) && Math.abs(number) < 10 ** DIGITS) return String(number);
  // Without the nudge, an amount that ends in 5 just past the last digit could round either way.
  return String(Number((number * (1 + 3e-14)).toPrecision(DIGITS)));
}

const { imul } = Math;

/** FNV-1a over UTF-16 units, with a shift after each that mixes the high bits into the low. */
function hashOf(text: string, seed: number): number {
  let hash = seed;
  for (let index = 0, { length } = text; index < length; index++) {
    hash = imul(hash ^ text.charCodeAt(index), 0x01000193);
    hash ^= hash >>> 15;
  }
  // A last unit of zero. Reading it from past the text's end would keep the loop from being optimised.
  hash = imul(hash, 0x01000193);
  return (hash ^ (hash >>> 15)) >>> 0;
}

/** The sums of a sheet with no rows yet. There are none unless it has both encrypted and plain columns. */
export function startSums(
  width: number,
  anchor: number,
  encrypted: number[],
): { anchor: number; sums: PlainSums } | undefined {
  if (encrypted.length === 0 || anchor < 0) return undefined;
  const lots = Math.min(MOST_LOTS, Math.ceil(ROOM_FOR_SUMS / (width - encrypted.length)));
  const lotsOf = (column: number) => (encrypted.includes(column) ? [] : Array<number>(lots).fill(0));
  return { anchor, sums: Array.from({ length: width }, (_, column) => lotsOf(column)) };
}

/** Adds a row, whose cells are in their published order. The order of the rows does not matter. */
export function addRow(sums: PlainSums, cells: (Cell | undefined)[], anchor: number): void {
  const anchorText = lastingText(cells[anchor] ?? BLANK);
  const row = hashOf(anchorText, 0x811c9dc5);
  const lot = row % (sums[anchor]?.length || 1);
  for (let column = 0; column < sums.length; column++) {
    const lots = sums[column];
    if (!lots?.length) continue;
    const hash =
      column === anchor ? hashOf(anchorText, row) : hashOf(lastingText(cells[column] ?? BLANK), row);
    lots[lot] = ((lots[lot] ?? 0) + hash) >>> 0;
  }
}

/** The checksum of one row's plain values, for a reader who fetches only their own rows. */
export const sumOfRow = (values: Value[]): number =>
  values.reduce<number>((hash, value) => hashOf(lastingText(cellOf(value)), hash), 0x811c9dc5);

/** The columns that differ in a lot that still has the rows that it was published with. */
export function changedColumns(published: PlainSums, found: PlainSums, anchor: number): number[] {
  const isWhole = (lot: number) => found[anchor]?.[lot] === published[anchor]?.[lot];
  return [...found.keys()].filter((column) =>
    found[column]?.some((sum, lot) => isWhole(lot) && sum !== published[column]?.[lot]),
  );
}
