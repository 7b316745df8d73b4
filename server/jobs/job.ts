import type { Progress } from '../../shared/contract.ts';
import { failedWith } from '../../shared/failure.ts';
import type { Warning } from '../../shared/plan/warnings.ts';
import { quoted } from '../../shared/wording.ts';
import { changedWhileReading, readBook, type Book } from '../google/book.ts';
import { PASTE_DEADLINE } from '../google/execution.ts';
import type { Request } from '../google/sheets.ts';
import { commitStaging, type ReadersCopies } from './commit.ts';
import { holdSheets } from './hold.ts';
import { pasteRest, settled } from './paste-rest.ts';
import { progressOf, type Scan } from './scan.ts';
import { checkLeaseHeld, hasCommitted, openStaging, type Staging } from './staging.ts';
import { StageWriter } from './writer.ts';

/** Rows wait to be sent until there are this many bytes, so that small sheets share a request. */
const FLUSH_BYTES = 250_000;

/** How often a commit starts over because someone whom the hold does not bind has edited a sheet. */
const MOST_TRIES = 3;

/** All that a long job needs in order to go on in another execution. It is plain JSON. */
export interface Job {
  /** In `paste`, the job has committed, and some of its rows are still on their way into the sheet. */
  phase: 'open' | 'rows' | 'commit' | 'paste' | 'done';
  staging: Staging;
  scans: Scan[];
  workedMs: number;
}

export const newJob = (staging: Staging, scans: Scan[]): Job => ({
  phase: 'open',
  staging,
  scans,
  workedMs: 0,
});

/** What makes a job a publish or a reveal. */
export interface Work {
  /** Reads the next piece of one scan, and appends what it makes of it. */
  copyPiece(scanIndex: number, writer: StageWriter): void;
  /** Appends what can be made only once every row is known. */
  finishRows?(writer: StageWriter): void;
  /**
   * Throws when the destination is no longer what the job was planned for. Runs before the first write, and at the
   * commit.
   */
  checkDestination?(book: Book): void;
  /** Throws when the result no longer fits the sheets that it is about to go into. */
  confirm?(): void;
  /** The sheets to hold against other people's edits during the commit. */
  held?: number[];
  /** The requests that turn the stages into the result. What they copy from other sheets is added to `carried`. */
  changes(book: Book, carried: ReadersCopies[]): Request[];
  /** The last look before the commit: whether what `changes` read has been edited since. */
  isOutdated?(): boolean;
}

/** Commits the job. Returns false if rows may be left to paste. */
function commit({ staging }: Job, work: Work, save?: () => void): boolean {
  holdSheets(staging.file, staging.leaseId, work.held ?? []);
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const found = readBook(staging.file);
    // An earlier execution may have committed and then died.
    if (hasCommitted(staging, found)) return false;
    checkLeaseHeld(staging, found);
    const book = settled(found);
    work.checkDestination?.(book);
    work.confirm?.();
    const carried: ReadersCopies[] = [];
    const changes = work.changes(book, carried);
    // What the changes have to tell must outlive an execution that dies after the commit.
    save?.();
    if (!work.isOutdated?.()) return commitStaging(staging, book, changes, carried);
  }
  throw changedWhileReading(quoted(staging.file.title));
}

/** Whether the job has committed, even if Google's reply was lost or the execution died before it saved that. */
export function tookEffect({ phase, staging }: Job): boolean {
  try {
    return phase === 'done' || phase === 'paste' || (phase === 'commit' && hasCommitted(staging));
  } catch (error) {
    if (failedWith(error, 'not-found', 'no-access')) return false;
    throw error;
  }
}

/**
 * Works until the job is done or `deadline` has passed, and always makes some progress. It calls `save` only when
 * Google has all that the job counts as written, so work since the last save can be done again.
 */
export function advance(job: Job, work: Work, deadline: number, save?: () => void): void {
  let since = Date.now();
  const reach = (phase: Job['phase']) => {
    job.phase = phase;
    job.workedMs += Date.now() - since;
    since = Date.now();
    save?.();
  };
  if (job.phase === 'open') {
    // Without `save`, the job was planned a moment ago in this execution, so the destination needs no second look.
    if (save) work.checkDestination?.(readBook(job.staging.file));
    openStaging(job.staging);
    reach('rows');
  }
  const writer = new StageWriter(job.staging);
  while (job.phase === 'rows') {
    const began = Date.now();
    const index = job.scans.findIndex(({ finished }) => !finished);
    if (index >= 0) work.copyPiece(index, writer);
    const finished = job.scans.every((scan) => scan.finished);
    const noTimeForAnother = () => 2 * Date.now() - began > deadline;
    if (!finished && writer.unflushed < FLUSH_BYTES && !noTimeForAnother()) continue;
    if (finished) work.finishRows?.(writer);
    writer.flush();
    reach(finished ? 'commit' : 'rows');
    if (!finished && noTimeForAnother()) return;
  }
  const pasteUntil = save ? deadline : PASTE_DEADLINE;
  if (job.phase === 'commit') {
    reach(commit(job, work, save) ? 'done' : 'paste');
    if (Date.now() > pasteUntil) return;
  }
  if (job.phase === 'paste' && pasteRest(readBook(job.staging.file), pasteUntil)) reach('done');
}

/**
 * For a publish that has committed and could not paste all its rows. Its keys are in force, so it still counts as
 * published.
 */
export const unfinishedWarning = ({ staging }: Job, reason = ''): Warning => ({
  code: 'sheet-unfinished',
  message:
    `Not all rows have reached ${quoted(staging.file.title)} yet, and its readers are told so. The next refresh or run completes it. ${reason}`.trim(),
});

export function jobProgress({ scans, workedMs }: Job): Progress {
  const { done, total } = progressOf(scans);
  return done === 0
    ? { done, total }
    : { done, total, secondsLeft: Math.ceil(((total - done) * workedMs) / done / 1000) };
}
