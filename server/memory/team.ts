// A setup that has deputies belongs to a team. It has a secret of its own, which each member keeps in their own store,
// and its state is in the open spreadsheet's store, encrypted under that secret. Any other setup uses the user's secret
// and the user's store.
import { sha256 } from '@noble/hashes/sha2.js';
import { Failure } from '../../shared/failure.ts';
import { openBox, sealBox } from '../../shared/format/box.ts';
import { bytesToText, fromBase64, parseJson, textToBytes, toBase64 } from '../../shared/format/bytes.ts';
import { hpkeOpen, hpkeSeal, keyPairOf, type KeyPair } from '../../shared/format/hpke.ts';
import type { Settings } from '../../shared/settings.ts';
import { random, SECOND, userSecret } from '../google/execution.ts';
import { documentStore, hasDocumentStore, readRecord, writeRecord } from '../google/properties.ts';

export interface Member {
  address: string;
  /** The public key for which a new secret is sealed. Someone who is only invited has none yet. */
  key?: string;
  state?: 'invited' | 'left';
  /** When they accepted. */
  since?: number;
  /** For the founder: a deputy has asked to remove them, and they have not opened the sidebar since. */
  asked?: { at: number; by: string };
  /** The addresses of the named keys that were made or typed in their browser. */
  made: string[];
  /** For each file that the invitation shared with them, by its id, what they could do with it before. */
  granted: Record<string, 'nothing' | 'read'>;
}

export interface Team {
  id: string;
  secret: string;
  /** Counts the secrets. There is a new one whenever someone is removed. */
  epoch: number;
  members: Member[];
  /** Who made the setup, and the scope, user id and seed that it had with them. None of those opens anything. */
  founder: { address: string; scope: string; userId: string; seed: number };
  /** Keys the ids of groups and the digests of headers, which have to outlast a change of secret. */
  naming: string;
  /** The digests that headers had under the founder's secret, by those that they have under `naming`. */
  headers: Record<string, string>;
  /** The clone whose record carries the keys from earlier secrets. */
  carriedIn?: string;
  /** The ids of the masters and clones whose sharing with the members has been seen to. */
  files: string[];
}

export interface Invitation {
  /** Digests of the addresses that may accept. */
  to: string[];
  from: string;
  name: string;
  /** The record's file, which holds the key to `box`. So it takes Drive's permission to accept. */
  file: { id: string; title?: string; sheet: string };
  /** The ids of all the files that a deputy has to open. */
  files: string[];
  box: string;
}

/** A team as it is stored. Writing this is what makes a new secret take effect. */
export interface Roster {
  epoch: number;
  box: string;
  /** The secret, sealed for each member. */
  slots: string[];
  invitation?: Invitation;
}

export interface Membership {
  id: string;
  secret: string;
  /** The most changes that this user has seen the team's state have. */
  seen: number;
}

export const ROSTER = 'team:';
const SLOT = textToBytes('cs3.deputy');

const sealingKey = (secret: string) => sha256(textToBytes(`cs1.seal${secret}`));

/** Encrypts and authenticates data that must be kept where others can read and change it. */
export const sealUnder = (secret: string, purpose: string, data: unknown): string =>
  sealBox(sealingKey(secret), purpose, JSON.stringify(data), random);

/** Gives nothing unless the box was sealed under this secret for this purpose. */
export const openUnder = (secret: string, purpose: string, box: string): unknown =>
  parseJson(openBox(sealingKey(secret), purpose, box) ?? '');

let ownKeys: KeyPair | undefined;
const ownKeyPair = () => (ownKeys ??= keyPairOf(sha256(textToBytes(`cs3.deputy${userSecret()}`))));
export const ownPublicKey = (): string => toBase64(ownKeyPair().address);

export const readRoster = (id: string): Roster | undefined => documentStore.read(ROSTER + id);

export const openTeam = (id: string, { box }: Roster, secret: string) =>
  openUnder(secret, ROSTER + id, box) as Team | undefined;

export function saveTeam(team: Team, invitation: Invitation | undefined): void {
  const { id, secret, epoch, members } = team;
  const slots = members.flatMap(({ key }) => {
    const address = key && fromBase64(key);
    return address ? toBase64(hpkeSeal(address, SLOT, textToBytes(id), textToBytes(secret), random)) : [];
  });
  const box = sealUnder(secret, ROSTER + id, team);
  documentStore.write(ROSTER + id, { epoch, box, slots, invitation } satisfies Roster);
  countChange(id);
  forgetTeams();
}

const changesOf = (id: string) => documentStore.read<number>(`changes:${id}`) ?? 0;

/** Lets every member notice if the store goes back to an earlier state. */
export function countChange(id: string): void {
  documentStore.write(`changes:${id}`, changesOf(id) + 1);
  if (acting.place !== undefined) noteSeen(acting.place, changesOf(id));
}

export const membershipName = (place: string): string => `member:${place}`;

function noteSeen(place: string, seen: number): void {
  const membership = readRecord<Membership>(membershipName(place));
  if (membership && seen > membership.seen) writeRecord(membershipName(place), { ...membership, seen });
}

/** Why a user who was in a team can no longer act for it. The setup is then an empty one of their own. */
export type Lapse = 'removed' | 'outdated';

function findTeam(place: string): Team | Lapse | undefined {
  const membership = readRecord<Membership>(membershipName(place));
  if (!membership) return undefined;
  // The user's other setups must still have their turns in a trigger that is given no spreadsheet.
  if (!hasDocumentStore()) return 'outdated';
  const { id, secret, seen } = membership;
  const [changes, roster] = [changesOf(id), readRoster(id)];
  if (!roster || changes < seen) return 'outdated';
  let team = openTeam(id, roster, secret);
  for (const slot of team ? [] : roster.slots) {
    const opened = hpkeOpen(ownKeyPair(), SLOT, textToBytes(id), fromBase64(slot) ?? SLOT);
    team ??= opened && openTeam(id, roster, bytesToText(opened));
  }
  if (team && (team.secret !== secret || changes > seen))
    writeRecord(membershipName(place), { id, secret: team.secret, seen: changes });
  return team ?? 'removed';
}

const found = new Map<string, ReturnType<typeof findTeam>>();
export const forgetTeams = (): void => found.clear();

/** `place` is a setup as this user knows it. */
export function standingAt(place: string): Team | Lapse | undefined {
  if (!found.has(place)) found.set(place, findTeam(place));
  return found.get(place);
}

export function teamAt(place: string): Team | undefined {
  const standing = standingAt(place);
  return typeof standing === 'object' ? standing : undefined;
}

/** A setup of this user's, or a team that is not in force yet. Neither, for a script. */
let acting: { place?: string; team?: Team } = {};

/** Runs `action` with the secret and the state of that setup or team. */
export function actingFor<T>(whom: typeof acting, action: () => T): T {
  const before = acting;
  acting = whom;
  try {
    return action();
  } finally {
    acting = before;
  }
}

export const currentTeam = (): Team | undefined =>
  acting.team ?? (acting.place === undefined ? undefined : teamAt(acting.place));

/** Everyone who runs the present setup, if it has deputies. */
export const teamAddresses = (): string[] =>
  currentTeam()?.members.flatMap(({ address, state }) => (state === 'left' ? [] : address)) ?? [];

export const ownMember = (): Member | undefined =>
  currentTeam()?.members.find(({ key }) => key === ownPublicKey());

/** Call it in turn. `change` gives a new invitation, or nothing to keep the one that there is. */
export function changeTeam(change: (team: Team) => Invitation | undefined): void {
  const team = currentTeam();
  if (team) saveTeam(team, change(team) ?? readRoster(team.id)?.invitation);
}

/** A named key is seen only by whoever publishes it first. */
export function noteMadeKeys(before: Settings | undefined, after: Settings): void {
  const isNew = (address: string) => !before?.keys?.some((key) => key.address === address);
  const made = (after.keys ?? []).flatMap(({ address }) => (address && isNew(address) ? address : []));
  if (made.length > 0 && currentTeam()) changeTeam(() => void ownMember()?.made.push(...made));
}

let isLocked = false;

/** Keeps the open spreadsheet's other users out of its store meanwhile. */
export function withDocumentLock<T>(action: () => T): T {
  if (isLocked) return action();
  const lock = LockService.getDocumentLock();
  if (!lock.tryLock(60 * SECOND))
    throw new Failure('busy', 'A colleague is working on this setup right now. Try again in a minute.');
  try {
    isLocked = true;
    // Someone may have been removed while this waited.
    forgetTeams();
    return action();
  } finally {
    isLocked = false;
    lock.releaseLock();
  }
}

/** For a change of the present setup's state: in a team, one member makes theirs at a time. */
export const inTurn = <T>(action: () => T): T => (currentTeam() ? withDocumentLock(action) : action());
