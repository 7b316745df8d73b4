import { toTsv } from '../../shared/csv.ts';
import { CopyButton } from '../ui/CopyButton.tsx';
import type { ViewRow } from './rows.ts';
import type { Table } from './table.ts';

interface Props {
  table: Table;
  row: ViewRow;
}

/** A row's cells under their headers, in full. */
export function RowFields({ table: { columns, show }, row, from = 0 }: Props & { from?: number }) {
  return (
    <dl class="fields">
      {row.cells.map((cell, column) => {
        const flagged = row.flagged.includes(column);
        const locked = row.locked.includes(column);
        const revealed = columns.value[column]?.revealed;
        return (
          column >= from && (
            <div class={flagged ? 'flagged' : locked ? 'locked' : revealed ? 'revealed' : undefined}>
              <dt>{columns.value[column]?.name}</dt>
              <dd dir="auto">
                {flagged && '⚠ '}
                {locked ? 'Locked' : show(cell)}
              </dd>
            </div>
          )
        );
      })}
    </dl>
  );
}

export function RowDetail({ table, row }: Props) {
  return (
    <section class="detail stack" aria-label="Selected row" tabIndex={0}>
      <div class="row">
        <h2 class="grow">Row {row.number}</h2>
        <CopyButton class="link" label="Copy row" text={() => toTsv([row.cells.map(table.show)])} />
        <button
          type="button"
          class="icon"
          aria-label="Close the row"
          onClick={() => (table.selected.value = undefined)}
        >
          ×
        </button>
      </div>
      <RowFields table={table} row={row} />
    </section>
  );
}
