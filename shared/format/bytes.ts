import { sha256 } from '@noble/hashes/sha2.js';
import { base64urlnopad, utf8 } from '@scure/base';

const LONE_SURROGATE = /\p{Surrogate}/gu;

/** UTF-8. Half of a surrogate pair has no encoding, and becomes U+FFFD. */
export const textToBytes = (text: string): Uint8Array => utf8.decode(text.replace(LONE_SURROGATE, '\ufffd'));
export const bytesToText = (bytes: Uint8Array): string => utf8.encode(bytes);

export const toBase64 = (bytes: Uint8Array): string => base64urlnopad.encode(bytes);

/** Reads unpadded base64url, and gives nothing for any other text. */
export function fromBase64(text: string): Uint8Array | undefined {
  try {
    return base64urlnopad.decode(text);
  } catch {
    return undefined;
  }
}

/** The first characters of the base64url of a text's SHA-256. */
export const digestOf = (text: string, characters = 22): string =>
  toBase64(sha256(textToBytes(text))).slice(0, characters);

/** JSON in ASCII alone, so that its length is also its size in bytes. */
export const toAsciiJson = (value: unknown): string =>
  JSON.stringify(value).replace(
    /[\u007f-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
