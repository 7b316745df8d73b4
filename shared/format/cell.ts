import { chacha20poly1305 } from '@noble/ciphers/chacha.js';
import { KINDS, type Cell, type Kind, type Value } from '../cells.ts';
import { ANCHOR_BYTES } from './anchor.ts';
import { MAC_BYTES, NONCE_BYTES } from './box.ts';
import { bytesToText, fromBase64, textToBytes, toBase64 } from './bytes.ts';
import type { Random } from './random.ts';
import { decodeGroups, encodeGroups } from './whole-groups.ts';

// A plaintext is: kind (1 byte), format number (1), anchor (8), value length (2), value, zeros.
const ANCHOR_AT = 2;
const LENGTH_AT = ANCHOR_AT + ANCHOR_BYTES;
const VALUE_AT = LENGTH_AT + 2;
const SMALLEST = 32;
/** The longest plaintext whose cell stays within 50,000 characters. */
const LARGEST = 37_462;

export const GROUP_ID_CHARACTERS = 12;
/** A cell of version 2 also holds its group's id, whose 12 characters take the room of nine bytes. */
const LARGEST_IN_GROUP = LARGEST - 9;

export const MAX_TEXT_BYTES = LARGEST - VALUE_AT;
/** The next padded size, 32,768 bytes, gives a cell that is too long for a workbook. */
export const MAX_PORTABLE_TEXT_BYTES = 16_384 - VALUE_AT;
/** A column's values of up to this many bytes are padded to one size, so that a rare long one does not stand out. */
export const EVEN_BYTES = 256 - VALUE_AT;

/** Most texts are, and they are copied to and from bytes with no encoder. */
const SHORT_ASCII = /^[ -~]{0,244}$/;
/**
 * Workbook programs read text such as "_x0041_" as one character, which would damage the cell. A cell that contains it
 * by chance is encrypted again with a new nonce.
 */
const WORKBOOK_ESCAPE = /_x[\da-fA-F]{1,4}_/;
const ENCRYPTED = /^cs(\d+)\.([\w-]{8})\.[\w-]{40}/;
const IN_GROUP = /^cs2\.([\w-]{8})\.([A-Za-z\d-]{12})/;

/** The format version and column id of text that is shaped like an encrypted cell. */
export function describeCell(value: Value): { version: number; id: string } | undefined {
  const [, version, id] = (typeof value === 'string' && ENCRYPTED.exec(value)) || [];
  return id === undefined ? undefined : { version: Number(version), id };
}

/** The group id in what is shaped like a cell of the keyed column `id`. */
export function groupOfCell(value: Value, id: string): string | undefined {
  const [, column, group] = (typeof value === 'string' && IN_GROUP.exec(value)) || [];
  return column === id ? group : undefined;
}

/** The start of a nonce in a keyed column. Each has 24 bits and is followed by a random byte. */
export interface Stamp {
  /** The row's place under the header as it was published. */
  position: number;
  masked: number;
}

const stampBytes = new Uint8Array(9);
const stampView = new DataView(stampBytes.buffer);

/** The stamp of what is shaped like a cell of the keyed column `id`. */
export function stampOfCell(value: Value, id: string): Stamp | undefined {
  const prefix = `cs3.${id}.`;
  if (typeof value !== 'string' || !value.startsWith(prefix)) return undefined;
  if (!decodeGroups(value, prefix.length, stampBytes)) return undefined;
  return { position: stampView.getUint32(0) >>> 8, masked: stampView.getUint32(4) >>> 8 };
}

/**
 * A count of a column's cells and a sum of their nonces. Sorting the rows changes neither, so a reader compares them
 * with the tag to find cells that were deleted or replaced by copies.
 */
export type Tally = [rows: number, sum0: number, sum1: number, sum2: number];

export const emptyTally = (): Tally => [0, 0, 0, 0];

export interface OpenedCell {
  kind: Kind;
  value: Value;
  formatNumber: number;
  /** The cell was made for a row with another anchor. */
  moved: boolean;
  /** The anchor bytes that it was made for, when it has moved. */
  madeFor?: Uint8Array;
  /** In a keyed column, its row's position, or in version 2 its row's number within its group. */
  ordinal: number;
}

/**
 * Added to the tally with each nonce. Only the column's data key gives them, so a reader of some rows cannot put a cell
 * of their own making in place of another's and keep the sum.
 */
export type Offsets = readonly [number, number, number];

const NO_OFFSETS: Offsets = [0, 0, 0];

/**
 * Reusable buffers for cells of one padded size. Making the views anew for each cell would cost as much as encrypting
 * it.
 */
function workspace(size: number) {
  const plain = new Uint8Array(size);
  const length = NONCE_BYTES + size + MAC_BYTES;
  const groups = new Uint8Array(Math.ceil(length / 3) * 3);
  const sealed = groups.subarray(0, length);
  return {
    /** `sealed`, and the zeros that fill its last group of three bytes. */
    groups,
    characters: Math.ceil((length * 4) / 3),
    plain,
    sealed,
    plainView: new DataView(plain.buffer),
    sealedView: new DataView(sealed.buffer),
    nonce: sealed.subarray(0, NONCE_BYTES),
    ciphertext: sealed.subarray(NONCE_BYTES),
  };
}
type Workspace = ReturnType<typeof workspace>;

const small = workspace(SMALLEST);
const larger = new Map([64, 128, 256].map((size) => [size, workspace(size)]));
/** The sizes that nearly all cells have, by the length of their text. They are coded in place. */
const common = new Map([small, ...larger.values()].map((space) => [space.characters, space]));

const paddedSize = (bytes: number, largest = LARGEST) =>
  bytes <= SMALLEST ? SMALLEST : Math.min(2 ** (32 - Math.clz32(bytes - 1)), largest);

/** How many bytes of value each cell of a column has room for, given the size of its longest value. */
export const roomFor = (longest: number): number =>
  paddedSize(VALUE_AT + Math.min(longest, EVEN_BYTES)) - VALUE_AT;

/**
 * Whether a value would give a longer cell than the rest of its column, because it does not fit the column's `room`.
 * Always false once the room is `EVEN_BYTES`, since padding goes no further than that.
 */
export function standsOut(value: Value, room: number): boolean {
  // No character takes more than three bytes.
  if (typeof value !== 'string' || value.length * 3 <= room) return false;
  const { length } = SHORT_ASCII.test(value) ? value : textToBytes(value);
  return length > room && room < EVEN_BYTES;
}

function workspaceFor(bytes: number, largest: number): Workspace {
  if (bytes <= SMALLEST) return small;
  const size = paddedSize(bytes, largest);
  let found = larger.get(size);
  if (!found) larger.set(size, (found = workspace(size)));
  return found;
}

/** Puts a value and its length into a cleared workspace. Gives nothing when it is too long. */
function writeValue(value: Value, room: number, largest: number): Workspace | undefined {
  const encoded = typeof value === 'string' && !SHORT_ASCII.test(value) ? textToBytes(value) : undefined;
  const length = typeof value === 'string' ? (encoded ?? value).length : typeof value === 'number' ? 8 : 1;
  if (VALUE_AT + length > largest) return undefined;
  const space = workspaceFor(VALUE_AT + Math.max(length, room), largest);
  const { plain, plainView } = space;
  plain.fill(0);
  plainView.setUint16(LENGTH_AT, length);
  if (encoded) plain.set(encoded, VALUE_AT);
  else if (typeof value === 'number') plainView.setFloat64(VALUE_AT, value);
  else if (typeof value === 'boolean') plain[VALUE_AT] = Number(value);
  else for (let index = 0; index < length; index++) plain[VALUE_AT + index] = value.charCodeAt(index);
  return space;
}

function readValue(kind: Kind, { plain, plainView }: Workspace): Value | undefined {
  const length = plainView.getUint16(LENGTH_AT);
  if (VALUE_AT + length > plain.length) return undefined;
  if (kind === 'blank') return '';
  if (kind === 'boolean') return plain[VALUE_AT] === 1;
  if (kind === 'text' || kind === 'error') {
    const bytes = plain.subarray(VALUE_AT, VALUE_AT + length);
    const text = length <= EVEN_BYTES ? String.fromCharCode.apply(null, bytes as unknown as number[]) : '\0';
    return SHORT_ASCII.test(text) ? text : bytesToText(bytes);
  }
  const number = plainView.getFloat64(VALUE_AT);
  return Number.isFinite(number) ? number : undefined;
}

/** Decodes the text after `start` into the workspace of its size. */
function decodeSealed(text: string, start: number, largest: number): Workspace | undefined {
  const usual = common.get(text.length - start);
  if (usual) {
    // These sizes lack at most one byte of a group. Unless that decodes as zero, the last character was changed.
    const { groups, sealed } = usual;
    const isWhole = groups.length === sealed.length;
    return decodeGroups(isWhole ? text : `${text}A`, start, groups) && !groups[sealed.length]
      ? usual
      : undefined;
  }
  const sealed = fromBase64(text.slice(start));
  const space = sealed && workspaceFor(sealed.length - NONCE_BYTES - MAC_BYTES, largest);
  if (!sealed || space?.sealed.length !== sealed.length) return undefined;
  space.sealed.set(sealed);
  return space;
}

/** How the cells of a column with one key start. */
export const prefixOf = (id: string): string => `cs1.${id}.`;

/** Encrypts and decrypts the cells that start with `prefix`, and adds each to `tally`. */
export class CellCipher {
  private readonly prefix: string;
  private readonly aad: Uint8Array;
  /** The character codes of the latest cell, the prefix first. */
  private readonly codes: number[];
  private readonly tally: Tally;
  private readonly room: number;
  private readonly largest: number;
  private readonly ordinalShift: number;
  private dataKey: Uint8Array;
  private offsets = NO_OFFSETS;

  /** `room` is what `roomFor` gave for the column. Opening does not need it. */
  constructor(prefix: string, dataKey: Uint8Array, tally: Tally, room = 0) {
    const inGroup = prefix.startsWith('cs2.');
    this.prefix = prefix;
    this.aad = textToBytes(prefix);
    this.codes = [...this.aad];
    this.dataKey = dataKey;
    this.tally = tally;
    this.room = room;
    this.largest = inGroup ? LARGEST_IN_GROUP : LARGEST;
    this.ordinalShift = inGroup ? 0 : 8;
  }

  /** Changes its key. In a keyed column that happens from row to row, and a new cipher would cost too much. */
  withKey(key: Uint8Array, offsets = NO_OFFSETS): this {
    this.dataKey = key;
    this.offsets = offsets;
    return this;
  }

  /** Gives nothing for a text of more than `MAX_TEXT_BYTES`. */
  seal(
    { kind, value }: Cell,
    formatNumber: number,
    anchor: Uint8Array,
    random: Random,
    stamp?: Stamp,
  ): string | undefined {
    const space = writeValue(value, this.room, this.largest);
    if (!space) return undefined;
    const { plain, nonce } = space;
    plain[0] = KINDS.indexOf(kind);
    plain[1] = formatNumber;
    for (let index = 0; index < ANCHOR_BYTES; index++) plain[ANCHOR_AT + index] = anchor[index] ?? 0;
    for (;;) {
      nonce.set(random(NONCE_BYTES));
      if (stamp) {
        space.sealedView.setUint32(0, (stamp.position << 8) | (nonce[3] ?? 0));
        space.sealedView.setUint32(4, (stamp.masked << 8) | (nonce[7] ?? 0));
      }
      // Given an output, the library spends longer checking it for overlaps than a copy takes.
      space.ciphertext.set(chacha20poly1305(this.dataKey, nonce, this.aad).encrypt(plain));
      const text = this.textOf(space);
      if (text.includes('_x', this.prefix.length) && WORKBOOK_ESCAPE.test(text.slice(this.prefix.length)))
        continue;
      this.count(space);
      return text;
    }
  }

  /** Gives nothing unless the text is an intact cell of this column. With no anchor, nothing counts as moved. */
  open(text: string, anchor: Uint8Array | undefined): OpenedCell | undefined {
    const space = text.startsWith(this.prefix)
      ? decodeSealed(text, this.prefix.length, this.largest)
      : undefined;
    if (!space) return undefined;
    const { plain } = space;
    try {
      plain.set(chacha20poly1305(this.dataKey, space.nonce, this.aad).decrypt(space.ciphertext));
      const kind = KINDS[plain[0] ?? -1];
      const value = kind && readValue(kind, space);
      if (kind === undefined || value === undefined) return undefined;
      let moved = false;
      for (let index = 0; anchor && index < ANCHOR_BYTES; index++)
        moved ||= plain[ANCHOR_AT + index] !== anchor[index];
      this.count(space);
      const madeFor = moved ? plain.slice(ANCHOR_AT, LENGTH_AT) : undefined;
      const ordinal = space.sealedView.getUint32(0) >>> this.ordinalShift;
      return { kind, value, formatNumber: plain[1] ?? 0, moved, madeFor, ordinal };
    } catch {
      return undefined;
    }
  }

  private textOf(space: Workspace): string {
    const { codes, prefix } = this;
    const { groups, sealed, characters } = space;
    if (space !== small) {
      if (!common.has(characters)) return prefix + toBase64(sealed);
      groups.fill(0, sealed.length);
    }
    encodeGroups(groups, codes, prefix.length);
    if (codes.length > prefix.length + characters) codes.length = prefix.length + characters;
    return String.fromCharCode.apply(null, codes);
  }

  private count({ sealedView }: Workspace): void {
    const { tally, offsets } = this;
    tally[0] += 1;
    tally[1] = (tally[1] + sealedView.getUint32(0) + offsets[0]) >>> 0;
    tally[2] = (tally[2] + sealedView.getUint32(4) + offsets[1]) >>> 0;
    tally[3] = (tally[3] + sealedView.getUint32(8) + offsets[2]) >>> 0;
  }
}
