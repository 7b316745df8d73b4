import { useSignal } from '@preact/signals';
import type { SheetChoice } from '../../../shared/settings.ts';
import { TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { Screen } from '../Screen.tsx';
import { ColumnSelect } from './ColumnSelect.tsx';
import { samplesOf } from './descriptions.ts';
import { editReaders } from './draft.ts';
import { goBack } from './place.ts';
import { ValueList } from './Rows.tsx';
import { everyReaderOf, setEveryReader } from './rule-edits.ts';
import { tableIn, type Table } from './tables.ts';

/** Marks rows as for every reader, by their value in one column. */
export function EveryReaderForm({ table }: { table: Table }) {
  const saving = useTask();
  const earlier = everyReaderOf(table);
  const column = useSignal(earlier?.column ?? '');
  const values = useSignal(earlier?.values ?? []);
  const samples = samplesOf(table);
  const finish = (next: SheetChoice['everyReader']) =>
    saving.run(async () => {
      await editReaders((copy) => {
        const own = tableIn(copy, table);
        if (own) setEveryReader(own, next);
      });
      goBack();
    });
  // Such rows usually stand at the top or at the foot.
  const all = [...new Set(samples.find(({ name }) => name === column.value)?.values)];
  const footer = (
    <>
      <TaskStatus task={saving} doing="Saving…" />
      <button
        type="button"
        class="primary"
        disabled={saving.busy.value || values.value.length === 0}
        onClick={() => finish({ column: column.value, values: values.value })}
      >
        Save
      </button>
    </>
  );
  return (
    <Screen title="Rows for every reader" onBack={goBack} footer={footer}>
      <p>Every reader sees these rows as well as their own, in the same columns.</p>
      <ColumnSelect
        label="Find the rows by the column"
        names={samples.map(({ name }) => name)}
        value={column.value}
        onChange={(chosen) => {
          column.value = chosen;
          values.value = [];
        }}
      />
      {column.value !== '' && (
        <div class="stack">
          <ValueList
            offered={[...new Set([...all.slice(0, 6), ...all.slice(-6)])]}
            values={values.value}
            onChange={(chosen) => (values.value = chosen)}
          />
        </div>
      )}
      {earlier && (
        <button type="button" class="danger" disabled={saving.busy.value} onClick={() => finish(undefined)}>
          Stop showing these rows
        </button>
      )}
    </Screen>
  );
}
