// The short digests that stand for cells in a baseline. They only have to tell values apart quickly: it is the record's
// encryption that hides them.
import type { Value } from '../cells.ts';

/** Gives 32 bits, and 0 for a blank. Case, spaces at the ends, and whether 7 is a number or text make no difference. */
export type Digest = (value: Value) => number;

const NUMBER_AS_TEXT = /^-?(?:0|[1-9]\d{0,14})(?:\.\d+)?$/;
const { imul } = Math;
const float = new Float64Array(1);
const halves = new Uint32Array(float.buffer);

/** Joins two digests into a third, which is never 0. */
export function mix(one: number, other: number): number {
  const hash = imul(one ^ (one >>> 15), 0x85ebca6b) + imul(other ^ (other >>> 13), 0xc2b2ae35);
  const spread = imul(hash ^ (hash >>> 16), 0x27d4eb2f);
  return (spread ^ (spread >>> 15)) >>> 0 || 1;
}

/** FNV-1a of a text as it stands. */
export function digestText(text: string, seed: number): number {
  let hash = seed;
  for (let index = 0, { length } = text; index < length; index++)
    hash = imul(hash ^ text.charCodeAt(index), 0x01000193);
  return mix(hash, seed);
}

function digestNumber(value: number, seed: number): number {
  float[0] = value + 0;
  return mix(mix(seed, halves[1] ?? 0), halves[0] ?? 0);
}

/** Changes with any change to the value, of case or kind too. */
export function digestExactly(value: Value): number {
  if (typeof value === 'string') return digestText(value, 3);
  return typeof value === 'number' ? digestNumber(value, 1) : digestText(String(value), 2);
}

export const digester =
  (seed: number): Digest =>
  (value) => {
    if (typeof value === 'number') return digestNumber(value, seed);
    const text = String(value).trim();
    if (text === '') return 0;
    return text.charCodeAt(0) <= 57 && NUMBER_AS_TEXT.test(text)
      ? digestNumber(Number(text), seed)
      : digestText(text.toLowerCase(), seed);
  };

/** How often each digest occurs. Blanks are not counted. */
export function countsOf(cells: Iterable<number>): Map<number, number> {
  const counts = new Map<number, number>();
  for (const cell of cells) if (cell !== 0) counts.set(cell, (counts.get(cell) ?? 0) + 1);
  return counts;
}
