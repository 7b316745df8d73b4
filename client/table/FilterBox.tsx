import { useId } from 'preact/hooks';
import { FILTER_HELP } from './filter.ts';
import type { Table } from './table.ts';

export function FilterBox({
  table: { columns, filters, choices },
  column,
}: {
  table: Table;
  column: number;
}) {
  const listId = useId();
  const offered = choices.value[column] ?? [];
  return (
    <>
      <input
        class={filters.value[column]?.trim() ? 'in-use' : undefined}
        aria-label={`Filter ${columns.value[column]?.name}`}
        title={FILTER_HELP}
        placeholder="Filter"
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        list={offered.length > 0 ? listId : undefined}
        value={filters.value[column] ?? ''}
        onInput={({ currentTarget }) => (filters.value = { ...filters.value, [column]: currentTarget.value })}
      />
      {offered.length > 0 && (
        <datalist id={listId}>
          {offered.map((choice) => (
            <option value={choice} />
          ))}
        </datalist>
      )}
    </>
  );
}
