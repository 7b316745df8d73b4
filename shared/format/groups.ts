// Opens the keys by row of format version 2. Each group of rows has its own key for each keyed column, and one slot in
// the About sheet that holds those keys.
import { chacha20, chacha20poly1305 } from '@noble/ciphers/chacha.js';
import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import * as v from 'valibot';
import { NONCE_BYTES, openBox } from './box.ts';
import { digestOf, fromBase64, parseJson, textToBytes, toBase64 } from './bytes.ts';
import { CellCipher, GROUP_ID_CHARACTERS, type Tally } from './cell.ts';
import { hpkeOpen, type KeyPair } from './hpke.ts';
import { KEY_BYTES, keyAndOffsets } from './keyed-column.ts';
import { damagedTag, publishOf, type Tag } from './tag.ts';

const FINGERPRINT_BYTES = 6;
const FORMATS_PURPOSE = 'cs2.formats';
// A slot holds: the group's id, its count of rows (4 bytes), the key of the formats, and a key for each column.
const FORMATS_KEY_AT = GROUP_ID_CHARACTERS + 4;
const KEYS_AT = FORMATS_KEY_AT + KEY_BYTES;

const FormatLists = v.array(v.array(v.string()));

export const groupPrefix = (id: string, groupId: string): string => `cs2.${id}.${groupId}`;

/** Decrypts one group's cells, for someone who has the column's data key. */
export function groupCipher(id: string, dataKey: Uint8Array, tally: Tally, groupId: string): CellCipher {
  const derived = chacha20(dataKey, textToBytes(groupId), new Uint8Array(KEY_BYTES + NONCE_BYTES));
  return new CellCipher(groupPrefix(id, groupId), dataKey, tally).withKey(...keyAndOffsets(derived));
}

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
