// A group's key is derived from the owner's user secret. So no key is stored, and a scheduled refresh can give a new
// group its key without the owner.
import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { Failure } from '../../shared/failure.ts';
import { digestOf, textToBytes, toBase64 } from '../../shared/format/bytes.ts';
import { userSecret } from '../google/execution.ts';
import { hasRecord, readRecord, writeRecord } from '../google/properties.ts';
import { userId } from './user.ts';

/** What the owner's store records about one set of groups in one clone. */
interface Stored {
  /**
   * For each group of the last publish, the start of its digest, then "+" once its note has been handed out, or else
   * ".".
   */
  groups: string;
  /**
   * How many times each group's key has been replaced. It is not kept in the settings, where importing an old export
   * would bring a replaced key back.
   */
  counters: Record<string, number>;
  /** How many times each group has left, by the start of its digest. */
  departures?: Record<string, number>;
}

const MARK_CHARACTERS = 5;

const unreadable = () =>
  new Failure(
    'bad-settings',
    'Your record of which groups had their keys replaced is damaged. Under Keys, remove "A key for each…" and choose it again, which gives every group a new key.',
  );

const derive = (...parts: unknown[]) =>
  hmac(sha256, textToBytes(userSecret()), textToBytes(JSON.stringify(parts)));

/** A keyed hash of a group's value, which is stored instead of the value itself. */
export const groupDigest = (value: string): string => toBase64(derive('cs2.value', value)).slice(0, 12);

/**
 * The id of a set as a clone's tags show it. It includes the user's id, because another user derives different keys
 * from the same settings.
 */
export const setIdOf = (set: string): string => digestOf(`cs2.set${userId()}${set}`, 8);

export class GroupSet {
  private readonly cloneId: string;
  private readonly set: string;
  private readonly counters: Map<string, number>;
  private readonly departures: Map<string, number>;
  private handedOut: Map<string, boolean>;

  constructor(cloneId: string, set: string) {
    this.cloneId = cloneId;
    this.set = set;
    const stored = readRecord<Stored>(this.recordName());
    // Without the counters, every key that was replaced would work again.
    if (!stored && hasRecord(this.recordName())) throw unreadable();
    const { groups = '', counters = {}, departures = {} } = stored ?? {};
    this.departures = new Map(Object.entries(departures));
    this.counters = new Map(Object.entries(counters));
    this.handedOut = new Map(
      groups.match(/.{6}/g)?.map((entry) => [entry.slice(0, -1), entry.endsWith('+')]),
    );
  }

  secretOf(digest: string): Uint8Array {
    const departures = this.departures.get(digest.slice(0, MARK_CHARACTERS));
    const counter = this.counters.get(digest) ?? 0;
    return derive('cs2.key', this.cloneId, this.set, digest, departures ? [counter, departures] : counter);
  }

  /** Whether the group's note has been handed out. Undefined if its present key has not been published yet. */
  isHandedOut(digest: string): boolean | undefined {
    return this.handedOut.get(digest.slice(0, MARK_CHARACTERS));
  }

  /** Records the groups of a publish, retires the keys of those that left, and returns how many wait for their note. */
  published(digests: string[]): number {
    const before = [...this.handedOut.keys()];
    this.handedOut = new Map(
      digests.map((digest) => [digest.slice(0, MARK_CHARACTERS), this.isHandedOut(digest) ?? false]),
    );
    for (const mark of before)
      if (!this.handedOut.has(mark)) this.departures.set(mark, (this.departures.get(mark) ?? 0) + 1);
    this.save();
    return [...this.handedOut.values()].filter((isOut) => !isOut).length;
  }

  handOut(digests: string[]): void {
    for (const digest of digests)
      if (this.isHandedOut(digest) === false) this.handedOut.set(digest.slice(0, MARK_CHARACTERS), true);
    this.save();
  }

  replaceKey(digest: string): void {
    this.counters.set(digest, (this.counters.get(digest) ?? 0) + 1);
    this.handedOut.delete(digest.slice(0, MARK_CHARACTERS));
    this.save();
  }

  private recordName(): string {
    return `groups:${this.cloneId}:${digestOf(this.set, 8)}`;
  }

  private save(): void {
    const groups = [...this.handedOut].map(([mark, isOut]) => mark + (isOut ? '+' : '.')).join('');
    writeRecord(this.recordName(), {
      groups,
      counters: Object.fromEntries(this.counters),
      departures: Object.fromEntries(this.departures),
    });
  }
}
