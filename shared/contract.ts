// Every call from the browser to the server: what it takes, and what it gives.
import * as v from 'valibot';
import type { PackedCell } from './cells.ts';
import type { Problem } from './failure.ts';
import { LIMITS } from './limits.ts';
import type { Warning } from './plan/warnings.ts';
import { CHECK_INPUTS, type CheckOutputs } from './self-check.ts';
import { Index, Settings, SheetChoice } from './settings.ts';

const Id = v.pipe(v.string(), v.nonEmpty(), v.maxLength(200));
const Keys = v.pipe(v.array(v.string()), v.maxLength(LIMITS.keys));
const Nothing = v.object({});
const JobKind = v.picklist(['publish', 'reveal']);
const Value = v.union([v.string(), v.number(), v.boolean()]);
const PickedFile = v.object({ id: Id, name: v.string() });

/** A clone and the keys to try on it. Passwords come already turned into keys, except for bmCrypter's clones. */
const Access = v.object({ cloneId: Id, keys: Keys });

export const INTERVALS = ['hourly', 'daily', 'weekly'] as const;
const REVEAL_TARGETS = ['private', 'beside', 'replace', 'sheets'] as const;

export const INPUTS = {
  start: Nothing,
  saveDraft: v.object({ settings: v.nullable(Settings) }),
  goToLastCell: Nothing,

  listSheets: v.object({ id: Id }),
  describeSheet: v.object({ masterId: Id, choice: SheetChoice }),
  review: v.object({ settings: Settings }),
  publish: v.object({
    settings: Settings,
    publicKey: v.string(),
    replace: v.array(Index),
    newKeys: v.array(v.string()),
  }),
  refresh: Nothing,
  confirmKeysSaved: v.object({ names: v.array(v.string()) }),
  setSchedule: v.object({ every: v.nullable(v.picklist(INTERVALS)) }),

  step: v.object({ kind: JobKind, keys: Keys }),
  cancel: v.object({ kind: JobKind }),

  inspectClone: Access,
  readPage: v.object({ access: Access, sheetId: Index, cursor: v.optional(v.string()) }),
  readSelectedRow: v.object({ keys: Keys, known: v.string() }),
  reveal: v.object({ access: Access, target: v.picklist(REVEAL_TARGETS) }),
  openViewer: Access,
  closeDialog: Nothing,
  rememberKeys: Access,
  forgetKeys: v.object({ ids: v.array(v.string()) }),

  openPicker: v.object({ kind: v.picklist(['spreadsheets', 'spreadsheet', 'folder']) }),
  pickerCredentials: Nothing,
  reportPicker: v.object({ ticket: Id, files: v.optional(v.array(PickedFile)) }),
  pollPicker: v.object({ ticket: Id }),

  openSample: Nothing,
  createSample: v.object({
    title: v.string(),
    sheets: v.array(
      v.object({
        name: v.string(),
        headers: v.array(v.string()),
        formats: v.array(v.string()),
        rows: v.array(v.array(Value)),
      }),
    ),
  }),
  useSample: v.object({ settings: Settings }),

  measureCipher: v.object({ cells: v.pipe(Index, v.maxValue(1_000_000)) }),
  ...CHECK_INPUTS,
};

export type CallName = keyof typeof INPUTS;
export type Input<Name extends CallName> = v.InferOutput<(typeof INPUTS)[Name]>;
export type Access = v.InferOutput<typeof Access>;
export type PickedFile = v.InferOutput<typeof PickedFile>;
export type JobKind = v.InferOutput<typeof JobKind>;
export type Interval = (typeof INTERVALS)[number];
export type RevealTarget = (typeof REVEAL_TARGETS)[number];

export interface FileRef {
  id: string;
  title: string;
}

export interface Progress {
  done: number;
  total: number;
  secondsLeft?: number;
}

export interface LastRun {
  at: number;
  scheduled: boolean;
  outcome: 'published' | 'paused' | 'failed';
  messages: string[];
}

export interface RememberedKey {
  id: string;
  label: string;
}

export interface StartState {
  host: FileRef;
  pickerReady: boolean;
  /** The open spreadsheet, if it has encrypted columns. */
  clone?: CloneView;
  published?: Settings;
  draft?: Settings;
  /** Saved settings were found, and failed authentication. */
  rejected: boolean;
  /** Keys that were published but never confirmed as saved. */
  unsavedKeys: string[];
  schedule?: Interval;
  lastRun?: LastRun;
  lastCell?: string;
  jobs: { kind: JobKind; progress: Progress }[];
  rememberedKeys: RememberedKey[];
}

export interface ColumnInfo {
  name: string;
  index: number;
  sample: string;
  hidden: boolean;
  isNew: boolean;
  alreadyEncrypted: boolean;
  sensitive?: string;
}

export interface SheetDescription {
  choice: SheetChoice;
  /** Counted from one. */
  headerRow: number;
  columns: ColumnInfo[];
}

export interface ReviewedColumn {
  name: string;
  encrypted: boolean;
  keys: string[];
  sensitive?: string;
  /** Where it comes from, by position in the settings. */
  from: { master: number; sheet: number; column: string }[];
}

export interface ReviewedSheet {
  name: string;
  /** The sheet that it replaces, and whether the add-on made that sheet. */
  replaces?: { sheetId: number; ours: boolean };
  columns: ReviewedColumn[];
  /** The first rows as someone without keys sees them; `null` is an encrypted cell. */
  preview: (string | null)[][];
}

export interface Review {
  /** The settings to publish: every column is listed, and every encrypted one has a key. */
  settings: Settings;
  publicKey: string;
  sheets: ReviewedSheet[];
  problems: Problem[];
  warnings: Warning[];
}

export interface Published {
  kind: 'publish';
  clone: FileRef;
  settings: Settings;
  /** False for a refresh. */
  reviewed: boolean;
  unsavedKeys: string[];
  sheets: { name: string; rows: number }[];
  /** The columns that each key opens. */
  keys: { name: string; columns: string[] }[];
  warnings: Warning[];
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
    | 'anchor-lost';
  sheet: string;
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

export interface Step {
  progress: Progress;
  result?: Published | Revealed;
}

export interface CloneView extends FileRef {
  locale: string;
  /** The public keys that a password must be salted with. */
  salts: string[];
  hasBmCrypterColumns: boolean;
  sheets: { sheetId: number; name: string; columns: { name: string; open: boolean; problem?: Problem }[] }[];
  /** For each key given, whether it opened anything. */
  used: boolean[];
}

export interface Page {
  columns: { name: string; revealed: boolean }[];
  /** `row` counts from one. `flagged` lists the cells that have a problem. */
  rows: { row: number; cells: PackedCell[]; flagged?: number[] }[];
  progress: Progress;
  /** Absent on the last page, which alone has `problems`. */
  cursor?: string;
  problems: RevealProblem[];
}

export interface SelectedRow {
  /** Names the selection. When it equals `known`, nothing is read. */
  at: string;
  row?: { sheet: string; number: number; cells: { name: string; cell: PackedCell; note?: string }[] };
}

export interface Outputs extends CheckOutputs {
  start: StartState;
  saveDraft: { saved: boolean };
  goToLastCell: null;
  listSheets: FileRef & { sheets: { sheetId: number; name: string; isGrid: boolean }[] };
  describeSheet: SheetDescription;
  review: Review;
  publish: Step;
  refresh: Step;
  confirmKeysSaved: null;
  setSchedule: { authorizationUrl?: string };
  step: Step;
  /** It has a result when the job had already taken effect. */
  cancel: Pick<Step, 'result'>;
  inspectClone: CloneView;
  readPage: Page;
  readSelectedRow: SelectedRow;
  reveal: Step;
  openViewer: null;
  closeDialog: null;
  rememberKeys: RememberedKey[];
  forgetKeys: RememberedKey[];
  openPicker: { ticket: string };
  pickerCredentials: { token: string; apiKey: string; projectNumber: string };
  reportPicker: null;
  /** `beat` changes while the dialog is open. */
  pollPicker: { beat?: string; files?: PickedFile[] };
  openSample: null;
  createSample: FileRef;
  useSample: null;
  measureCipher: { encryptMs: number; decryptMs: number; bareMs: number };
}

export type Reply<Name extends CallName> = { result: Outputs[Name] } | { problem: Problem };

/** What the server puts into a page as it opens it. */
export interface PageData {
  sidebar: { tab?: 'publish' | 'reveal' };
  picker: { ticket: string } & Input<'openPicker'>;
  viewer: Access;
  try: Record<string, never>;
  check: Record<string, never>;
}
