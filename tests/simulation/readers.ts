// Everyone who ever held a key, opening all that they can.
// It follows docs/maintainers/format.md, with node:crypto alone.
import { bech32m } from '@scure/base';
import {
  createDecipheriv,
  createHash,
  createHmac,
  createPublicKey,
  diffieHellman,
  generateKeyPairSync,
  type KeyObject,
} from 'node:crypto';
import { bundleKeyAndOffsets } from '../support/independent-boxes.ts';

interface Holder {
  address: string;
  name: string;
  privateKey: KeyObject;
  publicBytes: Buffer;
}

const CELL = /^(cs[13]\.[\w-]{8}\.)([\w-]+)$/;
const TAG = /^(cs[13]\.\[.*\])((?:\.[\w-]{112})+)$/;
/** These sheets are so small that a record of the About sheet has one part. */
const RECORD = /^columnseal:2:sheet:\w+:1:1:(.*)$/;
const KEM = Buffer.from('KEM\x00\x20', 'latin1');
const SUITE = Buffer.from('HPKE\x00\x20\x00\x01\x00\x03', 'latin1');

const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const hmac = (key, ...parts) =>
  createHmac('sha256', key)
    .update(joined(...parts))
    .digest();
const extract = (suite, salt, label, input) => hmac(salt, 'HPKE-v1', suite, label, input);
const expand = (suite, key, label, info, length) =>
  hmac(key, [0, length], 'HPKE-v1', suite, label, info, [1]).subarray(0, length);

function decrypt(key: Buffer, nonce: Buffer, aad: string | Buffer, sealed: Buffer): Buffer | undefined {
  const decipher = createDecipheriv('chacha20-poly1305', key, nonce, { authTagLength: 16 });
  decipher.setAAD(Buffer.from(aad)).setAuthTag(sealed.subarray(-16));
  try {
    return Buffer.concat([decipher.update(sealed.subarray(0, -16)), decipher.final()]);
  } catch {
    return undefined;
  }
}

/** RFC 9180, sections 4.1 and 5.1, in base mode. */
function openSlot({ privateKey, publicBytes }: Holder, slot: Buffer, clonesKey: string, fields: string) {
  const enc = slot.subarray(4, 36);
  const publicKey = createPublicKey({
    key: { kty: 'OKP', crv: 'X25519', x: enc.toString('base64url') },
    format: 'jwk',
  });
  const agreed = extract(KEM, '', 'eae_prk', diffieHellman({ privateKey, publicKey }));
  const secret = extract(
    SUITE,
    expand(KEM, agreed, 'shared_secret', joined(enc, publicBytes), 32),
    'secret',
    '',
  );
  const context = joined(
    [0],
    extract(SUITE, '', 'psk_id_hash', ''),
    extract(SUITE, '', 'info_hash', `cs1.slot${clonesKey}`),
  );
  const [key, nonce] = [
    expand(SUITE, secret, 'key', context, 32),
    expand(SUITE, secret, 'base_nonce', context, 12),
  ];
  return decrypt(key, nonce, fields, slot.subarray(36));
}

function openBox(key: Buffer, aad: string | Buffer, text: string): Buffer | undefined {
  const box = Buffer.from(text, 'base64url');
  return decrypt(key, box.subarray(0, 12), aad, box.subarray(12));
}

/** Tries the key as it is, and for a keyed cell also as its column's data key. */
export function openCell(key: Buffer, cell: string): string | number | undefined {
  const [, prefix, text] = CELL.exec(cell);
  const plain =
    (prefix.startsWith('cs3.') && openBox(bundleKeyAndOffsets(key, cell)[0], prefix, text)) ||
    openBox(key, prefix, text);
  if (!plain) return undefined;
  const bytes = plain.subarray(12, 12 + plain.readUInt16BE(10));
  return plain[0] === 2 ? bytes.readDoubleBE() : bytes.toString();
}

export const isCiphertext = (cell: unknown): cell is string => typeof cell === 'string' && CELL.test(cell);

export interface Opened {
  address: string;
  value: string | number;
}

export class Readers {
  private readonly holders: Holder[] = [];
  private readonly slots = new Set<string>();
  /** Each data key that a holder has ever got, and the prefixes of the cells that it does not fit. */
  private readonly dataKeys: { address: string; key: Buffer; misfits: Set<string> }[] = [];
  /** Every encrypted cell that the clone ever held, by its prefix, with those who have opened it. */
  private readonly columns = new Map<string, Map<string, Opened[]>>();

  /** Makes a key, and gives its address. */
  newAddress(name: string): string {
    const { privateKey, publicKey } = generateKeyPairSync('x25519', {
      publicKeyEncoding: { type: 'spki', format: 'der' },
    });
    const publicBytes = publicKey.subarray(-32);
    const address = bech32m.encodeFromBytes('cspub', publicBytes);
    this.holders.push({ address, name, privateKey, publicBytes });
    return address;
  }

  labelOf(address: string): string {
    const index = this.holders.findIndex((holder) => holder.address === address);
    return index < 0 ? address : `key ${index + 1} (${this.nameOf(address)})`;
  }

  nameOf(address: string): string | undefined {
    return this.holders.find((holder) => holder.address === address)?.name;
  }

  /** Every encrypted cell that the clone ever held, column by column. */
  cellsByColumn(): string[][] {
    const byId = new Map<string, string[]>();
    for (const [prefix, cells] of this.columns) {
      const id = prefix.split('.')[1];
      byId.set(id, [...(byId.get(id) ?? []), ...cells.keys()]);
    }
    return [...byId.values()];
  }

  /** What the holders have got out of one cell. */
  openingsOf(cell: string): Opened[] {
    return this.columns.get(CELL.exec(cell)[1]).get(cell);
  }

  /** Takes in more of the clone's history, and gives what can be opened now and could not before. */
  learn(lines: string[], clonesKey: string): Opened[] {
    for (const line of lines) {
      const [, prefix] = CELL.exec(line) ?? [];
      const [, record] = RECORD.exec(line) ?? [];
      if (record) for (const tag of JSON.parse(record).tags) this.takeDataKeys(tag, clonesKey);
      else if (!prefix) this.takeDataKeys(line, clonesKey);
      else if (!this.columns.has(prefix)) this.columns.set(prefix, new Map([[line, []]]));
      else if (!this.columns.get(prefix).has(line)) this.columns.get(prefix).set(line, []);
    }
    const fresh: Opened[] = [];
    for (const { address, key, misfits } of this.dataKeys) {
      for (const [prefix, cells] of this.columns) {
        for (const [cell, openings] of cells) {
          if (misfits.has(prefix)) break;
          if (openings.some((opening) => opening.address === address)) continue;
          const value = openCell(key, cell);
          if (value === undefined) misfits.add(prefix);
          else fresh.push(openings[openings.push({ address, value }) - 1]);
        }
      }
    }
    return fresh;
  }

  private takeDataKeys(line: string, clonesKey: string): void {
    const [, fields, slots] = TAG.exec(line) ?? [];
    for (const text of slots?.split('.').slice(1) ?? []) {
      if (this.slots.has(text)) continue;
      const slot = Buffer.from(text, 'base64url');
      const holder = this.holders.find(({ publicBytes }) =>
        createHash('sha256')
          .update(joined('cs1.fingerprint', publicBytes, clonesKey))
          .digest()
          .subarray(0, 4)
          .equals(slot.subarray(0, 4)),
      );
      const key = holder && openSlot(holder, slot, clonesKey, fields);
      if (!key) throw new Error(`The tag ${fields} has a slot that no known key opens.`);
      this.slots.add(text);
      this.dataKeys.push({ address: holder.address, key, misfits: new Set() });
    }
  }
}
