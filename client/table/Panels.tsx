// On a narrow screen there is no header row and no foot, so their jobs are done in panels.
import { useSignal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { labels } from '../../shared/language/words.ts';
import { Field } from '../ui/fields.tsx';
import { FilterBox, UnreadFilters } from './FilterBox.tsx';
import type { Table } from './table.ts';
import { TOTALS } from './totals.ts';

function SortBy({ table: { columns, sort } }: { table: Table }) {
  const orders = columns.value.flatMap((_, column) =>
    [false, true].map((descending) => ({ column, descending })),
  );
  const chosen = orders.findIndex(
    ({ column, descending }) => column === sort.value?.column && descending === sort.value.descending,
  );
  return (
    <Field label={labels.sortBy}>
      <select
        value={chosen}
        onChange={({ currentTarget }) => (sort.value = orders[Number(currentTarget.value)])}
      >
        <option value={-1}>{labels.usualOrder}</option>
        {orders.map(({ column, descending }, index) => (
          <option value={index}>
            {columns.value[column]?.name}, {descending ? labels.descending : labels.ascending}
          </option>
        ))}
      </select>
    </Field>
  );
}

function Filters({ table }: { table: Table }) {
  return (
    <>
      <SortBy table={table} />
      <p class="hint">{labels.filterHelp}</p>
      {table.order.value.map((column) => (
        <div>
          <label class="filter">
            <span>{table.columns.value[column]?.name}</span>
            <FilterBox table={table} column={column} />
          </label>
          <UnreadFilters table={table} column={column} />
        </div>
      ))}
    </>
  );
}

function Figures({ title, figures }: { title: string; figures: (string | undefined)[][] }) {
  return (
    <div>
      <h3>{title}</h3>
      <dl class="lines">
        {figures.map(([label, figure]) => (
          <div>
            <dt>{label}</dt>
            <dd>{figure}</dd>
          </div>
        ))}
      </dl>
    </div>
  );
}

function TotalsList({ table: { columns, order, totals, leftOut, complete } }: { table: Table }) {
  if (!complete.value) return <p class="hint">{labels.totalsPending}</p>;
  const all = order.value.map((column) => ({
    name: columns.value[column]?.name ?? '',
    ...totals.value[column],
  }));
  const added = all.filter(({ Sum, Average }) => Sum ?? Average);
  const countOnly = all.filter((column) => !added.includes(column)).map(({ name, Count }) => [name, Count]);
  return (
    <>
      {added.map((column) => (
        <Figures
          title={column.name}
          figures={TOTALS.filter((total) => column[total]).map((total) => [
            labels.totalNames[total],
            column[total],
          ])}
        />
      ))}
      {countOnly.length > 0 && <Figures title={labels.filledCells} figures={countOnly} />}
      {leftOut.value.map((note) => (
        <p class="hint">{note}</p>
      ))}
    </>
  );
}

export function Panels({ table, downloads }: { table: Table; downloads: ComponentChildren }) {
  const panels = {
    filter: <Filters table={table} />,
    totals: <TotalsList table={table} />,
    download: downloads,
  };
  const open = useSignal<keyof typeof panels>();
  const { value: inUse } = table.filterCount;
  return (
    <>
      <div class="row panel-buttons">
        {(['filter', 'totals', 'download'] as const).map((name) => (
          <button
            type="button"
            class="grow"
            aria-expanded={open.value === name}
            onClick={() => (open.value = open.value === name ? undefined : name)}
          >
            {labels[name]}
            {name === 'filter' && inUse > 0 && ` (${inUse})`}
          </button>
        ))}
      </div>
      {open.value !== 'filter' && <UnreadFilters table={table} />}
      {open.value && (
        <section class="panel stack" aria-label={labels[open.value]}>
          {panels[open.value]}
        </section>
      )}
    </>
  );
}
