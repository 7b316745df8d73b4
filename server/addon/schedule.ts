// One hourly trigger serves every setup and interval, so a run that pauses or fails goes on within the hour.
import type { Interval, Outputs } from '../../shared/contract.ts';
import { collecting, failedWith } from '../../shared/failure.ts';
import { withheldPermission } from '../../shared/platform-errors.ts';
import { outputNameOf, type Settings } from '../../shared/settings.ts';
import { recordCheck } from '../clone/about.ts';
import { STANDARD_NAMES } from '../clone/metadata.ts';
import { readBook, type Book } from '../google/book.ts';
import { HOUR, MINUTE, WORK_DEADLINE } from '../google/execution.ts';
import { applyBatch } from '../google/sheets.ts';
import { exclusively } from '../jobs/lock.ts';
import { recallSettings } from '../memory/settings.ts';
import { listSetups, type Setup } from '../memory/setups.ts';
import { lastRunOf, readStatus, updateStatus, type Status } from '../memory/status.ts';
import { checksumOf, cloneIsCurrent } from '../publish/write/revision.ts';
import { beginJob, endJob, loadJob, recordFailure, refuseOutdated, STEP_TIME, stepJob } from './jobs.ts';
import { FOUND_SINCE_REVIEW } from './published.ts';
import { approveRefresh, refuseWhileUnfinished, storedPublish } from './publishing.ts';
import {
  deleteTrigger,
  ensureTrigger,
  forgetTrigger,
  hostOfTrigger,
  missingAuthorization,
} from './trigger.ts';

const HOURS: Record<Interval, number> = { hourly: 1, daily: 24, weekly: 7 * 24 };
/** A job that was saved this recently is probably still being run by a sidebar, so the schedule leaves it alone. */
const ALIVE_TIME = 15 * MINUTE;
/** Time for the hourly trigger to fire, and to fire once more after a bad hour. */
const GRACE_TIME = 2.5 * HOUR;

/** Triggers do not fire at exact times, so an interval counts as having ended half an hour before it really does. */
const isOver = (since: number, every: Interval) => Date.now() - since > (HOURS[every] - 0.5) * HOUR;

/**
 * When a refresh was due, if it is overdue. Google stops a trigger without telling anyone when its permission expires
 * or the day's trigger time is used up.
 */
export function overdueSince({ schedule, publishedAt = 0, checkedAt = 0 }: Status): number | undefined {
  if (!schedule) return undefined;
  const dueAt = Math.max(
    Math.max(publishedAt, checkedAt) + HOURS[schedule.every] * HOUR,
    schedule.since ?? 0,
  );
  return Date.now() > dueAt + GRACE_TIME ? dueAt : undefined;
}

/** The setups that have a schedule. The one that has waited longest for its turn comes first. */
const scheduledIn = (hostId: string): Setup[] =>
  listSetups(hostId)
    .map(({ id }) => ({ id, ...readStatus({ hostId, id }) }))
    .filter(({ schedule }) => schedule)
    .sort((a, b) => (a.turnAt ?? 0) - (b.turnAt ?? 0))
    .map(({ id }) => ({ hostId, id }));

export function setSchedule(setup: Setup, every: Interval | null): Outputs['setSchedule'] {
  const missing = every && missingAuthorization();
  if (missing) {
    const authorizationUrl = missing.getAuthorizationUrl();
    if (!authorizationUrl) throw withheldPermission();
    return { authorizationUrl };
  }
  const earlier = readStatus(setup).schedule;
  const schedule = every ? { every, triggerId: ensureTrigger(setup.hostId), since: Date.now() } : undefined;
  updateStatus(setup, { schedule });
  const isLast = !schedule && scheduledIn(setup.hostId).length === 0;
  if (isLast) deleteTrigger();
  if (earlier && (schedule ? schedule.triggerId !== earlier.triggerId : isLast))
    forgetTrigger(earlier.triggerId);
  // The schedule stands whether or not the clone can be told of it now. The next run tells it too.
  collecting([], () => {
    const { published } = recallSettings(readBook({ id: setup.hostId }), setup);
    const id = published?.clone.portable && published.clone.id;
    if (id) tellReaders(readBook({ id }), published, every ?? undefined, false);
  });
  return {};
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
  const meanwhile =
    loadJob(setup, 'publish')?.job.phase === 'paste'
      ? 'Until then the clone has only some of its new rows, and its readers are told so.'
      : 'The clone is unchanged so far.';
  updateStatus(setup, {
    lastRun: lastRunOf('paused', true, [
      `The refresh ran out of time, and goes on within the hour. ${meanwhile}`,
    ]),
  });
  return true;
}

/** Tells the clone's readers of the schedule, and with `checked` that the clone was up to date just now. */
function tellReaders(book: Book, settings: Settings, every: Interval | undefined, checked: boolean): void {
  const sheets = settings.masters.flatMap((master) => master.sheets.map(outputNameOf));
  const requests = recordCheck(book, STANDARD_NAMES, sheets, { every, checked });
  if (requests.length > 0) applyBatch(book, requests);
}

/**
 * Begins a refresh unless the masters are unchanged and the clone has their last publish, and returns whether it did. That misses cells' formats
 * and edits to the clone, so it refreshes anyway if the last publish is a day old.
 */
function beginIfChanged(setup: Setup): boolean {
  const startedAt = Date.now();
  refuseWhileUnfinished(setup);
  endJob(setup, 'publish');
  const approved = approveRefresh(setup);
  const { plan } = approved;
  const { checksum, isBehind, publishedAt = 0, schedule, found = [] } = readStatus(setup);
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
  tellReaders(plan.destination.book, plan.settings, schedule?.every, true);
  const news = approved.warnings
    .filter(({ code }) => FOUND_SINCE_REVIEW.includes(code))
    .map(({ message }) => message);
  updateStatus(setup, { checkedAt: startedAt, lastRun: lastRunOf('unchanged', true, [...news, ...found]) });
  return false;
}

/** Returns whether it paused. */
function runIfDue(setup: Setup, deadline: number): boolean {
  const { schedule, publishedAt = 0, isBehind } = readStatus(setup);
  if (!schedule) return false;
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
    const due = isBehind || schedule.every === 'hourly' || isOver(publishedAt, schedule.every);
    if (busyInSidebar || !due) return false;
  }
  return exclusively(() => beginIfChanged(setup)) && workOn(setup, deadline);
}

/** Gives each setup an equal share of the time that is left, and returns those that paused. */
function takeTurns(setups: Setup[]): Setup[] {
  return setups.filter((setup, index) => {
    const now = Date.now();
    if (now >= WORK_DEADLINE) return false;
    try {
      // This is stored first, so that a setup whose run Google cuts off goes last the next time.
      if (setups.length > 1) updateStatus(setup, { turnAt: now });
      return runIfDue(setup, now + (WORK_DEADLINE - now) / (setups.length - index));
    } catch (error) {
      // Google sends no mail when an add-on's trigger fails, so the failure is kept for the sidebar.
      if (!failedWith(error, 'no-job')) recordFailure(setup, true, error);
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
  // No setup has a schedule, so the trigger deletes itself. Forget everything relies on this, since it can reach only
  // the open spreadsheet's trigger.
  if (setups.length === 0) deleteTrigger(triggerId);
  // Those that paused get the time that the others left over.
  else takeTurns(takeTurns(setups));
}
