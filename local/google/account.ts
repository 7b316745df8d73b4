import type { Execution } from './execution.ts';

export type MenuItem = { label: string; functionName: string } | { separator: true };

/** A sidebar or dialog. `id` is new each time one is shown. */
export interface Frame {
  id: string;
  title: string;
  html: string;
  width?: number;
  height?: number;
  modal?: boolean;
}

export interface Shown {
  menu: MenuItem[] | null;
  sidebar: Frame | null;
  dialog: Frame | null;
}

/** The active cell, counted from 0. */
export interface Selection {
  sheetId: number;
  row: number;
  column: number;
}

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
