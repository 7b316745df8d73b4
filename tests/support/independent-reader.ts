// Reads format versions 1 to 3 by docs/maintainers/format.md alone.
// It shares no code and no cryptographic library with the add-on.
import { Chacha20Poly1305 } from '@hpke/chacha20poly1305';
import { CipherSuite, DhkemX25519HkdfSha256, HkdfSha256 } from '@hpke/core';
import assert from 'node:assert/strict';
import {
  createCipheriv,
  createDecipheriv,
  createHash,
  createHmac,
  createPrivateKey,
  createPublicKey,
} from 'node:crypto';
import * as version3 from './independent-boxes.ts';

const KINDS = ['blank', 'text', 'number', 'boolean', 'date', 'time', 'datetime', 'error'];
const suite = new CipherSuite({
  kem: new DhkemX25519HkdfSha256(),
  kdf: new HkdfSha256(),
  aead: new Chacha20Poly1305(),
});

const sha256 = (...parts) =>
  createHash('sha256')
    .update(Buffer.concat(parts.map((part) => Buffer.from(part))))
    .digest();
const hmac = (key, text) => createHmac('sha256', key).update(text).digest();
const own = (bytes) => Uint8Array.from(Buffer.from(bytes)).buffer;

function openBox(key, aad, text) {
  const box = Buffer.from(text, 'base64url');
  const decipher = createDecipheriv('chacha20-poly1305', key, box.subarray(0, 12), { authTagLength: 16 });
  decipher.setAAD(Buffer.from(aad)).setAuthTag(box.subarray(-16));
  return Buffer.concat([decipher.update(box.subarray(12, -16)), decipher.final()]);
}

function anchorHash(value) {
  if (typeof value === 'string') return sha256([1], value);
  if (typeof value === 'boolean') return sha256([3, Number(value)]);
  const bytes = Buffer.alloc(8);
  bytes.writeDoubleBE(value);
  return sha256([2], bytes);
}

function addressOf(secret) {
  const key = createPrivateKey({
    key: Buffer.concat([Buffer.from('302e020100300506032b656e04220420', 'hex'), secret]),
    format: 'der',
    type: 'pkcs8',
  });
  return Buffer.from(createPublicKey(key).export({ format: 'jwk' }).x, 'base64url');
}

async function hpkeOpen(secret, info, aad, sealed) {
  const recipientKey = await suite.kem.importKey('raw', own(secret), false);
  const context = { recipientKey, enc: own(sealed.subarray(0, 32)), info: own(info) };
  return Buffer.from(await suite.open(context, own(sealed.subarray(32)), own(aad)));
}

function readPlaintext(plain, anchor, formats, isKeyed) {
  assert.deepEqual(plain.subarray(2, 10), anchorHash(anchor).subarray(0, 8));
  const bytes = plain.subarray(12, 12 + plain.readUInt16BE(10));
  const least = Math.max(32, 2 ** Math.ceil(Math.log2(12 + bytes.length)));
  if (least > 256) assert.equal(plain.length, Math.min(least, isKeyed ? 37_453 : 37_462));
  else assert.ok([32, 64, 128, 256].includes(plain.length) && plain.length >= least);
  assert.ok(plain.subarray(12 + bytes.length).every((byte) => byte === 0));
  const kind = KINDS[plain[0]];
  const value = ['blank', 'text', 'error'].includes(kind)
    ? bytes.toString()
    : kind === 'boolean'
      ? bytes[0] === 1
      : bytes.readDoubleBE();
  return { kind, value, format: formats[plain[1]] };
}

/** Node takes ChaCha20's counter as four bytes in front of the nonce. */
function groupKeyAndOffsets(dataKey, groupId) {
  const counterAndNonce = Buffer.concat([Buffer.alloc(4), Buffer.from(groupId)]);
  const stream = createCipheriv('chacha20', dataKey, counterAndNonce).update(Buffer.alloc(44));
  return [stream.subarray(0, 32), stream.subarray(32)];
}

/** `cells` and `anchors` are the stored values under the header. It asserts every check that the format allows. */
export async function readColumn({
  publicKey,
  tag,
  anchorHeader,
  secret,
  cells,
  anchors,
  evenlyPadded = false,
}) {
  const fields = tag.slice(0, tag.lastIndexOf(']') + 1);
  const [id, , rows, sum, format, anchorId, more] = JSON.parse(fields.slice('cs1.'.length));
  assert.equal(anchorId, sha256(anchorHeader).toString('base64url').slice(0, 8));

  const address = addressOf(secret);
  const fingerprint = sha256('cs1.fingerprint', address, publicKey).subarray(0, 4);
  const slot = tag
    .slice(fields.length + 1)
    .split('.')
    .map((text) => Buffer.from(text, 'base64url'))
    .find((bytes) => fingerprint.equals(bytes.subarray(0, 4)));
  const dataKey = await hpkeOpen(secret, `cs1.slot${publicKey}`, fields, slot.subarray(4));
  const isBundled = tag.startsWith('cs3.');
  const formatsKey = isBundled ? version3.formatsKeyOf(dataKey) : dataKey;
  const formats = [format, ...(more ? JSON.parse(openBox(formatsKey, 'cs1.formats', more)) : [])];

  const isKeyed = tag.startsWith('cs2.');
  const sums = Buffer.alloc(12);
  const shortSizes = new Set();
  const opened = cells.map((cell, row) => {
    const groupId = cell.slice(13, 25);
    const prefix = isKeyed ? `cs2.${id}.${groupId}` : `${tag.slice(0, 4)}${id}.`;
    const [key, offsets] = isKeyed
      ? groupKeyAndOffsets(dataKey, groupId)
      : isBundled
        ? version3.bundleKeyAndOffsets(dataKey, cell)
        : [dataKey, Buffer.alloc(12)];
    assert.ok(cell.startsWith(prefix));
    const nonce = Buffer.from(cell.slice(prefix.length), 'base64url');
    for (const at of [0, 4, 8])
      sums.writeUInt32BE(
        (sums.readUInt32BE(at) + nonce.readUInt32BE(at) + offsets.readUInt32BE(at)) % 2 ** 32,
        at,
      );
    const plain = openBox(key, prefix, cell.slice(prefix.length));
    if (plain.length <= 256) shortSizes.add(plain.length);
    return readPlaintext(plain, anchors[row], formats, isKeyed);
  });
  assert.deepEqual([rows, sum], [cells.length, sums.toString('base64url')]);
  if (evenlyPadded) assert.ok(shortSizes.size <= 1);
  return opened;
}

/** The `sheet` records among the values of an About sheet, each with its `check` record, and its `boxes` or `groups` if it has those. */
export function readAbout(values) {
  const records = new Map();
  for (const value of values.filter((cell) => String(cell).startsWith('columnseal:2:'))) {
    assert.ok(value.length <= 30_000);
    const [, , type, subject, number, count, ...rest] = value.split(':');
    const parts = records.get(`${type}:${subject}`) ?? Array(Number(count)).fill(undefined);
    records.set(`${type}:${subject}`, parts.with(number - 1, rest.join(':')));
  }
  const content = (name) => JSON.parse(records.get(name).join(''));
  return [...records.keys()]
    .filter((name) => name.startsWith('sheet:'))
    .map((name) => ({
      ...content(name),
      ...content(name.replace('sheet', 'check')),
      ...(records.has(name.replace('sheet', 'boxes')) && { boxes: content(name.replace('sheet', 'boxes')) }),
      ...(records.has(name.replace('sheet', 'groups')) && {
        groups: content(name.replace('sheet', 'groups')).split(','),
      }),
    }));
}

function findColumn({ about, rows: [headers, ...rows], header, secretFor }) {
  const under = (name) => rows.map((row) => row[headers.indexOf(name)]);
  const cells = under(header);
  const fieldsOf = (tag) => JSON.parse(tag.slice('cs1.'.length, tag.lastIndexOf(']') + 1));
  const isItsTag = (tag) => cells[0].startsWith(`${tag.slice(0, 4)}${fieldsOf(tag)[0]}.`);
  const { publicKey, tags, boxes, groups } = readAbout(about).find((record) => record.tags.some(isItsTag));
  const tag = tags.find(isItsTag);
  const anchorHeader = headers.find((name) =>
    sha256(name).toString('base64url').startsWith(fieldsOf(tag)[5]),
  );
  const secret = secretFor(publicKey);
  return { publicKey, tag, boxes, groups, anchorHeader, secret, cells, anchors: under(anchorHeader) };
}

/** Opens the column under `header`, given only the values of its sheet and of the About sheet. */
export const readPortableColumn = (given) => readColumn({ ...findColumn(given), evenlyPadded: true });

/** As `readPortableColumn`, with the key of a box. `sheetNamed` gives a sheet's values. Others' cells come back as null. */
export async function readBoxedColumn(given) {
  const { publicKey, tag, boxes, secret, cells, anchors } = findColumn(given);
  const values = given.sheetNamed(boxes.sheet).flat();
  const { info, sealed } = version3.sealedForAddress(boxes, values, publicKey, addressOf(secret));
  const link = sealed
    ? await hpkeOpen(secret, info, version3.aadOf(boxes), sealed)
    : version3.linkBySecret(boxes, values, publicKey, secret);
  const {
    dataKey,
    rows,
    formatsKey = dataKey && version3.formatsKeyOf(dataKey),
  } = version3.keysBehind(link, boxes, values)[version3.placeOfTag(boxes, tag)];
  const [, , , , format, , more] = JSON.parse(tag.slice('cs3.'.length, tag.lastIndexOf(']') + 1));
  const formats = [
    format,
    ...(more && formatsKey ? JSON.parse(openBox(formatsKey, 'cs1.formats', more)) : []),
  ];
  const own = cells.map(version3.positionOf).filter((position) => rows.has(position));
  assert.deepEqual([own.length, new Set(own).size], [rows.size, rows.size]);
  return cells.map((cell, row) => {
    const key = dataKey
      ? version3.bundleKeyAndOffsets(dataKey, cell)[0]
      : rows.get(version3.positionOf(cell));
    return key ? readPlaintext(version3.openKeyedCell(key, cell), anchors[row], formats, false) : null;
  });
}

/** The parts of a reader's boxes that open the column, each with its rows' positions and its sum. */
export function readBoxSums(given) {
  const { publicKey, tag, boxes, secret } = findColumn(given);
  const values = given.sheetNamed(boxes.sheet).flat();
  const link = version3.linkBySecret(boxes, values, publicKey, secret);
  return version3.keysBehind(link, boxes, values)[version3.placeOfTag(boxes, tag)].sums;
}

/** As `readBoxedColumn`, for version 2, with one group's key. Other groups' cells come back as null. */
export async function readGroupColumn(given) {
  const {
    publicKey,
    tag,
    groups: [heading, ...slots],
    secret,
    cells,
    anchors,
  } = findColumn(given);
  const fields = tag.slice(0, tag.lastIndexOf(']') + 1);
  const [id] = JSON.parse(fields.slice('cs2.'.length));
  const salt = id.slice(0, 4) + publicKey;
  const [info, aad] = [`cs2.slot${salt}`, sha256(heading)];
  const slotOf = (bytes) => {
    const fingerprint = hmac(bytes, `cs2.fingerprint${salt}`).subarray(0, 6).toString('base64url');
    return slots.find((slot) => slot.startsWith(fingerprint))?.slice(fingerprint.length);
  };
  const content = slotOf(secret)
    ? openBox(hmac(secret, info), aad, slotOf(secret))
    : await hpkeOpen(secret, info, aad, Buffer.from(slotOf(addressOf(secret)), 'base64url'));

  const parts = heading.split('.');
  const place = parts.indexOf(sha256(fields).toString('base64url').slice(0, 22));
  const formats = JSON.parse(openBox(content.subarray(16, 48), 'cs2.formats', parts.at(-1)))[place];
  const key = content.subarray(48 + 32 * place, 80 + 32 * place);
  const prefix = `cs2.${id}.${content.subarray(0, 12).toString()}`;
  const ordinals = [];
  const opened = cells.map((cell, row) => {
    if (!cell.startsWith(prefix)) return null;
    const box = cell.slice(prefix.length);
    ordinals.push(Buffer.from(box, 'base64url').readUInt32BE());
    return readPlaintext(openBox(key, prefix, box), anchors[row], formats, true);
  });
  assert.deepEqual(
    ordinals.sort((a, b) => a - b),
    [...Array(content.readUInt32BE(12)).keys()],
  );
  return opened;
}
