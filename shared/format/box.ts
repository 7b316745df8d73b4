import { chacha20poly1305 } from '@noble/ciphers/chacha.js';
import { concatBytes } from '@noble/hashes/utils.js';
import { bytesToText, fromBase64, textToBytes, toBase64 } from './bytes.ts';
import type { Random } from './random.ts';

export const NONCE_BYTES = 12;
export const MAC_BYTES = 16;

/** Encrypts text under a key, for one purpose: base64url of nonce, ciphertext and MAC. */
export function sealBox(key: Uint8Array, purpose: string, text: string, random: Random): string {
  const nonce = random(NONCE_BYTES);
  return toBase64(
    concatBytes(nonce, chacha20poly1305(key, nonce, textToBytes(purpose)).encrypt(textToBytes(text))),
  );
}

/** Gives nothing when the box was changed, or was sealed under another key or for another purpose. */
export function openBox(key: Uint8Array, purpose: string, box: string): string | undefined {
  const bytes = fromBase64(box);
  if (!bytes) return undefined;
  try {
    const cipher = chacha20poly1305(key, bytes.subarray(0, NONCE_BYTES), textToBytes(purpose));
    return bytesToText(cipher.decrypt(bytes.subarray(NONCE_BYTES)));
  } catch {
    return undefined;
  }
}
