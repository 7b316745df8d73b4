import type { Progress } from '../../shared/contract.ts';
import { readBook, type Book } from '../google/book.ts';
import type { Request } from '../google/sheets.ts';
import { progressOf, type Scan } from './scan.ts';
import { checkLeaseHeld, commitStaging, hasCommitted, openStaging, type Staging } from './staging.ts';
import { StageWriter } from './writer.ts';

/** Rows wait to be sent until there are this many bytes, so that small sheets share a request. */
const FLUSH_BYTES = 250_000;

/** All that a long job needs in order to go on in another execution. It is plain JSON. */
export interface Job {
  phase: 'open' | 'rows' | 'commit' | 'done';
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
  /** Throws when the destination is no longer what the job was planned for. Runs before the first write, and at the commit. */
  checkDestination?(book: Book): void;
  /** Throws when the result no longer fits the sheets that it is about to go into. */
  confirm?(): void;
  /** The requests that turn the stages into the result. */
  changes(book: Book): Request[];
}

function commit({ staging }: Job, work: Work): void {
  const book = readBook(staging.file);
  // An earlier execution may have committed and then died.
  if (hasCommitted(staging, book)) return;
  checkLeaseHeld(staging, book);
  work.checkDestination?.(book);
  work.confirm?.();
  commitStaging(staging, book, work.changes(book));
}

/**
 * Works until the job is done or `deadline` has passed, and always makes some progress.
 * It calls `save` only when Google has all that the job counts as written, so work since the last save can be done again.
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
    // A job that is not saved was planned a moment ago, in this execution.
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
    writer.flush();
    reach(finished ? 'commit' : 'rows');
    if (!finished && noTimeForAnother()) return;
  }
  if (job.phase === 'commit') {
    commit(job, work);
    reach('done');
  }
}

export function jobProgress({ scans, workedMs }: Job): Progress {
  const { done, total } = progressOf(scans);
  return done === 0
    ? { done, total }
    : { done, total, secondsLeft: Math.ceil(((total - done) * workedMs) / done / 1000) };
}
