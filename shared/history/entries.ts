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
export interface Entry extends Publish {
  /** Only the facts that it changed, as they were before it. */
  was: StoredFacts;
}

/** A change that needed no publish. */
export interface AccessEvent extends Made {
  kind: 'invited' | 'joined' | 'left' | 'removed' | 'link-on' | 'link-off';
  /** The deputy. */
  address?: string;
}
