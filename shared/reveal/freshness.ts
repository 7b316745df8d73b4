import type { Interval } from '../contract/publishing.ts';
import type { Freshness } from '../contract/revealing.ts';
import { labels } from '../language/words.ts';

const HOUR = 3_600_000;

/** The hours until a refresh is overdue: its interval, plus time for a run that starts late, pauses or fails once. */
const HOURS_ALLOWED: Record<Interval, number> = {
  hourly: 3,
  daily: 24 + 3,
  weekly: 7 * 24 + 3,
  monthly: 31 * 24 + 3,
};

export const timeOf = (instant: number): string => labels.timeOf(instant);

export function describeFreshness(
  { publishedAt, checkedAt, every }: Freshness,
  now: number,
): { text: string; warning?: string } {
  const text = labels.published(publishedAt, checkedAt > publishedAt ? checkedAt : undefined);
  if (!every || now - checkedAt <= HOURS_ALLOWED[every] * HOUR) return { text };
  return { text, warning: labels.overdue(every) };
}
