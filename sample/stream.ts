import { generateMersenne53Randomizer, type Randomizer } from '@faker-js/faker';
import { sha256 } from '@noble/hashes/sha2.js';
import { utf8ToBytes } from '@noble/hashes/utils.js';

/** A number or a phrase. The number 42 and the text "42" are the same seed. */
export type Seed = number | string;

/** Uniform from 0 up to, but not including, 1. Predictable, so never for keys or nonces. */
export type Uniform = () => number;

/**
 * The random numbers for a seed and some names, such as a sheet's and a column's. Other names give unrelated numbers.
 */
export function streamOf(seed: Seed, ...names: string[]): Randomizer {
  const phrase = String(seed).trim().normalize('NFC');
  const stream = generateMersenne53Randomizer(0);
  stream.seed([...sha256(utf8ToBytes(JSON.stringify([phrase, ...names])))]);
  return stream;
}

/** A stream that differs at every call. */
export const unseededStream = (): Randomizer => generateMersenne53Randomizer();

/** A whole number from 0 up to, but not including, `count`. */
export const below = (random: Uniform, count: number): number => Math.floor(random() * count);

export const anyOf = <T>(random: Uniform, items: readonly T[]): T => items[below(random, items.length)] as T;
