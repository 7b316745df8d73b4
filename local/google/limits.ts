import { Refusal } from './errors.ts';

/** Limits that a test may lower, so that it can reach them with little data. */
export interface Limits {
  /** How many cells of 64 or more characters one call may write or paste. */
  longCells: number;
  /** How many rows one call may write or paste. */
  rows: number;
  /** The size of a reply, as JSON. */
  replyBytes: number;
  /** The length of a call's address, which carries its ranges and its mask. */
  addressCharacters: number;
  /** The users who have no storage left. */
  fullDrives: Set<string>;
  /** The users whose organisation forbids sharing outside its domain, by link or by address. */
  closedDomains: Set<string>;
  /** The addresses that have no Google account. */
  withoutAccount: Set<string>;
  /** How many people one file can be shared with. */
  peoplePerFile: number;
  /** How many people a user may share files with in 24 hours. Google has such a limit and gives no figure, so the default is made up. */
  sharesPerDay: number;
  /** How many recipients a user may mail in 24 hours: 100 with a free account, and 1,500 with Workspace. */
  mailsPerDay: number;
}

export const defaultLimits = (): Limits => ({
  longCells: 190_000,
  rows: 187_000,
  replyBytes: 50 * 1024 * 1024,
  addressCharacters: 2048,
  fullDrives: new Set(),
  closedDomains: new Set(),
  withoutAccount: new Set(),
  peoplePerFile: 600,
  sharesPerDay: 500,
  mailsPerDay: 100,
});

/** Throws what Google does when a file of this user would grow. */
export function requireStorage(limits: Limits, user: string): void {
  if (limits.fullDrives.has(user))
    throw new Refusal("The user's Drive storage quota has been exceeded.", 403);
}
