// When a schedule's next refresh is due.
import { clockToSerial, serialToClock } from '../../shared/cells.ts';
import type { Interval, ScheduleTime } from '../../shared/contract.ts';
import { HOUR } from '../google/execution.ts';
import { Zone } from '../google/zone.ts';
import type { Status } from '../memory/status.ts';

/** For a schedule with no time of its own. A monthly one always has a time. */
const HOURS: Record<Interval, number> = { hourly: 1, daily: 24, weekly: 7 * 24, monthly: 31 * 24 };
/** Time for the hourly trigger to fire, and to fire once more after a bad hour. */
const GRACE_TIME = 2.5 * HOUR;

/** Triggers do not fire at exact times, so an interval counts as having ended half an hour before it really does. */
export const isOver = (since: number, every: Interval): boolean =>
  Date.now() - since > (HOURS[every] - 0.5) * HOUR;

/** `date` holds the zone's day as if it were UTC. The 31st stands for the last day of a shorter month. */
function isItsDay(every: Interval, day: number | undefined, date: Date): boolean {
  if (every === 'weekly') return (date.getUTCDay() || 7) === day;
  const last = new Date(Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + 1, 0)).getUTCDate();
  return every !== 'monthly' || date.getUTCDate() === Math.min(day ?? 1, last);
}

function firstAfter(instant: number, every: Interval, { day, hour, timeZone }: ScheduleTime): number {
  const zone = new Zone(timeZone);
  for (let serial = Math.floor(zone.toSerial(new Date(instant))); ; serial++) {
    const midnight = serialToClock(serial);
    if (!isItsDay(every, day, new Date(midnight))) continue;
    const found = zone.toDate(clockToSerial(midnight + hour * HOUR)).getTime();
    if (found > instant) return found;
  }
}

/** For a schedule with a time of its own: the first such time since the clone was last up to date. */
export function fixedDueAt({ schedule, publishedAt = 0, checkedAt = 0 }: Status): number | undefined {
  const since = Math.max(publishedAt, checkedAt, schedule?.since ?? 0);
  return schedule?.time && firstAfter(since, schedule.every, schedule.time);
}

function dueAt(status: Status): number | undefined {
  const { schedule, publishedAt = 0, checkedAt = 0 } = status;
  if (!schedule) return undefined;
  const afterInterval = Math.max(publishedAt, checkedAt) + HOURS[schedule.every] * HOUR;
  return fixedDueAt(status) ?? Math.max(afterInterval, schedule.since ?? 0);
}

/** A refresh that is due and has not happened, as after a stop, is tried again every hour. */
export function nextRunAt(status: Status): number | undefined {
  const due = dueAt(status);
  return due && due + Math.max(0, Math.ceil((Date.now() - due) / HOUR)) * HOUR;
}

export function isDue(status: Status): boolean {
  const { schedule, publishedAt = 0, checkedAt = 0, isBehind } = status;
  if (!schedule) return false;
  if (isBehind || schedule.every === 'hourly') return true;
  const fixed = fixedDueAt(status);
  return fixed === undefined ? isOver(Math.max(publishedAt, checkedAt), schedule.every) : Date.now() >= fixed;
}

const hasRunLately = ({ lastRun }: Status) =>
  lastRun?.scheduled === true && Date.now() - lastRun.at < GRACE_TIME;

/**
 * When a refresh was due, if it is overdue. Google stops a trigger without telling anyone when its permission expires
 * or the day's trigger time is used up.
 */
export function overdueSince(status: Status): number | undefined {
  const [due, outcome] = [dueAt(status), status.lastRun?.outcome];
  // A refresh counts from its start, so one that took hours ends with the next already due.
  const hasJustEnded = (outcome === 'published' || outcome === 'unchanged') && hasRunLately(status);
  return due !== undefined && Date.now() > due + GRACE_TIME && !hasJustEnded ? due : undefined;
}

/** Whether a refresh is overdue with no failure or pause to account for it. */
export const isSilent = (status: Status): boolean =>
  overdueSince(status) !== undefined && status.lastRun?.outcome !== 'failed' && !hasRunLately(status);
