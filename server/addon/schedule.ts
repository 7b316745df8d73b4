// One hourly trigger serves every interval, so a run that pauses or fails goes on within the hour.
import type { Interval, Outputs } from '../../shared/contract.ts';
import { collecting, failedWith, Failure } from '../../shared/failure.ts';
import { withheldPermission } from '../../shared/platform-errors.ts';
import { outputNameOf, type Settings } from '../../shared/settings.ts';
import { recordCheck } from '../clone/about.ts';
import { STANDARD_NAMES } from '../clone/metadata.ts';
import { readBook, type Book } from '../google/book.ts';
import { HOUR, MINUTE, WORK_DEADLINE } from '../google/execution.ts';
import { deleteRecord, readRecord, writeRecord } from '../google/properties.ts';
import { applyBatch } from '../google/sheets.ts';
import { exclusively } from '../jobs/lock.ts';
import { recallSettings } from '../memory/settings.ts';
import { saveSketches } from '../memory/sketches.ts';
import { lastRunOf, readStatus, updateStatus, type Status } from '../memory/status.ts';
import { sketchesOf } from '../publish/approval.ts';
import { checksumOf } from '../publish/unchanged-masters.ts';
import { beginJob, endJob, loadJob, recordFailure, STEP_TIME, stepJob } from './jobs.ts';
import { FOUND_SINCE_REVIEW } from './published.ts';
import { planRefresh, refreshOf, refuseWhileUnfinished } from './publishing.ts';

const TRIGGER_SCOPE = 'https://www.googleapis.com/auth/script.scriptapp';
const HOURS: Record<Interval, number> = { hourly: 1, daily: 24, weekly: 7 * 24 };
/** A job that was touched this recently still has its sidebar. */
const ALIVE_TIME = 15 * MINUTE;
/** Time for the hourly trigger to fire, and to fire once more after a bad hour. */
const GRACE_TIME = 2.5 * HOUR;

/** Triggers do not fire on the minute, so an interval counts as over half an hour early. */
const isOver = (since: number, every: Interval) => Date.now() - since > (HOURS[every] - 0.5) * HOUR;

/** Google stops a trigger without a word when its grant expires or the day's trigger time is used up. */
export function overdueSince({ schedule, publishedAt = 0, checkedAt = 0 }: Status): number | undefined {
  if (!schedule) return undefined;
  const dueAt = Math.max(
    Math.max(publishedAt, checkedAt) + HOURS[schedule.every] * HOUR,
    schedule.since ?? 0,
  );
  return Date.now() > dueAt + GRACE_TIME ? dueAt : undefined;
}

const hostOfTrigger = (triggerId: string) => `trigger:${triggerId}`;

/** Google documents the second argument, and its published types lack it. */
type AuthorizationOf = (
  mode: GoogleAppsScript.Script.AuthMode,
  scopes: string[],
) => GoogleAppsScript.Script.AuthorizationInfo;

function createTrigger(hostId: string): string {
  try {
    const triggerId = ScriptApp.newTrigger('refreshOnSchedule')
      .timeBased()
      .everyHours(1)
      .create()
      .getUniqueId();
    writeRecord(hostOfTrigger(triggerId), hostId);
    return triggerId;
  } catch (error) {
    if (!/too many.*triggers/i.test(String(error))) throw error;
    throw new Failure(
      'limit',
      'Google allows you 20 schedules, and one for each spreadsheet. Turn another one off first.',
    );
  }
}

export function setSchedule(hostId: string, every: Interval | null): Outputs['setSchedule'] {
  const authorization = (ScriptApp as { getAuthorizationInfo: AuthorizationOf }).getAuthorizationInfo(
    ScriptApp.AuthMode.FULL,
    [TRIGGER_SCOPE],
  );
  const allowed = authorization.getAuthorizationStatus() !== ScriptApp.AuthorizationStatus.REQUIRED;
  if (!allowed && every !== null) {
    const authorizationUrl = authorization.getAuthorizationUrl();
    if (!authorizationUrl) throw withheldPermission();
    return { authorizationUrl };
  }
  const earlier = readStatus(hostId).schedule;
  const trigger = allowed
    ? ScriptApp.getProjectTriggers().find((candidate) => candidate.getUniqueId() === earlier?.triggerId)
    : undefined;
  if (every === null && trigger) ScriptApp.deleteTrigger(trigger);
  if (earlier && (every === null || !trigger)) deleteRecord(hostOfTrigger(earlier.triggerId));
  updateStatus(hostId, {
    schedule:
      every === null
        ? undefined
        : { every, triggerId: trigger?.getUniqueId() ?? createTrigger(hostId), since: Date.now() },
  });
  // The schedule stands whether or not the clone can be told of it now. The next run tells it too.
  collecting([], () => {
    const { published } = recallSettings(readBook({ id: hostId }));
    const id = published?.clone.portable && published.clone.id;
    if (id) tellReaders(readBook({ id }), published, every ?? undefined, false);
  });
  return {};
}

/** Steps until the job is done or the execution is nearly out of time, and lets go of the lock between steps. */
function workOn(hostId: string): void {
  while (Date.now() < WORK_DEADLINE) {
    if (
      exclusively(() => stepJob(hostId, 'publish', [], Math.min(Date.now() + STEP_TIME, WORK_DEADLINE)))
        .result
    )
      return;
  }
  updateStatus(hostId, {
    lastRun: lastRunOf('paused', true, [
      'The refresh ran out of time, and goes on within the hour. The clone is unchanged until it is done.',
    ]),
  });
}

/** Tells the clone's readers of the schedule, and with `checked` that the clone was up to date just now. */
function tellReaders(book: Book, settings: Settings, every: Interval | undefined, checked: boolean): void {
  const sheets = settings.masters.flatMap((master) => master.sheets.map(outputNameOf));
  const requests = recordCheck(book, STANDARD_NAMES, sheets, { every, checked });
  if (requests.length > 0) applyBatch(book, requests);
}

/** Returns whether it began a job. Formats and the clone's own cells are not compared, so a full publish is made at least daily. */
function beginIfChanged(hostId: string): boolean {
  const startedAt = Date.now();
  refuseWhileUnfinished(hostId);
  endJob(hostId, 'publish');
  const plan = planRefresh(hostId);
  const { checksum, publishedAt = 0, schedule, found = [] } = readStatus(hostId);
  const isUnchanged =
    checksum !== undefined && checksum === checksumOf(plan) && !isOver(publishedAt, 'daily');
  if (!isUnchanged || !plan.destination) {
    beginJob(hostId, 'publish', undefined, () => refreshOf(hostId, plan, 'schedule', startedAt));
    return true;
  }
  tellReaders(plan.destination.book, plan.settings, schedule?.every, true);
  saveSketches(plan.destination.book.id, sketchesOf(plan));
  const news = plan.warnings
    .filter(({ code }) => FOUND_SINCE_REVIEW.includes(code))
    .map(({ message }) => message);
  updateStatus(hostId, { checkedAt: startedAt, lastRun: lastRunOf('unchanged', true, [...news, ...found]) });
  return false;
}

function runIfDue(hostId: string): void {
  const { schedule, publishedAt = 0 } = readStatus(hostId);
  const stored = loadJob(hostId, 'publish');
  if (!schedule) return;
  if (stored?.kind === 'publish' && stored.by === 'schedule') {
    try {
      return workOn(hostId);
    } catch (error) {
      // The master has moved on since the pause, so the refresh starts over.
      if (!failedWith(error, 'changed', 'superseded')) throw error;
    }
  } else {
    const busyInSidebar = Date.now() - (stored?.touchedAt ?? 0) < ALIVE_TIME;
    const due = schedule.every === 'hourly' || isOver(publishedAt, schedule.every);
    if (busyInSidebar || !due) return;
  }
  if (exclusively(() => beginIfChanged(hostId))) workOn(hostId);
}

/** Google sends no mail when an add-on's trigger fails, so the failure is kept for the sidebar. */
export function refreshOnSchedule(event?: { triggerUid?: string }): void {
  // A cell's formula can call this function too, but cannot pass it an object.
  if (event?.triggerUid === undefined) return;
  const hostId =
    readRecord<string>(hostOfTrigger(String(event.triggerUid))) ??
    SpreadsheetApp.getActiveSpreadsheet()?.getId();
  if (!hostId) return;
  try {
    runIfDue(hostId);
  } catch (error) {
    if (!failedWith(error, 'no-job')) recordFailure(hostId, true, error);
  }
}
