// The published rows of a sheet of the clone, and the masters' cells behind each, in its own sheet or a joined one.
import { cellName } from '../a1.ts';
import { BLANK } from '../cells.ts';
import { at } from '../failure.ts';
import { cellAt } from './body.ts';
import { givesRows } from './joins.ts';
import type { Spot } from './reader-findings.ts';
import type { SourceColumn } from './rules.ts';
import type { PlannedSource } from './selection.ts';

export interface Rows {
  sources: PlannedSource[];
}

/** A published row: its source's position, and its own among that source's. */
export interface PublishedRow {
  source: number;
  position: number;
}

/** With `most`, it gives only the first rows of each source. */
export const publishedRows = ({ sources }: Rows, most = Infinity): PublishedRow[] =>
  sources.flatMap((one, source) =>
    givesRows(one) ? one.selection.rows.slice(0, most).map((_, position) => ({ source, position })) : [],
  );

/** The row under the header of a column's own sheet that a published row draws on, or -1 where a join found none. */
function rowFor({ sources }: Rows, { source, position }: PublishedRow, place: SourceColumn): number {
  const { selection, matches } = at(sources, source);
  const join = place.source - (sources.length - matches.length);
  return (place.source === source ? selection.rows : selection.joinedRows[join])?.[position] ?? -1;
}

export function cellFor(output: Rows, row: PublishedRow, place: SourceColumn): ReturnType<typeof cellAt> {
  const own = rowFor(output, row, place);
  return own < 0 ? BLANK : cellAt(at(output.sources, place.source).sheet.body, own, place.index);
}

export function spotOf(output: Rows, row: PublishedRow, place: SourceColumn): Spot {
  const { sheet } = at(output.sources, place.source);
  return { sheet, cell: cellName(sheet.table.header.end + rowFor(output, row, place), place.index) };
}
