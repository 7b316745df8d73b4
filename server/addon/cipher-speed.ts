import { chacha20poly1305 } from '@noble/ciphers/chacha.js';
import { cellOf } from '../../shared/cells.ts';
import type { Outputs } from '../../shared/contract.ts';
import { at, Failure } from '../../shared/failure.ts';
import { hashAnchor } from '../../shared/format/anchor.ts';
import { CellCipher, emptyTally, prefixOf } from '../../shared/format/cell.ts';
import { columnIds } from '../../shared/format/tag.ts';
import { random } from '../google/execution.ts';

/** The cipher alone, on as many bytes as a small cell has. Nothing that it makes is kept. */
function timeBareCipher(count: number): number {
  const [key, nonce, aad, plain, output] = [
    random(32),
    random(12),
    random(13),
    new Uint8Array(32),
    new Uint8Array(48),
  ];
  const began = Date.now();
  for (let index = 0; index < count; index++) chacha20poly1305(key, nonce, aad).encrypt(plain, output);
  return Date.now() - began;
}

/** Times the cell format on numbers and short texts, half and half, and checks that each comes back. */
export function measureCipher(count: number): Outputs['measureCipher'] {
  const cells = Array.from({ length: count }, (_, index) =>
    cellOf(index % 2 === 0 ? 40_000 + index : `Employee ${index}`),
  );
  const cipher = new CellCipher(prefixOf(columnIds(random)()), random(32), emptyTally());
  const anchor = hashAnchor('anchor');
  const began = Date.now();
  const sealed = cells.map((cell) => cipher.seal(cell, 0, anchor, random) ?? '');
  const halfway = Date.now();
  const intact = sealed.every((text, index) => cipher.open(text, anchor)?.value === at(cells, index).value);
  if (!intact)
    throw new Failure(
      'damaged',
      'A value did not come back from being encrypted. Do not use this installation.',
    );
  return { encryptMs: halfway - began, decryptMs: Date.now() - halfway, bareMs: timeBareCipher(count) };
}
