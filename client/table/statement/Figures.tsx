import { labels } from '../../../shared/language/words.ts';
import { totalsOf } from '../../../shared/statement/totals.ts';
import type { ViewRow } from '../rows.ts';
import type { Table } from '../table.ts';
import { shownTotals, type Totals } from '../totals.ts';

export const ADDED = ['Sum', 'Average'] as const;

/** A group's totals for each column. There are none until every row has loaded. */
export const totalsIn = ({ wanted, show, complete }: Table, rows: ViewRow[]): Totals[] =>
  complete.value ? totalsOf(rows, wanted.value).map((total) => shownTotals(total, show)) : [];

/** Every sum and average among `totals`, each under its own name. */
export function Figures({
  table,
  totals,
  class: className,
  group,
}: {
  table: Table;
  totals: Totals[];
  class: string;
  /** The title of the group whose subtotals these are. */
  group?: string;
}) {
  const figures = ADDED.flatMap((kind) =>
    table.order.value.flatMap((column) => {
      const figure = totals[column]?.[kind];
      return figure ? { figure, name: labels.totalOf[kind](table.columns.value[column]?.name ?? '') } : [];
    }),
  );
  if (figures.length === 0) return null;
  return (
    <dl class={`figures ${className}`} data-group={group}>
      {figures.map(({ name, figure }) => (
        <div>
          <dt>{name}</dt>
          <dd>{figure}</dd>
        </div>
      ))}
    </dl>
  );
}
