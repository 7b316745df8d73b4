// The owner's calls.
import * as v from 'valibot';
import type { Change } from '../access/changes.ts';
import type { Problem } from '../failure.ts';
import type { ShownCell } from '../plan/head.ts';
import type { Warning } from '../plan/warnings.ts';
import { Index, Settings, SheetChoice } from '../settings.ts';
import { Id, Nothing, type FileRef } from './basics.ts';

export const INTERVALS = ['hourly', 'daily', 'weekly'] as const;
export type Interval = (typeof INTERVALS)[number];

export const PUBLISH_INPUTS = {
  listSheets: v.object({ id: Id }),
  describeSheet: v.object({
    masterId: Id,
    choice: SheetChoice,
    /** The destination, if it is not the one that was last published to. */
    cloneId: v.optional(Id),
    /** For a sheet with no choices, leaves aside those that it last had. */
    afresh: v.optional(v.boolean()),
  }),
  review: v.object({ settings: Settings }),
  publish: v.object({
    settings: Settings,
    publicKey: v.string(),
    replace: v.array(Index),
    newKeys: v.array(v.string()),
    /** The ids of the review's changes that the owner has ticked. */
    confirmed: v.optional(v.array(v.string())),
    /** Sheets that were published earlier, and are to be deleted. */
    remove: v.optional(v.array(Index)),
  }),
  refresh: Nothing,
  confirmKeysSaved: v.object({ names: v.array(v.string()) }),
  setSchedule: v.object({ every: v.nullable(v.picklist(INTERVALS)) }),
};

export interface LastRun {
  at: number;
  scheduled: boolean;
  outcome: 'published' | 'unchanged' | 'paused' | 'failed';
  messages: string[];
}

export interface ColumnInfo {
  name: string;
  index: number;
  sample: string;
  hidden: boolean;
  isNew: boolean;
  /** Its header, where that is no longer the reviewed one. */
  headerNow?: string;
  /** Its cells in the sheet's first rows, with long texts cut short. */
  cells: ShownCell[];
  hasLinks: boolean;
  hasCheckboxes: boolean;
  alreadyEncrypted: boolean;
  sensitive?: string;
}

export interface SheetDescription {
  choice: SheetChoice;
  /** Counted from one. */
  headerRow: number;
  headerRows: number;
  locale: string;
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
  changes: Change[];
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

export interface PublishOutputs {
  listSheets: FileRef & { sheets: { sheetId: number; name: string; isGrid: boolean }[] };
  describeSheet: SheetDescription;
  review: Review;
  confirmKeysSaved: null;
  setSchedule: { authorizationUrl?: string };
}
