// Several pages may hold a setup's draft: a deputy's, or a second window. None may undo what it has not seen.
import * as v from 'valibot';
import { Index } from '../settings.ts';
import { Id } from './basics.ts';

/** A page numbers its saves and publishes. */
const Turn = v.object({ page: Id, serial: Index });
export type Turn = v.InferOutput<typeof Turn>;

export const TURNS = {
  turn: v.optional(Turn),
  /** The last turn that these settings take in: the `draftTurn` that the page began with, or last took over. */
  seen: v.optional(Turn),
};
export type Turns = { turn?: Turn; seen?: Turn };

/** Whether the last turn is another page's, and later than the one that `page` has `seen`. */
export const isUnseen = (last: Turn | undefined, page: string, seen: Turn | undefined): boolean =>
  last !== undefined && last.page !== page && (last.page !== seen?.page || last.serial > seen.serial);
