import { createHash, randomUUID } from 'node:crypto';
import { MINUTE } from '../clock.ts';
import { Refusal, Unimplemented } from '../errors.ts';
import type { Execution } from '../execution.ts';
import { offsetAt } from '../model/zones.ts';
import { blobUtilities } from './blob.ts';
import { enumOf } from './script-app.ts';

const pad = (number: number, width: number) => String(number).padStart(width, '0');

/** One field of a Java `SimpleDateFormat` pattern. `wall` holds the zone's clock time as if it were UTC. */
function formatField(field: string, wall: Date, offset: number): string {
  const { length } = field;
  const name = (part: 'month' | 'weekday') =>
    wall.toLocaleString('en-US', { [part]: length > 3 ? 'long' : 'short', timeZone: 'UTC' });
  const minutes = Math.trunc(Math.abs(offset) / MINUTE);
  const zone = [(offset < 0 ? '-' : '+') + pad(Math.trunc(minutes / 60), 2), pad(minutes % 60, 2)];
  const fields: Record<string, () => string | number> = {
    y: () => (length === 2 ? wall.getUTCFullYear() % 100 : wall.getUTCFullYear()),
    M: () => (length > 2 ? name('month') : wall.getUTCMonth() + 1),
    d: () => wall.getUTCDate(),
    E: () => name('weekday'),
    H: () => wall.getUTCHours(),
    h: () => wall.getUTCHours() % 12 || 12,
    a: () => (wall.getUTCHours() < 12 ? 'AM' : 'PM'),
    m: () => wall.getUTCMinutes(),
    s: () => wall.getUTCSeconds(),
    S: () => wall.getUTCMilliseconds(),
    Z: () => zone.join(''),
    X: () => (offset === 0 ? 'Z' : zone.slice(0, length).join(length > 2 ? ':' : '')),
  };
  const value = fields[field.charAt(0)]?.();
  if (value === undefined) throw new Unimplemented(`${field} in a date pattern`);
  return typeof value === 'number' ? pad(value, length) : value;
}

function formatDate(date: Date, timeZone: string, pattern: string): string {
  const offset = offsetAt(date.getTime(), timeZone);
  const wall = new Date(date.getTime() + offset);
  return pattern.replace(/'([^']*)'|([a-zA-Z])\2*/g, (field, quoted?: string) =>
    quoted === undefined ? formatField(field, wall, offset) : quoted || "'",
  );
}

const DIGESTS = ['MD5', 'SHA_1', 'SHA_256', 'SHA_384', 'SHA_512'];

/** Unless it is told UTF-8, Apps Script turns each character outside ASCII into a question mark. */
function bytesOf(data: string | number[], charset?: string): Buffer {
  if (typeof data !== 'string') return Buffer.from(data);
  return Buffer.from(charset === 'UTF_8' ? data : data.replace(/\P{ASCII}/gu, '?'));
}

/** Bytes are signed, as in Java. */
function computeDigest(algorithm: string, data: string | number[], charset?: string): number[] {
  if (!DIGESTS.includes(algorithm)) throw new Refusal('Invalid argument: algorithm');
  return [...Int8Array.from(createHash(algorithm.replace('_', '')).update(bytesOf(data, charset)).digest())];
}

const base64Encode = (data: string | number[], charset?: string) => bytesOf(data, charset).toString('base64');

export function createUtilities(execution: Execution) {
  return {
    Charset: enumOf('US_ASCII', 'UTF_8'),
    DigestAlgorithm: enumOf(...DIGESTS),
    ...blobUtilities,
    computeDigest,
    base64Encode,
    base64EncodeWebSafe: (data: string | number[], charset?: string) =>
      base64Encode(data, charset).replaceAll('+', '-').replaceAll('/', '_'),
    formatDate,
    getUuid: () => randomUUID(),
    sleep(milliseconds: number) {
      if (!(milliseconds >= 0 && milliseconds <= 5 * MINUTE))
        throw new Refusal('Invalid argument: milliseconds');
      execution.wait(milliseconds);
    },
  };
}
