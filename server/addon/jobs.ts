// Jobs that outlive an execution. A setup has at most one publish, whoever of its deputies began it. A user has at
// most one reveal for each open spreadsheet.
import type { JobKind, Published, Revealed, StartState, Step } from '../../shared/contract.ts';
import { failedWith, Failure } from '../../shared/failure.ts';
import { explainError } from '../../shared/platform-errors.ts';
import { readBook } from '../google/book.ts';
import { MINUTE, SECOND } from '../google/execution.ts';
import { deleteRecord, readRecord, writeRecord } from '../google/properties.ts';
import { advance, jobProgress, tookEffect, unfinishedWarning } from '../jobs/job.ts';
import { clearAbandoned, pasteAll } from '../jobs/paste-rest.ts';
import { discardStaging } from '../jobs/staging.ts';
import { scopeOf, type Setup } from '../memory/setups.ts';
import { deleteState, readState, writeState } from '../memory/state.ts';
import { lastRunOf, updateStatus } from '../memory/status.ts';
import { userId } from '../memory/user.ts';
import { dropRevision } from '../publish/write/revision.ts';
import { publishWork } from '../publish/write/work.ts';
import { revealResult, revealWork, type RevealJob } from '../reveal/job.ts';
import { finishPublish, type StoredPublish } from './published.ts';

/** Short enough for a lively progress bar, and for the strictest reading of Google's time limits. */
export const STEP_TIME = 15 * SECOND;

/** Raised whenever a stored job's fields change, or how its checksums are worked out. */
const VERSION = 4;

export type StoredJob = (StoredPublish | { kind: 'reveal'; job: RevealJob }) & {
  touchedAt?: number;
  touchedBy?: string;
};

const publishName = (setup: Setup) => `job:publish:${scopeOf(setup)}` as const;
const revealName = (setup: Setup) => `job:reveal:${setup.hostId}`;

const readJob = (setup: Setup, kind: JobKind): (StoredJob & { version?: number }) | undefined =>
  kind === 'publish' ? readState(publishName(setup)) : readRecord(revealName(setup));

const deleteJob = (setup: Setup, kind: JobKind) =>
  kind === 'publish' ? deleteState(publishName(setup)) : deleteRecord(revealName(setup));

export function loadJob(setup: Setup, kind: JobKind): StoredJob | undefined {
  const stored = readJob(setup, kind);
  return stored?.version === VERSION ? stored : undefined;
}

const isOutdated = (setup: Setup, kind: JobKind) =>
  !loadJob(setup, kind) && readJob(setup, kind) !== undefined;

/** Another release's job has other fields. All that is taken from it is the spreadsheet that it was writing to. */
function discardOutdated(setup: Setup, kind: JobKind): void {
  const file = (readJob(setup, kind) as Partial<StoredJob> | undefined)?.job?.staging?.file;
  if (file) clearAbandoned(file);
  deleteJob(setup, kind);
}

export function refuseOutdated(setup: Setup, kind: JobKind): void {
  if (!isOutdated(setup, kind)) return;
  discardOutdated(setup, kind);
  throw new Failure(
    'superseded',
    `ColumnSeal was updated while a ${kind} was unfinished, so that ${kind} was discarded. No sheet is left half done. Start it again.`,
  );
}

/** The jobs that the sidebar offers to resume. */
export const unfinishedJobs = (setup: Setup): StartState['jobs'] =>
  (['publish', 'reveal'] as const).flatMap((kind) => {
    const stored = loadJob(setup, kind);
    if (stored) return [{ kind, progress: jobProgress(stored.job) }];
    return isOutdated(setup, kind) ? [{ kind, progress: { done: 0, total: 0 } }] : [];
  });

function saveJob(setup: Setup, stored: StoredJob): void {
  const saved = { ...stored, version: VERSION, touchedAt: Date.now() };
  if (stored.kind === 'publish') writeState(publishName(setup), { ...saved, touchedBy: userId() });
  else writeRecord(revealName(setup), saved);
}

/** A job that is running is saved at every step. Once it has stood still for a while, any deputy may take it on. */
function refuseColleagues(stored: StoredJob | undefined): void {
  const { touchedAt = 0, touchedBy } = stored ?? {};
  if (touchedBy && touchedBy !== userId() && Date.now() - touchedAt < 2 * MINUTE)
    throw new Failure(
      'leased',
      'A colleague is publishing this setup right now. Try again in a few minutes.',
    );
}

// The result of a publish with new keys is stored. If the reply to the last step is lost, the browser asks again, and
// without the result it could not show those keys.
const resultName = (setup: Setup) => `result:${scopeOf(setup)}` as const;

export const forgetResult = (setup: Setup): void => deleteState(resultName(setup));

const keptResult = (setup: Setup, kind: JobKind) =>
  kind === 'publish' ? readState<Published>(resultName(setup)) : undefined;

function finish(setup: Setup, stored: StoredJob): Published | Revealed {
  const result = stored.kind === 'publish' ? finishPublish(setup, stored) : revealResult(stored.job);
  if ('newKeys' in stored && stored.newKeys?.length) writeState(resultName(setup), result);
  deleteJob(setup, stored.kind);
  return result;
}

/** Failures after which the same job can go on. */
const mayPass = (error: unknown) => failedWith(error, 'busy', 'no-key', 'permission', 'several-accounts');

/** For a job that has committed, and whose last rows cannot be pasted. A publish must still hand over its keys. */
function endUnpasted(setup: Setup, stored: StoredJob, error: unknown): Published | Revealed {
  if (stored.kind === 'reveal') {
    deleteJob(setup, stored.kind);
    throw error;
  }
  stored.job.warnings.push(unfinishedWarning(stored.job, explainError(error).message));
  return finish(setup, stored);
}

/** A job that has committed cannot be undone, so its last rows are pasted. */
function finishCommitted(setup: Setup, stored: StoredJob): Published | Revealed {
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
  if (isOutdated(setup, kind)) discardOutdated(setup, kind);
  const stored = loadJob(setup, kind);
  if (!stored) return keptResult(setup, kind);
  if (tookEffect(stored.job)) return finishCommitted(setup, stored);
  const { staging } = stored.job;
  discardStaging(staging.file.id === keepId ? { ...staging, placeholders: undefined } : staging);
  if (stored.kind === 'publish') dropRevision(stored.job);
  deleteJob(setup, kind);
  return undefined;
}

/** Replaces any earlier job of its kind with the one that `create` makes. No row is read until the first step. */
export function beginJob(
  setup: Setup,
  kind: JobKind,
  destinationId: string | undefined,
  create: () => StoredJob,
): Step {
  refuseColleagues(loadJob(setup, kind));
  endJob(setup, kind, destinationId);
  if (kind === 'publish') forgetResult(setup);
  const stored = create();
  try {
    saveJob(setup, stored);
  } catch (error) {
    discardStaging(stored.job.staging);
    if (stored.kind === 'publish') dropRevision(stored.job);
    throw error;
  }
  return { progress: jobProgress(stored.job) };
}

export function recordFailure(setup: Setup, scheduled: boolean, error: unknown): void {
  const { message, master } = explainError(error);
  updateStatus(setup, { lastRun: { ...lastRunOf('failed', scheduled, message.split('\n')), master } });
}

/** Goes on with a job until `deadline`. A job that could succeed later is kept; any other failure ends it. */
export function stepJob(setup: Setup, kind: JobKind, keys: string[], deadline: number): Step {
  refuseOutdated(setup, kind);
  const stored = loadJob(setup, kind);
  if (!stored) {
    const result = keptResult(setup, kind);
    if (result) return { progress: { done: 0, total: 0 }, result };
    throw new Failure('no-job', 'That job has already ended. Reopen the sidebar to see how.');
  }
  refuseColleagues(stored);
  try {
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
