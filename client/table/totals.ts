// Totals as they are shown.
import { at } from '../../shared/failure.ts';
import { labels } from '../../shared/language/words.ts';
import { groupBy } from '../../shared/plan/names.ts';
import { leavesOut, type Total } from '../../shared/statement/totals.ts';
import type { Show } from './rows.ts';

export const TOTALS = ['Count', 'Sum', 'Average'] as const;

/** A sum or an average has a line for each currency. */
export type Totals = Partial<Record<(typeof TOTALS)[number], string>>;

export function shownTotals({ count, figures }: Total, show: Show): Totals {
  const linesOf = (part: 'sum' | 'average') =>
    figures.flatMap((figure) => (figure[part] ? show(figure[part]) : [])).join('\n') || undefined;
  return { Count: labels.figure(count), Sum: linesOf('sum'), Average: linesOf('average') };
}

/** What the totals leave out. Columns that lack the same share a sentence. */
export function leftOutNotes(totals: Total[], columns: { name: string }[]): string[] {
  const lacking = totals.flatMap((total, column) =>
    leavesOut(total) ? { ...total, ...at(columns, column) } : [],
  );
  return [...groupBy(lacking, ({ leftOut }) => [JSON.stringify(leftOut)]).values()].map((alike) =>
    labels.totalsLeaveOut(
      alike.map(({ name }) => name),
      labels.cellsLeftOut(at(alike, 0).leftOut),
    ),
  );
}
