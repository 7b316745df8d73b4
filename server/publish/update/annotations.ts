// Notes and colours on published cells. The new values are pasted without formats, so these are moved separately.
import { checkLimit } from '../../../shared/limits.ts';
import { readersNote } from '../../clone/encrypted-look.ts';
import type { Book, Sheet } from '../../google/book.ts';
import { gridRange, single, type Area } from '../../google/requests.ts';
import type { CellData, Request } from '../../google/sheets.ts';
import type { OldColumn } from './old-columns.ts';
import { eachCell, LOOK_FIELDS } from './readers-cells.ts';

const FIELDS = ['note', ...LOOK_FIELDS];
const PAGE_CELLS = 250_000;
/** At about 500 bytes each, these take most of the 2 MB that the commit may have. */
const MOST_REQUESTS = 3_000;
const NO_ANNOTATION = '{}';

export interface AnnotatedColumn {
  old: OldColumn;
  /** By row, as JSON. */
  cells: Map<number, string>;
  headerNote?: string;
}

export const annotationAt = ({ cells }: AnnotatedColumn, row: number): CellData =>
  JSON.parse(cells.get(row) ?? NO_ANNOTATION) as CellData;

const withoutEmpty = (_: string, value: unknown) =>
  value === false || JSON.stringify(value) === NO_ANNOTATION ? undefined : value;

function annotationOf({ note, userEnteredFormat: format }: CellData, isEncrypted: boolean): string {
  // The grey of an encrypted column is ColumnSeal's own.
  const grey = isEncrypted && { foregroundColor: undefined, foregroundColorStyle: undefined };
  const textFormat = withoutEmpty('', { ...format?.textFormat, ...grey });
  return JSON.stringify({
    note,
    userEnteredFormat: withoutEmpty('', { ...format, numberFormat: undefined, textFormat }),
  });
}

/** The published columns that have any. */
export function readAnnotations(book: Book, sheet: Sheet, published: OldColumn[]): AnnotatedColumn[] {
  const columns = new Map<number, AnnotatedColumn>(
    published.map((old) => [old.index, { old, cells: new Map() }]),
  );
  const wanted = { columns: [...columns.keys()], fields: FIELDS, pageCells: PAGE_CELLS };
  eachCell(book, sheet, wanted, (row, index, cell) => {
    const column = columns.get(index);
    if (!column || (!cell.note && !cell.userEnteredFormat)) return;
    if (row === 0) return void (column.headerNote = readersNote(cell.note));
    const annotation = annotationOf(cell, column.old.written?.as === 'encrypted');
    if (annotation !== NO_ANNOTATION) column.cells.set(row, annotation);
  });
  return [...columns.values()].filter(({ cells, headerNote }) => cells.size > 0 || headerNote);
}

/** The look that most of a column has, which new rows get too. */
export function usualAnnotation(column: AnnotatedColumn, dataEnd: number): string {
  const counts = new Map<string, number>();
  for (const [row, annotation] of column.cells)
    if (row < dataEnd) counts.set(annotation, (counts.get(annotation) ?? 0) + 1);
  const [annotation = NO_ANNOTATION] =
    [...counts].find(([, count]) => count > 1 && 2 * count > dataEnd - 1) ?? [];
  return JSON.stringify({ ...(JSON.parse(annotation) as CellData), note: undefined });
}

/** A column's annotations as they are to be, by row. */
export interface NewAnnotations {
  sheetId: number;
  column: number;
  rows: Map<number, string>;
}

/** Leaves out the cells that are right already. Rows that are added at the end take the look of the last, so none of those is. */
export function changesTo({ cells }: AnnotatedColumn, { rowCount }: Sheet, wanted: Map<number, string>) {
  const isRight = (row: number, annotation: string) =>
    row < rowCount
      ? annotation === (cells.get(row) ?? NO_ANNOTATION)
      : annotation === NO_ANNOTATION && !cells.has(rowCount - 1);
  return new Map([...wanted].filter(([row, annotation]) => !isRight(row, annotation)));
}

/** Neighbours with one annotation take one request. */
export function writeAnnotations(place: string, planned: NewAnnotations[]): Request[] {
  const areas: (Area & { annotation: string })[] = [];
  const onTheLeft = new Map<string, Area>();
  for (const { sheetId, column, rows } of planned) {
    const runs: { start: number; end: number; annotation: string }[] = [];
    for (const [row, annotation] of [...rows].sort(([a], [b]) => a - b)) {
      const last = runs[runs.length - 1];
      if (last?.end === row && last.annotation === annotation) last.end += 1;
      else runs.push({ start: row, end: row + 1, annotation });
    }
    for (const { annotation, ...span } of runs) {
      const key = `${sheetId} ${span.start} ${span.end} ${annotation}`;
      const left = onTheLeft.get(key);
      if (left?.columns.end === column) left.columns.end += 1;
      else {
        const area = { sheetId, rows: span, columns: single(column), annotation };
        areas.push(area);
        onTheLeft.set(key, area);
      }
    }
  }
  checkLimit(
    `Keeping the notes and colours of ${place} with their rows would take`,
    areas.length,
    MOST_REQUESTS,
    'moves',
    'Colour the rows with a conditional rule instead, or with Format > Alternating colours. Nothing was published.',
  );
  return areas.map(({ annotation, ...area }) => ({
    repeatCell: { range: gridRange(area), cell: JSON.parse(annotation) as CellData, fields: FIELDS.join() },
  }));
}
