import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import type { Keying } from '../../shared/check/present.ts';
import { openBox, sealBox } from '../../shared/format/box.ts';
import { digestOf, parseJson, textToBytes } from '../../shared/format/bytes.ts';
import { fold } from '../../shared/plan/names.ts';
import { random, userSecret } from '../google/execution.ts';

const sealingKey = () => sha256(textToBytes(`cs1.seal${userSecret()}`));

/** A public name for the user that says nothing about who they are. */
export const userId = (): string => digestOf(`cs1.user${userSecret()}`, 8);

/** Encrypts and authenticates data that must be kept where others can read and change it. */
export const sealForUser = (purpose: string, data: unknown): string =>
  sealBox(sealingKey(), purpose, JSON.stringify(data), random);

/** Gives nothing unless this user sealed the box for this purpose. */
export const openForUser = (purpose: string, box: string): unknown =>
  parseJson(openBox(sealingKey(), purpose, box) ?? '');

/** 32 bytes that only this user can work out from these parts. */
export const deriveKey = (...parts: unknown[]): Uint8Array =>
  hmac(sha256, textToBytes(userSecret()), textToBytes(JSON.stringify(parts)));

/** Keys the digests of the user's baselines. */
export const userKeying = (): Keying => ({
  seed: new DataView(deriveKey('cs3.cells').buffer).getUint32(0),
  digestHeader: (header) => digestOf(JSON.stringify(['cs1.sketch', userSecret(), fold(header)]), 4),
});
