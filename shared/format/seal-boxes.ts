// Turns who may read what into the cells of a sheet of boxes.
import { concatBytes } from '@noble/hashes/utils.js';
import { at } from '../failure.ts';
import { MAC_BYTES } from './box.ts';
import {
  boxCell,
  bucketOf,
  CELL_BYTES,
  derivations,
  LINK_BYTES,
  PLACE_BYTES,
  type Boxes,
  type BoxListing,
} from './boxes.ts';
import { digestOf, textToBytes, toBase64 } from './bytes.ts';
import { hpkeSeal } from './hpke.ts';
import { bundleKeysOf, formatsKeyOf, KEY_BYTES } from './keyed-column.ts';
import type { Random } from './random.ts';
import { encodeCell } from './whole-groups.ts';

/** Columns are given by their places among the keyed ones. */
export interface Box {
  /** The columns that it opens in every row. */
  whole: number[];
  parts: { columns: number[]; bundles: number[] }[];
  /** The boxes of those below. One box may be linked from many. */
  links: Box[];
}

/** A box is sealed with the reader's secret where that is known, since X25519 is too slow for thousands. */
export type ReaderKey = { secret: Uint8Array } | { address: Uint8Array };

export interface Sealing {
  sheet: string;
  publicKey: string;
  columns: { fields: string; dataKey: Uint8Array; hasFormats: boolean }[];
  /** The rows of each bundle. */
  positions: number[][];
  /** The `sumOfRow` of each position. */
  plain?: Uint32Array;
  readers: { key: ReaderKey; box: Box }[];
}

const READERS_A_BUCKET = 100;
/** A row's position takes at most this much of a box's JSON. */
const POSITION_BYTES = 9;

/**
 * The heap grows in steps of an eighth of a power of two, so that its size does not show whether someone who joined or
 * left had a team. Every step is a whole number of base64's groups.
 */
function paddedSize(bytes: number): number {
  const step = (CELL_BYTES / 2) * 2 ** Math.max(0, Math.floor(Math.log2(bytes / (CELL_BYTES / 2))) - 3);
  return step * Math.ceil(bytes / step);
}

/** At most how many cells the boxes take. Each of `parts` says how much all the boxes together hold under one rule. */
export function boxCellsFor(
  readers: number,
  parts: { columns: number; boxes: number; bundles: number; rows: number; links: number }[],
): number {
  const bytes = parts.reduce(
    (sum, { columns, boxes, bundles, rows, links }) =>
      sum +
      boxes * (MAC_BYTES + 42 + columns * (KEY_BYTES + 12)) +
      bundles * (columns * KEY_BYTES + 3) +
      rows * POSITION_BYTES +
      links * LINK_BYTES,
    0,
  );
  return bucketsFor(readers) + Math.ceil(paddedSize(bytes) / CELL_BYTES);
}

/** A bucket with twice its share of entries for addresses still fits a workbook's cell. */
const bucketsFor = (readers: number) => Math.max(1, Math.ceil(readers / READERS_A_BUCKET));

interface Laid {
  box: Box;
  key: Uint8Array;
  contents: BoxListing;
  json: Uint8Array;
  place: Uint8Array;
  offset: number;
  length: number;
}

function layOut(box: Box, key: Uint8Array, { columns, positions, plain }: Sealing): Laid {
  const { whole, parts, links } = box;
  const formats = [...new Set(parts.flatMap((part) => part.columns))].filter(
    (column) => at(columns, column).hasFormats,
  );
  const contents: BoxListing = [
    whole,
    formats,
    parts.map((part) => {
      const rows = part.bundles.map((bundle) => at(positions, bundle));
      const sum = plain && rows.flat().reduce((total, position) => (total + at(plain, position)) >>> 0, 0);
      return sum === undefined ? [part.columns, rows] : [part.columns, rows, sum];
    }),
    links.length,
  ];
  const json = textToBytes(`${JSON.stringify(contents)}\n`);
  const keys = parts.reduce((sum, part) => sum + part.columns.length * part.bundles.length, 0);
  const length =
    json.length + KEY_BYTES * (whole.length + formats.length + keys) + LINK_BYTES * links.length + MAC_BYTES;
  return { box, key, contents, json, place: new Uint8Array(PLACE_BYTES), offset: 0, length };
}

/** A script may give one key to several groups. They then have one box. */
function merged(readers: Sealing['readers']): Sealing['readers'] {
  const byKey = new Map<string, Sealing['readers'][number]>();
  for (const { key, box } of readers) {
    const name = String.fromCharCode(...('secret' in key ? key.secret : key.address));
    const { whole = [], parts = [], links = [] } = byKey.get(name)?.box ?? {};
    byKey.set(name, {
      key,
      box: { whole: whole.concat(box.whole), parts: parts.concat(box.parts), links: links.concat(box.links) },
    });
  }
  return [...byKey.values()];
}

export function sealBoxes(sealing: Sealing, random: Random): { boxes: Boxes; cells: string[] } {
  const { sheet, publicKey, columns } = sealing;
  const heading = { salt: toBase64(random(18)), columns: columns.map(({ fields }) => digestOf(fields)) };
  const { aad, info, cipher, ofSecret, fingerprintOfAddress } = derivations(heading, publicKey);
  const laid = new Map<Box, Laid>();
  const add = (box: Box, key: Uint8Array) => {
    const one = layOut(box, key, sealing);
    laid.set(box, one);
    return one;
  };
  const entries = merged(sealing.readers).map(({ key, box }): (() => string) => {
    if ('address' in key) {
      const own = add(box, random(KEY_BYTES).slice());
      return () =>
        fingerprintOfAddress(key.address) +
        toBase64(hpkeSeal(key.address, info, aad, concatBytes(own.key, own.place), random));
    }
    const derived = ofSecret(key.secret);
    const own = add(box, derived.key);
    return () => derived.fingerprint + toBase64(derived.mask(own.place));
  });
  // A map goes on to the boxes that are added while it is read.
  for (const { box } of laid.values())
    for (const link of box.links) if (!laid.has(link)) add(link, random(KEY_BYTES).slice());

  const shuffled = [...laid.values()]
    .map((one) => ({ one, rank: random(6).reduce((sum, byte) => sum * 256 + byte, 0) }))
    .sort((a, b) => a.rank - b.rank);
  let end = 0;
  for (const { one } of shuffled) {
    const place = new DataView(one.place.buffer);
    place.setUint32(0, (one.offset = end));
    place.setUint32(4, one.length);
    end += one.length;
  }
  const heap = new Uint8Array(paddedSize(end));
  heap.set(random(heap.length - end), end);
  const bundleKeys = columns.map(({ dataKey }) => bundleKeysOf(dataKey));
  const dataKey = (column: number) => at(columns, column).dataKey;
  for (const { box, key, contents, json, offset, length } of laid.values()) {
    const plain = new Uint8Array(length - MAC_BYTES);
    let filled = 0;
    const put = (bytes: Uint8Array) => plain.set(bytes, (filled += bytes.length) - bytes.length);
    put(json);
    for (const column of box.whole) put(dataKey(column));
    for (const column of contents[1]) put(formatsKeyOf(dataKey(column)));
    for (const part of box.parts)
      for (const bundle of part.bundles)
        for (const column of part.columns) put(at(bundleKeys, column)(bundle));
    for (const link of box.links.flatMap((other) => laid.get(other) ?? []))
      [link.key, link.place].forEach(put);
    heap.set(cipher(key).encrypt(plain), offset);
  }

  const buckets = Array.from({ length: bucketsFor(entries.length) }, (): string[] => []);
  for (const entry of entries.map((make) => make()).sort())
    at(buckets, bucketOf(entry.slice(0, 8), buckets.length)).push(entry);
  const cells = [
    ...buckets.map((bucket) => bucket.join('.')),
    ...Array.from({ length: Math.ceil(heap.length / CELL_BYTES) }, (_, index) =>
      encodeCell(heap.subarray(index * CELL_BYTES, (index + 1) * CELL_BYTES)),
    ),
  ].map((text, index) => boxCell(index, text));
  return {
    boxes: { sheet, ...heading, readers: entries.length, buckets: buckets.length, cells: cells.length },
    cells,
  };
}
