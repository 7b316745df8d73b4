// Reads a sheet in pieces, over many executions, and notices when it shifts in between.
import { fewerSpans, rangeName, spansOf, type Span } from '../../shared/a1.ts';
import { BLANK, isBlank, type Cell } from '../../shared/cells.ts';
import type { Progress } from '../../shared/contract.ts';
import { failedWith } from '../../shared/failure.ts';
import { digestOf } from '../../shared/format/bytes.ts';
import type { Head } from '../../shared/plan/table.ts';
import { placeOf } from '../../shared/wording.ts';
import {
  changedWhileReading,
  MOST_RANGES,
  readGrids,
  toCell,
  type Book,
  type Sheet,
} from '../google/book.ts';
import { SECOND } from '../google/execution.ts';
import { single } from '../google/requests.ts';
import type { File } from '../google/sheets.ts';

/** A piece aims at this many bytes of values, which keeps it inside one request. */
const PIECE_BYTES = 1_700_000;
const PIECE_CELLS = 100_000;
const PIECE_TIME = 15 * SECOND;
/** Below this, slowness is the cost of a call and not of its rows. */
const FEW_ROWS = 200;
const SEAM_ROWS = 20;
/** Such a formula may give another value at every read. */
const VOLATILE = /\b(NOW|TODAY|RAND\w*|GOOGLEFINANCE)\s*\(/i;

/** A row's cells by their column in the sheet. Columns that were not read are absent. */
export type Row = (Cell | undefined)[];

/** Rows that were read before and are read again. If they differ, rows have moved. */
interface Seam extends Span {
  digest: string;
}

export interface Scan {
  file: File;
  sheetId: number;
  title: string;
  place: string;
  rowCount: number;
  headerRow: number;
  headerDigest: string;
  columns: Span[];
  /** The columns that seams compare. */
  steady: Span[];
  top: Seam;
  seam: Seam;
  next: number;
  pieceRows: number;
  finished: boolean;
}

const widthOf = (spans: Span[]) => spans.reduce((sum, { start, end }) => sum + end - start, 0);

const digestHeader = (row: Row) =>
  digestOf(JSON.stringify(row.flatMap((cell, index) => (cell && !isBlank(cell) ? [index, cell.value] : []))));

function seamOf(steady: Span[], span: Span, rows: Row[], firstRow: number): Seam {
  const values = [];
  for (let row = span.start; row < span.end; row++) {
    for (const { start, end } of steady) {
      for (let column = start; column < end; column++)
        values.push((rows[row - firstRow]?.[column] ?? BLANK).value);
    }
  }
  return { start: span.start, end: span.end, digest: digestOf(JSON.stringify(values)) };
}

function bytesIn(rows: Row[]): number {
  let bytes = 0;
  for (const row of rows)
    for (const cell of row) if (cell) bytes += typeof cell.value === 'string' ? cell.value.length + 3 : 10;
  return bytes;
}

const rowsWithin = (columns: Span[], bytesPerRow: number) =>
  Math.max(
    1,
    Math.floor(Math.min(PIECE_CELLS / Math.max(1, widthOf(columns)), PIECE_BYTES / Math.max(1, bytesPerRow))),
  );

/** A formula may depend on NOW() without naming it, so formulas are compared only where the other columns cannot tell rows apart. */
function steadyColumns(head: Head, samples: Row[], indexes: number[]): number[] {
  const without = (formulas: RegExp) =>
    indexes.filter((index) => !head.rows.some((row) => formulas.test(row[index]?.formula ?? '')));
  const typed = without(/./);
  const distinct = new Set(
    samples.map((row) => JSON.stringify(typed.map((index) => row[index]?.value ?? ''))),
  );
  return typed.length > 0 && distinct.size >= samples.length * 0.9 ? typed : without(VOLATILE);
}

/** Prepares to read `columns` under the header. `growth` is how many bytes each row gains on its way out. */
export function startScan(
  book: Book,
  sheet: Sheet,
  head: Head,
  headerRow: number,
  columns: number[],
  growth = 0,
): Scan {
  const [header = [], ...samples] = head.rows.slice(headerRow - head.start);
  const indexes = [...new Set(columns)].sort((a, b) => a - b);
  const steady = spansOf(steadyColumns(head, samples, indexes));
  const spans = fewerSpans(spansOf(indexes), MOST_RANGES);
  const next = headerRow + 1;
  const top = seamOf(steady, { start: next, end: next + Math.min(SEAM_ROWS, samples.length) }, samples, next);
  const sampleBytes = bytesIn(samples.map((row) => indexes.map((index) => row[index])));
  return {
    file: { id: book.id, title: book.title },
    sheetId: sheet.sheetId,
    title: sheet.title,
    place: placeOf(book.title, sheet.title),
    rowCount: sheet.rowCount,
    headerRow,
    headerDigest: digestHeader(header),
    columns: spans,
    steady,
    top,
    seam: top,
    next,
    pieceRows: rowsWithin(spans, sampleBytes / Math.max(1, samples.length) + growth),
    finished: false,
  };
}

/** Reads rows together with the header, so that a column inserted meanwhile cannot shift one column into another. */
function readChecked(scan: Scan, span: Span, seam: Seam): Row[] {
  if (span.end <= span.start) return [];
  const ranges = [
    rangeName(scan.title, single(scan.headerRow)),
    ...scan.columns.map((columns) => rangeName(scan.title, span, columns)),
  ];
  let read;
  try {
    read = readGrids(scan.file, ranges);
  } catch (error) {
    // The sheet was renamed or deleted, or has lost rows.
    throw failedWith(error, 'refused') ? changedWhileReading(scan.place) : error;
  }
  const [header = [], ...grids] = read.grids;
  const rows = Array.from({ length: span.end - span.start }, (): Row => []);
  scan.columns.forEach(({ start }, position) => {
    grids[position]?.forEach(({ values }, offset) => {
      const row = rows[offset];
      if (row && values) values.forEach((data, column) => (row[start + column] = toCell(data)));
    });
  });
  const same =
    read.sheetId === scan.sheetId &&
    read.rowCount === scan.rowCount &&
    digestHeader((header[0]?.values ?? []).map(toCell)) === scan.headerDigest &&
    seamOf(scan.steady, seam, rows, span.start).digest === seam.digest;
  if (!same) throw changedWhileReading(scan.place);
  return rows;
}

/**
 * Reads the next piece and hands it to `use`, which returns how many bytes it made of it.
 * The piece after is sized by those bytes and by the time taken. Throws `changed`.
 */
export function scanNext(scan: Scan, use: (rows: Row[], firstRow: number) => number): void {
  const began = Date.now();
  const span = {
    start: scan.seam.start,
    end: Math.min(scan.rowCount, Math.max(scan.next + scan.pieceRows, scan.seam.end)),
  };
  const read = readChecked(scan, span, scan.seam);
  const seam = seamOf(
    scan.steady,
    { start: Math.max(span.start, span.end - SEAM_ROWS), end: span.end },
    read,
    span.start,
  );
  const rows = read.slice(scan.next - span.start);
  const bytes = Math.max(bytesIn(rows), use(rows, scan.next));
  const inTime = Math.floor((rows.length * PIECE_TIME) / Math.max(1, Date.now() - began));
  scan.pieceRows = Math.min(
    rowsWithin(scan.columns, bytes / Math.max(1, rows.length)),
    Math.max(FEW_ROWS, inTime),
    4 * scan.pieceRows,
  );
  scan.seam = seam;
  scan.next = span.end;
  scan.finished = span.end >= scan.rowCount;
}

/** Throws `changed` unless the sheet's header and first rows are still as they were at the start. */
export function confirmUnmoved(scan: Scan): void {
  readChecked(scan, scan.top, scan.top);
}

const rowsIn = (scan: Scan): number => scan.rowCount - scan.headerRow - 1;

export const progressOf = (scans: Scan[]): Progress => ({
  done: scans.reduce((sum, scan) => sum + scan.next - scan.headerRow - 1, 0),
  total: scans.reduce((sum, scan) => sum + rowsIn(scan), 0),
});
