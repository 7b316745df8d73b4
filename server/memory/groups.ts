// A group's key is derived from the owner's user secret and a counter in the record. So no key is stored, and a scheduled
// refresh can give a new group its key without the owner.
import { digestOf, toBase64 } from '../../shared/format/bytes.ts';
import { readRecord, writeRecord } from '../google/properties.ts';
import type { GroupKey } from './ledger.ts';
import { deriveKey, userId } from './user.ts';

type Counter = GroupKey['counter'];

/** A keyed hash of a group's value, which is stored instead of the value itself. */
export const groupIdOf = (value: string): string => toBase64(deriveKey('cs2.value', value)).slice(0, 12);

/**
 * The id of a set as a clone's tags show it. It includes the user's id, because another user derives different keys
 * from the same settings.
 */
export const setIdOf = (set: string): string => digestOf(`cs2.set${userId()}${set}`, 8);

const NOTE_CHARACTERS = 6;
const noteOf = ([id, counter]: [string, Counter]) => digestOf(id + counter, NOTE_CHARACTERS);

/**
 * One set of groups in one clone. What the owner does between publishes is kept in their own store, so it needs no new
 * revision of the record, and outlives a record that is lost.
 */
export class GroupSet {
  private readonly cloneId: string;
  private readonly set: string;

  constructor(cloneId: string, set: string) {
    this.cloneId = cloneId;
    this.set = set;
  }

  secretOf(id: string, counter: Counter): Uint8Array {
    return deriveKey('cs2.key', this.cloneId, this.set, id, counter);
  }

  /** How many times each group's key has been replaced. */
  replacements(): Record<string, number> {
    return readRecord(this.nameOf('replaced')) ?? {};
  }

  replaceKey(id: string): void {
    const counts = this.replacements();
    writeRecord(this.nameOf('replaced'), { ...counts, [id]: (counts[id] ?? 0) + 1 });
  }

  /** The ids of those whom the owner has shut out, whatever the masters say. */
  removed(): string[] {
    return readRecord(this.nameOf('removed')) ?? [];
  }

  setRemoved(id: string, isRemoved: boolean): void {
    if (isRemoved) this.replaceKey(id);
    const others = this.removed().filter((other) => other !== id);
    writeRecord(this.nameOf('removed'), isRemoved ? [...others, id] : others);
  }

  /** Tells whether the note with a group's present key has been handed out. */
  handedOut(): (id: string, counter: Counter) => boolean {
    const notes = new Set(this.notes());
    return (...key) => notes.has(noteOf(key));
  }

  handOut(keys: [id: string, counter: Counter][]): void {
    if (keys.length > 0) this.keepNotes([...this.notes(), ...keys.map(noteOf)]);
  }

  /** Forgets the notes of all other keys, and returns how many of these still wait for theirs. */
  published(keys: [id: string, counter: Counter][]): number {
    const notes = new Set(this.notes());
    const sent = keys.map(noteOf).filter((note) => notes.has(note));
    if (sent.length < notes.size) this.keepNotes(sent);
    return keys.length - sent.length;
  }

  private notes(): string[] {
    return readRecord<string>(this.nameOf('notes'))?.match(new RegExp(`.{${NOTE_CHARACTERS}}`, 'g')) ?? [];
  }

  private keepNotes(notes: string[]): void {
    writeRecord(this.nameOf('notes'), [...new Set(notes)].join(''));
  }

  private nameOf(what: string): string {
    return `${what}:${this.cloneId}:${digestOf(this.set, 8)}`;
  }
}
