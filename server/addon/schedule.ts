// One hourly trigger serves every setup and interval, so a run that pauses or fails goes on within the hour.
import {
  USUAL_HOUR,
  type Input,
  type LastRun,
  type Outputs,
  type ScheduleTime,
} from '../../shared/contract.ts';
import type { Bookmark } from '../../shared/contract/basics.ts';
import { collecting, failedWith, Failure } from '../../shared/failure.ts';
import { withheldPermission } from '../../shared/platform-errors.ts';
import { quoted } from '../../shared/wording.ts';
import { readBook } from '../google/book.ts';
import { deleteCopies } from '../google/copies.ts';
import { HOUR, MINUTE, WORK_DEADLINE } from '../google/execution.ts';
import { exclusively } from '../jobs/lock.ts';
import { recallSettings } from '../memory/settings.ts';
import { listSetups, inSetup, type Setup } from '../memory/setups.ts';
import { lastRunOf, readStatus, updateStatus } from '../memory/status.ts';
import { currentTeam } from '../memory/team.ts';
import { PausedReading, readingStartedAt, resuming } from '../publish/read/pausing.ts';
import { checksumOf, cloneIsCurrent } from '../publish/write/revision.ts';
import { forgetStop } from '../send/alerts.ts';
import { isDue, isOver } from './due.ts';
import { beginJob, endJob, loadJob, recordFailure, refuseOutdated, STEP_TIME, stepJob } from './jobs.ts';
import { FOUND_SINCE_REVIEW } from './published.ts';
import { approveRefresh, refuseWhileUnfinished, storedPublish } from './publishing.ts';
import { isSendingIn, reportStop, sendOnSchedule } from './scheduled-mail.ts';
import { claimSchedule } from './standby.ts';
import {
  deleteTrigger,
  ensureTrigger,
  forgetTrigger,
  hostOfTrigger,
  missingAuthorization,
} from './trigger.ts';
import { noteUnchanged, tellReaders } from './unchanged.ts';

/** A job that was saved this recently is probably still being run by a sidebar, so the schedule leaves it alone. */
const ALIVE_TIME = 15 * MINUTE;

/** The setups that have a schedule. The one that has waited longest for its turn comes first. */
const scheduledIn = (hostId: string): Setup[] =>
  listSetups(hostId)
    .map(({ id }) => ({ id, ...readStatus({ hostId, id }) }))
    .filter(({ schedule }) => schedule)
    .sort((a, b) => (a.turnAt ?? 0) - (b.turnAt ?? 0))
    .map(({ id }) => ({ hostId, id }));

const needsTrigger = (hostId: string) => scheduledIn(hostId).length > 0 || isSendingIn(hostId);

function checkedZone(timeZone: string): string {
  try {
    new Intl.DateTimeFormat('en', { timeZone });
    return timeZone;
  } catch {
    throw new Failure(
      'bad-settings',
      `${quoted(timeZone)} is not a time zone. Use a name such as Europe/Berlin.`,
    );
  }
}

function timeOf(
  setup: Setup,
  { every, day, hour, timeZone }: Input<'setSchedule'>,
): ScheduleTime | undefined {
  if (!every || (every !== 'monthly' && day === undefined && hour === undefined)) return undefined;
  if (every === 'hourly' || (day ?? 0) > { daily: 0, weekly: 7, monthly: 31 }[every])
    throw new Failure(
      'bad-settings',
      'That day or hour does not fit the schedule. An hourly one takes neither, a daily one an hour, and a weekly one also a day from 1 (Monday) to 7.',
    );
  return {
    day: every === 'daily' ? undefined : (day ?? 1),
    hour: hour ?? USUAL_HOUR,
    timeZone: timeZone === undefined ? readBook({ id: setup.hostId }).timeZone : checkedZone(timeZone),
  };
}

export function setSchedule(setup: Setup, input: Input<'setSchedule'>): Outputs['setSchedule'] {
  const { every } = input;
  const time = timeOf(setup, input);
  const missing = every && missingAuthorization();
  if (missing) {
    const authorizationUrl = missing.getAuthorizationUrl();
    if (!authorizationUrl) throw withheldPermission();
    return { authorizationUrl };
  }
  const earlier = readStatus(setup).schedule;
  const schedule = every
    ? { every, time, triggerId: ensureTrigger(setup.hostId), since: Date.now() }
    : undefined;
  updateStatus(setup, { schedule, ...(currentTeam() && { turnAt: Date.now() }) });
  if (!schedule) forgetStop(setup);
  const isLast = !schedule && !needsTrigger(setup.hostId);
  if (isLast) deleteTrigger();
  if (earlier && (schedule ? schedule.triggerId !== earlier.triggerId : isLast))
    forgetTrigger(earlier.triggerId);
  // The schedule stands whether or not the clone can be told of it now. The next run tells it too.
  collecting([], () => {
    const { published } = recallSettings(readBook({ id: setup.hostId }), setup);
    const id = published?.clone.portable && published.clone.id;
    if (id) tellReaders(setup, readBook({ id }), published);
  });
  return {};
}

function pausedRun(isPasting: boolean): LastRun {
  const meanwhile = isPasting
    ? 'Until then the clone has only some of its new rows, and its readers are told so.'
    : 'The clone is unchanged so far.';
  return lastRunOf('paused', true, [
    `The refresh ran out of time, and goes on within the hour. ${meanwhile}`,
  ]);
}

/**
 * Steps until the job is done or `deadline` has passed, and lets go of the lock between steps. Returns whether it
 * paused.
 */
function workOn(setup: Setup, deadline: number): boolean {
  while (Date.now() < deadline) {
    if (exclusively(() => stepJob(setup, 'publish', [], Math.min(Date.now() + STEP_TIME, deadline))).result)
      return false;
  }
  const isPasting = loadJob(setup, 'publish')?.job.phase === 'paste';
  updateStatus(setup, { lastRun: pausedRun(isPasting) });
  return true;
}

/**
 * Begins a refresh unless the masters are unchanged and the clone has their last publish, and returns whether it did. That misses cells' formats
 * and edits to the clone, so it refreshes anyway if the last publish is a day old.
 */
function beginIfChanged(setup: Setup): boolean {
  const startedAt = readingStartedAt();
  refuseWhileUnfinished(setup);
  endJob(setup, 'publish');
  const approved = approveRefresh(setup);
  const { plan } = approved;
  const { checksum, isBehind, publishedAt = 0, found = [] } = readStatus(setup);
  const isUnchanged =
    !isBehind &&
    checksum !== undefined &&
    checksum === checksumOf(plan) &&
    cloneIsCurrent(plan) &&
    !isOver(publishedAt, 'daily');
  if (!isUnchanged || !plan.destination) {
    beginJob(setup, 'publish', undefined, () => storedPublish(setup, approved, 'schedule', startedAt));
    return true;
  }
  const news = approved.warnings
    .filter(({ code }) => FOUND_SINCE_REVIEW.includes(code))
    .map(({ message }) => message);
  noteUnchanged(setup, plan.destination.book, plan.settings, startedAt, [...news, ...found]);
  return false;
}

/** A reading goes on unless it was left for hours, or a publish has come between, whose masters were newer. */
function takeBookmark(setup: Setup): Bookmark | undefined {
  const { reading, publishedAt = 0 } = readStatus(setup);
  if (!reading) return undefined;
  updateStatus(setup, { reading: undefined });
  const isRecent = Date.now() - reading.startedAt < (reading.turn + 1) * HOUR;
  return isRecent && publishedAt < reading.startedAt ? reading : undefined;
}

/** Returns whether it paused. */
function runIfDue(setup: Setup, deadline: number): boolean {
  const status = readStatus(setup);
  if (!status.schedule) return false;
  exclusively(() => refuseOutdated(setup, 'publish'));
  const stored = loadJob(setup, 'publish');
  if (stored?.kind === 'publish' && stored.by === 'schedule') {
    try {
      return workOn(setup, deadline);
    } catch (error) {
      // The master has moved on since the pause, so the refresh starts over.
      if (!failedWith(error, 'changed', 'superseded')) throw error;
    }
  } else {
    const busyInSidebar = Date.now() - (stored?.touchedAt ?? 0) < ALIVE_TIME;
    if (busyInSidebar || !isDue(status)) return false;
  }
  try {
    const hasBegun = exclusively(() => resuming(takeBookmark(setup), () => beginIfChanged(setup)));
    return hasBegun && workOn(setup, deadline);
  } catch (error) {
    if (!(error instanceof PausedReading)) throw error;
    // A stop stays on the screen until a reading has shown that the master was corrected.
    const lastRun = status.lastRun?.master ? status.lastRun : pausedRun(false);
    updateStatus(setup, { reading: error.bookmark, lastRun });
    return true;
  }
}

/** Gives each setup an equal share of the time that is left, and returns those that paused. */
function takeTurns(setups: Setup[]): Setup[] {
  return setups.filter((setup, index) => {
    const now = Date.now();
    if (now >= WORK_DEADLINE) return false;
    try {
      // This is stored first, so that a setup whose run Google cuts off goes last the next time.
      if (setups.length > 1) updateStatus(setup, { turnAt: now });
      return inSetup(setup, () => runIfDue(setup, now + (WORK_DEADLINE - now) / (setups.length - index)));
    } catch (error) {
      // Google sends no mail when an add-on's trigger fails, so the failure is kept for the sidebar, and mailed.
      if (failedWith(error, 'no-job')) return false;
      recordFailure(setup, true, error);
      reportStop(setup, error);
      return false;
    }
  });
}

export function refreshOnSchedule(event?: { triggerUid?: string }): void {
  // A cell's formula can call this function too, but cannot pass it an object.
  if (event?.triggerUid === undefined) return;
  const triggerId = String(event.triggerUid);
  const hostId = hostOfTrigger(triggerId) ?? SpreadsheetApp.getActiveSpreadsheet()?.getId();
  const setups = hostId ? scheduledIn(hostId) : [];
  try {
    // Those that paused get the time that the others left over.
    takeTurns(takeTurns(setups.filter((setup) => claimSchedule(setup, triggerId))));
    if (hostId) sendOnSchedule(hostId);
  } finally {
    deleteCopies();
  }
  // With no schedule and no waiting mail, the trigger deletes itself. Forget everything relies on this, since it can
  // reach only the open spreadsheet's trigger.
  if (!hostId || !needsTrigger(hostId)) deleteTrigger(triggerId);
}
