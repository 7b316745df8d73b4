// What the owner's screens ask of the server: how a setup stands, and the review's dialog.
import * as v from 'valibot';
import type { Warning } from '../plan/warnings.ts';
import { Index, Settings } from '../settings.ts';
import { Id, Nothing } from './basics.ts';
import type { Turn } from './turns.ts';
import type { Review } from './publishing.ts';

/** What the owner came to do. It decides what is proposed first, and limits nothing. */
export const Aim = v.picklist(['own-rows', 'hide-columns', 'combine']);
export type Aim = v.InferOutput<typeof Aim>;

const ReviewAnswer = v.variant('wish', [
  v.object({
    wish: v.literal('publish'),
    consent: v.object({
      replace: v.array(Index),
      confirmed: v.array(v.string()),
      remove: v.array(Index),
      keep: v.array(Index),
    }),
  }),
  v.object({ wish: v.literal('make-private'), sheet: Index, column: Index }),
  v.object({ wish: v.picklist(['check-again', 'new-spreadsheet', 'back']) }),
]);
export type ReviewAnswer = v.InferOutput<typeof ReviewAnswer>;

export const SCREEN_INPUTS = {
  /** Reads no spreadsheet, so an open sidebar can ask often. */
  pulse: Nothing,
  dismissNotice: v.object({ notice: Id }),
  /** As `review`. If nothing stands in the way, it also opens the dialog. */
  openReview: v.object({ settings: Settings, isImported: v.optional(v.boolean()) }),
  /** From the dialog, which repeats it until the sidebar has taken it. */
  answerReview: v.object({ ticket: Id, answer: ReviewAnswer }),
  takeAnswer: v.object({ ticket: Id }),
  /** Shows what a person of the published clone sees, by their address. */
  openViewAs: v.object({ person: v.string() }),
};

/** Something that happened in one run, and that a later run would not say again. It stays until it is dismissed. */
export interface RunNotice {
  id: string;
  at: number;
  code: Warning['code'];
  message: string;
}

/** The people of a clone, or one set of its keys by row. */
export interface ReaderSet {
  set: string;
  column: string;
  count: number;
  /** How many have a key that has not been handed out. */
  waiting: number;
  /** How many of those wait only for Google's daily quota of mail. */
  queued?: number;
}

export interface Standing {
  /** Changes whenever a run, or another page, changes how the setup stands. */
  stamp?: string;
  /** The last save of the draft by any page. */
  draftTurn?: Turn;
  aim?: Aim;
  /** A key was replaced or taken away, and the clone opens for it until the next refresh. */
  isBehind?: boolean;
  publishedAt?: number;
  notices?: RunNotice[];
  readerSets?: ReaderSet[];
  /** Those of the last run's messages that count keys to hand out. `readerSets` has the counts as they are now. */
  countedMessages?: string[];
}

export interface ScreenOutputs {
  pulse: { stamp: string; draftTurn?: Turn };
  dismissNotice: null;
  openReview: { review: Review; ticket?: string };
  answerReview: { isTaken: boolean };
  takeAnswer: { answer?: ReviewAnswer };
  openViewAs: null;
}

export type ReviewPageData =
  { ticket: string; review: Review; isImported?: boolean } | { settings: Settings; person: string };
