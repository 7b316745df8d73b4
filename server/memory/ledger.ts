// What the record of a clone holds: the ledger of who may read what, and the baselines of its masters.
import type { Access } from '../../shared/check/access.ts';
import type { Baseline } from '../../shared/check/baseline.ts';
import type { Settings } from '../../shared/settings.ts';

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

export interface Revision {
  ledger: Ledger;
  baselines: Baseline[];
}

export const emptyRevision = (): Revision => ({
  ledger: { approvals: {}, written: {}, retired: [], groups: {} },
  baselines: [],
});
