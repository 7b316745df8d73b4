// Reads the cells that bmCrypter wrote. Nothing writes this format.
import { cbc } from '@noble/ciphers/aes.js';
import { equalBytes } from '@noble/ciphers/utils.js';
import { hmac } from '@noble/hashes/hmac.js';
import { sha1 } from '@noble/hashes/legacy.js';
import { pbkdf2 } from '@noble/hashes/pbkdf2.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { keccak_512 } from '@noble/hashes/sha3.js';
import { base64, hex } from '@scure/base';
import type { Value } from '../cells.ts';
import { bytesToText, textToBytes } from './bytes.ts';

const CELL = /^([0-9a-f]{32})([0-9a-f]{32})([A-Za-z0-9+/]{22,}={0,2})([0-9a-f]{64})$/;
const QUOTED_INSTANT = /^"(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d{3})?Z)"$/;

export const isBmCell = (value: Value): boolean => typeof value === 'string' && CELL.test(value);

export const bmSecretOf = (publicKey: string, privateKey: string): Uint8Array =>
  textToBytes(hex.encode(keccak_512(textToBytes(publicKey + privateKey))));

/** The plaintext of a cell. Gives nothing when the cell is damaged or the secret is another's. */
export function openBmCell(text: string, secret: Uint8Array): string | undefined {
  const [, salt, iv, body, mac] = CELL.exec(text) ?? [];
  if (!salt || !iv || !body || !mac) return undefined;
  const key = pbkdf2(sha1, secret, hex.decode(salt), { c: 100, dkLen: 32 });
  if (!equalBytes(hmac(sha256, key, textToBytes(salt + iv + body)), hex.decode(mac))) return undefined;
  try {
    return bytesToText(cbc(key, hex.decode(iv)).decrypt(base64.decode(body)));
  } catch {
    return undefined;
  }
}

/**
 * bmCrypter stored every value as text, so its kind is guessed. Text is converted only if converting it back gives the
 * same text: "12" becomes a number, and "012" does not.
 */
export function guessBmValue(text: string): Value | Date {
  if (text === 'true' || text === 'false') return text === 'true';
  if (Number.isFinite(Number(text)) && String(Number(text)) === text) return Number(text);
  const instant = QUOTED_INSTANT.exec(text)?.[1] ?? '';
  const date = new Date(instant);
  return !Number.isNaN(date.getTime()) && date.toISOString().startsWith(instant.slice(0, 19)) ? date : text;
}
