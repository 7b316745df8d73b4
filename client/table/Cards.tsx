import { useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import { figure } from '../../shared/wording.ts';
import { RowFields } from './RowDetail.tsx';
import type { ViewRow } from './rows.ts';
import type { Table } from './table.ts';

const CARDS_AT_A_TIME = 50;
const LONGEST_TITLE = 80;

function Card({ table, row }: { table: Table; row: ViewRow }) {
  const [first] = row.cells;
  const text = first ? table.show(first) : '';
  // The first cell is usually a name or an id, so it is the card's title. If it is long or has a problem, it is listed
  // with the other cells instead.
  const title = text.length <= LONGEST_TITLE && !row.flagged.includes(0) ? text.trim() : '';
  return (
    <li class="card">
      {title && (
        <p class="row hint">
          <span class="grow clip">{table.columns.value[0]?.name}</span>
          Row {row.number}
        </p>
      )}
      <h3>{title || `Row ${row.number}`}</h3>
      <RowFields table={table} row={row} from={title ? 1 : 0} />
    </li>
  );
}

/** The reader's only row, laid out like a payslip. */
export const Slip = ({ table, row }: { table: Table; row: ViewRow }) => (
  <div class="slip" role="group" aria-label="Your row" tabIndex={0}>
    <ul class="cards">
      <Card table={table} row={row} />
    </ul>
  </div>
);

/** The rows on a narrow screen, one card each. */
export function Cards({ table }: { table: Table }) {
  const { shown, search, filters, sort } = table;
  const count = useSignal(CARDS_AT_A_TIME);
  useEffect(() => void (count.value = CARDS_AT_A_TIME), [table, search.value, filters.value, sort.value]);
  const left = shown.value.length - count.value;
  return (
    <>
      <ul class="cards stack" aria-label="Revealed rows">
        {shown.value.slice(0, count.value).map((row) => (
          <Card key={row.number} table={table} row={row} />
        ))}
      </ul>
      {left > 0 && (
        <button type="button" onClick={() => (count.value += CARDS_AT_A_TIME)}>
          Show more ({figure(left)} left)
        </button>
      )}
    </>
  );
}
