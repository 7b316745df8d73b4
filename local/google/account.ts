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
  lockHolder: Execution | undefined;
}
