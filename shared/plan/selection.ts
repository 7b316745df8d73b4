// Works out which rows of each master sheet are published, what they are joined to, and whose keys open them.
import { indexesOf } from '../a1.ts';
import type { Cell, Value } from '../cells.ts';
import { at, type Problem } from '../failure.ts';
import { textToBytes } from '../format/bytes.ts';
import { EVEN_BYTES } from '../format/cell.ts';
import { counted, listedNames } from '../wording.ts';
import type { Audience } from './audience.ts';
import { cellAt, rowAt } from './body.ts';
import { groupOf, joinIdOf } from './groups.ts';
import { joinWarnings, tellingColumn, type Side } from './join-findings.ts';
import { givesRows } from './joins.ts';
import { supersededRows } from './latest.ts';
import type { Output } from './outputs.ts';
import type { Findings } from './reader-findings.ts';
import { packRows } from './row-bits.ts';
import {
  blindConditions,
  columnsRead,
  Lookup,
  mappingOf,
  masterColumnOf,
  rowMapper,
  uncomparedWarnings,
  type Mapping,
} from './rows.ts';
import type { MasterSheet, Source } from './source.ts';
import { totalRows, totalsWarnings } from './totals.ts';
import type { Warning } from './warnings.ts';

export interface Selection {
  /** For a job, which counts the conditions' verdicts afresh. */
  mapping: Mapping;
  /** How many rows a job must read: up to the last that has a value in a column that it reads. */
  extent: number;
  /** The published rows, counted from the first under the header. The lists below have one item for each. */
  rows: number[];
  groups: (string | undefined)[];
  /** For each join, the id of the row that was joined. */
  joined: (string | undefined)[][];
  /** For each join, that row's place under its own header, or -1. */
  joinedRows: number[][];
  /** The cells of the published row at a position, as they go into the clone. */
  cellsAt(position: number): Cell[];
  /** Gives the values in one column of the clone, by position. */
  valuesOf(column: number): (position: number) => Value;
}

export type PlannedSource<Sheet extends MasterSheet = MasterSheet> = Source<Sheet> & { selection: Selection };

export interface PlannedOutput<Sheet extends MasterSheet = MasterSheet> extends Output<Sheet> {
  sources: PlannedSource<Sheet>[];
  /** The plain column that encrypted cells are tied to, or -1. */
  anchor: number;
  /** Present if it has rules. */
  audience?: Audience;
  findings?: Findings;
}

/** How many bytes the longest text in a column of the clone has, up to `EVEN_BYTES`. Link addresses are not known. */
export function longestIn({ sources, columns }: PlannedOutput, column: number): number {
  let longest = at(columns, column).linksOf ? EVEN_BYTES : 0;
  for (const { selection } of sources) {
    const valueAt = selection.valuesOf(column);
    for (let position = 0; position < selection.rows.length && longest < EVEN_BYTES; position++) {
      const value = valueAt(position);
      if (typeof value === 'string' && 3 * value.length > longest)
        longest = Math.max(longest, /^[ -~]*$/.test(value) ? value.length : textToBytes(value).length);
    }
  }
  return longest;
}

/** The rows with a value in a column that the publish reads. A row with nothing but unticked checkboxes has none. */
function filledRows({ sheet: { body }, unticked, lastFor }: Source, mapping: Mapping): number[] {
  const idle = new Map(unticked);
  const columns = [...columnsRead(mapping), ...(lastFor === undefined ? [] : [lastFor])];
  const hasValue = (row: number, column: number) => {
    const value = body.values[column]?.[row] ?? '';
    return value !== '' && value !== idle.get(column);
  };
  return indexesOf({ start: 0, end: body.height }).filter((row) =>
    columns.some((column) => hasValue(row, column)),
  );
}

function select(source: Source, planned: Mapping, extent: number, lookups: Lookup[]) {
  const { body, table, choice } = source.sheet;
  const mapping = { ...planned, counts: planned.counts.map((counts) => ({ ...counts })) };
  const columns = columnsRead(mapping);
  const mapped = (map: ReturnType<typeof rowMapper>) => (row: number) =>
    map(rowAt(body, row, columns), table.header.end + row, choice.skipHidden && body.hidden[row]);
  const lookup = new Lookup(source.joinedOn?.map(({ label }) => label) ?? [], mapping.place);
  const [mapRow, rows] = [mapped(rowMapper(mapping, lookups)), [] as number[]];
  for (let row = 0; row < extent; row++) {
    const cells = mapRow(row);
    if (cells) rows.push(row);
    if (cells && source.joinedOn) lookup.add(table.header.end + row, cells, row);
  }
  const valuesIn = (column: number) => rows.map((row) => groupOf(cellAt(body, row, column)));
  const ids = mapping.joins.map(({ indexes }) =>
    rows.map((row) => joinIdOf(indexes.map((index) => cellAt(body, row, index)))),
  );
  const mapAgain = mapped(rowMapper(JSON.parse(JSON.stringify(planned)) as Mapping, lookups));
  const selection: Selection = {
    mapping: planned,
    extent,
    rows,
    groups: mapping.groupedBy === undefined ? [] : valuesIn(mapping.groupedBy),
    joined: ids.map((all, join) => all.map((id = '') => (at(lookups, join).rows.has(id) ? id : undefined))),
    joinedRows: ids.map((all, join) => all.map((id = '') => at(lookups, join).rows.get(id)?.offset ?? -1)),
    cellsAt: (position) => mapAgain(at(rows, position)) ?? [],
    valuesOf(column) {
      const join = mapping.joins.findIndex((one) => one.columns.includes(column));
      if (join >= 0)
        return (position) => lookups[join]?.rows.get(ids[join]?.[position] ?? '')?.cells[column]?.value ?? '';
      const index = masterColumnOf(mapping.from[column] ?? null) ?? -1;
      const values = body.values[index] ?? [];
      return (position) => {
        const row = rows[position] ?? -1;
        return body.cells[row]?.[index]?.value ?? values[row] ?? '';
      };
    },
  };
  return { selection, lookup, counted: mapping };
}

function noRowsWarnings({ conditions, sheet }: Source, kept: number, leftOut: number): Warning[] {
  const columns = listedNames([...new Set(conditions.map(({ column }) => column))]);
  const message = `No row of ${sheet.place} meets ${conditions.length === 1 ? 'the condition' : 'all the conditions'} on ${columns}, so nothing is published from its ${counted(leftOut, 'row')}. Check that under Rows.`;
  return conditions.length > 0 && kept === 0 && leftOut > 0 ? [{ code: 'no-rows', message }] : [];
}

/** Gives an output's sources with their rows, and adds what it finds wrong to `problems` and `warnings`. */
export function selectRows<Sheet extends MasterSheet>(
  output: Output<Sheet>,
  problems: Problem[],
  warnings: Warning[],
): PlannedSource<Sheet>[] {
  const { sources } = output;
  const mappings = sources.map((_, position) => mappingOf(output, position));
  const filled = sources.map((source, position) => filledRows(source, at(mappings, position)));
  const records = sources.map((source, position) => {
    const { choice, table } = source.sheet;
    const found = new Set(choice.skipTotals ? totalRows(source) : []);
    const totals = at(filled, position).filter((row) => found.has(row));
    at(mappings, position).totals = packRows(totals.map((row) => table.header.end + row));
    warnings.push(...totalsWarnings(source, totals));
    return at(filled, position).filter((row) => !found.has(row));
  });
  supersededRows(sources, records).forEach((rows, position) => (at(mappings, position).superseded = rows));
  const run = (source: Source, lookups: Lookup[]) => {
    const position = sources.findIndex((other) => other === source);
    const found = select(source, at(mappings, position), (at(filled, position).pop() ?? -1) + 1, lookups);
    const blind = blindConditions(found.counted);
    problems.push(...blind);
    const kept = new Set(found.selection.rows);
    const leftOut = at(records, position).filter((row) => !kept.has(row));
    if (blind.length === 0)
      warnings.push(
        ...uncomparedWarnings(found.counted),
        ...noRowsWarnings(source, kept.size, leftOut.length),
      );
    return { ...found, leftOut };
  };
  const joined = new Map(
    sources.filter(({ joinedOn }) => joinedOn).map((source) => [source, run(source, [])]),
  );
  const lookups = [...joined.values()].map(({ lookup }) => lookup);
  const all = sources.map((source) => ({ source, ...(joined.get(source) ?? run(source, lookups)) }));
  const sideOf = ({ source, selection, leftOut }: (typeof all)[number], indexes: number[] = []): Side => ({
    source,
    indexes,
    kept: selection.rows,
    leftOut,
  });
  all
    .filter(({ source }) => source.joinedOn)
    .forEach((one, join) => {
      const own = sideOf(
        one,
        one.source.joinedOn?.map(({ index }) => index),
      );
      const targets = all
        .filter(({ source }) => givesRows(source))
        .map((other) => sideOf(other, other.source.matches[join]));
      problems.push(...one.lookup.problems(() => tellingColumn(own, targets)));
      warnings.push(...joinWarnings(output.name, own, targets));
    });
  return all.map(({ source, selection }) => ({ ...source, selection }));
}
