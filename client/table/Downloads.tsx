import { toCsv, toTsv } from '../../shared/csv.ts';
import { labels } from '../../shared/language/words.ts';
import { valuesOf } from '../../shared/workbook/table.ts';
import { XLSX_TYPE } from '../../shared/workbook/write.ts';
import { CopyButton } from '../ui/CopyButton.tsx';
import { nextTurn, type Task } from '../ui/task.ts';
import { download } from '../ui/transfer.ts';
import type { Table } from './table.ts';

/** The ways to take away what is shown. */
export function Downloads({ table, name, saving }: { table: Table; name: string; saving: Task }) {
  const disabled = !table.complete.value || saving.busy.value;
  const values = () => valuesOf(table.contents(name));
  const saveWorkbook = () =>
    saving.run(async () => {
      await nextTurn();
      download(`${name}.xlsx`, await table.toXlsx(table.contents(name)), XLSX_TYPE);
    });
  return (
    <>
      <button type="button" class="primary" disabled={disabled} onClick={() => print()}>
        {labels.print}
      </button>
      {table.complete.value && (
        <CopyButton label={labels.copy} text={() => toTsv(values(), table.decimalMark)} />
      )}
      <button
        type="button"
        disabled={disabled}
        onClick={() => download(`${name}.csv`, toCsv(values(), table.decimalMark), 'text/csv')}
      >
        {labels.downloadCsv}
      </button>
      <button type="button" disabled={disabled} onClick={saveWorkbook}>
        {labels.downloadXlsx}
      </button>
    </>
  );
}
