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

const box = v.pipe(
  v.object({ top: index, left: index, bottom: index, right: index }),
  v.check(({ top, left, bottom, right }) => top < bottom && left < right, 'The range has no cells.'),
);
const range = v.object({ fileId: v.string(), sheetId: index, box });
const dimension = v.picklist(['ROWS', 'COLUMNS']);

const edit = v.variant('kind', [
  v.object({ kind: v.picklist(['insertLines', 'moveLines']), dimension, after: v.boolean() }),
  v.object({ kind: v.picklist(['deleteLines', 'insertCells', 'deleteCells']), dimension }),
  v.object({ kind: v.literal('sort'), column: index, ascending: v.boolean() }),
  v.object({
    kind: v.literal('paste'),
    text: v.string(),
    source: v.optional(range),
    valuesOnly: v.boolean(),
  }),
  v.object({ kind: v.literal('renameTab'), title: v.string() }),
  v.object({ kind: v.picklist(['clear', 'addTab', 'deleteTab']) }),
]);

/** Counted from 0. `bottom` and `right` are just outside it. */
export type Box = v.InferOutput<typeof box>;
export type Range = v.InferOutput<typeof range>;
/** Something that a person does to the selected range, or to its tab. */
export type Edit = v.InferOutput<typeof edit>;

export const INPUTS = {
  state: v.object({ ...user, fileId: v.optional(v.string()) }),
  menu: v.object(file),
  tile: v.object(cell),
  select: v.object(cell),
  type: v.object({ ...cell, text: v.string() }),
  edit: v.object({ ...user, ...range.entries, edit }),
  copy: v.object({ ...user, ...range.entries }),
  create: v.object(user),
  share: v.object({ ...file, reader: v.picklist(USERS), role: v.nullable(v.picklist(['editor', 'viewer'])) }),
  advance: v.object({}),
  inbox: v.object({ search: v.string() }),
  attachment: v.object({ mail: index, name: v.string() }),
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
  uploads: { id: string; name: string }[];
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

export interface ShownMail {
  number: number;
  to: string;
  subject: string;
  body: string;
  attachments: string[];
}

export interface Outputs {
  state: State;
  menu: MenuEntry[];
  /** The rows of one `TILE`-sized block of cells, starting at the cell that was asked for. */
  tile: ShownCell[][];
  select: null;
  type: null;
  edit: null;
  /** The range as tab-separated text. */
  copy: string;
  create: string;
  share: null;
  advance: { fired: number; failures: string[] };
  inbox: { mails: ShownMail[]; total: number };
  attachment: string;
  run: Outcome;
  closed: null;
  pickable: Pickable[];
  pick: null;
}

export type CallName = keyof Outputs;
export type Input<Name extends CallName> = v.InferOutput<(typeof INPUTS)[Name]>;
