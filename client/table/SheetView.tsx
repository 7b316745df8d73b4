import { signal, useSignal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { labels } from '../../shared/language/words.ts';
import { Choice } from '../ui/fields.tsx';
import { Loading, Notice, TaskStatus } from '../ui/Notice.tsx';
import { useTask } from '../ui/task.ts';
import { Downloads } from './Downloads.tsx';
import { UnreadFilters } from './FilterBox.tsx';
import { Grid } from './Grid.tsx';
import { Panels } from './Panels.tsx';
import { RowDetail } from './RowDetail.tsx';
import { usePaper, type Source } from './statement/Paper.tsx';
import { Statement } from './statement/Statement.tsx';
import type { Table } from './table.ts';
import './table.css';

// The reader page's script also runs as a worker, which has no screen.
const narrowScreen = globalThis.matchMedia?.(
  'screen and (max-width: 640px), screen and (max-height: 420px) and (pointer: coarse)',
);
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
        {labels.revealing} {progress.value && labels.rowsOf(progress.value.done, progress.value.total)}
      </Loading>
    );
  const total = offered.value.length;
  const none = filterCount.value > 0 ? labels.noRowForFilters : labels.noRowForSearch;
  return (
    <>
      <p role="status">
        {!isNarrowed.value
          ? labels.rows(total)
          : shown.value.length === 0
            ? none
            : labels.rowsOf(shown.value.length, total)}
      </p>
      {isNarrowed.value && (
        <button type="button" class="link" onClick={showAll}>
          {labels.showAll}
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
      <p>{own === 0 ? labels.noOwnRows : labels.ownRows(own)}</p>
      <Choice checked={showsOthers.value} onChange={showOthers}>
        {labels.showOthers(otherCount.value)}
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
            {labels.loadAgain}
          </button>
        </Notice>
      )}
      {problems.value.length > 0 && (
        <div class="problems" tabIndex={0} role="group" aria-label={labels.problems}>
          <Notice tone="warning">{problems.value.map(({ message }) => message).join('\n')}</Notice>
        </div>
      )}
    </>
  );
}

interface Props {
  table: Table;
  source: Source;
  /** The sheet's name, or the way to choose another. */
  children: ComponentChildren;
}

export function SheetView({ table, source, children }: Props) {
  const { search, selected, leftOut } = table;
  const saving = useTask();
  const prefersGrid = useSignal(false);
  usePaper(table, source);
  const downloads = <Downloads table={table} name={source.name} saving={saving} />;
  const only = table.onlyRow.value;
  const hasChoice = !only && !isNarrow.value && table.sheet.value.statement !== undefined;
  const isGrid = !only && !isNarrow.value && (!hasChoice || prefersGrid.value);
  // In a statement, the offer of other people's rows waits until the end.
  const isDocument = !isGrid && (only ?? table.sheet.value.statement) !== undefined;
  const count = !only && (
    <div class="row count">
      <Count table={table} />
      {isGrid && (
        <p class="hint grow">
          <span class="filter-help">{labels.filterHelp}</span>
          <span class="privacy">{labels.onlyYou}</span>
        </p>
      )}
      {hasChoice && (
        <button type="button" class="link" onClick={() => (prefersGrid.value = !prefersGrid.value)}>
          {isGrid ? labels.asStatement : labels.asTable}
        </button>
      )}
    </div>
  );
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
            aria-label={labels.search}
            placeholder={labels.search}
            autocomplete="off"
            spellcheck={false}
            value={search.value}
            onInput={({ currentTarget }) => (search.value = currentTarget.value)}
          />
        )}
        {!isNarrow.value && downloads}
      </div>
      {!only && isNarrow.value ? (
        <Panels table={table} downloads={downloads} />
      ) : (
        <UnreadFilters table={table} />
      )}
      <TaskStatus task={saving} doing={labels.makingWorkbook} />
      <Problems table={table} />
      {!isDocument && <Others table={table} />}
      {isGrid && (
        <div class="sheet">
          <Grid table={table} />
          {selected.value && <RowDetail table={table} row={selected.value} />}
        </div>
      )}
      {count}
      {isGrid && leftOut.value.length > 0 && <p class="hint">{leftOut.value.join(' ')}</p>}
      {!isGrid && <Statement table={table} on={isNarrow.value ? 'phone' : 'screen'} />}
      {only && isNarrow.value && <div class="stack">{downloads}</div>}
      {isDocument && <Others table={table} />}
    </>
  );
}
