// What was sent to whom, and whom ColumnSeal has put on the clone's file. That is too much for the add-on's store, so
// it is a part of the record. But each mail must be noted before the next one goes, which is too often for the record.
// So the latest changes wait in the store, and are folded into the record when they have grown.
import type { FileRef } from '../../shared/contract.ts';
import type { Letters } from '../../shared/contract/sending.ts';
import { digestOf } from '../../shared/format/bytes.ts';
import { randomId } from '../google/execution.ts';
import { RecordFile } from '../memory/record-file.ts';
import { scopeOf, type Setup } from '../memory/setups.ts';
import { readState, writeState, type StateName } from '../memory/state.ts';

/** Even encrypted, this fits in one value of the store, which is written wholly or not at all. */
const MOST_RECENT_CHARACTERS = 5_500;

export interface Delivery {
  /** The key and the rows that the recipient had when they were last looked at. All below is about that key. */
  keyId: string;
  content?: number;
  due?: keyof Letters;
  /** How often Google has given an unclear answer about the mail that is due. */
  tries?: number;
  sentAt?: number;
  failed?: { reason: string; letter?: keyof Letters };
  /** Their group's key was mailed before this address stood beside it. */
  isMissed?: boolean;
}

/** Drive was about to be asked. If the address is on the file, ColumnSeal put it there. */
export const ASKED = '?';
/** They were on the file already, or Drive refused them. */
export const NOT_OURS = '';

interface Tables {
  /** By the recipient's id. */
  deliveries: Record<string, Delivery>;
  /** By address: the id of the permission that ColumnSeal made, or one of the two values above. */
  viewers: Record<string, string>;
}

/** What can be known without opening the record. */
export interface Summary {
  /** Why the last run stopped short. */
  held?: { message: string; isQuota?: boolean };
  /** The publish that the last run knew of. */
  publishedAt?: number;
  hasViewers?: boolean;
}

interface Stored extends Summary {
  /** They count only on top of the version of the record's part that has this id. */
  recent?: Tables & { base: string };
}

const nameOf = (setup: Setup, cloneId: string) => `sent:${cloneId}:${digestOf(scopeOf(setup), 8)}` as const;

export const readSummary = (setup: Setup, cloneId: string): Summary =>
  readState(nameOf(setup, cloneId)) ?? {};

export class Log {
  readonly deliveries: Map<string, Delivery>;
  readonly viewers: Map<string, string>;
  summary: Summary;
  private recent: NonNullable<Stored['recent']>;
  private readonly name: StateName;
  private readonly clone: FileRef;

  constructor(setup: Setup, clone: FileRef) {
    this.name = nameOf(setup, clone.id);
    this.clone = clone;
    const { recent, ...summary } = readState<Stored>(this.name) ?? {};
    const folded = new RecordFile(clone.id).readJson<Tables & { id: string }>(this.name);
    const base = folded?.id ?? '';
    this.summary = summary;
    this.recent = recent?.base === base ? recent : { base, deliveries: {}, viewers: {} };
    this.deliveries = new Map(Object.entries({ ...folded?.deliveries, ...this.recent.deliveries }));
    this.viewers = new Map(Object.entries({ ...folded?.viewers, ...this.recent.viewers }));
  }

  noteDelivery(id: string, delivery: Delivery): void {
    this.deliveries.set(id, delivery);
    this.recent.deliveries[id] = delivery;
    this.saveRecent();
  }

  noteViewer(address: string, permissionId: string): void {
    this.viewers.set(address, permissionId);
    this.recent.viewers[address] = permissionId;
    this.saveRecent();
  }

  noteSummary(change: Summary): void {
    this.summary = { ...this.summary, ...change };
    this.saveRecent();
  }

  /** Saves both tables whole. Call it after changing them directly. */
  save(): void {
    const id = randomId();
    const [deliveries, viewers] = [Object.fromEntries(this.deliveries), Object.fromEntries(this.viewers)];
    new RecordFile(this.clone.id).writeJson(this.name, { id, deliveries, viewers }, this.clone.title);
    this.recent = { base: id, deliveries: {}, viewers: {} };
  }

  private saveRecent(): void {
    const hasViewers = [...this.viewers.values()].some((id) => id !== NOT_OURS);
    const stored: Stored = { ...this.summary, hasViewers, recent: this.recent };
    writeState(this.name, stored);
    if (JSON.stringify(stored).length > MOST_RECENT_CHARACTERS) this.save();
  }
}
