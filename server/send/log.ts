// What a setup has sent to whom, and whom ColumnSeal has put on the clone's file. Several setups can publish to one
// file, so they share that second table.
import type { FileRef } from '../../shared/contract.ts';
import type { Letters } from '../../shared/contract/sending.ts';
import { digestOf } from '../../shared/format/bytes.ts';
import { scopeOf, type Setup } from '../memory/setups.ts';
import { readState, writeState } from '../memory/state.ts';
import { hasRows, StoredMap } from './stored-map.ts';

export interface Delivery {
  /** The key and the rows that the recipient had when they were last looked at. All below is about that key. */
  keyId: string;
  content?: number;
  due?: keyof Letters;
  /** How often Google has given an unclear answer about the mail that is due. */
  tries?: number;
  sentAt?: number;
  failed?: { reason: string; letter?: keyof Letters };
  /** Their group's key may count as handed out, and yet it was not given to this address. */
  isMissed?: boolean;
}

/** Drive was about to be asked. If the address is on the file, ColumnSeal put it there. */
export const ASKED = '?';
/** They were on the file already, or Drive refused them. */
export const NOT_OURS = '';

export interface Viewer {
  /** The id of the permission that ColumnSeal made, or one of the two values above. */
  permission: string;
  /** Why they are to stay: `PEOPLE` while they are one of the clone's people, and the `Log.id` of each setup that has them beside a group. */
  reasons: string[];
}

/** What can be known without opening the record. */
export interface Summary {
  /** Why the last run stopped short. */
  held?: { message: string; isQuota?: boolean };
  /** How many people it left waiting for their first link. */
  queued?: number;
  /** The publish that the last run knew of. */
  publishedAt?: number;
  /** Some mails wait for the new keys that the next publish brings. */
  awaitsKeys?: boolean;
}

const idOf = (setup: Setup) => digestOf(scopeOf(setup), 8);
const summaryName = (setup: Setup, cloneId: string) => `sent:${cloneId}:${idOf(setup)}:summary` as const;
const viewersName = (cloneId: string) => `sent:${cloneId}:viewers` as const;

export const readSummary = (setup: Setup, cloneId: string): Summary =>
  readState(summaryName(setup, cloneId)) ?? {};

export const hasViewers = (cloneId: string): boolean => hasRows(viewersName(cloneId));

export function openLog(setup: Setup, clone: FileRef) {
  const id = idOf(setup);
  const summary = readSummary(setup, clone.id);
  return {
    id,
    /** By the recipient's id. */
    deliveries: new StoredMap<Delivery>(`sent:${clone.id}:${id}`, clone),
    /** By address. */
    viewers: new StoredMap<Viewer>(viewersName(clone.id), clone),
    summary,
    noteSummary: (change: Summary) =>
      writeState(summaryName(setup, clone.id), Object.assign(summary, change)),
  };
}

export type Log = ReturnType<typeof openLog>;
