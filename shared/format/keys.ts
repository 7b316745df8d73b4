import { scrypt, scryptAsync } from '@noble/hashes/scrypt.js';
import { bech32m, hex } from '@scure/base';
import { Failure } from '../failure.ts';
import { textToBytes } from './bytes.ts';
import { keyPairOf } from './hpke.ts';
import type { Random } from './random.ts';

export const KEY_PREFIX = 'cskey1';
export const ADDRESS_PREFIX = 'cspub1';
/** The length of a generated key or an address, as text. */
export const KEY_CHARACTERS = 64;

const KEY_BYTES = 32;
const SCRYPT = { N: 2 ** 15, r: 8, p: 3, dkLen: KEY_BYTES };

const encode = (prefix: string, bytes: Uint8Array): string =>
  bech32m.encode(prefix.slice(0, -1), bech32m.toWords(bytes));

function decode(prefix: string, text: string): Uint8Array | undefined {
  const decoded = bech32m.decodeUnsafe(text.trim().toLowerCase());
  const bytes =
    decoded && `${decoded.prefix}1` === prefix ? bech32m.fromWordsUnsafe(decoded.words) : undefined;
  return bytes && bytes.length === KEY_BYTES ? bytes : undefined;
}

const startsWith = (text: string, prefix: string) => text.trim().toLowerCase().startsWith(prefix);

export const encodeKey = (secret: Uint8Array): string => encode(KEY_PREFIX, secret);
export const generateKey = (random: Random): string => encodeKey(random(KEY_BYTES));
export const addressOf = (secret: Uint8Array): string => encode(ADDRESS_PREFIX, keyPairOf(secret).address);

export const isGeneratedKey = (text: string): boolean => decode(KEY_PREFIX, text) !== undefined;
export const looksLikeAddress = (text: string): boolean => startsWith(text, ADDRESS_PREFIX);

const isRawKey = (text: string) => /^[0-9a-f]{64}$/i.test(text.trim());
export const isPassword = (text: string): boolean => !isRawKey(text) && !startsWith(text, KEY_PREFIX);

/** Reads a generated key or 64 hex digits. Throws `mistyped-key` on anything else. */
export function parseKey(text: string): Uint8Array {
  const secret = isRawKey(text) ? hex.decode(text.trim().toLowerCase()) : decode(KEY_PREFIX, text);
  if (secret) return secret;
  throw new Failure(
    'mistyped-key',
    'A key is mistyped or cut short. Copy it again, whole, from where you got it.',
  );
}

/** Points as big-endian hex, so that comparing the text compares the numbers. */
const FIELD_PRIME = `7f${'ff'.repeat(30)}ed`;
/** Every private key agrees on the same result with one of these (RFC 7748, section 7), so anyone could decrypt. */
const LOW_ORDER_POINTS = [
  '00'.repeat(32),
  `${'00'.repeat(31)}01`,
  `7f${'ff'.repeat(30)}ec`,
  '00b8495f16056286fdb1329ceb8d09da6ac49ff1fae35616aeb8413b7c7aebe0',
  '57119fd0dd4e22d8868e1c58c45c44045bef839c55b1d0b1248c50a3bc959c5f',
];

/**
 * Rejects low-order points, and numbers from the prime upwards. Such a number is a non-canonical encoding of a smaller
 * one. No key has it as its address, so no reader could open the column.
 */
function isSoundPoint(address: Uint8Array): boolean {
  const point = hex.encode(address.slice().reverse());
  return point < FIELD_PRIME && !LOW_ORDER_POINTS.includes(point);
}

/** Throws `mistyped-key` unless the text is an address that can be encrypted to. */
export function parseAddress(text: string): Uint8Array {
  const address = decode(ADDRESS_PREFIX, text);
  if (address && isSoundPoint(address)) return address;
  if (address) {
    throw new Failure(
      'mistyped-key',
      'That address was not made by ColumnSeal, and is not safe to use. Ask the reader for a new one, from "Make my own key".',
    );
  }
  throw new Failure(
    'mistyped-key',
    startsWith(text, KEY_PREFIX)
      ? `That is a private key, not an address. An address starts with "${ADDRESS_PREFIX}".`
      : `That address is mistyped or cut short. It starts with "${ADDRESS_PREFIX}" and has ${KEY_CHARACTERS} characters. Ask for it again.`,
  );
}

/**
 * Gives an address in canonical form (trimmed, lower case), so that addresses can be compared as text. Throws as
 * `parseAddress` does, naming `place`.
 */
export function checkedAddress(text: string, place?: string): string {
  try {
    return encode(ADDRESS_PREFIX, parseAddress(text));
  } catch (error) {
    if (place === undefined || !(error instanceof Failure)) throw error;
    throw new Failure(error.code, `${place}: ${error.message}`);
  }
}

const scryptInput = (password: string, publicKey: string) =>
  [textToBytes(password.normalize('NFKC')), textToBytes(publicKey)] as const;

/** The secret behind any private key. For a password this is slow on purpose. Throws `mistyped-key`. */
export const secretOf = (privateKey: string, publicKey: string): Uint8Array =>
  isPassword(privateKey) ? scrypt(...scryptInput(privateKey, publicKey), SCRYPT) : parseKey(privateKey);

/** As `secretOf`, without freezing a page. */
export const secretOfAsync = async (privateKey: string, publicKey: string): Promise<Uint8Array> =>
  isPassword(privateKey) ? scryptAsync(...scryptInput(privateKey, publicKey), SCRYPT) : parseKey(privateKey);
