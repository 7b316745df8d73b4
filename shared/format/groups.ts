// Keys by row. Each group of rows has its own key for each keyed column, and one slot that holds those keys.
import { chacha20, chacha20poly1305 } from '@noble/ciphers/chacha.js';
import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { concatBytes } from '@noble/hashes/utils.js';
import * as v from 'valibot';
import { at } from '../failure.ts';
import { MAC_BYTES, NONCE_BYTES, openBox, sealBox } from './box.ts';
import { digestOf, fromBase64, parseJson, textToBytes, toBase64 } from './bytes.ts';
import { CellCipher, GROUP_ID_CHARACTERS, type Tally } from './cell.ts';
import { hpkeOpen, hpkeSeal, type KeyPair } from './hpke.ts';
import type { Random } from './random.ts';
import { damagedTag, paddedJson, parseTag, publishOf, type Tag } from './tag.ts';

export { MAX_GROUP_TEXT_BYTES } from './cell.ts';

/** The group id of rows that belong to no group. It has no slot, so only the column's keys open them. */
export const NO_GROUP = '0'.repeat(GROUP_ID_CHARACTERS);

const KEY_BYTES = 32;
const FINGERPRINT_BYTES = 6;
const FORMATS_PURPOSE = 'cs2.formats';
// A slot holds: the group's id, its count of rows (4 bytes), the key of the formats, and a key for each column.
const FORMATS_KEY_AT = GROUP_ID_CHARACTERS + 4;
const KEYS_AT = FORMATS_KEY_AT + KEY_BYTES;

const FormatLists = v.array(v.array(v.string()));

/** Derives a group's key for one column, followed by the 12 bytes that each of its cells adds to the tally. */
const derive = (dataKey: Uint8Array, groupId: string) =>
  chacha20(dataKey, textToBytes(groupId), new Uint8Array(KEY_BYTES + NONCE_BYTES));

/** Encrypts or decrypts one group's cells, for someone who has the column's data key. */
export function groupCipher(
  { id, dataKey, tally, room }: { id: string; dataKey: Uint8Array; tally: Tally; room: number },
  groupId: string,
): CellCipher {
  const derived = derive(dataKey, groupId);
  const view = new DataView(derived.buffer, derived.byteOffset + KEY_BYTES);
  const offsets = [view.getUint32(0), view.getUint32(4), view.getUint32(8)] as const;
  return new CellCipher(id, derived.subarray(0, KEY_BYTES), tally, room, { id: groupId, offsets });
}

/** The most characters that one group's slot takes in the About sheet. */
export const groupSlotLength = (columns: number): number =>
  Math.ceil(((FINGERPRINT_BYTES + KEY_BYTES + KEYS_AT + KEY_BYTES * columns + MAC_BYTES) * 4) / 3) + 1;

/**
 * Derives a slot's fingerprint and cipher from a reader's key. Both depend on the clone and the publish, so nobody can
 * match a group's slot in one publish with its slot in another.
 */
function derivations(tag: Tag, publicKey: string) {
  const label = (purpose: string) => textToBytes(`cs2.${purpose}${publishOf(tag)}${publicKey}`);
  const [info, fingerprintLabel] = [label('slot'), label('fingerprint')];
  return {
    info,
    fingerprint: (secretOrAddress: Uint8Array) =>
      toBase64(hmac(sha256, secretOrAddress, fingerprintLabel).subarray(0, FINGERPRINT_BYTES)),
    cipher: (secret: Uint8Array, nonce: Uint8Array, aad: Uint8Array) =>
      chacha20poly1305(hmac(sha256, secret, info), nonce, aad),
  };
}

/**
 * Gives a heading, which names the columns and holds their formats, and then a slot for each group.
 * A slot is sealed with the group's `secret` if that is known, since X25519 is too slow for thousands.
 */
export function sealGroupSlots(
  columns: { tag: string; dataKey: Uint8Array; formats: string[] }[],
  groups: { id: string; rows: number; secret?: Uint8Array; address?: Uint8Array }[],
  publicKey: string,
  random: Random,
): string[] {
  if (columns.length === 0) return [];
  const tags = columns.map(({ tag }) => parseTag(tag, 'a column'));
  const formatsKey = random(KEY_BYTES);
  const heading = [
    ...tags.map(({ fields }) => digestOf(fields)),
    sealBox(formatsKey, FORMATS_PURPOSE, paddedJson(columns.map(({ formats }) => formats)), random),
  ].join('.');
  const aad = sha256(textToBytes(heading));
  const { info, fingerprint, cipher } = derivations(at(tags, 0), publicKey);
  const slots = groups.flatMap(({ id, rows, secret, address }) => {
    if (id === NO_GROUP) return [];
    const keys = columns.map(({ dataKey }) => derive(dataKey, id).subarray(0, KEY_BYTES));
    const content = concatBytes(textToBytes(id), new Uint8Array(4), formatsKey, ...keys);
    new DataView(content.buffer).setUint32(GROUP_ID_CHARACTERS, rows);
    if (!secret)
      return address ? fingerprint(address) + toBase64(hpkeSeal(address, info, aad, content, random)) : [];
    const nonce = random(NONCE_BYTES);
    return fingerprint(secret) + toBase64(concatBytes(nonce, cipher(secret, nonce, aad).encrypt(content)));
  });
  // Sorted, so that the place of a slot does not tell whose it is.
  return [heading, ...slots.sort()];
}

export interface OpenedGroup {
  id: string;
  /** How many rows it was published with. */
  rows: number;
  /** For each of the sheet's keyed columns. */
  columns: { key: Uint8Array; formats: string[] }[];
  slot: string;
}

/** Opens the slots that have this key's fingerprint. A script may give one key to several groups. Throws `damaged`. */
export function openGroupSlots(
  [heading = '', ...slots]: string[],
  tag: Tag,
  publicKey: string,
  key: KeyPair,
  what: string,
): OpenedGroup[] {
  const { info, fingerprint, cipher } = derivations(tag, publicKey);
  const [bySecret, byAddress] = [fingerprint(key.secret), fingerprint(key.address)];
  const aad = sha256(textToBytes(heading));
  function contentOf(slot: string): Uint8Array | undefined {
    const sealed = fromBase64(slot.slice(bySecret.length));
    if (!sealed || slot.startsWith(byAddress)) return sealed && hpkeOpen(key, info, aad, sealed);
    try {
      return cipher(key.secret, sealed.subarray(0, NONCE_BYTES), aad).decrypt(sealed.subarray(NONCE_BYTES));
    } catch {
      return undefined;
    }
  }
  return slots
    .filter((slot) => slot.startsWith(bySecret) || slot.startsWith(byAddress))
    .map((slot) => {
      const content = contentOf(slot);
      const box = heading.slice(heading.lastIndexOf('.') + 1);
      const json = content && openBox(content.subarray(FORMATS_KEY_AT, KEYS_AT), FORMATS_PURPOSE, box);
      const lists = parseJson(json ?? '');
      if (!v.is(FormatLists, lists) || content?.length !== KEYS_AT + KEY_BYTES * lists.length)
        throw damagedTag(what);
      return {
        id: String.fromCharCode(...content.subarray(0, GROUP_ID_CHARACTERS)),
        rows: new DataView(content.buffer, content.byteOffset).getUint32(GROUP_ID_CHARACTERS),
        columns: lists.map((formats, index) => ({
          key: content.subarray(KEYS_AT + KEY_BYTES * index, KEYS_AT + KEY_BYTES * (index + 1)),
          formats,
        })),
        slot,
      };
    });
}

/** A tag's place among the columns that the slots are bound to, or -1 if it was changed. */
export const placeInSlots = ([heading = '']: string[], { fields }: Tag): number =>
  heading.split('.').indexOf(digestOf(fields));

/**
 * Hashes a row's number within its group. The hash is keyed, so an editor without `key` cannot choose copies of rows
 * whose hashes add up to those of the rows that they replace.
 */
export const hashOrdinal = (key: Uint8Array, ordinal: number): number =>
  new DataView(hmac(sha256, key, textToBytes(`cs2.ordinal${ordinal}`)).buffer).getUint32(0);
