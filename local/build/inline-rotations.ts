import type { Plugin } from 'vite';

const ROTATION = /\b(x\d\d) = rotl\(\1 \^ (x\d\d), (\d+)\);/g;

/**
 * Writes out the calls to `rotl` in the ChaCha core, as a JIT would. Whether Apps Script has a JIT is not known, and
 * without one those calls are the cipher's largest cost. If the library changes, this matches nothing and does no harm.
 */
export const inlineRotations: Plugin = {
  name: 'inline-rotations',
  transform(code, id) {
    if (!id.endsWith('@noble/ciphers/chacha.js')) return undefined;
    return code.replace(
      ROTATION,
      (_, word: string, other: string, bits: string) =>
        `${word} ^= ${other}; ${word} = (${word} << ${bits}) | (${word} >>> ${32 - Number(bits)});`,
    );
  },
};
