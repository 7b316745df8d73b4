// Jobs that outlive an execution. Each user has at most one publish for each setup, and one reveal for each open
// spreadsheet.
import type { JobKind, Published, Revealed, Step } from '../../shared/contract.ts';
import { failedWith, Failure } from '../../shared/failure.ts';
import { explainError } from '../../shared/platform-errors.ts';
import { readBook } from '../google/book.ts';
import { SECOND } from '../google/execution.ts';
import { deleteRecord, readRecord, writeRecord } from '../google/properties.ts';
import { advance, jobProgress, tookEffect, unfinishedWarning } from '../jobs/job.ts';
import { pasteAll } from '../jobs/paste-rest.ts';
import { discardStaging } from '../jobs/staging.ts';
import { scopeOf, type Setup } from '../memory/setups.ts';
import { lastRunOf, updateStatus } from '../memory/status.ts';
import { publishWork } from '../publish/work.ts';
import { revealResult, revealWork, type RevealJob } from '../reveal/job.ts';
import { olderJob, type OlderJob } from './older-jobs.ts';
import { finishPublish, type StoredPublish } from './published.ts';

/** Short enough for a lively progress bar, and for the strictest reading of Google's time limits. */
export const STEP_TIME = 15 * SECOND;

/** Raised whenever a stored job's fields change. The first release stored none. */
const VERSION = 2;

export type StoredJob = (StoredPublish | { kind: 'reveal'; job: RevealJob }) & { touchedAt?: number };

const nameOf = (setup: Setup, kind: JobKind) =>
  `job:${kind}:${kind === 'publish' ? scopeOf(setup) : setup.hostId}`;

export function loadJob(setup: Setup, kind: JobKind): StoredJob | OlderJob | undefined {
  const record = readRecord<StoredJob & { version?: number }>(nameOf(setup, kind));
  return record?.version === VERSION ? record : olderJob(record);
}

const saveJob = (setup: Setup, stored: StoredJob) =>
  writeRecord(nameOf(setup, stored.kind), { ...stored, version: VERSION, touchedAt: Date.now() });

// The result of a publish with new keys is stored. If the reply to the last step is lost, the browser asks again, and
// without the result it could not show those keys.
const resultName = (setup: Setup) => `result:${scopeOf(setup)}`;

export const forgetResult = (setup: Setup): void => deleteRecord(resultName(setup));

const keptResult = (setup: Setup, kind: JobKind) =>
  kind === 'publish' ? readRecord<Published>(resultName(setup)) : undefined;

function resultOf(setup: Setup, stored: StoredJob | OlderJob): Published | Revealed {
  if ('finish' in stored) return stored.finish(setup);
  return stored.kind === 'publish' ? finishPublish(setup, stored) : revealResult(stored.job);
}

function finish(setup: Setup, stored: StoredJob | OlderJob): Published | Revealed {
  const result = resultOf(setup, stored);
  if ('newKeys' in stored && stored.newKeys?.length) writeRecord(resultName(setup), result);
  deleteRecord(nameOf(setup, stored.kind));
  return result;
}

/** Failures after which the same job can go on. */
const mayPass = (error: unknown) => failedWith(error, 'busy', 'no-key', 'permission', 'several-accounts');

/** For a job that has committed, and whose last rows cannot be pasted. A publish must still hand over its keys. */
function endUnpasted(setup: Setup, stored: StoredJob | OlderJob, error: unknown): Published | Revealed {
  if ('finish' in stored || stored.kind === 'reveal') {
    deleteRecord(nameOf(setup, stored.kind));
    throw error;
  }
  stored.job.warnings.push(unfinishedWarning(stored.job, explainError(error).message));
  return finish(setup, stored);
}

/** A job that has committed cannot be undone, so its last rows are pasted. */
function finishCommitted(setup: Setup, stored: StoredJob | OlderJob): Published | Revealed {
  try {
    if (stored.job.phase !== 'done') pasteAll(readBook(stored.job.staging.file));
  } catch (error) {
    if (mayPass(error)) throw error;
    return endUnpasted(setup, stored, error);
  }
  return finish(setup, stored);
}

export function isUnfinishedReview(setup: Setup): boolean {
  const stored = loadJob(setup, 'publish');
  return stored?.kind === 'publish' && stored.by === 'review' && !tookEffect(stored.job);
}

/**
 * Ends a job without doing more of it. If it had already taken effect, it is finished properly, and its result is
 * given. Otherwise a spreadsheet that it made is trashed, unless that is `keepId` or someone has used it.
 */
export function endJob(setup: Setup, kind: JobKind, keepId?: string): Step['result'] {
  const stored = loadJob(setup, kind);
  if (!stored) return keptResult(setup, kind);
  if (tookEffect(stored.job)) return finishCommitted(setup, stored);
  const { staging } = stored.job;
  discardStaging(staging.file.id === keepId ? { ...staging, placeholders: undefined } : staging);
  deleteRecord(nameOf(setup, kind));
  return undefined;
}

/** Replaces any earlier job of its kind with the one that `create` makes. No row is read until the first step. */
export function beginJob(
  setup: Setup,
  kind: JobKind,
  destinationId: string | undefined,
  create: () => StoredJob,
): Step {
  endJob(setup, kind, destinationId);
  if (kind === 'publish') forgetResult(setup);
  const stored = create();
  try {
    saveJob(setup, stored);
  } catch (error) {
    discardStaging(stored.job.staging);
    throw error;
  }
  return { progress: jobProgress(stored.job) };
}

export function recordFailure(setup: Setup, scheduled: boolean, error: unknown): void {
  updateStatus(setup, { lastRun: lastRunOf('failed', scheduled, explainError(error).message.split('\n')) });
}

const outdated = (kind: JobKind) =>
  new Failure(
    'superseded',
    `ColumnSeal was updated while this ${kind} was unfinished, so it stopped without changing anything. Start it again.`,
  );

/** Goes on with a job until `deadline`. A job that could succeed later is kept; any other failure ends it. */
export function stepJob(setup: Setup, kind: JobKind, keys: string[], deadline: number): Step {
  const stored = loadJob(setup, kind);
  if (!stored) {
    const result = keptResult(setup, kind);
    if (result) return { progress: { done: 0, total: 0 }, result };
    throw new Failure('no-job', 'That job has already ended. Reopen the sidebar to see how.');
  }
  try {
    if ('finish' in stored) throw outdated(kind);
    const work = stored.kind === 'publish' ? publishWork(stored.job) : revealWork(stored.job, keys);
    advance(stored.job, work, deadline, () => saveJob(setup, stored));
  } catch (error) {
    if (mayPass(error)) throw error;
    const result = stored.job.phase === 'paste' ? endUnpasted(setup, stored, error) : endJob(setup, kind);
    if (result) return { progress: jobProgress(stored.job), result };
    if (stored.kind === 'publish') recordFailure(setup, stored.by === 'schedule', error);
    throw error;
  }
  return {
    progress: jobProgress(stored.job),
    result: stored.job.phase === 'done' ? finish(setup, stored) : undefined,
  };
}
