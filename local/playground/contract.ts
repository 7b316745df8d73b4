// What the playground's page asks of its server. Both sides compile this file.
import * as v from 'valibot';
import type { Frame as Page, MenuItem as MenuEntry, Selection as Position } from '../google/shown.ts';

export type { MenuEntry, Page, Position };

export const USERS = ['owner', 'editor', 'viewer'] as const;
export const TILE = { rows: 100, columns: 30 };

export type User = (typeof USERS)[number];
export type Role = 'owner' | 'editor' | 'viewer';

const index = v.pipe(v.number(), v.integer(), v.minValue(0));
const user = { user: v.picklist(USERS) };
const file = { ...user, fileId: v.string() };
const cell = { ...file, sheetId: index, row: index, column: index };
const credentials = { ...user, token: v.string(), developerKey: v.string(), appId: v.string() };

export const INPUTS = {
  state: v.object({ ...user, fileId: v.optional(v.string()) }),
  menu: v.object(file),
  tile: v.object(cell),
  select: v.object(cell),
  type: v.object({ ...cell, text: v.string() }),
  create: v.object(user),
  share: v.object({ ...file, reader: v.picklist(USERS), role: v.nullable(v.picklist(['editor', 'viewer'])) }),
  advance: v.object({}),
  run: v.object({
    ...file,
    functionName: v.string(),
    args: v.array(v.unknown()),
    fromPage: v.optional(v.boolean()),
  }),
  closed: v.object({ ...user, frameId: v.string() }),
  pickable: v.object(credentials),
  pick: v.object({ ...credentials, ids: v.array(v.string()) }),
};

export interface Listed {
  id: string;
  title: string;
  role: Role;
  folder?: string;
}

export interface Tab {
  id: number;
  title: string;
  rowCount: number;
  frozenRows: number;
  /** Column widths in pixels. A hidden column's width is 0. */
  widths: number[];
}

export interface OpenFile extends Listed {
  url: string;
  revision: number;
  tabs: Tab[];
  /** `input` is the active cell as someone would type it. */
  selection: Position & { input: string };
  sharing: { user: User; role: Role | null; least: Role | null }[];
}

export interface State {
  files: Listed[];
  folders: { id: string; name: string }[];
  file: OpenFile | null;
  hoursAhead: number;
}

export interface ShownCell {
  text: string;
  align?: 'right' | 'center';
  bold?: boolean;
  background?: string;
  color?: string;
}

/** How a server function ended, and what it put on the screen. */
export interface Outcome {
  result?: unknown;
  error?: string;
  sidebar?: Page;
  dialog?: Page;
}

export interface Pickable {
  id: string;
  name: string;
  mimeType: string;
  ownedByMe: boolean;
}

export interface Outputs {
  state: State;
  menu: MenuEntry[];
  /** The rows of one `TILE`-sized block of cells, starting at the cell that was asked for. */
  tile: ShownCell[][];
  select: null;
  type: null;
  create: string;
  share: null;
  advance: { fired: number; failures: string[] };
  run: Outcome;
  closed: null;
  pickable: Pickable[];
  pick: null;
}

export type CallName = keyof Outputs;
export type Input<Name extends CallName> = v.InferOutput<(typeof INPUTS)[Name]>;
