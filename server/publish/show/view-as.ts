// What the holder of a key would see. A review keeps the rows for it, so that it need not read the masters again.
import type { Input, ViewedSheet } from '../../../shared/contract.ts';
import { at } from '../../../shared/failure.ts';
import { cellAt } from '../../../shared/plan/body.ts';
import { givesRows } from '../../../shared/plan/joins.ts';
import type { OutputColumn } from '../../../shared/plan/outputs.ts';
import { readHeads } from '../../google/book.ts';
import { single } from '../../google/requests.ts';
import type { Plan, PlannedSheet } from '../plan/plan.ts';
import { HEAD_DETAILS } from '../read/tables.ts';
import { shownText } from './describe.ts';

const OWN_ROWS = 4;
const OTHER_ROWS = 2;

type Group = NonNullable<Input<'viewAs'>['group']>;
type Place = { source: PlannedSheet['sources'][number]; position: number };

/** The rows of a sheet of the clone that a preview may need. It is plain JSON. */
export interface Views {
  name: string;
  columns: Pick<OutputColumn, 'name' | 'encrypted' | 'keys' | 'rowSet'>[];
  /** A row's `group` is its value, and that value as the master shows it. */
  rows: { cells: string[]; group: string[] }[];
  /** It has the first rows of every group. */
  hasAllGroups: boolean;
}

const placesIn = ({ sources }: PlannedSheet, most = Infinity): Place[] =>
  sources
    .filter(givesRows)
    .flatMap((source) => source.selection.rows.slice(0, most).map((_, position) => ({ source, position })));

export const firstRows = (output: PlannedSheet, count: number): Place[] =>
  placesIn(output, count).slice(0, count);

function groupAt({ source: { sheet, selection, grouping }, position }: Place): string[] {
  const value = selection.groups[position];
  return value === undefined || !grouping
    ? []
    : [value, shownText(cellAt(sheet.body, at(selection.rows, position), grouping.index)).trim()];
}

const isOf = (group: string[], wanted: Group | undefined) =>
  wanted !== undefined && group.includes(wanted.value.trim().normalize('NFC'));

/** Only a sheet's first rows were read with their formats, so one further down is read again. */
function readShown({ source: { sheet: read, selection }, position }: Place): void {
  const { book, sheet, table, body } = read;
  const row = at(selection.rows, position);
  if (row < body.top) return;
  const [head] = readHeads(book, [{ sheet, rows: single(table.header.end + row) }], HEAD_DETAILS);
  body.cells[row] = Object.assign(head?.rows[0] ?? [], body.cells[row]);
}

/** Takes each sheet's first rows, and those of `wanted`. With none wanted, it takes those of every group of a short sheet. */
export const viewsOf = ({ outputs }: Plan, wanted?: Group): Views[] =>
  outputs.map((output) => {
    const isShort = output.sources.every(
      ({ sheet: { body }, grouping }) => !grouping || body.height <= body.top,
    );
    const counts = new Map<string | undefined, number>();
    const places = placesIn(output, wanted || isShort ? Infinity : OWN_ROWS).filter((place) => {
      const value = place.source.selection.groups[place.position];
      const kind = wanted ? (isOf(groupAt(place), wanted) ? value : undefined) : value;
      return (counts.set(kind, (counts.get(kind) ?? 0) + 1).get(kind) ?? 0) <= OWN_ROWS;
    });
    if (wanted) places.forEach(readShown);
    return {
      name: output.name,
      columns: output.columns.map(({ name, encrypted, keys, rowSet }) => ({ name, encrypted, keys, rowSet })),
      rows: places.map((place) => ({
        cells: place.source.selection.cellsAt(place.position).map(shownText),
        group: groupAt(place),
      })),
      hasAllGroups: !wanted && isShort,
    };
  });

export const viewAs = (views: Views[], { key, group }: Input<'viewAs'>): ViewedSheet[] =>
  views.map(({ name, columns, rows }) => {
    const isOwn = (row: Views['rows'][number]) =>
      columns.some(({ rowSet }) => rowSet === group?.set) && isOf(row.group, group);
    const own = rows.filter(isOwn).slice(0, OWN_ROWS);
    const others = rows.filter((row) => !isOwn(row)).slice(0, own.length > 0 ? OTHER_ROWS : OWN_ROWS);
    const opens = ({ encrypted, keys, rowSet }: Views['columns'][number], row: Views['rows'][number]) =>
      !encrypted || keys.some((one) => one === key) || (own.includes(row) && rowSet !== undefined);
    return {
      name,
      headers: columns.map((column) => column.name),
      rows: [...own, ...others].map((row) =>
        row.cells.map((text, index) => (opens(at(columns, index), row) ? text : null)),
      ),
      ownRows: own.length,
    };
  });
