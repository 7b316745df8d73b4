// On a narrow screen there is no header row and no foot, so their jobs are done in panels.
import { useSignal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { Field } from '../ui/fields.tsx';
import { FILTER_HELP } from './filter.ts';
import { FilterBox } from './FilterBox.tsx';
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
    <Field label="Sort by">
      <select
        value={chosen}
        onChange={({ currentTarget }) => (sort.value = orders[Number(currentTarget.value)])}
      >
        <option value={-1}>As in the sheet</option>
        {orders.map(({ column, descending }, index) => (
          <option value={index}>
            {columns.value[column]?.name}, {descending ? 'descending' : 'ascending'}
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
      <p class="hint">{FILTER_HELP}</p>
      {table.columns.value.map(({ name }, column) => (
        <label class="filter">
          <span>{name}</span>
          <FilterBox table={table} column={column} />
        </label>
      ))}
    </>
  );
}

function Figures({ title, figures }: { title: string; figures: (string | undefined)[][] }) {
  return (
    <div>
      <h3>{title}</h3>
      <dl class="fields">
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

function TotalsList({ table: { columns, totals, complete } }: { table: Table }) {
  if (!complete.value) return <p class="hint">They appear once every row is here.</p>;
  const all = columns.value.map(({ name }, column) => ({ name, ...totals.value[column] }));
  const countOnly = all.filter(({ Sum }) => !Sum).map(({ name, Count }) => [name, Count]);
  return (
    <>
      {all
        .filter(({ Sum }) => Sum)
        .map((column) => (
          <Figures title={column.name} figures={TOTALS.map((total) => [total, column[total]])} />
        ))}
      {countOnly.length > 0 && <Figures title="Count of filled cells" figures={countOnly} />}
    </>
  );
}

export function Panels({ table, downloads }: { table: Table; downloads: ComponentChildren }) {
  const panels = {
    Filter: <Filters table={table} />,
    Totals: <TotalsList table={table} />,
    Download: downloads,
  };
  const open = useSignal<keyof typeof panels>();
  const { value: inUse } = table.filterCount;
  return (
    <>
      <div class="row panel-buttons">
        {(['Filter', 'Totals', 'Download'] as const).map((name) => (
          <button
            type="button"
            class="grow"
            aria-expanded={open.value === name}
            onClick={() => (open.value = open.value === name ? undefined : name)}
          >
            {name}
            {name === 'Filter' && inUse > 0 && ` (${inUse})`}
          </button>
        ))}
      </div>
      {open.value && (
        <section class="panel stack" aria-label={open.value}>
          {panels[open.value]}
        </section>
      )}
    </>
  );
}
