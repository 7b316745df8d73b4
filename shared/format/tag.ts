import { sha256 } from '@noble/hashes/sha2.js';
import { concatBytes } from '@noble/hashes/utils.js';
import { hex } from '@scure/base';
import * as v from 'valibot';
import { Failure } from '../failure.ts';
import { reports } from '../language/words.ts';
import { openBox, sealBox } from './box.ts';
import { fromBase64, parseJson, textToBytes, toAsciiJson, toBase64 } from './bytes.ts';
import type { Tally } from './cell.ts';
import { hpkeOpen, hpkeSeal, type KeyPair } from './hpke.ts';
import { formatsKeyOf } from './keyed-column.ts';
import type { Random } from './random.ts';

const PREFIX = 'cs1.';
const KEYED_PREFIX = 'cs3.';
/** The latest version of cells and tags that this release reads. */
export const LATEST_VERSION = 3;
const FINGERPRINT_BYTES = 4;
const SLOT_CHARACTERS = 112;
const FORMATS_BLOCK = 64;
const FORMATS_PURPOSE = 'cs1.formats';

/** A cell's format number is one byte, and 255 stands for a format that is not in the tag. */
export const MOST_FORMATS = 255;

/** What the publisher knows about an encrypted column once all its cells are made. */
export interface ColumnFacts {
  id: string;
  header: string;
  tally: Tally;
  /** The column's own number format, which is public, and then any that single cells have, which are not. */
  formats: string[];
  /** The anchor column's id, or empty when the sheet has no plain column. */
  anchor: string;
  /** Present when rules open the column: a public id for each, with commas between. */
  keyedBy?: string;
  /** What `sealFormats` gave, where the tag's fields were needed before the tag. */
  moreFormats?: string;
}

export interface Tag {
  version: number;
  id: string;
  header: string;
  rows: number;
  sum: string;
  format: string;
  anchor: string;
  moreFormats: string;
  keyedBy?: string;
  /** The text before the slots. Every slot is bound to it. */
  fields: string;
  slots: string[];
}

const FIELDS = [
  v.pipe(v.string(), v.regex(/^[\w-]{8}$/)),
  v.string(),
  v.pipe(v.number(), v.safeInteger(), v.minValue(0)),
  v.string(),
  v.string(),
  v.string(),
  v.string(),
] as const;
const Fields = v.strictTuple(FIELDS);
const KeyedFields = v.strictTuple([...FIELDS, v.string()]);

/**
 * Makes the column ids of one publish. They all start with the same four characters, so columns of different publishes
 * can be told apart.
 */
export function columnIds(random: Random): () => string {
  // Workbook programs read "_xE_" as one character, so no half of an id has an underscore.
  const half = (): string => {
    const text = toBase64(random(3));
    return text.includes('_') ? half() : text;
  };
  const publish = half();
  const given = new Set<string>();
  return () => {
    for (;;) {
      const id = publish + half();
      if (given.has(id)) continue;
      given.add(id);
      return id;
    }
  };
}

export const publishOf = ({ id }: Tag): string => id.slice(0, 4);

export function sumOf([, ...sums]: Tally): string {
  const view = new DataView(new ArrayBuffer(12));
  sums.forEach((sum, index) => view.setUint32(index * 4, sum));
  return toBase64(new Uint8Array(view.buffer));
}

const fingerprintBytes = (address: Uint8Array, publicKey: string) =>
  sha256(concatBytes(textToBytes('cs1.fingerprint'), address, textToBytes(publicKey))).subarray(
    0,
    FINGERPRINT_BYTES,
  );

/** The fingerprint by which a reader finds their slot. It is salted with the clone's public key. */
export const fingerprintOf = (address: Uint8Array, publicKey: string): string =>
  hex.encode(fingerprintBytes(address, publicKey));

// Eight characters of base64 are six whole bytes, so the rest of a slot needs no decoding.
const fingerprintOfSlot = (slot: string) =>
  hex.encode(fromBase64(slot.slice(0, 8))?.subarray(0, FINGERPRINT_BYTES) ?? new Uint8Array(0));

/** One for each key that the column was published to. */
export const fingerprintsIn = ({ slots }: Tag): string[] => slots.map(fingerprintOfSlot);

export const textOfTag = ({ fields, slots }: Pick<Tag, 'fields' | 'slots'>): string =>
  [fields, ...slots].join('.');

const slotInfo = (publicKey: string) => textToBytes(`cs1.slot${publicKey}`);

export function fieldsOf({ id, header, tally, formats, anchor, keyedBy, moreFormats }: ColumnFacts): string {
  const fields = [id, header, tally[0], sumOf(tally), formats[0] ?? '', anchor, moreFormats ?? ''];
  return keyedBy === undefined
    ? PREFIX + JSON.stringify(fields)
    : KEYED_PREFIX + JSON.stringify([...fields, keyedBy]);
}

/** How long a column's tag will be, if all its cells have one format. */
export const tagLength = (facts: ColumnFacts, slots: number): number =>
  fieldsOf(facts).length + slots * (1 + SLOT_CHARACTERS);

/** Encrypts the formats that single cells have. */
export function sealFormats({ formats, keyedBy }: ColumnFacts, dataKey: Uint8Array, random: Random): string {
  if (formats.length < 2) return '';
  const json = toAsciiJson(formats.slice(1));
  const padded = json.padEnd(Math.ceil(json.length / FORMATS_BLOCK) * FORMATS_BLOCK);
  return sealBox(keyedBy === undefined ? dataKey : formatsKeyOf(dataKey), FORMATS_PURPOSE, padded, random);
}

/** Makes a column's tag, with one slot for each address. */
export function sealTag(
  facts: ColumnFacts,
  dataKey: Uint8Array,
  publicKey: string,
  addresses: Uint8Array[],
  random: Random,
): string {
  const moreFormats = facts.moreFormats ?? sealFormats(facts, dataKey, random);
  const fields = fieldsOf({ ...facts, moreFormats });
  const slots = addresses.map((address) => {
    const wrapped = hpkeSeal(address, slotInfo(publicKey), textToBytes(fields), dataKey, random);
    return toBase64(concatBytes(fingerprintBytes(address, publicKey), wrapped));
  });
  return textOfTag({ fields, slots });
}

/** Whether metadata is a ColumnSeal tag of any version, as opposed to bmCrypter's bare header. */
export const isTag = (text: string): boolean => /^cs\d+\./.test(text);

export const newerVersion = (what: string): Failure =>
  new Failure('newer-version', reports.newerVersion(what));

export const damagedTag = (what: string): Failure => new Failure('damaged', reports.tagDamaged(what));

/** Throws `newer-version` or `damaged`, naming `what`. */
export function parseTag(text: string, what: string): Tag {
  const version = Number(/^cs(\d+)\./.exec(text)?.[1]);
  if (version > LATEST_VERSION) throw newerVersion(what);
  const fields = text.slice(0, text.lastIndexOf(']') + 1);
  const parsed = v.safeParse(version > 1 ? KeyedFields : Fields, parseJson(fields.slice(PREFIX.length)));
  const [gap, ...slots] = text.slice(fields.length).split('.');
  if (!(version >= 1) || !parsed.success || gap !== '') throw damagedTag(what);
  const [id, header, rows, sum, format, anchor, moreFormats, keyedBy] = parsed.output;
  return { version, id, header, rows, sum, format, anchor, moreFormats, keyedBy, fields, slots };
}

/** A column's formats, the tag's own first. Gives nothing unless the key opens the others. */
export function openFormats({ format, moreFormats }: Tag, key: Uint8Array | undefined): string[] | undefined {
  const more = moreFormats === '' ? [] : parseJson((key && openBox(key, FORMATS_PURPOSE, moreFormats)) ?? '');
  return v.is(v.array(v.string()), more) ? [format, ...more] : undefined;
}

export interface OpenedTag {
  dataKey: Uint8Array;
  formats: string[];
  /** The slot that opened, unless the data key came from a box. */
  slot?: string;
}

/** Gives nothing for a key that has no slot. Throws `damaged` when it has one that does not open. */
export function openTag(tag: Tag, publicKey: string, key: KeyPair, what: string): OpenedTag | undefined {
  const fingerprint = fingerprintBytes(key.address, publicKey);
  // Five characters of base64 hold only bits of the fingerprint, so most slots need no decoding.
  const start = toBase64(fingerprint).slice(0, 5);
  const own = tag.slots.filter(
    (slot) => slot.startsWith(start) && fingerprintOfSlot(slot) === hex.encode(fingerprint),
  );
  if (own.length === 0) return undefined;
  for (const slot of own) {
    const wrapped = fromBase64(slot)?.subarray(FINGERPRINT_BYTES);
    const dataKey = wrapped && hpkeOpen(key, slotInfo(publicKey), textToBytes(tag.fields), wrapped);
    if (dataKey?.length !== 32) continue;
    const formats = openFormats(tag, tag.version < 3 ? dataKey : formatsKeyOf(dataKey));
    if (formats) return { dataKey, formats, slot };
  }
  throw damagedTag(what);
}
