// A column whose rows have different readers. Rows with the same readers are a bundle, and each bundle has its own key.
// A cell's nonce holds its row's position, and its bundle's number under a mask that only the data key lifts. So nobody
// else can tell which rows have the same readers.
import { chacha20 } from '@noble/ciphers/chacha.js';
import type { Cell } from '../cells.ts';
import { textToBytes } from './bytes.ts';
import { CellCipher, stampOfCell, type OpenedCell, type Offsets, type Tally } from './cell.ts';
import type { Random } from './random.ts';

export const KEY_BYTES = 32;
const MASKS_A_CHUNK = 256;
const BLOCK_BYTES = 64;
/** The largest prime of 24 bits. */
const PRIME = 16_777_213;
/** A sheet may have as many bundles as rows, so only this many keys are kept at hand. */
const MOST_KEPT_KEYS = 2_000;

const FORMATS_NONCE = textToBytes('cs3.formats.');
const NUMBERS_NONCE = textToBytes('cs3.numbers.');
const MASKS_NONCE = textToBytes('cs3.rowmasks');
const bundleNonce = textToBytes('cs3.rows....');
const bundleNumber = new DataView(bundleNonce.buffer, bundleNonce.byteOffset + 8);

export const formatsKeyOf = (dataKey: Uint8Array): Uint8Array =>
  chacha20(dataKey, FORMATS_NONCE, new Uint8Array(KEY_BYTES));

function derive(dataKey: Uint8Array, number: number, length: number): Uint8Array {
  bundleNumber.setUint32(0, number);
  return chacha20(dataKey, bundleNonce, new Uint8Array(length));
}

/**
 * Gives each bundle its own number, which only the data key tells. A reader who knew the numbers could lift a cell's
 * mask, and pass a cell of their own making off as another bundle's.
 */
function numbering(dataKey: Uint8Array): (bundle: number) => number {
  const drawn = new DataView(chacha20(dataKey, NUMBERS_NONCE, new Uint8Array(8)).buffer);
  const [factor, shift] = [1 + (drawn.getUint32(0) % (PRIME - 1)), drawn.getUint32(4) % PRIME];
  return (bundle) => (factor * bundle + shift) % PRIME;
}

export function bundleKeysOf(dataKey: Uint8Array): (bundle: number) => Uint8Array {
  const numberOf = numbering(dataKey);
  return (bundle) => derive(dataKey, numberOf(bundle), KEY_BYTES);
}

/** Splits 44 derived bytes into a key, and what each of its cells adds to the tally. */
export function keyAndOffsets(derived: Uint8Array): [Uint8Array, Offsets] {
  const view = new DataView(derived.buffer, derived.byteOffset + KEY_BYTES);
  return [derived.subarray(0, KEY_BYTES), [view.getUint32(0), view.getUint32(4), view.getUint32(8)]];
}

/** Encrypts and decrypts any row's cell, for someone who has the column's data key. */
export class KeyedColumn {
  private readonly id: string;
  private readonly dataKey: Uint8Array;
  private readonly cipher: CellCipher;
  private readonly numberOf: (bundle: number) => number;
  private readonly masks: DataView[] = [];
  private readonly keys = new Map<number, [Uint8Array, Offsets]>();

  constructor(id: string, dataKey: Uint8Array, tally: Tally, room = 0) {
    this.id = id;
    this.dataKey = dataKey;
    this.numberOf = numbering(dataKey);
    this.cipher = new CellCipher(`cs3.${id}.`, dataKey, tally, room);
  }

  seal(
    cell: Cell,
    formatNumber: number,
    anchor: Uint8Array,
    random: Random,
    { position, bundle }: { position: number; bundle: number },
  ): string | undefined {
    const number = this.numberOf(bundle);
    const stamp = { position, masked: number ^ this.maskAt(position) };
    return this.cipherFor(number).seal(cell, formatNumber, anchor, random, stamp);
  }

  open(text: string, anchor: Uint8Array | undefined): OpenedCell | undefined {
    const stamp = stampOfCell(text, this.id);
    return stamp && this.cipherFor(stamp.masked ^ this.maskAt(stamp.position)).open(text, anchor);
  }

  private maskAt(position: number): number {
    const [chunk, bytes] = [Math.floor(position / MASKS_A_CHUNK), 4 * MASKS_A_CHUNK];
    const masks = (this.masks[chunk] ??= new DataView(
      chacha20(this.dataKey, MASKS_NONCE, new Uint8Array(bytes), undefined, (chunk * bytes) / BLOCK_BYTES)
        .buffer,
    ));
    return masks.getUint32(4 * (position % MASKS_A_CHUNK)) >>> 8;
  }

  private cipherFor(number: number): CellCipher {
    const key = this.keys.get(number) ?? keyAndOffsets(derive(this.dataKey, number, KEY_BYTES + 12));
    if (this.keys.size < MOST_KEPT_KEYS) this.keys.set(number, key);
    return this.cipher.withKey(...key);
  }
}
