import { toTsv } from '../../shared/csv.ts';
import { labels } from '../../shared/language/words.ts';
import { CopyButton } from '../ui/CopyButton.tsx';
import { Fields } from './Fields.tsx';
import type { ViewRow } from './rows.ts';
import type { Table } from './table.ts';

interface Props {
  table: Table;
  row: ViewRow;
}

export function RowDetail({ table, row }: Props) {
  return (
    <section class="detail stack" aria-label={labels.selectedRow} tabIndex={0}>
      <div class="row">
        <h2 class="grow">{labels.rowNumber(row.number)}</h2>
        <CopyButton class="link" label={labels.copyRow} text={() => toTsv([row.cells.map(table.show)])} />
        <button
          type="button"
          class="icon"
          aria-label={labels.closeRow}
          onClick={() => (table.selected.value = undefined)}
        >
          ×
        </button>
      </div>
      <Fields table={table} row={row} columns={table.order.value} as="tiles" />
    </section>
  );
}
