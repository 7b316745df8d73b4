// Finds readers' copies of private columns. A cell is a copy when it and those in line with it agree with such a column
// more than chance explains. Lines run down each column, across each row, and through the whole sheet.
//
// One phone number is enough, and so is one salary beside its own row. Common values, such as towns, count when several
// stand beside their own rows or in the column's order. A reader's other entries stay, unless nine tenths of their
// column are a copy.
import { spansOf, type Span } from '../../../shared/a1.ts';
import { at } from '../../../shared/failure.ts';
import { groupBy } from '../../../shared/plan/names.ts';
import { clearEntries, clearListsAndLinks, single } from '../../google/requests.ts';
import type { Request } from '../../google/sheets.ts';
import { Evidence, kindOf, rarityOf, type TypedValue, type TypedLine, type Secret } from './evidence.ts';
import { digest } from './published-cells.ts';
import { typedIn, type ReadersColumn } from './readers-cells.ts';

/** A column goes as a whole once it has this many copies, and they are this share of its entries. */
const WHOLE = { cells: 3, share: 0.9 };
/** Clearing more separate places than this in one column would crowd the commit. */
const MOST_PLACES = 500;
/** A value names a row if it is this rare, as "E100" is, and no more than a few rows have it. */
const NAMING = { bits: 6, rows: 6 };

/** The copies in one column. */
export interface Copy {
  column: ReadersColumn;
  /** In order. The header's is 0. */
  rows: number[];
  /** The column is little else. */
  isWhole: boolean;
}

const entriesIn = (columns: ReadersColumn[]): TypedValue[] =>
  columns.flatMap(({ index, top, cells }) =>
    [[0, { data: top }] as const, ...cells].flatMap(([row, { data }]) => {
      const value = typedIn(data);
      return value === '' ? [] : { row, column: index, value, cell: digest(value) };
    }),
  );

const linesAlong = (entries: TypedValue[], axis: 'row' | 'column'): TypedValue[][] => [
  ...groupBy(entries, (entry) => [String(entry[axis])]).values(),
];

/** An entry stands beside the rows that a public value in its own row or column names. */
function namedRows({ shown = [], isBeside }: Secret, entries: TypedValue[]): TypedLine['rowsOf'] {
  if (isBeside) return ({ row }) => (row > 0 ? [row - 1] : []);
  if (shown.length === 0) return () => [];
  const names = entries.filter(({ value }) => rarityOf(value) >= NAMING.bits);
  const rows = new Map(names.map(({ cell }) => [cell, [] as number[]]));
  for (const cells of shown) cells.forEach((cell, row) => rows.get(cell)?.push(row));
  const few = (list: number[] = []) => (list.length <= NAMING.rows ? list : []);
  const along = (axis: 'row' | 'column') =>
    new Map(
      linesAlong(names, axis).map((line) => [
        at(line, 0)[axis],
        few([...new Set(line.flatMap(({ cell }) => few(rows.get(cell))))]),
      ]),
    );
  const [byRow, byColumn] = [along('row'), along('column')];
  return ({ row, column }) => [...(byRow.get(row) ?? []), ...(byColumn.get(column) ?? [])];
}

/**
 * Whoever saw which of their cells were taken could test guesses at an encrypted value. So there it takes several
 * copies, and all the line's entries of their kind go with them.
 */
function withTheirKind(found: TypedValue[], line: TypedValue[]): TypedValue[] {
  const kinds = new Set(found.length >= WHOLE.cells ? found.map(({ value }) => kindOf(value)) : []);
  return line.filter(({ row, value }) => kinds.has(kindOf(value)) && (row > 0 || found[0]?.row === 0));
}

/** `isPublic` says whether the publish leaves a value readable anyway. It gives a search of readers' columns in one sheet. */
export function copyFinder(secrets: Secret[], isPublic: (cell: number) => boolean) {
  let weighers: Evidence[] | undefined;
  return (columns: ReadersColumn[], isPublished = false): Copy[] => {
    const entries = secrets.length > 0 ? entriesIn(columns) : [];
    if (entries.length === 0) return [];
    weighers ??= secrets.map((secret) => new Evidence(secret, isPublic));
    const [down, across] = [linesAlong(entries, 'column'), linesAlong(entries, 'row')];
    const taken = new Set<TypedValue>();
    for (const evidence of weighers) {
      const { secret, counts } = evidence;
      if (!entries.some(({ cell }) => counts.has(cell))) continue;
      const rowsOf = namedRows(secret, entries);
      const spread = !secret.isSealed && down.length > 1 ? [entries] : [];
      for (const lines of [down, across, spread])
        for (const all of lines) {
          if (secret.isSealed && all.length < WHOLE.cells) continue;
          const line = secret.isSealed ? all.filter((entry) => !taken.has(entry)) : all;
          const found = evidence.copiesIn({
            entries: line,
            rivals: lines.length,
            rowsOf,
            isNamed: isPublished && lines !== across,
          });
          // A value that is out of date is known by the copies in its row or column. A whole sheet is no such line.
          const copies = lines === spread ? found.filter(({ cell }) => counts.has(cell)) : found;
          for (const entry of secret.isSealed ? withTheirKind(copies, line) : copies) taken.add(entry);
        }
    }
    const byIndex = new Map(columns.map((column) => [column.index, column]));
    return down.flatMap((line): Copy[] => {
      const column = byIndex.get(at(line, 0).column);
      const rows = line.filter((entry) => taken.has(entry)).map(({ row }) => row);
      if (!column || rows.length === 0) return [];
      const isMost = rows.length >= Math.max(WHOLE.cells, WHOLE.share * column.cells.size);
      return [{ column, rows, isWhole: isMost || spansOf(rows).length > MOST_PLACES }];
    });
  };
}

/** Empties these rows of each column. Neighbours share their requests. */
export function clearRowsOf(sheetId: number, columns: [column: number, rows: number[]][]): Request[] {
  const areas: { sheetId: number; rows: Span; columns: Span }[] = [];
  const onTheLeft = new Map<string, Span>();
  for (const [column, all] of columns)
    for (const rows of spansOf([...all].sort((a, b) => a - b))) {
      const [key, span] = [`${rows.start} ${rows.end}`, single(column)];
      const left = onTheLeft.get(key);
      if (left?.end === column) left.end += 1;
      else {
        onTheLeft.set(key, span);
        areas.push({ sheetId, rows, columns: span });
      }
    }
  return areas.flatMap((area) => [clearEntries(area), clearListsAndLinks(area)]);
}
