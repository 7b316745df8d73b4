import { labels } from '../../../shared/language/words.ts';
import { isLong, labelColumns } from '../columns.ts';
import { Fields, textOf } from '../Fields.tsx';
import type { ViewRow } from '../rows.ts';
import type { Table } from '../table.ts';

/** The reader's only row, laid out like a payslip: whose it is, what their key opened, and then the public details. */
export function Slip({ table, row }: { table: Table; row: ViewRow }) {
  const { columns, wanted } = table;
  const all = [...columns.value.keys()];
  const isFigure = (column: number) =>
    typeof row.cells[column]?.value === 'number' &&
    columns.value[column]?.revealed &&
    (wanted.value[column]?.sum ?? false);
  const labelling = labelColumns(all, [row]).filter(
    (column) => !isFigure(column) && !row.flagged.includes(column),
  );
  const rest = all.filter((column) => !labelling.includes(column));
  const own = rest.filter((column) => columns.value[column]?.revealed);
  const details = rest.filter((column) => !own.includes(column));
  const longLast = (a: number, b: number) =>
    Number(isLong(textOf(table, row, a))) - Number(isLong(textOf(table, row, b)));
  return (
    <div class="statement slip" role="group" aria-label={labels.yourRow}>
      <div class="common">
        <Fields table={table} row={row} columns={[...labelling].reverse()} as="tiles" />
      </div>
      <Fields table={table} row={row} columns={own} as="lines" />
      <Fields table={table} row={row} columns={details.sort(longLast)} as="tiles" />
    </div>
  );
}
