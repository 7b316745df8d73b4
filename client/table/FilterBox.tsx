import { useId } from 'preact/hooks';
import { labels } from '../../shared/language/words.ts';
import { Notice } from '../ui/Notice.tsx';
import type { Table } from './table.ts';

export function FilterBox({
  table: { columns, filters, choices, unreadFilters },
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
        aria-label={labels.filterColumn(columns.value[column]?.name ?? '')}
        title={labels.filterHelp}
        placeholder={labels.filter}
        aria-invalid={unreadFilters.value.some((unread) => unread.column === column)}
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

/** Says which filters are not understood: that of one column, or all. */
export function UnreadFilters({ table, column }: { table: Table; column?: number }) {
  const unread = table.unreadFilters.value.filter((filter) => filter.column === (column ?? filter.column));
  return unread.length > 0 ? (
    <Notice tone="warning">{unread.map(({ message }) => message).join('\n')}</Notice>
  ) : null;
}
