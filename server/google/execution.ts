import { toBase64 } from '../../shared/format/bytes.ts';
import { randomFrom, type Random } from '../../shared/format/random.ts';
import { readRecord, writeRecord } from './properties.ts';

// Apps Script loads the script afresh for each execution, so this module's state lasts for just one.
const startedAt = Date.now();

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;

/** When a job that has the whole execution to itself must stop, to have time to tidy up within Google's six minutes. */
export const WORK_DEADLINE = startedAt + 4.5 * MINUTE;

/** A later deadline for pasting, since a paste that stops halfway leaves readers an incomplete sheet. */
export const PASTE_DEADLINE = startedAt + 5.25 * MINUTE;

let browserEntropy = '';
let secret: string | undefined;
let generator: Random | undefined;

export function addEntropy(entropy: string): void {
  browserEntropy += entropy;
  generator = undefined;
}

const storedSecret = () => (secret ??= readRecord<string>('secret'));

/**
 * The server's random bytes. Google does not promise that its UUIDs are unpredictable, and a scheduled run has no
 * browser to add randomness. So the user secret is mixed in too: if it was made during a call from the sidebar, it
 * carries that browser's randomness into every later run.
 */
export const random: Random = (length) => {
  generator ??= randomFrom(
    [...Array.from({ length: 4 }, () => Utilities.getUuid()), browserEntropy, storedSecret()].join(' '),
  );
  return generator(length);
};

/** The user secret. It is made at first use, and kept where only this user can read it. */
export function userSecret(): string {
  const stored = storedSecret();
  if (stored !== undefined) return stored;
  const made = toBase64(random(32));
  writeRecord('secret', made);
  return (secret = made);
}

export const randomId = (): string => toBase64(random(9));

/** A positive 31-bit number, as the ids of sheets and metadata are. */
export const randomNumber = (): number =>
  (random(4).reduce((sum, byte) => sum * 256 + byte, 0) % 0x7fffffff) + 1;
