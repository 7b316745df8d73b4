// What sealing and opening boxes have in common. A box holds, for one publish of one sheet, the keys of what one reader
// may read. The boxes lie in a hidden sheet, end to end and in no order. A directory before them has one entry for each
// reader, and entries all look alike.
import { chacha20, chacha20poly1305 } from '@noble/ciphers/chacha.js';
import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import * as v from 'valibot';
import type { Value } from '../cells.ts';
import { NONCE_BYTES } from './box.ts';
import { fromBase64, textToBytes, toBase64 } from './bytes.ts';
import { KEY_BYTES } from './keyed-column.ts';

const Count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

/** The About sheet's record of one sheet's boxes. */
export const Boxes = v.object({
  /** The title of the hidden sheet. */
  sheet: v.string(),
  salt: v.string(),
  /** A digest of the fields of each keyed column's tag. A box names a column by its place here. */
  columns: v.array(v.string()),
  readers: Count,
  /** How many cells the directory has, and how many there are in all. */
  buckets: v.pipe(Count, v.minValue(1)),
  cells: Count,
});
export type Boxes = v.InferOutput<typeof Boxes>;

/** A box starts with this as a line of JSON. The keys follow in the same order, and each link is a key and a place. */
export const BoxListing = v.strictTuple([
  /** The columns whose data keys it has, and those whose formats' keys it has. */
  v.array(Count),
  v.array(Count),
  /**
   * Some columns, the positions of the rows of each bundle that it has those columns' keys for, and perhaps the checksum
   * of those rows' plain cells.
   */
  v.array(v.tupleWithRest([v.array(Count), v.array(v.array(Count))], Count)),
  /** How many other boxes it links to. */
  Count,
]);
export type BoxListing = v.InferOutput<typeof BoxListing>;

const FINGERPRINT_BYTES = 6;
/** A box's offset and length. */
export const PLACE_BYTES = 8;
export const LINK_BYTES = KEY_BYTES + PLACE_BYTES;
/** Small enough that a phone fetches little beside its own box. It is a whole number of base64's groups of three. */
export const CELL_BYTES = 6_000;

/** A workbook keeps 31 characters of a sheet's name. */
export const boxesTitle = (id: string): string => `ColumnSeal boxes ${id}`;
export const isBoxesTitle = (title: string): boolean => /^ColumnSeal boxes [0-9a-f]{12}$/.test(title);

/** Workbook programs read "_x41_" as one character, so a cell has an asterisk for each underscore. */
export const boxCell = (index: number, text: string): string => `cs3:${index}:${text.replace(/_/g, '*')}`;

/** The texts of the box cells among some values, by the cells' numbers. */
export type BoxCells = Map<number, string>;

export function boxCellsIn(values: Iterable<Value | undefined>, found: BoxCells = new Map()): BoxCells {
  for (const value of values) {
    const [label, index] = /^cs3:(\d+):/.exec(String(value)) ?? [];
    if (label) found.set(Number(index), String(value).slice(label.length).replace(/\*/g, '_'));
  }
  return found;
}

export function bucketOf(fingerprint: string, buckets: number): number {
  const [high = 0, middle = 0, low = 0] = fromBase64(fingerprint) ?? [];
  return ((high << 16) | (middle << 8) | low) % buckets;
}

const ZERO_NONCE = new Uint8Array(NONCE_BYTES);

/** The salt is new whenever boxes are sealed, so each key seals one box, and no two publishes share a fingerprint. */
export function derivations({ salt, columns }: Pick<Boxes, 'salt' | 'columns'>, publicKey: string) {
  const label = (purpose: string) => textToBytes(`cs3.${purpose}${salt}${publicKey}`);
  const [bySecret, info] = [label('reader'), label('address')];
  const aad = sha256(textToBytes(columns.join('.')));
  return {
    aad,
    info,
    cipher: (key: Uint8Array) => chacha20poly1305(key, ZERO_NONCE, aad),
    ofSecret(secret: Uint8Array) {
      const stream = new Uint8Array(LINK_BYTES + FINGERPRINT_BYTES);
      chacha20(hmac(sha256, secret, bySecret), ZERO_NONCE, stream, stream);
      return {
        key: stream.subarray(0, KEY_BYTES),
        /** Hides a place, and shows it again. */
        mask: (place: Uint8Array) => place.map((byte, index) => byte ^ (stream[KEY_BYTES + index] ?? 0)),
        fingerprint: toBase64(stream.subarray(LINK_BYTES)),
      };
    },
    fingerprintOfAddress: (address: Uint8Array) =>
      toBase64(hmac(sha256, address, info).subarray(0, FINGERPRINT_BYTES)),
  };
}
