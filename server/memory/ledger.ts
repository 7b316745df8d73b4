// What the record of a clone holds: the ledger of who may read what, and the baselines of its masters.
import type { Access } from '../../shared/check/access.ts';
import type { Baseline } from '../../shared/check/baseline.ts';
import type { Forms } from '../../shared/check/forms.ts';
import type { Audience } from '../../shared/plan/audience.ts';
import type { Known } from '../../shared/plan/row-names.ts';
import type { Settings } from '../../shared/settings.ts';
import type { CellData } from '../google/sheets.ts';

/** Who publishes: one of the user's setups, or their scripts. */
export interface Author {
  id: string;
  /** A setup's publish stands for all that it wants in the clone. A script may publish one sheet at a time. */
  setup?: {
    /** The settings of its last reviewed publish, and that publish's lineage. */
    published?: Settings;
    lineage: string;
    /** Every lineage that it makes starts with this. */
    lineagePrefix: string;
  };
  rememberedKeys: string[];
}

/** What an author last published. Keys are given by their addresses, and sets of keys by row by their `rowKeyName`. */
export interface Approval {
  /** The `basedOn` of settings that were edited from this publish. */
  basedOn: string;
  grants: Access;
  keys: string[];
  /** What the origin column says of each tab that a pattern added, by the ids of its master and its sheet. */
  tabNames: Record<string, string>;
  /** The left-over sheets that they chose to keep, although those show what is now withdrawn. */
  keptSheets?: number[];
}

export interface GroupKey {
  /** The key is derived from this. No counter is issued again for other rows. */
  counter: number | string;
  /** How many times the owner had replaced the group's key when this one was issued. */
  replaced: number;
  /** A digest of the group's rows. */
  rows: number;
  /** The clone's sheets that it is in, in lower case. With none, it has left, and its key is retired. */
  sheets: string[];
  /** Those of them that another author wrote for an earlier key, and has not written since. */
  stale?: string[];
  /** Present for a person. */
  person?: Known & { address: string };
  /** By sheet: a digest of what they read in the rows that name them. */
  contents?: Record<string, number>;
}

/** By the group's id. */
export type GroupKeys = Record<string, GroupKey>;

export interface Ledger {
  /** By the author's id. */
  approvals: Record<string, Approval>;
  /** By the name of the clone's sheet in lower case: the revision that wrote it, and its encrypted columns' ids. */
  written: Record<string, { revision: string; columnIds: string[] }>;
  /** The named keys, and the sets of keys by row, that were removed or replaced. */
  retired: string[];
  /** By the name of the set. */
  groups: Record<string, GroupKeys>;
}

export interface WrittenColumn {
  /** Its `headerId`. */
  header: string;
  /** A digest of each value, as it was before any encrypting. */
  cells: Uint32Array;
  /** A digest of each ciphertext, in one column of a sheet whose plain cells do not tell its rows apart. */
  sealed?: Uint32Array;
  forms: Forms;
  isEncrypted?: boolean;
  isRunningNumber?: boolean;
}

/** A row that has left a sheet, with what readers had written in it. */
export interface AwayRow {
  tab: number;
  /** What formulas that wait call it, if any points at it. */
  number?: number;
  /** By the column's `headerId`. */
  cells: Record<string, number>;
  /** A formula comes with the names that the sheet's columns had, since they may move while it waits. */
  entries: { column: string; cell: CellData; columns?: string[] }[];
}

/** A column that a reader added, with digests of some of its entries. */
export interface OwnColumn {
  name: string;
  entries: number[];
}

/** The rows that a revision wrote into one of the clone's sheets, from under the header. */
export interface WrittenRows {
  revision: string;
  columns: WrittenColumn[];
  /** For each row, a digest of the master's tab that it came from. In a stack, that is part of what the row is. */
  tabs: Uint32Array;
  isStack?: boolean;
  /** Where no plain column tells the rows apart: skipped columns of the master that do. */
  skippedIds?: WrittenColumn[];
  away: AwayRow[];
  /** Present while any row is away. */
  ownColumns?: OwnColumn[];
  /** The columns that it once had in clear, as they were then. Every publish looks for copies of them. */
  withdrawn: Pick<WrittenColumn, 'header' | 'cells'>[];
}

export interface Revision {
  ledger: Ledger;
  baselines: Baseline[];
  /** By the name of the clone's sheet in lower case. */
  rows: Record<string, WrittenRows>;
  audiences?: Record<string, Audience>;
}

export const emptyRevision = (): Revision => ({
  ledger: { approvals: {}, written: {}, retired: [], groups: {} },
  baselines: [],
  rows: {},
});
