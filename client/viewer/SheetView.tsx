import type { ComponentChildren } from 'preact';
import { toCsv, toTsv } from '../../shared/csv.ts';
import { counted, figure } from '../../shared/wording.ts';
import { CopyButton } from '../ui/CopyButton.tsx';
import { Loading, Notice } from '../ui/Notice.tsx';
import { download } from '../ui/transfer.ts';
import { Grid } from './Grid.tsx';
import type { Table, ViewRow } from './table.ts';

function RowDetail({ table: { columns, show, selected }, row }: { table: Table; row: ViewRow }) {
  return (
    <section class="detail stack" aria-label="Selected row" tabIndex={0}>
      <div class="row">
        <h2 class="grow">Row {row.number}</h2>
        <CopyButton class="link" label="Copy row" text={() => toTsv([row.cells.map(show)])} />
        <button
          type="button"
          class="icon"
          aria-label="Close the row"
          onClick={() => (selected.value = undefined)}
        >
          ×
        </button>
      </div>
      <dl>
        {row.cells.map((cell, column) => (
          <>
            <dt class="hint">{columns.value[column]?.name}</dt>
            <dd>{show(cell)}</dd>
          </>
        ))}
      </dl>
    </section>
  );
}

export function SheetView({
  table,
  name,
  children,
}: {
  table: Table;
  name: string;
  children: ComponentChildren;
}) {
  const { rows, shown, search, selected, loading, progress, problems } = table;
  const complete = !loading.busy.value && !loading.error.value;
  const total = counted(rows.value.length, 'row');
  return (
    <>
      <div class="row">
        {children}
        <input
          class="grow"
          type="search"
          aria-label="Search"
          placeholder="Search"
          value={search.value}
          onInput={({ currentTarget }) => (search.value = currentTarget.value)}
        />
        {complete && <CopyButton label="Copy" text={() => toTsv(table.values())} />}
        <button
          type="button"
          disabled={!complete}
          onClick={() => download(`${name}.csv`, toCsv(table.values()), 'text/csv')}
        >
          Download CSV
        </button>
      </div>
      {loading.error.value && (
        <Notice tone="error">
          {loading.error.value}
          <button type="button" class="link" onClick={table.load}>
            Load again
          </button>
        </Notice>
      )}
      {problems.value.length > 0 && (
        <div class="problems" tabIndex={0} role="group" aria-label="Problems">
          <Notice tone="warning">{problems.value.map(({ message }) => message).join('\n')}</Notice>
        </div>
      )}
      <div class="sheet">
        <Grid table={table} />
        {selected.value && <RowDetail table={table} row={selected.value} />}
      </div>
      <div class="row">
        <div class="grow">
          {loading.busy.value ? (
            <Loading>
              Revealing…{' '}
              {progress.value && `${figure(progress.value.done)} of ${counted(progress.value.total, 'row')}`}
            </Loading>
          ) : (
            <p role="status">
              {search.value.trim() === ''
                ? total
                : shown.value.length === 0
                  ? 'No row matches your search'
                  : `${figure(shown.value.length)} of ${total}`}
            </p>
          )}
        </div>
        <p class="hint">Only you see this. Nothing is saved.</p>
      </div>
    </>
  );
}
