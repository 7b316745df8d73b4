// Reads the rows under the masters' headers: every value, and more than the value where a rule needs it.
import { fewerSpans, indexesOf, spansOf, type Span } from '../../../shared/a1.ts';
import type { Value } from '../../../shared/cells.ts';
import { at } from '../../../shared/failure.ts';
import { shapeOf } from '../../../shared/plan/body.ts';
import { groupBy } from '../../../shared/plan/names.ts';
import { decidingColumns, type Source } from '../../../shared/plan/source.ts';
import { findTable, spanOf } from '../../../shared/plan/table.ts';
import { MOST_RANGES } from '../../google/book.ts';
import { scanNext, startScan } from '../../jobs/scan.ts';
import { readInPages } from './pages.ts';
import type { ReadSheet } from './tables.ts';
import { readWorkings } from './workings.ts';

const PAGE_CELLS = 250_000;
const ORDINARY_CHARACTERS = 20;

/** How many ordinary cells a row counts for. The columns beside a table are mostly empty, and empty cells are not sent. */
function rowCostOf({ table, sheet }: ReadSheet, withTable: boolean): number {
  const cells = withTable ? table.columns.flatMap(({ samples }) => samples) : [];
  const characters = cells.reduce((sum, { value }) => sum + String(value).length, 0);
  const weight = Math.max(1, characters / Math.max(1, cells.length) / ORDINARY_CHARACTERS);
  return (withTable ? table.columns.length * weight : 0) + (sheet.columnCount - table.columns.length) / 8;
}

function columnsOf({ sheet, body }: ReadSheet, withTable: boolean): Span[] {
  const all = { start: 0, end: sheet.columnCount };
  const unused = indexesOf(all).filter((column) => !body.values[column]);
  return withTable ? [all] : fewerSpans(spansOf(unused), MOST_RANGES);
}

function append({ body, table }: ReadSheet, firstRow: number, page: Value[][]): void {
  const start = firstRow - table.header.end;
  page.forEach((more, column) => {
    const values = (body.values[column] ??= []);
    while (more.length > 0 && values.length < start) values.push('');
    if (more.length === 0) return;
    body.values[column] = values.concat(more);
    body.height = Math.max(body.height, values.length + more.length);
  });
}

/**
 * Adds the values below the first rows to each sheet's body. It gives the sheets with any column that has no header,
 * and values only further down. Without `withTable`, it reads only the columns that have no value so far.
 */
export function readValues(sheets: ReadSheet[], withTable = true): ReadSheet[] {
  for (const group of groupBy(sheets, ({ book, isEmpty }) => (isEmpty ? [] : [book.id])).values()) {
    const areas = group.map((read) => ({
      sheet: read.sheet,
      rows: { start: read.table.header.end + read.body.top, end: read.sheet.rowCount },
      columns: columnsOf(read, withTable),
      rowCost: rowCostOf(read, withTable),
    }));
    readInPages(at(group, 0).book, areas, PAGE_CELLS, (position, rows, page) =>
      append(at(group, position), rows.start, page),
    );
  }
  return sheets.map((read) => {
    const used = read.body.values.flatMap((values, column) =>
      values.some((value) => value !== '') ? column : [],
    );
    const { start, end } = spanOf(read.table);
    const isWider = used.some((column) => column < start || column >= end);
    return { ...read, table: (isWider && findTable(read.head, read.choice, used)) || read.table };
  });
}

/** The columns whose formulas matter: one may give an encrypted column away, or show that its row is a total. */
function formulaColumns({ sheet: { body, choice }, decisions }: Source, hasSecrets: boolean): number[] {
  const mayTotal = (index: number) =>
    (choice.skipTotals ?? true) && body.values[index]?.some((value) => typeof value === 'number');
  return decisions
    .filter(({ action, column }) => (hasSecrets && action !== 'encrypt') || mayTotal(column.index))
    .map(({ column }) => column.index);
}

/** Adds to each long sheet's body the formulas below its first rows, and to each sheet its workings. */
export function readFormulas(sources: Source<ReadSheet>[]): void {
  const hasSecrets = sources.some(({ picks }) => picks.some(({ action }) => action === 'encrypt'));
  const long = sources.filter(({ sheet: { body, book } }) => body.height > body.top && !book.upload?.isCsv);
  for (const group of groupBy(long, ({ sheet }) => [sheet.book.id]).values()) {
    const areas = group.map((source) => {
      const { sheet, table, body } = source.sheet;
      return {
        sheet,
        rows: { start: table.header.end + body.top, end: table.header.end + body.height },
        columns: fewerSpans(spansOf(formulaColumns(source, hasSecrets)), MOST_RANGES),
        rowCost: rowCostOf(source.sheet, true),
      };
    });
    const keep = (position: number, rows: Span, page: Value[][]) => {
      const { table, body } = at(group, position).sheet;
      page.forEach((cells, column) => {
        let above = '';
        cells.forEach((cell, offset) => {
          const row = rows.start - table.header.end + offset;
          if (typeof cell !== 'string' || cell[0] !== '=' || cell === body.values[column]?.[row]) return;
          const shape = shapeOf(cell, rows.start + offset);
          if (shape !== above) ((body.formulas ??= [])[column] ??= new Map()).set(row, cell);
          above = shape;
        });
      });
    };
    readInPages(at(group, 0).sheet.book, areas, PAGE_CELLS, keep, { asFormulas: true });
  }
  if (hasSecrets) readWorkings(sources);
}

/** Adds to a long sheet's body the cells that choose, join or group its rows, and which rows are hidden. */
export function readDecidingCells(source: Source<ReadSheet>): void {
  const { book, sheet, head, table, body, choice } = source.sheet;
  const columns = decidingColumns(source);
  if (body.height <= body.top || (columns.length === 0 && !choice.skipHidden)) return;
  const scan = startScan(
    book,
    sheet,
    head,
    table.header.start,
    columns.length > 0 ? columns : [spanOf(table).start],
    {
      headerRows: table.header.end - table.header.start,
      wanted: { shown: true, hiddenRows: choice.skipHidden },
      extent: { height: body.height, lastRow: body.values.map((values) => values[body.height - 1]) },
    },
  );
  while (!scan.finished) {
    scanNext(scan, (rows, firstRow, { hidden }) => {
      rows.forEach((cells, offset) => {
        const row = firstRow - table.header.end + offset;
        if (row >= body.top) [body.cells[row], body.hidden[row]] = [cells, hidden[offset] ?? false];
      });
      return 0;
    });
  }
}
