// What is derived from the user's secret, and from the present setup's: its team's, or else the user's too.
import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import type { Keying } from '../../shared/check/present.ts';
import { digestOf, textToBytes } from '../../shared/format/bytes.ts';
import { fold } from '../../shared/plan/names.ts';
import { userSecret } from '../google/execution.ts';
import { currentTeam, openUnder, sealUnder } from './team.ts';

export const setupSecret = (): string => currentTeam()?.secret ?? userSecret();

/** A public name for the holder of a secret, which says nothing about who they are. */
export const idOfSecret = (secret: string): string => digestOf(`cs1.user${secret}`, 8);

export const userId = (): string => idOfSecret(userSecret());

/** Whose publishes the clone shows these to be. A deputy publishes in the founder's name. */
export const publisherId = (): string => currentTeam()?.founder.userId ?? userId();

export const sealForUser = (purpose: string, data: unknown): string => sealUnder(userSecret(), purpose, data);
export const openForUser = (purpose: string, box: string): unknown => openUnder(userSecret(), purpose, box);

export const deriveFrom = (secret: string, ...parts: unknown[]): Uint8Array =>
  hmac(sha256, textToBytes(secret), textToBytes(JSON.stringify(parts)));

/** 32 bytes that only those who run the present setup can work out from these parts. */
export const deriveKey = (...parts: unknown[]): Uint8Array => deriveFrom(setupSecret(), ...parts);

export const headerDigest = (secret: string, header: string, characters: number): string =>
  digestOf(JSON.stringify(['cs1.sketch', secret, fold(header)]), characters);

/** Long enough for no two headers to be taken for each other in a team's list of them. */
export const LISTED_HEADER = 8;

/** Keys the digests of the present setup's baselines. */
export function userKeying(): Keying {
  const team = currentTeam();
  return {
    seed: team?.founder.seed ?? new DataView(deriveKey('cs3.cells').buffer).getUint32(0),
    digestHeader(header) {
      if (!team) return headerDigest(userSecret(), header, 4);
      const digest = headerDigest(team.naming, header, LISTED_HEADER);
      return team.headers[digest] ?? digest;
    },
  };
}
