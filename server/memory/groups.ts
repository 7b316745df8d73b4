// A group's key is derived from the setup's secret and a counter in the record. So no key is stored, and a scheduled
// refresh can give a new group its key without the owner.
import { digestOf, fromBase64, toBase64 } from '../../shared/format/bytes.ts';
import { userSecret } from '../google/execution.ts';
import { carried, carriedName, type CarriedKeys } from './carried.ts';
import type { GroupKey } from './ledger.ts';
import { readState, writeState } from './state.ts';
import { currentTeam, type Team } from './team.ts';
import { deriveFrom, deriveKey, publisherId } from './user.ts';

type Counter = GroupKey['counter'];

export const groupIdUnder = (secret: string, value: string): string =>
  toBase64(deriveFrom(secret, 'cs2.value', value)).slice(0, 12);

let aliases: [Team, CarriedKeys['ids']] | undefined;

/** The carried ids of those who were shut out. They are kept apart too, so that this outlives a record that is lost. */
function aliasesIn(team: Team): CarriedKeys['ids'] {
  if (aliases?.[0] !== team) aliases = [team, readState(`aliases:${team.founder.scope}`) ?? {}];
  return aliases[1];
}

export function keepAliases(team: Team, ids: CarriedKeys['ids'], removed: string[]): void {
  const wanted = new Set(removed);
  const added = Object.entries(ids).filter(([, id]) => wanted.has(id));
  writeState(`aliases:${team.founder.scope}`, Object.assign(aliasesIn(team), Object.fromEntries(added)));
}

/** A keyed hash of a group's value, which is stored instead of the value itself. */
export function groupIdOf(value: string): string {
  const team = currentTeam();
  const id = groupIdUnder(team?.naming ?? userSecret(), value);
  return (team && (carried().ids[id] ?? aliasesIn(team)[id])) ?? id;
}

/**
 * The id of a set as a clone's tags show it. It includes the user's id, because another user derives different keys
 * from the same settings.
 */
export const setIdOf = (set: string): string => digestOf(`cs2.set${publisherId()}${set}`, 8);

const NOTE_CHARACTERS = 6;
const noteOf = ([id, counter]: [string, Counter]) => digestOf(id + counter, NOTE_CHARACTERS);

/**
 * One set of groups in one clone. What the owner does between publishes is kept in the setup's state, so it needs no new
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
    const parts = [this.cloneId, this.set, id, counter];
    const earlier = currentTeam() && carried().keys[carriedName(...parts)];
    return (earlier && fromBase64(earlier)) || deriveKey('cs2.key', ...parts);
  }

  /** How many times each group's key has been replaced. */
  replacements(): Record<string, number> {
    const counts = { ...carried().replaced[carriedName(this.cloneId, this.set)] };
    for (const [id, count] of Object.entries(this.replacedSingly())) counts[id] = (counts[id] ?? 0) + count;
    return counts;
  }

  private replacedSingly(): Record<string, number> {
    return readState(this.nameOf('replaced')) ?? {};
  }

  replaceKey(id: string): void {
    const counts = this.replacedSingly();
    writeState(this.nameOf('replaced'), { ...counts, [id]: (counts[id] ?? 0) + 1 });
  }

  /** The ids of those whom the owner has shut out, whatever the masters say. */
  removed(): string[] {
    return readState(this.nameOf('removed')) ?? [];
  }

  setRemoved(id: string, isRemoved: boolean): void {
    const team = currentTeam();
    if (isRemoved) this.replaceKey(id);
    if (isRemoved && team) keepAliases(team, carried().ids, [id]);
    const others = this.removed().filter((other) => other !== id);
    writeState(this.nameOf('removed'), isRemoved ? [...others, id] : others);
  }

  /** Tells whether the note with a group's present key has been handed out. */
  handedOut(): (id: string, counter: Counter) => boolean {
    const notes = new Set(this.notes());
    return (...key) => notes.has(noteOf(key));
  }

  countHandedOut(): number {
    return this.notes().length;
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
    return readState<string>(this.nameOf('notes'))?.match(new RegExp(`.{${NOTE_CHARACTERS}}`, 'g')) ?? [];
  }

  private keepNotes(notes: string[]): void {
    writeState(this.nameOf('notes'), [...new Set(notes)].join(''));
  }

  private nameOf(what: 'replaced' | 'removed' | 'notes') {
    return `${what}:${this.cloneId}:${digestOf(this.set, 8)}` as const;
  }
}
