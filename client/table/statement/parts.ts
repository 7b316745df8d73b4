// The groups of a statement, as far as they are drawn.
import type { LineGroup } from '../../../shared/statement/groups.ts';
import type { ViewRow } from '../rows.ts';
import type { Table } from '../table.ts';
import type { Outline } from './outline.ts';

export interface PartsProps {
  table: Table;
  outline: Outline;
  /** The groups, and those of their rows that are drawn so far. */
  parts: (LineGroup<ViewRow> & { drawn: ViewRow[] })[];
  /** Every row is drawn. */
  isWhole: boolean;
}

export function partsOf(groups: LineGroup<ViewRow>[], most: number): PartsProps['parts'] {
  let left = most;
  return groups.flatMap((group) => {
    const drawn = group.lines.slice(0, left);
    left -= drawn.length;
    return drawn.length > 0 ? { ...group, drawn } : [];
  });
}
