// The reader's calls.
import * as v from 'valibot';
import type { PackedCell } from '../cells.ts';
import type { Problem } from '../failure.ts';
import { Index } from '../settings.ts';
import type { Statement } from '../statement/choices.ts';
import { Id, Keys, Nothing, type FileRef, type Progress } from './basics.ts';
import type { Interval } from './publishing.ts';

/** A clone and the keys to try on it. Passwords come already turned into keys, except for bmCrypter's clones. */
const CloneWithKeys = v.object({ cloneId: Id, keys: Keys });

export type CloneWithKeys = v.InferOutput<typeof CloneWithKeys>;

const REVEAL_TARGETS = ['private', 'beside', 'replace', 'sheets'] as const;

export type RevealTarget = (typeof REVEAL_TARGETS)[number];

export const REVEAL_INPUTS = {
  inspectClone: CloneWithKeys,
  /** Tries `keys` beside those that are `held`. If any works, it opens the private view too. */
  unlock: v.object({ cloneId: Id, keys: Keys, held: Keys, remember: v.boolean() }),
  readPage: v.object({ access: CloneWithKeys, sheetId: Index, cursor: v.optional(v.string()) }),
  readSelectedRow: v.object({ keys: Keys, known: v.string() }),
  reveal: v.object({ access: CloneWithKeys, target: v.picklist(REVEAL_TARGETS) }),
  openViewer: CloneWithKeys,
  closeDialog: Nothing,
  rememberKeys: CloneWithKeys,
  forgetKeys: v.object({ ids: v.array(v.string()) }),
};

export interface RememberedKey {
  id: string;
  label: string;
}

export interface RevealProblem {
  kind:
    | 'damaged'
    | 'typed-over'
    | 'cleared'
    | 'moved'
    | 'foreign'
    | 'row-count'
    | 'row-copied'
    | 'header-swapped'
    | 'mixed-publishes'
    | 'anchor-lost'
    | 'deleted'
    | 'plain-changed';
  sheet: string;
  /** Absent when it is about several columns, or the whole sheet. */
  column?: string;
  /** In A1 form. */
  cells: string[];
  message: string;
}

export interface Revealed {
  kind: 'reveal';
  target: RevealTarget;
  spreadsheet: FileRef;
  columns: string[];
  problems: RevealProblem[];
}

/** Times are milliseconds since 1970. */
export interface Freshness {
  publishedAt: number;
  checkedAt: number;
  every?: Interval;
  /** The next run of a schedule that has a fixed time. */
  dueAt?: number;
}

export interface CloneView extends FileRef {
  locale: string;
  /** The public keys that a password must be salted with. */
  salts: string[];
  hasBmCrypterColumns: boolean;
  sheets: {
    sheetId: number;
    name: string;
    /** `ownRows` is set when the keys open the column only in their groups' rows. */
    columns: { name: string; open: boolean; ownRows?: boolean; problem?: Problem }[];
    /** Why the whole sheet cannot be read just now. */
    problem?: Problem;
    /** These come from the About sheet. A download cuts long names short. */
    publishedAs?: string;
    freshness?: Freshness;
    statement?: Statement;
  }[];
  /** The published columns and sheets that are gone. `isYours` is set when a key may have opened one. */
  deleted?: { sheet: string; message: string; isYours: boolean }[];
  /** For each key given, whether it opened anything. */
  used: boolean[];
}

/** What the private view is opened with. Without `view`, it asks the server to inspect the clone. */
export interface ViewerData extends CloneWithKeys {
  view?: CloneView;
  first?: { sheetId: number; cursor: string };
}

export interface Page {
  columns: { name: string; revealed: boolean }[];
  /**
   * `row` counts from one. `flagged` lists the cells that have a problem, and `locked` those of another group, which
   * are blank.
   */
  rows: { row: number; cells: PackedCell[]; flagged?: number[]; locked?: number[]; isOwn?: true }[];
  progress: Progress;
  /** Absent on the last page, which alone has `problems`. */
  cursor?: string;
  problems: RevealProblem[];
}

export interface SelectedRow {
  /** Identifies the selected row and what it holds. The sidebar sends it back as `known`, and nothing is read while the two are equal. */
  at: string;
  row?: {
    sheet: string;
    number: number;
    cells: { name: string; cell: PackedCell; note?: string; locked?: boolean }[];
  };
}

export interface RevealOutputs {
  inspectClone: CloneView;
  unlock: { view: CloneView; rememberedKeys?: RememberedKey[] };
  readPage: Page;
  readSelectedRow: SelectedRow;
  openViewer: null;
  closeDialog: null;
  rememberKeys: RememberedKey[];
  forgetKeys: RememberedKey[];
}
