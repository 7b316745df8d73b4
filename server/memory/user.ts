import { sha256 } from '@noble/hashes/sha2.js';
import { openBox, sealBox } from '../../shared/format/box.ts';
import { digestOf, parseJson, textToBytes } from '../../shared/format/bytes.ts';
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
