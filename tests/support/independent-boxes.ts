// Reads the boxes and keyed cells of format version 3 by docs/maintainers/format.md alone, with node:crypto.
import assert from 'node:assert/strict';
import { createCipheriv, createDecipheriv, createHash, createHmac } from 'node:crypto';

const sha256 = (text) => createHash('sha256').update(text).digest();
const hmac = (key, text) => createHmac('sha256', key).update(text).digest();
const bytesOf = (text) => Buffer.from(text.replaceAll('*', '_'), 'base64url');
const ZEROS = Buffer.alloc(12);

/** Node takes ChaCha20's counter as four bytes in front of the nonce. */
const stream = (key, nonce, length) =>
  createCipheriv('chacha20', key, Buffer.concat([Buffer.alloc(4), Buffer.from(nonce)])).update(
    Buffer.alloc(length),
  );

function decrypt(key, nonce, aad, sealed) {
  const decipher = createDecipheriv('chacha20-poly1305', key, nonce, { authTagLength: 16 });
  try {
    decipher.setAAD(Buffer.from(aad)).setAuthTag(sealed.subarray(-16));
    return Buffer.concat([decipher.update(sealed.subarray(0, -16)), decipher.final()]);
  } catch {
    return undefined;
  }
}

export const formatsKeyOf = (dataKey) => stream(dataKey, 'cs3.formats.', 32);

export const positionOf = (cell) => bytesOf(cell.slice(13, 29)).readUIntBE(0, 3);

/** The key and the offsets of a cell's bundle, from its column's data key. */
export function bundleKeyAndOffsets(dataKey, cell) {
  const position = positionOf(cell);
  const mask = stream(dataKey, 'cs3.rowmasks', 4 * position + 4).readUIntBE(4 * position, 3);
  const nonce = Buffer.from('cs3.rows....');
  nonce.writeUInt32BE(bytesOf(cell.slice(13, 29)).readUIntBE(4, 3) ^ mask, 8);
  const derived = stream(dataKey, nonce, 44);
  return [derived.subarray(0, 32), derived.subarray(32)];
}

function textsOf(values) {
  const texts = [];
  for (const value of values) {
    const [, index, text] = /^cs3:(\d+):(.*)$/.exec(value) ?? [];
    if (index !== undefined) texts[index] = text;
  }
  return texts;
}

function entryFor(fingerprint, { buckets }, values) {
  const start = fingerprint.toString('base64url').replaceAll('_', '*');
  const entries = textsOf(values)[fingerprint.readUIntBE(0, 3) % buckets].split('.');
  const entry = entries.find((one) => one.startsWith(start));
  return entry && bytesOf(entry.slice(8));
}

export const aadOf = ({ columns }) => sha256(columns.join('.'));

/** The key and the place of a reader's box, if they have one. `values` are those of the sheet of boxes. */
export function linkBySecret(boxes, values, publicKey, secret) {
  const derived = stream(hmac(secret, `cs3.reader${boxes.salt}${publicKey}`), ZEROS, 46);
  const place = entryFor(derived.subarray(40), boxes, values)?.map(
    (byte, index) => byte ^ derived[32 + index],
  );
  return place && Buffer.concat([derived.subarray(0, 32), place]);
}

/** What HPKE must open to give the same, for a reader of whom the publisher had only the address. */
export function sealedForAddress(boxes, values, publicKey, address) {
  const info = `cs3.address${boxes.salt}${publicKey}`;
  return { info, sealed: entryFor(hmac(address, info).subarray(0, 6), boxes, values) };
}

/**
 * Follows a link and all those behind it. For each column it gives `dataKey`, `formatsKey`, `rows` by position, and the
 * parts' `sums`.
 */
export function keysBehind(first, boxes, values) {
  const heap = bytesOf(textsOf(values).slice(boxes.buckets).join(''));
  const columns = boxes.columns.map(() => ({ rows: new Map(), sums: [] }));
  const links = [first];
  for (const link of links) {
    const [offset, length] = [link.readUInt32BE(32), link.readUInt32BE(36)];
    const box = decrypt(link.subarray(0, 32), ZEROS, aadOf(boxes), heap.subarray(offset, offset + length));
    if (!box) return undefined;
    let read = box.indexOf('\n') + 1;
    const next = (bytes = 32) => box.subarray(read, (read += bytes));
    const [whole, formats, parts, count] = JSON.parse(box.subarray(0, read).toString());
    for (const column of whole) columns[column].dataKey = next();
    for (const column of formats) columns[column].formatsKey = next();
    for (const [opened, bundles, sum] of parts) {
      for (const column of opened) columns[column].sums.push({ positions: bundles.flat(), sum });
      for (const positions of bundles) {
        for (const column of opened) {
          const key = next();
          for (const position of positions) columns[column].rows.set(position, key);
        }
      }
    }
    for (let index = 0; index < count; index++) links.push(next(40));
    assert.equal(read, box.length);
  }
  return columns;
}

export const placeOfTag = ({ columns }, tag) =>
  columns.indexOf(
    sha256(tag.slice(0, tag.lastIndexOf(']') + 1))
      .toString('base64url')
      .slice(0, 22),
  );

/** A keyed cell's plaintext, if this is its key. */
export function openKeyedCell(key, cell) {
  const box = bytesOf(cell.slice(13));
  return decrypt(key, box.subarray(0, 12), cell.slice(0, 13), box.subarray(12));
}

function hash(text, seed) {
  const units = [...text.split('').map((unit) => unit.charCodeAt(0)), 0];
  return units.reduce((before, unit) => {
    const product = Number((BigInt((before ^ unit) >>> 0) * 0x01000193n) % 2n ** 32n);
    return (product ^ (product >>> 15)) >>> 0;
  }, seed);
}

/** A part's sum, from its rows' plain cells. These must be ordinary texts or whole numbers. */
export const sumOfRows = (rows) =>
  rows
    .map((cells) =>
      cells.reduce((seed, cell) => hash(String(cell || '').replace(/\s/g, ''), seed), 0x811c9dc5),
    )
    .reduce((sum, row) => (sum + row) % 2 ** 32, 0);
