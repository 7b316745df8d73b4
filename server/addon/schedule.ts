// One hourly trigger serves every interval, so a run that pauses or fails goes on within the hour.
import type { Interval, Outputs } from '../../shared/contract.ts';
import { failedWith, Failure } from '../../shared/failure.ts';
import { withheldPermission } from '../../shared/platform-errors.ts';
import { HOUR, MINUTE, WORK_DEADLINE } from '../google/execution.ts';
import { deleteRecord, readRecord, writeRecord } from '../google/properties.ts';
import { lastRunOf, readStatus, updateStatus } from '../memory/status.ts';
import { exclusively, loadJob, recordFailure, STEP_TIME, stepJob } from './jobs.ts';
import { beginRefresh } from './publishing.ts';

const TRIGGER_SCOPE = 'https://www.googleapis.com/auth/script.scriptapp';
const HOURS: Record<Interval, number> = { hourly: 1, daily: 24, weekly: 7 * 24 };
/** A job that was touched this recently still has its sidebar. */
const ALIVE_TIME = 15 * MINUTE;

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
      every === null ? undefined : { every, triggerId: trigger?.getUniqueId() ?? createTrigger(hostId) },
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
    // Triggers do not fire on the minute, so a run may come up to half an hour early.
    const due =
      schedule.every === 'hourly' || Date.now() - publishedAt > (HOURS[schedule.every] - 0.5) * HOUR;
    if (busyInSidebar || !due) return;
  }
  exclusively(() => beginRefresh(hostId, 'schedule'));
  workOn(hostId);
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
