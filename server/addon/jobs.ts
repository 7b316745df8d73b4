// Jobs that outlive an execution. Each user has at most one publish and one reveal for each open spreadsheet.
import type { JobKind, Published, Revealed, Step } from '../../shared/contract.ts';
import { failedWith, Failure } from '../../shared/failure.ts';
import { explainError } from '../../shared/platform-errors.ts';
import { readBook } from '../google/book.ts';
import { SECOND } from '../google/execution.ts';
import { deleteRecord, readRecord, writeRecord } from '../google/properties.ts';
import { advance, jobProgress, tookEffect, unfinishedWarning } from '../jobs/job.ts';
import { pasteAll } from '../jobs/paste-rest.ts';
import { discardStaging } from '../jobs/staging.ts';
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

const nameOf = (hostId: string, kind: JobKind) => `job:${kind}:${hostId}`;

export function loadJob(hostId: string, kind: JobKind): StoredJob | OlderJob | undefined {
  const record = readRecord<StoredJob & { version?: number }>(nameOf(hostId, kind));
  return record?.version === VERSION ? record : olderJob(record);
}

const saveJob = (hostId: string, stored: StoredJob) =>
  writeRecord(nameOf(hostId, stored.kind), { ...stored, version: VERSION, touchedAt: Date.now() });

// If the reply to a job's last step is lost, the browser asks again. It must still get the result, or it could not show the new keys.
const resultName = (hostId: string) => `result:${hostId}`;

export const forgetResult = (hostId: string): void => deleteRecord(resultName(hostId));

const keptResult = (hostId: string, kind: JobKind) =>
  kind === 'publish' ? readRecord<Published>(resultName(hostId)) : undefined;

function resultOf(hostId: string, stored: StoredJob | OlderJob): Published | Revealed {
  if ('finish' in stored) return stored.finish(hostId);
  return stored.kind === 'publish' ? finishPublish(hostId, stored) : revealResult(stored.job);
}

function finish(hostId: string, stored: StoredJob | OlderJob): Published | Revealed {
  const result = resultOf(hostId, stored);
  if ('newKeys' in stored && stored.newKeys?.length) writeRecord(resultName(hostId), result);
  deleteRecord(nameOf(hostId, stored.kind));
  return result;
}

/** Failures after which the same job can go on. */
const mayPass = (error: unknown) => failedWith(error, 'busy', 'no-key', 'permission', 'several-accounts');

/** For a job that has committed, and whose last rows cannot be pasted. A publish must still hand over its keys. */
function endUnpasted(hostId: string, stored: StoredJob | OlderJob, error: unknown): Published | Revealed {
  if ('finish' in stored || stored.kind === 'reveal') {
    deleteRecord(nameOf(hostId, stored.kind));
    throw error;
  }
  stored.job.warnings.push(unfinishedWarning(stored.job, explainError(error).message));
  return finish(hostId, stored);
}

/** A job that has committed cannot be undone, so its last rows are pasted. */
function finishCommitted(hostId: string, stored: StoredJob | OlderJob): Published | Revealed {
  try {
    if (stored.job.phase !== 'done') pasteAll(readBook(stored.job.staging.file));
  } catch (error) {
    if (mayPass(error)) throw error;
    return endUnpasted(hostId, stored, error);
  }
  return finish(hostId, stored);
}

export function isUnfinishedReview(hostId: string): boolean {
  const stored = loadJob(hostId, 'publish');
  return stored?.kind === 'publish' && stored.by === 'review' && !tookEffect(stored.job);
}

/**
 * Ends a job without doing more of it. If it had already taken effect, it is finished properly, and its result is given.
 * A spreadsheet that it made is trashed, unless that is `keepId`.
 */
export function endJob(hostId: string, kind: JobKind, keepId?: string): Step['result'] {
  const stored = loadJob(hostId, kind);
  if (!stored) return keptResult(hostId, kind);
  if (tookEffect(stored.job)) return finishCommitted(hostId, stored);
  const { staging } = stored.job;
  discardStaging(staging.file.id === keepId ? { ...staging, placeholders: undefined } : staging);
  deleteRecord(nameOf(hostId, kind));
  return undefined;
}

/** Replaces any earlier job of its kind with the one that `create` makes. No row is read until the first step. */
export function beginJob(
  hostId: string,
  kind: JobKind,
  destinationId: string | undefined,
  create: () => StoredJob,
): Step {
  endJob(hostId, kind, destinationId);
  if (kind === 'publish') forgetResult(hostId);
  const stored = create();
  try {
    saveJob(hostId, stored);
  } catch (error) {
    discardStaging(stored.job.staging);
    throw error;
  }
  return { progress: jobProgress(stored.job) };
}

export function recordFailure(hostId: string, scheduled: boolean, error: unknown): void {
  updateStatus(hostId, { lastRun: lastRunOf('failed', scheduled, explainError(error).message.split('\n')) });
}

const outdated = (kind: JobKind) =>
  new Failure(
    'superseded',
    `ColumnSeal was updated while this ${kind} was unfinished, so it stopped without changing anything. Start it again.`,
  );

/** Goes on with a job until `deadline`. A job that could succeed later is kept; any other failure ends it. */
export function stepJob(hostId: string, kind: JobKind, keys: string[], deadline: number): Step {
  const stored = loadJob(hostId, kind);
  if (!stored) {
    const result = keptResult(hostId, kind);
    if (result) return { progress: { done: 0, total: 0 }, result };
    throw new Failure('no-job', 'That job has already ended. Reopen the sidebar to see how.');
  }
  try {
    if ('finish' in stored) throw outdated(kind);
    const work = stored.kind === 'publish' ? publishWork(stored.job) : revealWork(stored.job, keys);
    advance(stored.job, work, deadline, () => saveJob(hostId, stored));
  } catch (error) {
    if (mayPass(error)) throw error;
    const result = stored.job.phase === 'paste' ? endUnpasted(hostId, stored, error) : endJob(hostId, kind);
    if (result) return { progress: jobProgress(stored.job), result };
    if (stored.kind === 'publish') recordFailure(hostId, stored.by === 'schedule', error);
    throw error;
  }
  return {
    progress: jobProgress(stored.job),
    result: stored.job.phase === 'done' ? finish(hostId, stored) : undefined,
  };
}
