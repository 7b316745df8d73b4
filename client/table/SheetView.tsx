import { signal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { counted, figure } from '../../shared/wording.ts';
import { Loading, Notice, TaskStatus } from '../ui/Notice.tsx';
import { useTask } from '../ui/task.ts';
import { Cards } from './Cards.tsx';
import { Downloads } from './Downloads.tsx';
import { FILTER_HELP } from './filter.ts';
import { Grid } from './Grid.tsx';
import { Panels } from './Panels.tsx';
import { RowDetail } from './RowDetail.tsx';
import type { Table } from './table.ts';
import './table.css';

// The reader page's script also runs as a worker, which has no screen.
const narrowScreen = globalThis.matchMedia?.('(max-width: 640px), (max-height: 420px) and (pointer: coarse)');
export const isNarrow = signal(narrowScreen?.matches ?? false);
narrowScreen?.addEventListener('change', ({ matches }) => (isNarrow.value = matches));

function Count({
  table: { rows, shown, loading, progress, isNarrowed, filterCount, showAll },
}: {
  table: Table;
}) {
  if (loading.busy.value)
    return (
      <Loading>
        Revealing…{' '}
        {progress.value && `${figure(progress.value.done)} of ${counted(progress.value.total, 'row')}`}
      </Loading>
    );
  const total = counted(rows.value.length, 'row');
  const none = `No row matches your ${filterCount.value > 0 ? 'filters' : 'search'}`;
  return (
    <>
      <p role="status">
        {!isNarrowed.value
          ? total
          : shown.value.length === 0
            ? none
            : `${figure(shown.value.length)} of ${total}`}
      </p>
      {isNarrowed.value && (
        <button type="button" class="link" onClick={showAll}>
          Show all
        </button>
      )}
    </>
  );
}

function Problems({ table: { loading, load, problems } }: { table: Table }) {
  return (
    <>
      {loading.error.value && (
        <Notice tone="error">
          {loading.error.value}
          <button type="button" class="link" onClick={load}>
            Load again
          </button>
        </Notice>
      )}
      {problems.value.length > 0 && (
        <div class="problems" tabIndex={0} role="group" aria-label="Problems">
          <Notice tone="warning">{problems.value.map(({ message }) => message).join('\n')}</Notice>
        </div>
      )}
    </>
  );
}

interface Props {
  table: Table;
  name: string;
  /** The sheet's name, or the way to choose another. */
  children: ComponentChildren;
}

export function SheetView({ table, name, children }: Props) {
  const { search, selected } = table;
  const saving = useTask();
  const downloads = <Downloads table={table} name={name} saving={saving} />;
  return (
    <>
      <div class="row toolbar">
        {children}
        <input
          class="grow"
          type="search"
          aria-label="Search"
          placeholder="Search"
          autocomplete="off"
          spellcheck={false}
          value={search.value}
          onInput={({ currentTarget }) => (search.value = currentTarget.value)}
        />
        {!isNarrow.value && downloads}
      </div>
      {isNarrow.value && <Panels table={table} downloads={downloads} />}
      <TaskStatus task={saving} doing="Making the workbook…" />
      <Problems table={table} />
      {!isNarrow.value && (
        <div class="sheet">
          <Grid table={table} />
          {selected.value && <RowDetail table={table} row={selected.value} />}
        </div>
      )}
      <div class="row count">
        <Count table={table} />
        {!isNarrow.value && (
          <p class="hint grow">
            <span class="filter-help">{FILTER_HELP}</span>
            <span class="privacy">Only you see this. Nothing is saved.</span>
          </p>
        )}
      </div>
      {isNarrow.value && <Cards table={table} />}
    </>
  );
}
