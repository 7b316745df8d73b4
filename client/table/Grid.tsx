import { useSignal } from '@preact/signals';
import { useEffect, useRef } from 'preact/hooks';
import { at } from '../../shared/failure.ts';
import { labels } from '../../shared/language/words.ts';
import { FilterBox } from './FilterBox.tsx';
import type { ViewRow } from './rows.ts';
import type { Table } from './table.ts';
import { TOTALS } from './totals.ts';

// These match table.css.
const ROW_HEIGHT = 28;
const HEAD_HEIGHT = 60;
const TOTAL_HEIGHT = 22;
/** Browsers limit an element's height, so past this a pixel of scrolling stands for more than a pixel of rows. */
const MOST_SCROLL = 10_000_000;

function Header({ table }: { table: Table }) {
  const { columns, layout, sort } = table;
  const order = (column: number) =>
    sort.value?.column !== column ? undefined : sort.value.descending ? 'descending' : 'ascending';
  const cycle = (column: number) =>
    (sort.value =
      order(column) === 'descending' ? undefined : { column, descending: order(column) === 'ascending' });
  return (
    <tr aria-rowindex={1}>
      <th scope="col" class="number">
        {labels.row}
      </th>
      {table.order.value
        .map((column) => ({ ...at(columns.value, column), column }))
        .map(({ name, revealed, column }) => (
          <th
            scope="col"
            class={`${revealed ? 'revealed' : ''} ${layout.value[column]?.isAmount ? 'amount' : ''}`}
            style={{ width: `calc(${layout.value[column]?.characters}ch + 22px)` }}
            aria-label={name}
            aria-sort={order(column)}
          >
            <button type="button" title={labels.sortByColumn(name)} onClick={() => cycle(column)}>
              <span class="clip">{name}</span>
              <span aria-hidden="true">{order(column) && (order(column) === 'ascending' ? '↑' : '↓')}</span>
            </button>
            <FilterBox table={table} column={column} />
          </th>
        ))}
    </tr>
  );
}

function Cells({ table: { columns, layout, order, show }, row }: { table: Table; row: ViewRow }) {
  return order.value.map((column) => {
    const cell = at(row.cells, column);
    if (row.locked.includes(column))
      return <td class={layout.value[column]?.isAmount ? 'locked amount' : 'locked'}>{labels.locked}</td>;
    const flagged = row.flagged.includes(column);
    const classes = [
      columns.value[column]?.revealed && 'revealed',
      typeof cell.value === 'number' && 'amount',
      flagged && 'flagged',
    ];
    return (
      <td class={classes.filter(Boolean).join(' ')}>
        {flagged && '⚠ '}
        {show(cell).slice(0, 200)}
      </td>
    );
  });
}

/** Draws only the rows that are in sight, so its cost does not depend on their number. */
export function Grid({ table }: { table: Table }) {
  const { shown, selected, search, filters, sort, layout } = table;
  const frame = useRef<HTMLDivElement>(null);
  const scrolled = useSignal(0);
  const height = useSignal(400);
  const rows = shown.value;
  // A total has a line for each currency. The room for them is that of all rows, so it stays as the reader filters.
  const totals = TOTALS.map((name) => ({
    name,
    lines:
      name === 'Count'
        ? 1
        : Math.max(0, ...layout.value.map((one) => (one[name] ? one[name].split('\n').length : 0))),
  })).filter(({ lines }) => lines > 0);
  const footHeight = totals.reduce((sum, { lines }) => sum + lines * TOTAL_HEIGHT, 0);
  const room = height.value - HEAD_HEIGHT - footHeight;
  const inSight = Math.max(1, Math.floor(room / ROW_HEIGHT));
  const beyond = Math.max(0, rows.length - inSight);
  const step = Math.min(ROW_HEIGHT, MOST_SCROLL / Math.max(1, beyond));
  const first = Math.min(beyond, Math.round(scrolled.value / step));

  useEffect(() => {
    const observer = new ResizeObserver(() => (height.value = frame.current?.clientHeight ?? 0));
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, []);
  useEffect(
    () => void frame.current?.scrollTo({ top: 0 }),
    [table, search.value, filters.value, sort.value, table.showsOthers.value],
  );

  function onKeyDown(event: KeyboardEvent) {
    const moves: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: inSight,
      PageUp: -inSight,
      End: rows.length,
      Home: -rows.length,
    };
    const move = moves[event.key];
    // While a filter box has the focus, keys such as Home and End move its cursor, not the selected row.
    if (move === undefined || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    const index = Math.max(
      0,
      Math.min(rows.length - 1, (selected.value ? rows.indexOf(selected.value) : -1) + move),
    );
    selected.value = rows[index];
    frame.current?.scrollTo({ top: Math.max(Math.min(first, index), index - inSight + 1) * step });
  }

  return (
    <div
      ref={frame}
      class="grid"
      role="group"
      aria-label={labels.rowsByKeyboard}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onScroll={({ currentTarget }) => (scrolled.value = currentTarget.scrollTop)}
    >
      <div style={{ height: `${height.value + beyond * step}px` }}>
        <table aria-rowcount={1 + rows.length + totals.length}>
          <thead>
            <Header table={table} />
          </thead>
          <tbody>
            {rows.slice(first, first + inSight).map((row, offset) => (
              <tr
                aria-rowindex={first + offset + 2}
                aria-current={row === selected.value}
                onClick={() => (selected.value = row)}
              >
                <th scope="row" class="number">
                  {row.number}
                </th>
                <Cells table={table} row={row} />
              </tr>
            ))}
          </tbody>
          <tfoot>
            {totals.map(({ name }, offset) => (
              <tr aria-rowindex={rows.length + offset + 2}>
                <th scope="row" class="number">
                  {labels.totalNames[name]}
                </th>
                {table.order.value.map((column) => (
                  <td class={layout.value[column]?.isAmount || name !== 'Count' ? 'amount' : undefined}>
                    {table.totals.value[column]?.[name]}
                  </td>
                ))}
              </tr>
            ))}
          </tfoot>
        </table>
      </div>
    </div>
  );
}
