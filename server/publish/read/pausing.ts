// Reading many masters can take longer than one execution, as Google allows 60 reads a minute. The reading then pauses,
// and its caller makes the same call again with a bookmark. That call reads from the start, but takes the answers that
// it has had already from a journal. The job reads the cells afresh, and judges again any that have changed.
import type { Bookmark } from '../../../shared/contract/basics.ts';
import { failedWith, Failure } from '../../../shared/failure.ts';
import { MINUTE, randomId, WORK_DEADLINE } from '../../google/execution.ts';
import { replaying } from '../../google/replay.ts';
import type { File } from '../../google/sheets.ts';
import { answerOf, Journal, replyIn } from '../../memory/journal.ts';
import { checkTimeToRead } from './pages.ts';

/** Keeping answers costs time, so a first turn keeps none before this. Most readings end sooner, even with a wait for quota. */
const UNKEPT_TIME = 2 * MINUTE;
/** A schedule has a turn each hour, and the cache keeps nothing for more than six. */
const MOST_TURNS = 6;

export class PausedReading extends Failure {
  readonly bookmark: Bookmark;

  constructor(bookmark: Bookmark) {
    super('paused', 'The masters have not all been read yet, so nothing was published.');
    this.bookmark = bookmark;
  }
}

/** The present call's reading, if its caller can call again. It has a journal once it has begun. */
let turn: { given?: Bookmark; bookmark?: Bookmark; journal?: Journal } | undefined;

/** Runs reads of the masters. The clone and the record are always read afresh. */
export function readingMasters<T>(read: () => T): T {
  if (turn) {
    turn.bookmark ??= turn.given ?? { id: randomId(), startedAt: Date.now(), turn: 1 };
    turn.journal ??= new Journal(turn.bookmark.id, !turn.given);
  }
  function answer<Reply>(file: File, asked: unknown[], ask: () => Reply): Reply {
    const request = [file.id, file.upload?.checksum, ...asked];
    const known = turn?.journal?.find<Reply>(request);
    if (known) return replyIn(known);
    checkTimeToRead(file);
    const fresh = answerOf(ask);
    if (turn?.given || Date.now() - (turn?.bookmark?.startedAt ?? 0) > UNKEPT_TIME)
      turn?.journal?.add(request, fresh);
    return replyIn(fresh);
  }
  return replaying({ answer }, read);
}

/** Whether `error` only pauses the present call. A wait for Google's quota ends as `busy` when there is no time for it. */
export function isPause(error: unknown): boolean {
  const isTimeUp = failedWith(error, 'out-of-time', 'busy') && Date.now() > WORK_DEADLINE;
  return isTimeUp && turn?.bookmark !== undefined && turn.bookmark.turn < MOST_TURNS;
}

/** Runs a call that may read the masters, from where `given` left off. Throws a `PausedReading` if it needs another turn. */
export function resuming<T>(given: Bookmark | undefined, call: () => T): T {
  const own: NonNullable<typeof turn> = (turn = { given });
  try {
    return call();
  } catch (error) {
    const { bookmark, journal } = own;
    if (!bookmark || !journal || !isPause(error)) throw error;
    journal.save();
    own.journal = undefined;
    throw new PausedReading({ ...bookmark, turn: bookmark.turn + 1 });
  } finally {
    turn = undefined;
    own.journal?.drop();
  }
}

/** When the oldest of the answers that the present call goes by was given. */
export const readingStartedAt = (): number => turn?.given?.startedAt ?? Date.now();
