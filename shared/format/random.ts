import { rngChacha20 } from '@noble/ciphers/chacha.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { textToBytes } from './bytes.ts';

/** A source of unpredictable bytes. */
export type Random = (length: number) => Uint8Array;

/** The pool starts small and doubles, since most executions need only a few ids. */
const [LEAST_POOL, MOST_POOL] = [192, 12_288];

/** Stretches unpredictable text into a stream of random bytes. */
export function randomFrom(entropy: string): Random {
  const generator = rngChacha20(sha256(textToBytes(entropy)));
  let pool: Uint8Array = new Uint8Array(0);
  let used = 0;
  return (length) => {
    if (used + length > pool.length) {
      pool = generator.randomBytes(Math.max(length, LEAST_POOL, Math.min(2 * pool.length, MOST_POOL)));
      used = 0;
    }
    used += length;
    return pool.subarray(used - length, used);
  };
}
