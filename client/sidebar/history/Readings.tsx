import type { Value } from '../../../shared/cells.ts';
import { toCsv } from '../../../shared/csv.ts';
import type { CouldRead } from '../../../shared/history/answers.ts';
import { counted, listed } from '../../../shared/wording.ts';
import { download } from '../../ui/transfer.ts';

const MOST_ROWS_SHOWN = 8;

const rowCount = (rows: Map<string, number>): number => [...rows.values()].reduce((sum, one) => sum + one, 0);

export function Readings({ readings }: { readings: CouldRead[] }) {
  return (
    <ul class="readings">
      {readings.map(({ sheet, columns, rows, why }) => (
        <li>
          <b>{columns.join(', ')}</b> in {sheet}
          <p>
            {rows
              ? `${counted(rowCount(rows), 'row')}: ${listed([...rows.keys()], MOST_ROWS_SHOWN)}`
              : 'Every row'}
          </p>
          <p class="hint">{why}</p>
        </li>
      ))}
    </ul>
  );
}

export function DownloadTable({ name, table }: { name: string; table: () => Value[][] }) {
  const decimal = (0.5).toLocaleString().charAt(1);
  return (
    <button
      type="button"
      class="primary"
      onClick={() => download(`${name}.csv`, toCsv(table(), decimal), 'text/csv')}
    >
      Download as CSV
    </button>
  );
}
