// Every call from the browser to the server: what it takes, and what it gives.
import * as v from 'valibot';
import { Id, Keys, Nothing, type FileRef, type Progress, type Bookmark } from './contract/basics.ts';
import { DEPUTY_INPUTS, type DeputyOutputs, type TeamState } from './contract/deputies.ts';
import { HISTORY_INPUTS, type HistoryOutputs } from './contract/history.ts';
import {
  PUBLISH_INPUTS,
  type Interval,
  type LastRun,
  type Published,
  type PublishOutputs,
  type ScheduleTime,
  type WithdrawnKey,
} from './contract/publishing.ts';
import { READER_PAGE_INPUTS, type ReaderPageOutputs } from './contract/reader-page.ts';
import {
  REVEAL_INPUTS,
  type CloneView,
  type RememberedKey,
  type Revealed,
  type RevealOutputs,
  type ViewerData,
} from './contract/revealing.ts';
import { SENDING_INPUTS, type SendingOutputs } from './contract/sending.ts';
import {
  Aim,
  SCREEN_INPUTS,
  type ReviewPageData,
  type ScreenOutputs,
  type Standing,
} from './contract/screens.ts';
import { SETUP_INPUTS, type ListedSetup, type SetupOutputs } from './contract/setups.ts';
import type { Problem } from './failure.ts';
import { CHECK_INPUTS, type CheckOutputs } from './self-check.ts';
import { TURNS } from './contract/turns.ts';
import { Index, Settings } from './settings.ts';

export type { FileRef, Progress } from './contract/basics.ts';
export * from './contract/deputies.ts';
export * from './contract/publishing.ts';
export * from './contract/revealing.ts';
export * from './contract/setups.ts';

const JobKind = v.picklist(['publish', 'reveal']);
const Value = v.union([v.string(), v.number(), v.boolean()]);
const PickedFile = v.object({ id: Id, name: v.string() });

export const INPUTS = {
  start: Nothing,
  confirmHost: Nothing,
  loadPasswordJudge: Nothing,
  saveDraft: v.object({
    settings: v.nullable(Settings),
    aim: v.optional(Aim),
    isImported: v.optional(v.boolean()),
    ...TURNS,
  }),
  goToLastCell: Nothing,

  ...PUBLISH_INPUTS,
  ...SETUP_INPUTS,
  ...SCREEN_INPUTS,
  ...DEPUTY_INPUTS,
  ...HISTORY_INPUTS,
  ...SENDING_INPUTS,
  ...REVEAL_INPUTS,
  ...READER_PAGE_INPUTS,

  step: v.object({ kind: JobKind, keys: Keys }),
  cancel: v.object({ kind: JobKind }),

  openPicker: v.object({
    kind: v.picklist(['spreadsheets', 'spreadsheet', 'folder']),
    /** Offers only these files, to be confirmed. */
    fileIds: v.optional(v.pipe(v.array(Id), v.nonEmpty())),
  }),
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
export type PickedFile = v.InferOutput<typeof PickedFile>;
export type JobKind = v.InferOutput<typeof JobKind>;
export interface StartState extends TeamState, Standing {
  host: FileRef;
  /** The installation reaches only picked files, and the open one has not been picked. So nothing was read from it. */
  hostUnconfirmed?: true;
  /** The draft came from a file. */
  isImported?: true;
  pickerReady: boolean;
  /** Where this installation hosts the reader page, from the script property `READER_URL`. */
  readerUrl?: string;
  /** `READER_URL` is set, and is not an HTTPS address. */
  badReaderUrl?: true;
  /** This copy can be installed from the Marketplace. */
  listed?: true;
  /** The open spreadsheet, if it has encrypted columns. */
  clone?: CloneView;
  /** The setup that the settings, the schedule, the last run and the publish job below belong to. */
  setup?: string;
  setups?: ListedSetup[];
  published?: Settings;
  draft?: Settings;
  /** Saved settings were found, and failed authentication. */
  rejected: boolean;
  /** Keys that were published but never confirmed as saved. */
  unsavedKeys: string[];
  withdrawn?: WithdrawnKey[];
  schedule?: Interval;
  scheduleTime?: ScheduleTime;
  /** When the next scheduled refresh is due. It starts within the hour. */
  nextRunAt?: number;
  /** When a scheduled refresh was due, if it has still not happened. */
  overdueSince?: number;
  /** No failure or pause accounts for that, so Google may have stopped the schedule. */
  isSilent?: true;
  lastRun?: LastRun;
  lastCell?: string;
  jobs: { kind: JobKind; progress: Progress }[];
  rememberedKeys: RememberedKey[];
}

export interface Step {
  progress: Progress;
  result?: Published | Revealed;
}

export interface Outputs
  extends
    PublishOutputs,
    SetupOutputs,
    DeputyOutputs,
    HistoryOutputs,
    SendingOutputs,
    RevealOutputs,
    ReaderPageOutputs,
    CheckOutputs,
    ScreenOutputs {
  start: StartState;
  /** As `start`, but it asks for the open spreadsheet to be confirmed. */
  confirmHost: StartState;
  /** A script, gzipped, as base64url. */
  loadPasswordJudge: { packed: string };
  /** `narrowed` is there when the draft took something away from a key, and `endedPublish` when it outdated an unfinished one. */
  saveDraft: {
    saved: boolean;
    /** Another page has saved a draft that this one has not seen, so nothing was done. */
    isStale?: true;
    endedPublish?: true;
    narrowed?: Pick<StartState, 'published' | 'withdrawn'>;
  };
  goToLastCell: null;
  publish: Step;
  refresh: Step;
  step: Step;
  /** It has a result when the job had already taken effect. */
  cancel: Pick<Step, 'result'>;
  reveal: Step;
  openPicker: { ticket: string };
  pickerCredentials: { token: string; apiKey: string; projectNumber: string };
  reportPicker: null;
  /** `beat` is a heartbeat: it keeps changing for as long as the dialog is open. */
  pollPicker: { beat?: string; files?: PickedFile[] };
  openSample: null;
  createSample: FileRef;
  useSample: null;
  measureCipher: { encryptMs: number; decryptMs: number; bareMs: number };
}

/** The server's side of some calls. `Context` is what each is told beside its input. */
export type Handlers<Names extends CallName = CallName, Context = unknown> = {
  [Name in Names]: (
    input: Input<Name>,
    context: Context,
  ) => Outputs[Name] extends null ? unknown : Outputs[Name];
};

/**
 * `confirm` lists files that the user must pick before the call can work. With a `bookmark` the call has only paused, and
 * goes on when it is made again with that.
 */
export type Reply<Name extends CallName> =
  { result: Outputs[Name] } | { problem: Problem & { confirm?: string[]; bookmark?: Bookmark } };

/** What the server puts into a page as it opens it. */
export interface PageData {
  sidebar: {
    start: Reply<'start'>;
    /** The setup that this page serves. */
    setup?: string;
    tab?: 'publish' | 'reveal';
    /** The user asked for sample data, and must first confirm the open spreadsheet. */
    wantsSample?: boolean;
  };
  picker: { ticket: string; linksWork: boolean } & Input<'openPicker'>;
  review: ReviewPageData & { setup: string };
  viewer: ViewerData;
  try: Record<string, never>;
  check: Record<string, never>;
}
