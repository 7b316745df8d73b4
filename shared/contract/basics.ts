import * as v from 'valibot';
import { LIMITS } from '../limits.ts';

export const Id = v.pipe(v.string(), v.nonEmpty(), v.maxLength(200));
export const Keys = v.pipe(v.array(v.string()), v.maxLength(LIMITS.keys));
export const Nothing = v.object({});

/** Where a long reading of the masters has paused. `turn` counts the calls, and `startedAt` is when the first began. */
export const Bookmark = v.object({ id: Id, startedAt: v.number(), turn: v.number() });
export type Bookmark = v.InferOutput<typeof Bookmark>;

export interface FileRef {
  id: string;
  title: string;
}

export interface Progress {
  done: number;
  total: number;
  secondsLeft?: number;
}
