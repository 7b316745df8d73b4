// Reads a sheet's published columns as they are now, which is not always as they were written.
import { indexesOf, spansOf } from '../../../shared/a1.ts';
import type { Value } from '../../../shared/cells.ts';
import { digestColumn } from '../../../shared/check/baseline.ts';
import { digester, mix, type Digest } from '../../../shared/check/digest.ts';
import { at } from '../../../shared/failure.ts';
import { isBmCell } from '../../../shared/format/bmcrypter.ts';
import { describeCell } from '../../../shared/format/cell.ts';
import type { Book, Sheet } from '../../google/book.ts';
import { first } from '../../google/requests.ts';
import { userKeying } from '../../memory/user.ts';
import { readInPages } from '../read/pages.ts';
import type { OldColumn } from './old-columns.ts';

export const PAGE_CELLS = 250_000;

let ownDigest: Digest | undefined;
export const digest: Digest = (value) => (ownDigest ??= digester(userKeying().seed))(value);

export const isCiphertext = (value: Value): boolean => describeCell(value) !== undefined || isBmCell(value);

/** A prime above the most rows that a sheet can have. */
const COLUMN_STEP = 10_000_019;

/** What a plain cell adds to its sheet's checksum. `column` counts the plain columns only. */
export const addToSum = (sum: number, row: number, column: number, cell: number): number =>
  cell === 0 ? sum : (sum + mix(row + column * COLUMN_STEP, cell)) >>> 0;

export function plainChecksum(columns: Uint32Array[]): number {
  let sum = 0;
  columns.forEach((cells, column) => {
    for (let row = 0; row < cells.length; row++) sum = addToSum(sum, row, column, cells[row] ?? 0);
  });
  return sum;
}

/** For each sheet its columns, each from under the header to its last value. Small sheets share a call. */
export function readAllValues(book: Book, sheets: Sheet[], only?: number[]): Value[][][] {
  const wanted = sheets.map((sheet) => {
    const columns = only ?? indexesOf(first(sheet.columnCount));
    const values: Value[][] = [];
    for (const column of columns) values[column] = [];
    return { sheet, rows: { start: 1, end: sheet.rowCount }, columns: spansOf(columns), values };
  });
  readInPages(book, wanted, PAGE_CELLS, (position, rows, page) =>
    at(wanted, position).values.forEach((column, index) =>
      page[index]?.forEach((value, offset) => (column[rows.start - 1 + offset] = value)),
    ),
  );
  return wanted.map(({ values }) => values);
}

export const readColumns = (book: Book, sheet: Sheet, columns: number[]): Value[][] =>
  at(readAllValues(book, [sheet], columns), 0);

const heightOfAll = (columns: Value[][]): number => Math.max(0, ...columns.map(({ length }) => length));

export interface PublishedColumn extends ReturnType<typeof digestColumn> {
  old: OldColumn;
  /** The `headerId` that it was written with. */
  header: string;
  values: Value[];
  isPlain: boolean;
}

export function publishedColumns(old: OldColumn[], all: Value[][]): PublishedColumn[] {
  const written = old.filter((column) => column.written);
  const height = heightOfAll(written.map(({ index }) => all[index] ?? []));
  return written.map((column) => {
    const values = all[column.index] ?? [];
    const { header = '', as } = column.written ?? {};
    const isPlain = as === 'plain' || as === 'checkbox';
    return { old: column, header, values, isPlain, ...digestColumn(values, height, digest) };
  });
}
