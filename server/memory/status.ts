import type { Interval, LastRun, ScheduleTime } from '../../shared/contract.ts';
import type { Bookmark } from '../../shared/contract/basics.ts';
import type { Aim, ReaderSet, RunNotice } from '../../shared/contract/screens.ts';
import type { Turn } from '../../shared/contract/turns.ts';
import { scopeOf, inSetup, type Setup } from './setups.ts';
import { deleteState, readState, writeState } from './state.ts';
import { inTurn } from './team.ts';

/** How a user's publishing with one setup stands. */
export interface Status {
  lastRun?: LastRun;
  /** When the last publish that succeeded began. */
  publishedAt?: number;
  /** When the masters were last found to agree with the clone, and their `checksumOf` at that time. */
  checkedAt?: number;
  checksum?: string;
  /** A key has been taken away since the last publish, so the next hourly run publishes whatever the interval. */
  isBehind?: boolean;
  /** The last publish's warnings about its rows. A scheduled run that finds no change repeats them. */
  found?: string[];
  unsavedKeys?: string[];
  notices?: RunNotice[];
  /** Those of the last publish. */
  readers?: { cloneId: string; sets: Omit<ReaderSet, 'waiting'>[]; messages?: string[] };
  aim?: Aim;
  draftTurn?: Turn;
  /** The last draft that was saved came from a file. */
  isImported?: true;
  /** Where a scheduled run paused while it read the masters. */
  reading?: Bookmark;
  /** When the trigger last gave this setup its turn among several. */
  turnAt?: number;
  schedule?: { every: Interval; triggerId: string; since?: number; time?: ScheduleTime };
}

const nameOf = (setup: Setup) => `status:${scopeOf(setup)}` as const;

export const readStatus = (setup: Setup): Status =>
  inSetup(setup, () => readState<Status>(nameOf(setup))) ?? {};

export const forgetStatus = (setup: Setup): void => deleteState(nameOf(setup));

export function updateStatus(setup: Setup, change: Status): void {
  inSetup(setup, () => inTurn(() => writeState(nameOf(setup), { ...readStatus(setup), ...change })));
}

export const MOST_MESSAGE_CHARACTERS = 600;

/** Makes a `LastRun`. Its messages are cut short, so that it takes little of the user's storage. */
export const lastRunOf = (outcome: LastRun['outcome'], scheduled: boolean, messages: string[]): LastRun => ({
  at: Date.now(),
  scheduled,
  outcome,
  messages: messages.slice(0, 8).map((message) => message.slice(0, MOST_MESSAGE_CHARACTERS)),
});
