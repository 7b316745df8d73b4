import type { Interval } from '../contract/publishing.ts';
import type { Freshness } from '../contract/revealing.ts';
import { labels } from '../language/words.ts';

const HOUR = 3_600_000;

const HOURS: Record<Interval, number> = { hourly: 0, daily: 24, weekly: 7 * 24, monthly: 31 * 24 };
/** Time for a run that starts late, pauses or fails once. It includes an hourly schedule's own hour. */
const GRACE_TIME = 3 * HOUR;

export const timeOf = (instant: number): string => labels.timeOf(instant);

export function describeFreshness(
  { publishedAt, checkedAt, every, dueAt }: Freshness,
  now: number,
): { text: string; warning?: string } {
  const text = labels.published(publishedAt, checkedAt > publishedAt ? checkedAt : undefined);
  if (!every || now <= (dueAt ?? checkedAt + HOURS[every] * HOUR) + GRACE_TIME) return { text };
  return { text, warning: labels.overdue(every) };
}
