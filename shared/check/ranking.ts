// Whether values stand in an order, beyond what chance would give.
import type { Value } from '../cells.ts';
import { compareNaturally } from '../plan/names.ts';

/** Rows in no order would step against any direction about this often or more, or their order is no evidence. */
export const FEWEST_EXPECTED = 5;
/** Rows are in order if they step against it at most this share as often, as when a few were added at the end. */
export const MOST_AGAINST = 0.12;

/** How a column's values step from each row to the next, among the steps that count. It gives up once they are in no order. */
export function stepsOf(
  valueAt: (position: number) => Value,
  length: number,
  counts: (position: number) => boolean,
  slack: number,
) {
  const steps = { up: 0, down: 0, all: 0 };
  let above: Value = '';
  for (
    let position = 0;
    position < length && Math.min(steps.up, steps.down) <= Math.max(slack, (MOST_AGAINST * length) / 2);
    position++
  ) {
    const value = valueAt(position);
    if (value === '') continue;
    if (above !== '' && counts(position)) {
      const order = value === above ? 0 : compareNaturally(above, value);
      steps.all += 1;
      if (order !== 0) steps[order < 0 ? 'up' : 'down'] += 1;
    }
    above = value;
  }
  return { against: Math.min(steps.up, steps.down), along: Math.max(steps.up, steps.down), ...steps };
}

/** How likely two of these values are to differ, if they are drawn at random. */
export function chanceToDiffer(values: Value[]): number {
  const counts = new Map<Value, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return 1 - [...counts.values()].reduce((sum, count) => sum + (count / values.length) ** 2, 0);
}

export function isInOrder(
  valueAt: (position: number) => Value,
  length: number,
  { counts = () => true, slack = 0 }: { counts?: (position: number) => boolean; slack?: number } = {},
): boolean {
  const { against, along, all } = stepsOf(valueAt, length, counts, slack);
  if (along === 0 || against > along / 4 || against > Math.max(slack, (MOST_AGAINST * all) / 2)) return false;
  const filled = Array.from({ length }, (_, position) => valueAt(position)).filter((value) => value !== '');
  const expected = (all * chanceToDiffer(filled)) / 2;
  return expected >= FEWEST_EXPECTED && against <= Math.max(slack, MOST_AGAINST * expected);
}
