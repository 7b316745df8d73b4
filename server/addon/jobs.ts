// Jobs that outlive an execution. Each user has at most one publish and one reveal for each open spreadsheet.
import type { JobKind, Published, Revealed, Step } from '../../shared/contract.ts';
import { failedWith, Failure } from '../../shared/failure.ts';
import { explainError } from '../../shared/platform-errors.ts';
import type { Warning } from '../../shared/plan/warnings.ts';
import type { Settings } from '../../shared/settings.ts';
import { SECOND } from '../google/execution.ts';
import { deleteRecord, readRecord, writeRecord } from '../google/properties.ts';
import { advance, jobProgress } from '../jobs/job.ts';
import { discardStaging, hasCommitted } from '../jobs/staging.ts';
import { savePublished } from '../memory/settings.ts';
import { lastRunOf, readStatus, updateStatus } from '../memory/status.ts';
import { warningsOf, type PublishJob } from '../publish/job.ts';
import { publishWork } from '../publish/work.ts';
import { revealResult, revealWork, type RevealJob } from '../reveal/job.ts';

/** Short enough for a lively progress bar, and for the strictest reading of Google's time limits. */
export const STEP_TIME = 15 * SECOND;

export interface StoredPublish {
  kind: 'publish';
  job: PublishJob;
  settings: Settings;
  by: 'review' | 'refresh' | 'schedule';
  startedAt: number;
  /** The keys that only the owner's browser knows so far. */
  newKeys: string[];
}

export type StoredJob = (StoredPublish | { kind: 'reveal'; job: RevealJob }) & { touchedAt?: number };

const nameOf = (hostId: string, kind: JobKind) => `job:${kind}:${hostId}`;

export const loadJob = (hostId: string, kind: JobKind): StoredJob | undefined =>
  readRecord<StoredJob>(nameOf(hostId, kind));
const saveJob = (hostId: string, stored: StoredJob) =>
  writeRecord(nameOf(hostId, stored.kind), { ...stored, touchedAt: Date.now() });

/** Two executions must never work on one job at once: each would encrypt the same rows differently. */
export function exclusively<T>(action: () => T): T {
  const lock = LockService.getUserLock();
  if (!lock.tryLock(60 * SECOND))
    throw new Failure('busy', 'Another of your ColumnSeal jobs is running. Try again in a minute.');
  try {
    return action();
  } finally {
    lock.releaseLock();
  }
}

const NOT_REMEMBERED: Warning = {
  code: 'not-remembered',
  message:
    'Your choices could not be saved in this spreadsheet, which has room for 30,000 characters. Refresh will not work. Export the settings to a file, and import them next time.',
};

function finishPublish(
  hostId: string,
  { job, settings: given, by, startedAt, newKeys }: StoredPublish,
): Published {
  const clone = job.staging.file;
  const settings = { ...given, clone: { ...given.clone, ...clone } };
  const remembered = by !== 'review' || savePublished(hostId, settings);
  // The review has already shown the others.
  const news = warningsOf(job).filter(({ code }) =>
    ['new-column', 'column-gone', 'column-renamed', 'no-key', 'error-cells', 'was-clear'].includes(code),
  );
  const warnings = [
    ...(by === 'review' ? news.filter(({ code }) => code === 'error-cells' || code === 'no-key') : news),
    ...(remembered ? [] : [NOT_REMEMBERED]),
  ];
  const stillUnsaved = (readStatus(hostId).unsavedKeys ?? []).filter((name) =>
    settings.keys?.some((key) => key.name === name),
  );
  updateStatus(hostId, {
    lastRun: lastRunOf(
      'published',
      by === 'schedule',
      warnings.map(({ message }) => message),
    ),
    publishedAt: startedAt,
    unsavedKeys: [...new Set([...stillUnsaved, ...newKeys])],
  });
  const secrets = job.sheets.flatMap((sheet) => sheet.secrets);
  return {
    kind: 'publish',
    clone,
    settings,
    sheets: job.sheets.map(({ name }, index) => ({
      name,
      rows: (job.staging.stages[index]?.written ?? 1) - 1,
    })),
    keys: (settings.keys ?? [])
      .map(({ name, address = '' }) => ({
        name,
        columns: secrets.filter(({ addresses }) => addresses.includes(address)).map(({ header }) => header),
      }))
      .filter(({ columns }) => columns.length > 0),
    warnings,
  };
}

function finish(hostId: string, stored: StoredJob): Published | Revealed {
  const result = stored.kind === 'publish' ? finishPublish(hostId, stored) : revealResult(stored.job);
  deleteRecord(nameOf(hostId, stored.kind));
  return result;
}

function tookEffect({ job }: StoredJob): boolean {
  try {
    return job.phase === 'done' || (job.phase === 'commit' && hasCommitted(job.staging));
  } catch (error) {
    if (failedWith(error, 'not-found', 'no-access')) return false;
    throw error;
  }
}

/** Ends a job without doing more of it. If it had already taken effect, it is finished properly, and its result is given. */
export function endJob(hostId: string, kind: JobKind): Step['result'] {
  const stored = loadJob(hostId, kind);
  if (!stored) return undefined;
  if (tookEffect(stored)) return finish(hostId, stored);
  discardStaging(stored.job.staging);
  deleteRecord(nameOf(hostId, kind));
  return undefined;
}

/** Replaces any earlier job of its kind with the one that `create` makes. No row is read until the first step. */
export function beginJob(hostId: string, kind: JobKind, create: () => StoredJob): Step {
  endJob(hostId, kind);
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

/** Goes on with a job until `deadline`. A job that could succeed later is kept; any other failure ends it. */
export function stepJob(hostId: string, kind: JobKind, keys: string[], deadline: number): Step {
  const stored = loadJob(hostId, kind);
  if (!stored) throw new Failure('no-job', 'That job has already ended. Reopen the sidebar to see how.');
  try {
    const work = stored.kind === 'publish' ? publishWork(stored.job) : revealWork(stored.job, keys);
    advance(stored.job, work, deadline, () => saveJob(hostId, stored));
  } catch (error) {
    if (failedWith(error, 'busy', 'no-key', 'permission')) throw error;
    const result = endJob(hostId, kind);
    if (result) return { progress: jobProgress(stored.job), result };
    if (stored.kind === 'publish') recordFailure(hostId, stored.by === 'schedule', error);
    throw error;
  }
  return {
    progress: jobProgress(stored.job),
    result: stored.job.phase === 'done' ? finish(hostId, stored) : undefined,
  };
}
