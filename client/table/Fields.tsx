import { at } from '../../shared/failure.ts';
import { labels } from '../../shared/language/words.ts';
import { isLong } from './columns.ts';
import type { ViewRow } from './rows.ts';
import type { Table } from './table.ts';

/** Longer text takes two tiles. */
const TILE_CHARACTERS = 11;

/** A cell in full, with a sign if it has a problem. */
export const textOf = ({ show }: Table, { cells, flagged, locked }: ViewRow, column: number): string =>
  locked.includes(column) ? labels.locked : (flagged.includes(column) ? '⚠ ' : '') + show(at(cells, column));

export function classOf({ columns, sheet }: Table, row: ViewRow, column: number): string {
  const { name, revealed } = at(columns.value, column);
  const state = row.flagged.includes(column)
    ? 'flagged'
    : row.locked.includes(column)
      ? 'locked'
      : revealed && 'revealed';
  const isAmount = typeof at(row.cells, column).value === 'number';
  const isTotalled = sheet.value.statement?.totals?.includes(name);
  return [state, isAmount && 'amount', isTotalled && 'totalled'].filter(Boolean).join(' ');
}

interface Props {
  table: Table;
  row: ViewRow;
  columns: number[];
  /** As `lines`, each value stands at the end of its header's line. As `tiles`, it stands under its header. */
  as: 'lines' | 'tiles';
  /** For each column, its width in characters, so that tiles line up from one row to the next. */
  widths?: Map<number, number>;
}

/** Some cells of a row with their headers. Long text takes the full width. */
export function Fields({ table, row, columns, as, widths }: Props) {
  if (columns.length === 0) return null;
  return (
    <dl class={as}>
      {columns.map((column) => {
        const text = textOf(table, row, column);
        const width = widths?.get(column);
        const size =
          isLong(text) || (widths && !width) ? 'long' : text.length > TILE_CHARACTERS ? 'broad' : '';
        return (
          <div
            class={`${classOf(table, row, column)} ${size}`}
            style={width ? { '--characters': width } : undefined}
          >
            <dt>{table.columns.value[column]?.name}</dt>
            <dd dir="auto">{text}</dd>
          </div>
        );
      })}
    </dl>
  );
}
