import { sha256 } from '@noble/hashes/sha2.js';
import { concatBytes } from '@noble/hashes/utils.js';
import type { Value } from '../cells.ts';
import { digestOf, textToBytes } from './bytes.ts';

export const ANCHOR_BYTES = 8;

/** The id by which a tag names its anchor column. It is a hash of that column's header. */
export const anchorIdOf = (header: string): string => digestOf(header, 8);

const number = new Uint8Array(9).fill(2);
const numberView = new DataView(number.buffer);

/** A buffer for each length of a short ASCII text, as ids and names mostly are. */
const texts: Uint8Array[] = [];

function textBytes(text: string): Uint8Array {
  if (!/^[ -~]{0,64}$/.test(text)) return concatBytes(Uint8Array.of(1), textToBytes(text));
  const bytes = (texts[text.length] ??= new Uint8Array(text.length + 1).fill(1));
  for (let index = 0; index < text.length; index++) bytes[index + 1] = text.charCodeAt(index);
  return bytes;
}

// Only the value is hashed. Changing the anchor's format, say from date to number, must not make its row look moved.
function anchorBytes(value: Value): Uint8Array {
  if (typeof value === 'string') return textBytes(value);
  if (typeof value === 'boolean') return Uint8Array.of(3, value ? 1 : 0);
  numberView.setFloat64(1, value + 0);
  return number;
}

/** The hash of a row's anchor. Its first `ANCHOR_BYTES` go into every encrypted cell of the row. */
export const hashAnchor = (value: Value): Uint8Array => sha256(anchorBytes(value));
