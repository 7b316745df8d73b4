// Reads a sheet in pieces, over many executions, and notices when it shifts in between.
//
// Each read also fetches the header and the last 20 rows of the read before. If those differ, rows or columns were
// inserted, deleted, moved or sorted. Edits to cells go through, and so do rows added at the end, as by a form.
import { fewerSpans, indexesOf, rangeName, spansOf, type Span } from '../../shared/a1.ts';
import { BLANK, isBlank, type Cell, type Value } from '../../shared/cells.ts';
import { digestText } from '../../shared/check/digest.ts';
import type { Progress } from '../../shared/contract.ts';
import { failedWith } from '../../shared/failure.ts';
import { digestOf } from '../../shared/format/bytes.ts';
import type { Head, Merge } from '../../shared/plan/head.ts';
import { fillMerges } from '../../shared/plan/merges.ts';
import { beingUpdated } from '../../shared/reveal/layout.ts';
import { placeOf } from '../../shared/wording.ts';
import {
  changedWhileReading,
  MOST_RANGES,
  readGrids,
  toCell,
  toShownCell,
  type Book,
  type Sheet,
} from '../google/book.ts';
import { SECOND } from '../google/execution.ts';
import type { CellData, File } from '../google/sheets.ts';
import { withTabsOf } from '../google/uploads.ts';
import { detailsFor, type Wanted } from './details.ts';
import { showsNotice } from './pending.ts';

/** A piece aims at this many bytes of values, which keeps it inside one request. */
const PIECE_BYTES = 1_700_000;
const PIECE_CELLS = 100_000;
const PIECE_TIME = 15 * SECOND;
/** Slow reads never shrink a piece below this many rows. At that size the time goes on the call, not on its rows. */
const FEW_ROWS = 200;
const SEAM_ROWS = 20;
/** A row's digest has 32 bits, in base 36. */
const ROW_CHARACTERS = 7;
/** A sort, a shift or a paste changes more than this share of the first rows. */
const EDITED_SHARE = 1 / 6;
/** Such a formula may give another value at every read. */
const VOLATILE = /\b(NOW|TODAY|RAND\w*|GOOGLEFINANCE)\s*\(/i;

/** A row's cells by their column in the sheet. Columns that were not read are absent. */
export type Row = (Cell | undefined)[];

/** The overlap between two pieces: rows that are read with both. If they differ the second time, rows have moved. */
interface Seam extends Span {
  /** The digests of its rows, joined. */
  digest: string;
  /** How many of the rows may differ all the same. */
  editable?: number;
}

interface Piece {
  rows: Row[];
  merges: Merge[];
  hidden: boolean[];
}

export interface Scan {
  file: File;
  sheetId: number;
  title: string;
  place: string;
  rowCount: number;
  /**
   * The row at which reading stops. If the survey found where the values end, `lastRow` is the digest of the last row
   * with values. Otherwise `end` is the end of the grid.
   */
  end: number;
  lastRow?: string;
  header: Span;
  headerDigest: string;
  columns: Span[];
  /** Present for a master, whose merges are then filled in too. */
  wanted?: Wanted;
  /** The columns that seams compare. */
  steady: Span[];
  seam: Seam;
  next: number;
  pieceRows: number;
  finished: boolean;
}

const widthOf = (spans: Span[]) => spans.reduce((sum, { start, end }) => sum + end - start, 0);

const digestHeader = (rows: Row[]) =>
  digestOf(
    JSON.stringify(
      rows.flatMap((cells, row) =>
        cells.flatMap((cell, index) => (cell && !isBlank(cell) ? [row, index, cell.value] : [])),
      ),
    ),
  );

function digestRow(steady: Span[], valueAt: (column: number) => Value | undefined): string {
  const text = JSON.stringify(steady.flatMap(indexesOf).map((column) => valueAt(column) ?? ''));
  return digestText(text, 1).toString(36).padStart(ROW_CHARACTERS);
}

function seamOf(steady: Span[], span: Span, rows: Row[], firstRow: number): Seam {
  const digests = indexesOf(span).map((row) =>
    digestRow(steady, (column) => rows[row - firstRow]?.[column]?.value),
  );
  return { start: span.start, end: span.end, digest: digests.join('') };
}

function holdsSeam({ digest, editable = 0 }: Seam, now: Seam): boolean {
  const ofRow = (all: string, row: number) => all.slice(row * ROW_CHARACTERS, (row + 1) * ROW_CHARACTERS);
  const rows = indexesOf({ start: 0, end: now.end - now.start });
  return rows.filter((row) => ofRow(digest, row) !== ofRow(now.digest, row)).length <= editable;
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

/**
 * Chooses the columns that seams compare, which must not change by themselves. A formula may depend on NOW() through
 * another cell, so columns of formulas are used only if the typed ones cannot tell the rows apart.
 */
function steadyColumns(head: Head, samples: Row[], indexes: number[]): number[] {
  const without = (formulas: RegExp) =>
    indexes.filter((index) => !head.rows.some((row) => formulas.test(row[index]?.formula ?? '')));
  const typed = without(/./);
  const distinct = new Set(
    samples.map((row) => JSON.stringify(typed.map((index) => row[index]?.value ?? ''))),
  );
  return typed.length > 0 && distinct.size >= samples.length * 0.9 ? typed : without(VOLATILE);
}

export interface ScanOptions {
  /** How many rows the header has, down from `headerRow`. */
  headerRows?: number;
  /** How many bytes each row gains on its way out. */
  growth?: number;
  wanted?: Wanted;
  /** A few of the first rows may differ from what `head` has. */
  allowsEdits?: boolean;
  /** How many rows to read, and the values of the last. Rows that are added below it during the scan are ignored. */
  extent?: { height: number; lastRow: (Value | undefined)[] };
}

/** Prepares to read `columns` under the header. */
export function startScan(
  book: Book,
  sheet: Sheet,
  head: Head,
  headerRow: number,
  columns: number[],
  { headerRows = 1, growth = 0, extent, wanted, allowsEdits }: ScanOptions = {},
): Scan {
  const next = headerRow + headerRows;
  const end = extent ? next + extent.height : sheet.rowCount;
  const samples = head.rows.slice(next - head.start, end - head.start);
  const indexes = [...new Set(columns)].sort((a, b) => a - b);
  const steady = spansOf(steadyColumns(head, samples, indexes));
  const spans = fewerSpans(spansOf(indexes), MOST_RANGES);
  const seamRows = Math.min(SEAM_ROWS, samples.length);
  const top = seamOf(steady, { start: next, end: next + seamRows }, samples, next);
  const sampleBytes = bytesIn(samples.map((row) => indexes.map((index) => row[index])));
  return {
    file: { id: book.id, title: book.title, upload: book.upload && withTabsOf(book.upload, [sheet]) },
    sheetId: sheet.sheetId,
    title: sheet.title,
    place: placeOf(book.title, sheet.title),
    rowCount: sheet.rowCount,
    end,
    lastRow: extent && digestRow(steady, (column) => extent.lastRow[column]),
    header: { start: headerRow, end: next },
    headerDigest: digestHeader(head.rows.slice(headerRow - head.start, next - head.start)),
    columns: spans,
    wanted,
    steady,
    seam: { ...top, editable: allowsEdits ? Math.floor(seamRows * EDITED_SHARE) : undefined },
    next,
    pieceRows: rowsWithin(spans, sampleBytes / Math.max(1, samples.length) + growth),
    finished: false,
  };
}

/**
 * Whether the sheet still has the rows that the scan began with. Rows added at the bottom, as by a form, are allowed. A
 * row inserted higher up, or an import that fails, is noticed because it changes the last row. `lastRow` is given only
 * for the piece that reaches it.
 */
function hasSameRows(scan: Scan, rowCount: number, lastRow: Row | undefined): boolean {
  if (scan.lastRow === undefined) return rowCount === scan.rowCount;
  if (!lastRow) return rowCount >= scan.end;
  const isEmpty = lastRow.every((cell) => isBlank(cell ?? BLANK));
  return (
    digestRow(scan.steady, (column) => lastRow[column]?.value) === scan.lastRow ||
    (!isEmpty && rowCount === scan.rowCount)
  );
}

/** Reads rows together with the header, so that a column inserted meanwhile cannot shift one column into another. */
function readChecked(scan: Scan, span: Span, seam?: Seam): Piece {
  if (span.end <= span.start) return { rows: [], merges: [], hidden: [] };
  const details = scan.wanted && detailsFor(scan.wanted);
  const cellOf = details?.fields.length ? (data: CellData) => details.addTo(toShownCell(data), data) : toCell;
  const hasHeader = scan.header.end > scan.header.start;
  const ranges = [
    ...(hasHeader ? [rangeName(scan.title, scan.header)] : []),
    ...scan.columns.map((columns) => rangeName(scan.title, span, columns)),
  ];
  let read;
  try {
    read = readGrids(scan.file, ranges, details);
  } catch (error) {
    // The sheet was renamed or deleted, or has lost rows.
    throw failedWith(error, 'refused') ? changedWhileReading(scan.place) : error;
  }
  const [header = [], ...grids] = hasHeader ? read.grids : [[], ...read.grids];
  const rows = Array.from({ length: span.end - span.start }, (): Row => []);
  scan.columns.forEach(({ start }, position) => {
    grids[position]?.forEach(({ values }, offset) => {
      const row = rows[offset];
      if (row && values) values.forEach((data, column) => (row[start + column] = cellOf(data)));
    });
  });
  const headerCells = header.map(({ values = [] }) => values.map(toCell));
  if (scan.wanted && showsNotice(headerCells)) throw beingUpdated(scan.place);
  const same =
    read.sheetId === scan.sheetId &&
    hasSameRows(scan, read.rowCount ?? 0, span.end === scan.end ? rows[rows.length - 1] : undefined) &&
    digestHeader(headerCells) === scan.headerDigest &&
    (!seam || holdsSeam(seam, seamOf(scan.steady, seam, rows, span.start)));
  if (!same) throw changedWhileReading(scan.place);
  return { rows, merges: read.merges, hidden: read.hidden };
}

/** A merge that began in an earlier piece has its first row read again, since no value is kept between pieces. */
function withMerges(scan: Scan, { rows, merges }: Piece, firstRow: number): Row[] {
  const above = new Map<number, Row | undefined>();
  const own = merges.filter((merge) => merge.rows.start >= scan.header.end && merge.rows.end > scan.next);
  return fillMerges<Cell>(rows, firstRow, own, (row, column) => {
    if (!above.has(row)) above.set(row, readChecked(scan, { start: row, end: row + 1 }).rows[0]);
    return above.get(row)?.[column];
  });
}

/** A few long texts can make a reply larger than Google sends, and then half as many rows are asked for. */
function readPiece(scan: Scan): { span: Span; piece: Piece } {
  for (;;) {
    const span = {
      start: scan.seam.start,
      end: Math.min(scan.end, Math.max(scan.next + scan.pieceRows, scan.seam.end)),
    };
    try {
      return { span, piece: readChecked(scan, span, scan.seam) };
    } catch (error) {
      if (!failedWith(error, 'too-large') || scan.pieceRows === 1) throw error;
      scan.pieceRows = Math.max(1, Math.floor(Math.min(scan.pieceRows, span.end - scan.next) / 2));
    }
  }
}

/**
 * Reads the next piece and hands it to `use`, which returns how many bytes it made of it.
 * The piece after is sized by those bytes and by the time taken. Throws `changed`, or `updating` for a master.
 */
export function scanNext(
  scan: Scan,
  use: (rows: Row[], firstRow: number, asStored: { rows: Row[]; hidden: boolean[] }) => number,
): void {
  const began = Date.now();
  const { span, piece } = readPiece(scan);
  const seam = seamOf(
    scan.steady,
    { start: Math.max(span.start, span.end - SEAM_ROWS), end: span.end },
    piece.rows,
    span.start,
  );
  const seen = scan.next - span.start;
  const rows = withMerges(scan, piece, span.start).slice(seen);
  const bytes = Math.max(
    bytesIn(rows),
    use(rows, scan.next, { rows: piece.rows.slice(seen), hidden: piece.hidden.slice(seen) }),
  );
  const inTime = Math.floor((rows.length * PIECE_TIME) / Math.max(1, Date.now() - began));
  scan.pieceRows = Math.min(
    rowsWithin(scan.columns, bytes / Math.max(1, rows.length)),
    Math.max(FEW_ROWS, inTime),
    4 * scan.pieceRows,
  );
  scan.seam = seam;
  scan.next = span.end;
  scan.finished = span.end >= scan.end;
}

const rowsIn = (scan: Scan): number => scan.end - scan.header.end;

export const progressOf = (scans: Scan[]): Progress => ({
  done: scans.reduce((sum, scan) => sum + scan.next - scan.header.end, 0),
  total: scans.reduce((sum, scan) => sum + rowsIn(scan), 0),
});
