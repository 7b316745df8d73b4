import { signal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { counted, figure } from '../../shared/wording.ts';
import { Choice } from '../ui/fields.tsx';
import { Loading, Notice, TaskStatus } from '../ui/Notice.tsx';
import { useTask } from '../ui/task.ts';
import { Cards, Slip } from './Cards.tsx';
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
  table: { offered, shown, loading, progress, isNarrowed, filterCount, showAll },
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
  const total = counted(offered.value.length, 'row');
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

function Others({ table: { rows, otherCount, showsOthers, showOthers, complete } }: { table: Table }) {
  if (otherCount.value === 0 || !complete.value) return null;
  const own = rows.value.length - otherCount.value;
  return (
    <div class="row wrap others">
      <p>{own === 0 ? 'No row here is yours.' : `Your key opens ${counted(own, 'row')}.`}</p>
      <Choice checked={showsOthers.value} onChange={showOthers}>
        Show {counted(otherCount.value, 'other row')}
      </Choice>
    </div>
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
  const only = table.onlyRow.value;
  const isGrid = !only && !isNarrow.value;
  const isCards = !only && isNarrow.value;
  return (
    <>
      <div class="row toolbar">
        {children}
        {only ? (
          <span class="grow" />
        ) : (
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
        )}
        {!isNarrow.value && downloads}
      </div>
      {isCards && <Panels table={table} downloads={downloads} />}
      <TaskStatus task={saving} doing="Making the workbook…" />
      <Problems table={table} />
      <Others table={table} />
      {only && <Slip table={table} row={only} />}
      {only && isNarrow.value && <div class="stack">{downloads}</div>}
      {isGrid && (
        <div class="sheet">
          <Grid table={table} />
          {selected.value && <RowDetail table={table} row={selected.value} />}
        </div>
      )}
      {!only && (
        <div class="row count">
          <Count table={table} />
          {isGrid && (
            <p class="hint grow">
              <span class="filter-help">{FILTER_HELP}</span>
              <span class="privacy">Only you see this. Nothing is saved.</span>
            </p>
          )}
        </div>
      )}
      {isCards && <Cards table={table} />}
    </>
  );
}
