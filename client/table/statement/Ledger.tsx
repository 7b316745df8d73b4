import { labels } from '../../../shared/language/words.ts';
import { classOf, textOf } from '../Fields.tsx';
import type { ViewRow } from '../rows.ts';
import type { Table } from '../table.ts';
import type { Totals } from '../totals.ts';
import { ADDED, totalsIn } from './Figures.tsx';
import type { PartsProps } from './parts.ts';

interface RowsProps {
  table: Table;
  columns: number[];
}

const alignmentOf = ({ layout, rows }: Table, column: number) =>
  layout.value[column]?.Sum ||
  layout.value[column]?.Average ||
  rows.value[0]?.cells[column]?.kind === 'number'
    ? 'right'
    : '';

function Line({ table, columns, row, long }: RowsProps & { row: ViewRow; long: number[] }) {
  const notes = long.filter((column) => textOf(table, row, column) !== '');
  return (
    <>
      <tr class={notes.length > 0 ? 'line noted' : 'line'}>
        {columns.map((column) => (
          <td class={`${classOf(table, row, column)} ${alignmentOf(table, column)}`}>
            <bdi>{textOf(table, row, column)}</bdi>
          </td>
        ))}
      </tr>
      {notes.length > 0 && (
        <tr class="notes">
          <td colSpan={columns.length}>
            {notes.map((column) => (
              <p class={classOf(table, row, column)}>
                <span>{table.columns.value[column]?.name}</span> <bdi>{textOf(table, row, column)}</bdi>
              </p>
            ))}
          </td>
        </tr>
      )}
    </>
  );
}

/** A row of sums and one of averages. Their name takes the columns before the first figure. */
function TotalRows({ columns, totals, of }: { columns: number[]; totals: Totals[]; of?: string }) {
  return ADDED.map((kind) => {
    const start = columns.findIndex((column) => totals[column]?.[kind]);
    if (start < 0) return null;
    const name = of === undefined ? labels.overall[kind] : labels.totalOf[kind](of);
    return (
      <tr class="total">
        {start > 0 && (
          <th scope="row" colSpan={start}>
            {name}
          </th>
        )}
        {columns.slice(start).map((column, position) => (
          <td class="amount right">
            {start + position === 0 && <span>{name}</span>}
            {totals[column]?.[kind]}
          </td>
        ))}
      </tr>
    );
  });
}

/** The rows as one table. A browser repeats its header on each printed page. */
export function Ledger({ table, parts, outline, isWhole }: PartsProps) {
  const columns = [...outline.labelling, ...outline.values];
  return (
    <table class="ledger">
      <thead>
        <tr>
          {columns.map((column) => (
            <th scope="col" class={alignmentOf(table, column)}>
              {table.columns.value[column]?.name}
            </th>
          ))}
        </tr>
      </thead>
      {parts.map(({ title, lines, drawn }) => (
        <tbody>
          {title !== undefined && (
            <tr class="group-title">
              <th scope="rowgroup" colSpan={columns.length}>
                <bdi>{title}</bdi>
              </th>
            </tr>
          )}
          {drawn.map((row) => (
            <Line key={row.number} table={table} columns={columns} row={row} long={outline.long} />
          ))}
          {title !== undefined && drawn.length === lines.length && lines.length > 1 && (
            <TotalRows columns={columns} totals={totalsIn(table, lines)} of={title} />
          )}
        </tbody>
      ))}
      {/* Not a tfoot, which would repeat on each page as if it were that page's total. */}
      {isWhole && (
        <tbody class="overall">
          <TotalRows columns={columns} totals={table.totals.value} />
        </tbody>
      )}
    </table>
  );
}
