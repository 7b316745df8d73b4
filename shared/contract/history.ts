// The calls that fetch a clone's history. The sidebar works the answers out from it.
import * as v from 'valibot';
import type { AccessEvent, HistoryEntry, Publish } from '../history/entries.ts';
import type { StoredFacts } from '../history/facts.ts';
import { Nothing } from './basics.ts';

export const HISTORY_INPUTS = {
  readHistory: Nothing,
  readEntries: v.object({ part: v.string() }),
};

export interface HistoryOutputs {
  /** `past` is absent until the first publish that keeps a history. */
  readHistory: {
    past?: {
      now: StoredFacts;
      first: Publish;
      events: AccessEvent[];
      /** Newest first, each with the time of its oldest entry. */
      parts: { name: string; from: number }[];
    };
    /** The address of the owner, who is the author of what has none. */
    owner: string;
  };
  /** Newest first. */
  readEntries: { entries: HistoryEntry[] };
}
