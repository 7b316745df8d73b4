// What the record keeps of each change of access.
import type { StoredFacts } from './facts.ts';

export interface Made {
  at: number;
  /** An address. It is empty for the owner of a setup that had no deputy yet. */
  by: string;
}

export interface Publish extends Made {
  how: 'review' | 'refresh' | 'script';
}

/** A publish that changed who can read what. */
export interface HistoryEntry extends Publish {
  /** Only the facts that it changed, as they were before it. */
  was: StoredFacts;
}

/** A change that needed no publish. */
export interface AccessEvent extends Made {
  kind: 'invited' | 'joined' | 'left' | 'removed' | 'asked' | 'link-on' | 'link-off';
  /** The deputy. */
  address?: string;
}

/** What the history needs of one of the clone's sheets, beside its audience. */
export interface SheetAccess {
  name: string;
  /** Its public columns. */
  plain: string[];
  /** The keys that open whole columns. `id` is the fingerprint. */
  keys: { name: string; id: string; columns: string[] }[];
  /** For each published row, where a rule goes by row. */
  rowNames?: string[];
}

export interface History {
  first: Publish;
  /** This revision is that first publish, so it was written before the time at which that took effect was known. */
  isNew?: boolean;
  /** The parts of the record that hold the entries, newest first, each with the time of its oldest. */
  parts: { name: string; from: number; characters: number }[];
  /** By the name of the clone's sheet in lower case. */
  sheets: Record<string, SheetAccess>;
}
