// Finds a reader's box, and opens it and those that it links to. It asks for no more cells than that takes.
import { equalBytes } from '@noble/ciphers/utils.js';
import * as v from 'valibot';
import { indexesOf } from '../a1.ts';
import {
  bucketOf,
  CELL_BYTES,
  BoxListing,
  derivations,
  LINK_BYTES,
  PLACE_BYTES,
  type BoxCells,
  type Boxes,
} from './boxes.ts';
import { bytesToText, fromBase64, parseJson } from './bytes.ts';
import { hpkeOpen, type KeyPair } from './hpke.ts';
import { KEY_BYTES } from './keyed-column.ts';
import { damagedTag } from './tag.ts';
import { decodeGroups } from './whole-groups.ts';

/** What a reader has of one keyed column: its data key, or the keys of some rows by their positions. */
export interface ColumnShare {
  dataKey?: Uint8Array;
  formatsKey?: Uint8Array;
  rows: Map<number, Uint8Array>;
}

/** By the column's place in `Boxes.columns`. It is empty for a key that has no box. */
export class Share extends Map<number, ColumnShare> {
  /** What the `sumOfRow` of some rows should add up to. */
  readonly sums: { positions: number[]; sum: number }[] = [];
}

/** Yields the numbers of the cells that it needs next, and is given at least those that exist. */
export type Fetching<T> = Generator<number[], T, BoxCells>;

interface Link {
  key: Uint8Array;
  offset: number;
  length: number;
}

function linkTo(key: Uint8Array, place: Uint8Array): Link {
  const view = new DataView(place.buffer, place.byteOffset, PLACE_BYTES);
  return { key, offset: view.getUint32(0), length: view.getUint32(4) };
}

const linkIn = (bytes: Uint8Array) => linkTo(bytes.subarray(0, KEY_BYTES), bytes.subarray(KEY_BYTES));

/**
 * Adds what a box holds to `share`, and gives its links. Gives nothing if it is malformed. Others have the key of a linked
 * box too, so that may only add rows, and never give another key for a row that the reader has.
 */
function unpack(plain: Uint8Array, share: Share, isLinked: boolean): Link[] | undefined {
  let read = plain.indexOf(10) + 1;
  const contents = parseJson(bytesToText(plain.subarray(0, read)));
  if (!v.is(BoxListing, contents)) return undefined;
  const [whole, formats, parts, links] = contents;
  if (isLinked && whole.length + formats.length > 0) return undefined;
  const keys = parts.reduce((sum, [columns, bundles]) => sum + columns.length * bundles.length, 0);
  if (plain.length !== read + KEY_BYTES * (whole.length + formats.length + keys) + LINK_BYTES * links)
    return undefined;
  const next = (bytes = KEY_BYTES) => plain.subarray(read, (read += bytes));
  const of = (column: number) => {
    const own: ColumnShare = share.get(column) ?? { rows: new Map() };
    share.set(column, own);
    return own;
  };
  for (const column of whole) of(column).dataKey = next();
  for (const column of formats) of(column).formatsKey = next();
  for (const [columns, bundles, sum] of parts) {
    if (sum !== undefined) share.sums.push({ positions: bundles.flat(), sum });
    for (const positions of bundles) {
      for (const column of columns) {
        const [key, { rows }] = [next(), of(column)];
        for (const position of positions) {
          if (!equalBytes(rows.get(position) ?? key, key)) return undefined;
          rows.set(position, key);
        }
      }
    }
  }
  return Array.from({ length: links }, () => linkIn(next(LINK_BYTES)));
}

/** Throws `damaged`, naming `what`, if a cell is missing, or the key has a box that does not open. */
export function* openBoxes(boxes: Boxes, publicKey: string, pair: KeyPair, what: string): Fetching<Share> {
  const { aad, info, cipher, ofSecret, fingerprintOfAddress } = derivations(boxes, publicKey);
  const own = ofSecret(pair.secret);
  const fingerprints = [own.fingerprint, fingerprintOfAddress(pair.address)];
  const buckets = fingerprints.map((fingerprint) => bucketOf(fingerprint, boxes.buckets));
  let cells = yield buckets;
  const textAt = (index: number) => {
    const text = cells.get(index);
    if (text === undefined) throw damagedTag(what);
    return text;
  };
  let links = fingerprints.flatMap((fingerprint, kind) =>
    textAt(buckets[kind] ?? 0)
      .split('.')
      .filter((entry) => entry.startsWith(fingerprint))
      .map((entry) => {
        const bytes = fromBase64(entry.slice(fingerprint.length));
        if (kind === 0 && bytes?.length === PLACE_BYTES) return linkTo(own.key, own.mask(bytes));
        const link = bytes && hpkeOpen(pair, info, aad, bytes);
        if (link?.length !== LINK_BYTES) throw damagedTag(what);
        return linkIn(link);
      }),
  );

  function cellsOf({ offset, length }: Link): number[] {
    const end = boxes.buckets + Math.ceil((offset + length) / CELL_BYTES);
    if (end > boxes.cells) throw damagedTag(what);
    return indexesOf({ start: boxes.buckets + Math.floor(offset / CELL_BYTES), end });
  }
  const share = new Share();
  const seen = new Set<string>();
  function open(link: Link): Link[] | undefined {
    // Base64 can be cut only at every third byte.
    const [inCell, inGroup] = [link.offset % CELL_BYTES, link.offset % 3];
    const bytes = new Uint8Array(3 * Math.ceil((inGroup + link.length) / 3));
    if (!decodeGroups(cellsOf(link).map(textAt).join(''), ((inCell - inGroup) / 3) * 4, bytes))
      return undefined;
    try {
      return unpack(
        cipher(link.key).decrypt(bytes.subarray(inGroup, inGroup + link.length)),
        share,
        seen.size > 0,
      );
    } catch {
      return undefined;
    }
  }

  while (links.length > 0) {
    cells = yield [...new Set(links.flatMap(cellsOf))];
    links = links
      .flatMap((link) => {
        const more = open(link);
        if (!more) throw damagedTag(what);
        return more;
      })
      .filter(({ key, offset }) => seen.size < seen.add(`${offset} ${String.fromCharCode(...key)}`).size);
  }
  return share;
}

/** Runs a `Fetching` to its end, for a caller who can get cells without waiting. */
export function fetched<T>(fetching: Fetching<T>, read: (cells: number[]) => BoxCells): T {
  for (let step = fetching.next(new Map()); ; step = fetching.next(read(step.value)))
    if (step.done) return step.value;
}
