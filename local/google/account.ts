import type { Execution } from './execution.ts';
import type { Selection, Shown } from './shown.ts';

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
  lockHolder: Execution | undefined;
}
