// Reads the chosen columns of each master once, while the publish is planned.
import { fewerSpans, spansOf } from '../../shared/a1.ts';
import type { Readers } from '../../shared/access/access.ts';
import type { Watched } from '../../shared/access/content.ts';
import { namesColumns } from '../../shared/access/grants.ts';
import { isUsed } from '../../shared/access/identity.ts';
import { sketchIdOf, type Sketch } from '../../shared/access/sketch.ts';
import { Surveyor, type Survey, type Values } from '../../shared/access/survey.ts';
import { cellOf, type Value } from '../../shared/cells.ts';
import { at } from '../../shared/failure.ts';
import { distinctShare, TELLING_SHARE } from '../../shared/plan/anchor.ts';
import type { Decision } from '../../shared/plan/columns.ts';
import { groupOf, MOST_GROUPS, rowKeyName } from '../../shared/plan/groups.ts';
import { LastRows } from '../../shared/plan/latest.ts';
import { fold, groupBy } from '../../shared/plan/names.ts';
import type { Output, OutputColumn } from '../../shared/plan/outputs.ts';
import type { Source } from '../../shared/plan/source.ts';
import type { Table } from '../../shared/plan/table.ts';
import { MOST_RANGES } from '../google/book.ts';
import { sketchSeed } from '../memory/sketches.ts';
import { HEAD_ROWS, marginsOf, type ReadSheet } from './masters.ts';
import { readInPages, type Area } from './pages.ts';

const PAGE_CELLS = 250_000;
const ORDINARY_CHARACTERS = 20;
/** More columns than a sheet can have. */
const BEYOND_COLUMNS = 20_000;

export interface Surveyed {
  survey: Survey;
  keyColumn?: number;
  /** From the last run. */
  sketch: Sketch;
  /** Columns beside the table that have values only below its first rows. */
  farColumns: number[];
  /** The values of the column that has keys by row, up to one more than the limit. */
  groups: Set<string>;
  /** For each join, how many rows have each id. */
  ids: Map<string, number>[];
  lastRows: LastRows;
}

/** By the sheet's table, which stays the same when its choices are rewritten. */
export type Surveys = Map<Table, Surveyed>;

/** The clone's column that each column of a master sheet goes into. */
export function publishedIn({ columns, sources }: Output, source: Source) {
  const position = sources.indexOf(source);
  return new Map(columns.map((column) => [column.picks[position]?.column, column]));
}

/** By the names of the keys. A column with no key yet will get its own. */
function readersOfColumn({ name, encrypted, keys, rowSet }: OutputColumn): Readers {
  if (!encrypted) return 'everyone';
  return [...(keys.length > 0 ? keys : [name]), ...(rowSet === undefined ? [] : [rowKeyName(rowSet)])];
}

/** Who would read each column of a master sheet. */
export function readersIn(output: Output, source: Source): (decision: Decision) => Readers {
  const published = publishedIn(output, source);
  return ({ column }) => {
    const target = published.get(column);
    return target ? readersOfColumn(target) : [];
  };
}

export function watchedIn(output: Output, source: Source): Watched {
  const readersOf = readersIn(output, source);
  const { masterId, sheetId, place } = source.sheet;
  const own = source.decisions.flatMap((decision) => {
    const { column, label, isNew } = decision;
    const readers = readersOf(decision);
    // The header of a column that nobody has reviewed may be a value, and must not be stored or quoted.
    if (isNew && readers.length === 0) return [];
    const isGuess = decision.followed?.match === 'renamed';
    const headers =
      fold(column.header) === ''
        ? []
        : [label, ...(isGuess ? [] : [column.header, ...column.levels.slice(-1)])];
    return [{ index: column.index, label, headers: [...new Set(headers)], readers }];
  });
  // A second table in this sheet may have the header of a column that only a joined or stacked sheet has.
  const areNamed = output.sources.map(({ sheet }) => namesColumns(sheet.choice));
  const elsewhere = output.columns.flatMap((column, position) => {
    const label = column.picks.find((pick, from) => pick && areNamed[from])?.label;
    if (!column.encrypted || label === undefined || column.picks[output.sources.indexOf(source)]) return [];
    if (own.some(({ headers }) => headers.map(fold).includes(fold(label)))) return [];
    const readers = readersOfColumn(column);
    return [{ index: BEYOND_COLUMNS + position, label, headers: [label], readers, isElsewhere: true }];
  });
  return {
    origin: `${masterId}/${sheetId}`,
    place,
    sheet: output.name,
    columns: [...own, ...elsewhere],
    unticked: source.unticked,
  };
}

export const columnsUsed = (source: Source): number[] =>
  source.decisions.filter((decision) => isUsed(source, decision)).map(({ column }) => column.index);

/** Checkboxes often run to the end of the grid, and a row with nothing but unticked ones is empty. */
const isIdle = ({ unticked }: Source, columns: number[], values: Values) =>
  columns.every(
    (column) =>
      (values[column] ?? '') === '' ||
      unticked.some(([index, value]) => index === column && value === values[column]),
  );

/**
 * The column that tells the master's rows apart: the one that the last run used, or else the first plain one that does,
 * or else the first of any kind.
 */
function keyColumnOf(source: Source<ReadSheet>, { keyColumn }: Sketch): number | undefined {
  const used = source.decisions.filter((decision) => isUsed(source, decision));
  const columns = columnsUsed(source);
  const { head, table } = source.sheet;
  const rows = head.rows
    .slice(table.header.end - head.start)
    .map((cells) => cells.map(({ value }) => value))
    .filter((values) => !isIdle(source, columns, values));
  const telling = used.filter(
    ({ column }) => distinctShare(rows.map((values) => values[column.index])) >= TELLING_SHARE,
  );
  const chosen =
    telling.find(({ followed }) => followed && sketchIdOf(followed.entry) === keyColumn) ??
    telling.find(({ action }) => action === 'copy') ??
    telling[0];
  return chosen?.column.index;
}

function weightOf({ decisions }: Source, columns: number[]): number {
  const cells = decisions.flatMap(({ column }) => (columns.includes(column.index) ? column.samples : []));
  const characters = cells.reduce((sum, { value }) => sum + String(value).length, 0);
  return Math.max(1, characters / Math.max(1, cells.length) / ORDINARY_CHARACTERS);
}

function start(output: Output<ReadSheet>, source: Source<ReadSheet>, sketch: Sketch, withMargins: boolean) {
  const { table, sheet, head } = source.sheet;
  const columns = columnsUsed(source);
  const keyColumn = keyColumnOf(source, sketch);
  const firstRow = table.header.end;
  const surveyor = new Surveyor({
    watched: watchedIn(output, source),
    firstRow,
    columns,
    keyColumn,
    seed: sketchSeed(),
    wanted: sketch.rows,
  });
  const groups = new Set<string>();
  const ids = source.matches.map(() => new Map<string, number>());
  const lastRows = new LastRows();
  const add = (row: number, valueAt: (column: number) => Value | undefined) => {
    const values: Values = [];
    for (const column of columns) values[column] = valueAt(column) ?? '';
    if (isIdle(source, columns, values)) return;
    surveyor.add(row, values);
    const cellAt = (column: number) => cellOf(values[column] ?? '');
    if (source.lastFor !== undefined) lastRows.see(row, cellAt(source.lastFor));
    ids.forEach((counts, join) => {
      const id = groupOf(cellAt(at(source.matches, join).index)) ?? '';
      counts.set(id, (counts.get(id) ?? 0) + 1);
    });
    const group = source.grouping && groupOf(cellAt(source.grouping.index));
    if (group !== undefined && groups.size <= MOST_GROUPS) groups.add(group);
  };
  // The first rows have been read already.
  head.rows
    .slice(firstRow - head.start)
    .forEach((cells, offset) => add(firstRow + offset, (column) => cells[column]?.value));
  const margins = withMargins ? marginsOf(source.sheet) : [];
  const far = new Set<number>();
  const area: Area = {
    sheet,
    rows: { start: head.start + HEAD_ROWS, end: sheet.rowCount },
    columns: [...fewerSpans(spansOf(columns), MOST_RANGES), ...margins],
    rowCost:
      columns.length * weightOf(source, columns) +
      margins.reduce((sum, span) => sum + span.end - span.start, 0) / 8,
  };
  return {
    area,
    take(firstOfPage: number, page: Value[][]) {
      const height = columns.reduce((most, column) => Math.max(most, page[column]?.length ?? 0), 0);
      for (let offset = 0; offset < height; offset++)
        add(firstOfPage + offset, (column) => page[column]?.[offset]);
      page.forEach((values, column) => {
        if (
          margins.some((span) => column >= span.start && column < span.end) &&
          values.some((value) => value !== '')
        )
          far.add(column);
      });
    },
    finish: (): [Table, Surveyed] => [
      table,
      { survey: surveyor.finish(), keyColumn, sketch, farColumns: [...far], groups, ids, lastRows },
    ],
  };
}

/** With `withMargins`, the same calls also look for values beside each table. */
export function surveyMasters(
  outputs: Output<ReadSheet>[],
  sketchOf: (output: Output<ReadSheet>, source: Source<ReadSheet>) => Sketch,
  withMargins: boolean,
): Surveys {
  const runs = outputs.flatMap((output) =>
    output.sources.map((source) => ({
      book: source.sheet.book,
      ...start(output, source, sketchOf(output, source), withMargins),
    })),
  );
  for (const group of groupBy(runs, ({ book }) => [book.id]).values()) {
    readInPages(
      at(group, 0).book,
      group.map(({ area }) => area),
      PAGE_CELLS,
      (position, rows, page) => at(group, position).take(rows.start, page),
    );
  }
  return new Map(runs.map((run) => run.finish()));
}
