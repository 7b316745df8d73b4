import type { Interval } from '../contract/publishing.ts';
import type { Freshness } from '../contract/revealing.ts';

const HOUR = 3_600_000;

/** The hours until a refresh is overdue: its interval, plus time for a run that starts late, pauses or fails once. */
const HOURS_ALLOWED: Record<Interval, number> = { hourly: 3, daily: 24 + 3, weekly: 7 * 24 + 3 };

/** In the reader's own time zone. */
export const timeOf = (instant: number) =>
  new Date(instant).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

export function describeFreshness(
  { publishedAt, checkedAt, every }: Freshness,
  now: number,
): { text: string; warning?: string } {
  const checked = checkedAt > publishedAt ? ` Still up to date on ${timeOf(checkedAt)}.` : '';
  const text = `Published ${timeOf(publishedAt)}.${checked}`;
  if (!every || now - checkedAt <= HOURS_ALLOWED[every] * HOUR) return { text };
  return {
    text,
    warning: `This may be out of date: its ${every} refresh is overdue. If you have a download, get a new one. Otherwise tell the owner.`,
  };
}
