import { useSignal } from '@preact/signals';
import { Failure } from '../../../shared/failure.ts';
import { toBase64 } from '../../../shared/format/bytes.ts';
import type { Settings } from '../../../shared/settings.ts';
import { random } from '../../bridge.ts';
import { Field, submitting, Tick } from '../../ui/fields.tsx';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { Screen } from '../Screen.tsx';
import { editReaders, settings } from './draft.ts';
import { groupingColumns, openableBy, setRowKeys, type RowKeySet } from './row-key-edits.ts';

export function RowKeyForm({ earlier, onClose }: { earlier?: RowKeySet; onClose: () => void }) {
  const saving = useTask();
  const column = useSignal(earlier?.column ?? '');
  const opens = useSignal(earlier?.opens.map(({ id }) => id) ?? []);
  const offered = openableBy(settings.value, column.value, earlier?.set);
  const severalSheets = new Set(offered.map(({ sheet }) => sheet)).size > 1;
  const isRegrouped = earlier !== undefined && column.value !== earlier.column;

  async function finish(next?: Parameters<typeof setRowKeys>[2]) {
    const change = (copy: Settings) => setRowKeys(copy, earlier?.set, next);
    await editReaders(change);
    onClose();
  }
  function save() {
    const chosen = offered.map(({ id }) => id).filter((id) => opens.value.includes(id));
    if (column.value === '') throw new Failure('bad-settings', 'Choose a column, such as Team.');
    if (chosen.length === 0)
      throw new Failure('bad-settings', 'Tick at least one column for these keys to open.');
    // Grouping by another column starts a new set of keys. Otherwise a key that was handed out could open other rows.
    return finish({
      set: earlier && !isRegrouped ? earlier.set : toBase64(random(9)),
      column: column.value,
      opens: chosen,
    });
  }

  const footer = (
    <>
      <TaskStatus task={saving} />
      <button form="row-keys" class="primary" disabled={saving.busy.value}>
        Save keys
      </button>
    </>
  );
  return (
    <Screen title="A key for each value" onBack={onClose} footer={footer}>
      <form id="row-keys" class="stack" onSubmit={submitting(() => saving.run(save))}>
        <p>Each team, class or person gets a key that opens only their own rows.</p>
        <Field label="A key for each" hint="Rows with the same value share a key.">
          <select value={column.value} onChange={({ currentTarget }) => (column.value = currentTarget.value)}>
            <option value="" disabled>
              Choose a column
            </option>
            {groupingColumns(settings.value, earlier?.set).map((name) => (
              <option value={name}>{name}</option>
            ))}
          </select>
        </Field>
        {offered.length > 0 && (
          <fieldset>
            <legend>In its own rows, each key opens</legend>
            {offered.map(({ id, name, sheet }) => (
              <Tick item={id} list={opens}>
                {name} {severalSheets && <span class="hint">in {sheet}</span>}
              </Tick>
            ))}
          </fieldset>
        )}
      </form>
      {isRegrouped && (
        <Notice tone="warning">
          Every group gets a new key, and the keys for each {earlier.column} stop working.
        </Notice>
      )}
      <p class="hint">
        Share the clone view-only. Someone who has a key and may edit could change what others with that key
        see.
      </p>
      {earlier && (
        <button
          type="button"
          class="danger"
          disabled={saving.busy.value}
          onClick={() => saving.run(() => finish())}
        >
          Remove these keys
        </button>
      )}
    </Screen>
  );
}
