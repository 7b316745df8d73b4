// Finds what readers have put in their own columns.
import { rangeName, spansOf } from '../../../shared/a1.ts';
import { at, failedWith } from '../../../shared/failure.ts';
import { changedWhileReading, type Book, type Sheet } from '../../google/book.ts';
import { getSpreadsheet, type CellData } from '../../google/sheets.ts';
import { placeOf } from '../../../shared/wording.ts';
import type { OldColumn } from './old-columns.ts';

const FIELDS =
  'sheets(properties.sheetId,data.rowData.values(userEnteredValue,effectiveValue(stringValue,numberValue,boolValue),note))';
const PAGE_CELLS = 100_000;

export interface ReadersCell {
  formula?: string;
  characters: number;
  /** Whether it is an entry worth keeping. An unticked checkbox with no note is not. */
  isWork: boolean;
}

export interface ReadersColumn extends OldColumn {
  /** By row, below the header. */
  cells: Map<number, ReadersCell>;
  /** A formula above has filled some of its cells. */
  hasSpill: boolean;
}

function record(
  column: ReadersColumn,
  row: number,
  { userEnteredValue: entered, effectiveValue, note }: CellData,
): void {
  if (!entered && effectiveValue) column.hasSpill = true;
  if (!entered && !note) return;
  const formula = entered?.formulaValue;
  const characters = (formula ?? entered?.stringValue ?? '').length;
  column.cells.set(row, { formula, characters, isWork: note !== undefined || entered?.boolValue !== false });
}

/** Reads these columns in full. Most are empty, so each page is made larger for as long as few cells come back. */
export function readersCells(book: Book, sheet: Sheet, own: OldColumn[]): ReadersColumn[] {
  const columns = new Map(own.map((one) => [one.index, { ...one, cells: new Map(), hasSpill: false }]));
  const spans = spansOf([...columns.keys()]);
  const usualRows = Math.ceil(PAGE_CELLS / Math.max(1, own.length));
  for (let [start, rows] = [1, usualRows]; spans.length > 0 && start < sheet.rowCount;) {
    const page = { start, end: Math.min(start + rows, sheet.rowCount) };
    let read;
    try {
      [read] =
        getSpreadsheet(
          book,
          FIELDS,
          spans.map((span) => rangeName(sheet.title, page, span)),
        ).sheets ?? [];
    } catch (error) {
      if (!failedWith(error, 'too-large') || rows === 1) throw error;
      rows = Math.ceil((page.end - start) / 2);
      continue;
    }
    if ((read?.properties?.sheetId ?? 0) !== sheet.sheetId)
      throw changedWhileReading(placeOf(book.title, sheet.title));
    let found = 0;
    read?.data?.forEach(({ rowData = [] }, position) =>
      rowData.forEach(({ values = [] }, row) => {
        found += values.length;
        values.forEach((cell, offset) => {
          const column = columns.get(at(spans, position).start + offset);
          if (column) record(column, start + row, cell);
        });
      }),
    );
    [start, rows] = [page.end, found < PAGE_CELLS / 4 ? rows * 4 : Math.min(rows, usualRows)];
  }
  return [...columns.values()];
}

/**
 * Whether a column holds only formulas that are right for the new rows too, so that its cells need not be moved. That
 * is a formula that spills down the column, or the same formula in every row.
 */
export function isComputed({ cells, hasSpill }: ReadersColumn, dataEnd: number): boolean {
  const shapes = new Set<string | undefined>();
  for (const [row, { formula }] of cells) {
    shapes.add(formula?.replace(/([A-Z])(\d+)\b/g, (_, letter, number) => `${letter}[${number - row}]`));
  }
  if (shapes.has(undefined)) return false;
  const isInEveryRow = cells.size >= Math.max(2, dataEnd - 1) && cells.has(1) && cells.has(dataEnd - 1);
  return hasSpill || (shapes.size === 1 && isInEveryRow);
}
