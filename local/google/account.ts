import type { Execution } from './execution.ts';
import type { Selection, Shown } from './shown.ts';

/** A user is named by an e-mail address, or by a word: `owner` has the address `owner@example.org`. */
export const emailOf = (user: string): string =>
  (user.includes('@') ? user : `${user}@example.org`).toLowerCase();

/** What Google holds for one user of the add-on. */
export class Account {
  readonly properties: Record<string, string> = {};
  readonly cache = new Map<string, { value: string; expires: number }>();
  readonly withheld = new Set<string>();
  readonly tokens = new Set<string>();
  readonly shown: Shown = { menu: null, sidebar: null, dialog: null };
  /** By spreadsheet id. */
  readonly selections = new Map<string, Selection>();
  /** The account that this user's browser signed in to first, if that is another one. */
  defaultAccount: string | undefined;
  /** When this user shared a file with someone, each time. */
  readonly shares: number[] = [];
  lockHolder: Execution | undefined;
}
