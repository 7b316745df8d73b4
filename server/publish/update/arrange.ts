// Brings a sheet's columns into the published order by inserting, moving and deleting whole columns.
// Widths, colours, rules and readers' formulas then follow their columns, as they do when a person does this.
import { headerId } from '../../clone/written-columns.ts';
import { deleteColumn, insertColumn, moveColumn } from '../../google/requests.ts';
import type { Request } from '../../google/sheets.ts';
import type { OldColumn } from './old-columns.ts';

export interface Placed {
  /** Its column in the sheet, once that is arranged. */
  position: number;
  /** The column that it takes over. */
  old?: OldColumn;
  /** False when it was paired with `old` by position instead of by header, as after a rename. */
  hasSameHeader: boolean;
}

function pair(columns: OldColumn[], headers: string[]): Omit<Placed, 'position'>[] {
  const free = new Set(columns.filter(({ written }) => written));
  const byHeader = new Map<string, OldColumn[]>();
  for (const column of free) {
    const id = column.written?.header ?? '';
    byHeader.set(id, [...(byHeader.get(id) ?? []), column]);
  }
  const same = headers.map((header) => byHeader.get(headerId(header))?.shift());
  for (const column of same) if (column) free.delete(column);
  const published = columns.filter(
    (column) => column.written && (column.written.as !== 'revealed' || !free.has(column)),
  );
  let previous: OldColumn | undefined;
  return same.map((found) => {
    const next = found ?? published[previous ? published.indexOf(previous) + 1 : 0];
    const old = found ?? (next && free.delete(next) ? next : undefined);
    previous = old ?? previous;
    return { old, hasSameHeader: found !== undefined };
  });
}

/**
 * A reader's column stays to the right of the published column that it followed. Those after the last published column
 * stay at the end.
 */
export function arrange(sheetId: number, columns: OldColumn[], headers: string[], frozenColumns: number) {
  const pairs = pair(columns, headers);
  const kept = new Set(pairs.flatMap(({ old }) => old ?? []));
  const followers = new Map<OldColumn | undefined, OldColumn[]>();
  let [leader, waiting]: [OldColumn | undefined, OldColumn[]] = [undefined, []];
  for (const column of columns) {
    if (!column.written) waiting.push(column);
    if (!kept.has(column)) continue;
    followers.set(leader, waiting);
    [leader, waiting] = [column, []];
  }
  const order: (OldColumn | undefined)[] = [...(followers.get(undefined) ?? [])];
  const placed = pairs.map((found): Placed => {
    const position = order.length;
    order.push(found.old, ...((found.old && followers.get(found.old)) ?? []));
    return { ...found, position };
  });
  order.push(...waiting);

  const leaving = columns.filter((column) => column.written && !kept.has(column));
  const current: (OldColumn | undefined)[] = columns.filter((column) => !leaving.includes(column));
  // Google refuses to delete the last column that is not frozen.
  const needsSpare = leaving.length > 0 && !current.some((column) => column && column.index >= frozenColumns);
  const requests: Request[] = [
    ...(needsSpare ? [insertColumn(sheetId, columns.length)] : []),
    ...leaving.reverse().map(({ index }) => deleteColumn(sheetId, index)),
  ];
  order.forEach((column, position) => {
    if (column && current[position] === column) return;
    const from = column ? current.indexOf(column) : -1;
    requests.push(column ? moveColumn(sheetId, from, position) : insertColumn(sheetId, position));
    if (column) current.splice(from, 1);
    current.splice(position, 0, column);
  });
  return { placed, requests };
}
