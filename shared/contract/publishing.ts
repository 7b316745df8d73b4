// The owner's calls.
import * as v from 'valibot';
import type { Change } from '../check/changes.ts';
import type { MasterCells, Problem } from '../failure.ts';
import type { ShownCell } from '../plan/head.ts';
import type { Warning } from '../plan/warnings.ts';
import { Index, Settings, SheetChoice } from '../settings.ts';
import { Id, Nothing, type FileRef } from './basics.ts';
import { TURNS } from './turns.ts';
import { PEOPLE_INPUTS, type PeopleOutputs, type ReviewedRule } from './people.ts';

export const INTERVALS = ['hourly', 'daily', 'weekly', 'monthly'] as const;
export type Interval = (typeof INTERVALS)[number];

/** Before the working day, for a schedule that is given a day and no hour. */
export const USUAL_HOUR = 6;

export interface ScheduleTime {
  /** Of the month, or of the week with Monday as 1. */
  day?: number;
  hour: number;
  timeZone: string;
}

const wholeNumber = (least: number, most: number) => {
  const message = `It must be a whole number from ${least} to ${most}`;
  return v.pipe(v.number(), v.integer(message), v.minValue(least, message), v.maxValue(most, message));
};

export const PUBLISH_INPUTS = {
  ...PEOPLE_INPUTS,
  listSheets: v.object({ id: Id }),
  describeSheet: v.object({
    masterId: Id,
    choice: SheetChoice,
    /** For a sheet with no choices yet, starts from the defaults instead of the choices that it last had. */
    afresh: v.optional(v.boolean()),
  }),
  /** Stacks files under the tables that they continue, with the same choices. It saves nothing. */
  addNextFiles: v.object({ settings: Settings, ids: v.array(Id) }),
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
    /** Those that are to stay, although they show what is now encrypted or open with a retired key. */
    keep: v.optional(v.array(Index)),
    ...TURNS,
  }),
  /** What the holder of a named key, of a person's or a group's key, or of none would see. */
  viewAs: v.object({
    settings: Settings,
    key: v.optional(v.string()),
    group: v.optional(v.object({ set: Id, value: v.string() })),
    /** An e-mail address. */
    person: v.optional(v.string()),
    /** How many rows of each sheet to show. By default it is a few. */
    rows: v.optional(v.pipe(Index, v.maxValue(500))),
  }),
  /** `beside` names a column, such as Email, whose value goes with each group. */
  listGroups: v.object({ set: Id, beside: v.optional(v.string()) }),
  confirmNotesSent: v.object({ set: Id, ids: v.array(Id) }),
  /** It takes effect at the next publish or refresh. */
  replaceGroupKey: v.object({ set: Id, id: Id }),
  refresh: Nothing,
  confirmKeysSaved: v.object({ names: v.array(v.string()) }),
  /** With no day and no hour, a daily or weekly schedule counts from the last refresh. */
  setSchedule: v.object({
    every: v.nullable(v.picklist(INTERVALS)),
    day: v.optional(wholeNumber(1, 31)),
    hour: v.optional(wholeNumber(0, 23)),
    /** Such as Europe/Berlin. The default is the open spreadsheet's. */
    timeZone: v.optional(v.string()),
  }),
};

export interface LastRun {
  at: number;
  scheduled: boolean;
  outcome: 'published' | 'unchanged' | 'paused' | 'failed';
  messages: string[];
  /** Where a failure can be corrected. */
  master?: MasterCells;
}

/** A key that has lost some or all of its columns since the last reviewed publish. */
export interface WithdrawnKey {
  name: string;
  /** The clone has been refreshed without it. */
  inForce: boolean;
}

export interface ColumnInfo {
  name: string;
  index: number;
  sample: string;
  hidden: boolean;
  isEmpty: boolean;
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
  /** The first cells of the rows around the header, as they are shown, from the row numbered `first`. */
  top: { first: number; rows: string[][] };
  /** Present if the rows leave room for another header. A review asks this before the sheet is first published. */
  headerQuestion?: string;
  locale: string;
  /** Among its first rows. A review looks at them all. */
  hasHiddenRows: boolean;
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
  rules: ReviewedRule[];
  /** The first rows as someone without keys sees them; `null` is an encrypted cell. */
  preview: (string | null)[][];
}

export interface Review {
  /** The settings to publish: every column is listed, and so are the keys that are to be made. */
  settings: Settings;
  publicKey: string;
  sheets: ReviewedSheet[];
  changes: Change[];
  problems: Problem[];
  warnings: Warning[];
  /** It is this setup's first publish to that clone, so a record is made. */
  makesRecord?: boolean;
  /** Says which of the user's other setups could no longer refresh this clone. It is among the warnings too. */
  takesOver?: string;
}

export interface ViewedSheet {
  name: string;
  headers: string[];
  /** `null` is a cell that stays locked. A group's own rows come first. */
  rows: (string | null)[][];
  ownRows: number;
}

export interface Group {
  id: string;
  value: string;
  /** The value as the master shows it. */
  label: string;
  rows: number;
  /** Its present key has not been handed out. */
  isNew: boolean;
  /** Until the next refresh, the key of a group that has just appeared opens nothing. */
  isPublished: boolean;
  privateKey: string;
  /** Null when its rows have different values there. */
  beside?: string | null;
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
  /** For each set of row keys, how many groups it has, and how many of them wait for their notes. */
  groups?: { set: string; column: string; count: number; waiting: number }[];
  warnings: Warning[];
}

export interface PublishOutputs extends PeopleOutputs {
  listSheets: FileRef & { sheets: { sheetId: number; name: string; isGrid: boolean }[] };
  describeSheet: SheetDescription;
  addNextFiles: { settings: Settings };
  review: Review;
  viewAs: { sheets: ViewedSheet[] };
  listGroups: { groups: Group[] };
  confirmNotesSent: null;
  replaceGroupKey: null;
  confirmKeysSaved: null;
  setSchedule: { authorizationUrl?: string };
}
