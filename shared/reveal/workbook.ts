// Opens a clone that was downloaded or read by its link, given its sheets as rows of cells.
import { BLANK, clockToSerial, type Cell } from '../cells.ts';
import type { Progress } from '../contract/basics.ts';
import type { Page, RevealProblem } from '../contract/revealing.ts';
import { Failure } from '../failure.ts';
import { ABOUT_TITLE, isAbout, NO_ABOUT, originalAmong, parseAbout, type About } from '../format/about.ts';
import { boxCellsIn, isBoxesTitle, type BoxCells } from '../format/boxes.ts';
import { describeCell } from '../format/cell.ts';
import { STANDARD_NAMES, type Metadata } from '../format/metadata.ts';
import { refusals } from '../language/words.ts';
import type { Head } from '../plan/head.ts';
import { cloneFrom, keyringFor, openSheet, requireSheets, type Clone } from './clone.ts';
import { CLONE_HEAD_ROWS, isSameHeader } from './head.ts';
import { headerRowAmong, headersIn } from './header-row.ts';
import type { BoxReader } from './keyring.ts';
import { layoutOf, type Layout } from './layout.ts';
import { warningsOf } from './problems.ts';
import { headingsOf, readableColumns, readableRows, type ReadableRow } from './readable.ts';
import { newReading, rowOpener, type Row } from './reading.ts';

/** A download made during a publish has its hidden, half-filled sheets, with their names cut short. */
export const isStagingName = (name: string): boolean => /^ColumnSeal staging [0-9a-f]{4}/.test(name);

export interface WorkbookSheet {
  name: string;
  /** From the first row down. Empty rows and cells may be absent. */
  rows: (Row | undefined)[];
  /** If `rows` has only some of the sheet's rows, the index of each there. */
  places?: number[];
  /** A download has lost these three. */
  sheetId?: number;
  metadata?: Metadata[];
  columnMetadata?: Metadata[][];
}

/** What the Sheets API tells of a spreadsheet, and a download does not. */
export interface Spreadsheet {
  id: string;
  locale?: string;
  metadata: Metadata[];
}

interface Sheet extends WorkbookSheet {
  sheetId: number;
  title: string;
  metadata: Metadata[];
}

export interface Workbook extends Clone {
  layouts: Layout<Sheet>[];
}

export interface Slice {
  columns: Page['columns'];
  rows: ReadableRow[];
  progress: Progress;
  finished: boolean;
  /** Only the last slice has them. */
  problems: RevealProblem[];
}

/** The header, the rows under it, and the first encrypted cells of any column that has none in those rows. */
function headOf({ rows, columnMetadata = [] }: Sheet, about: About): Head {
  const start = headerRowAmong(rows, headersIn(about));
  const sampled = Array.from(rows.slice(start, start + CLONE_HEAD_ROWS), (row = []) => row);
  const hasId = (cell?: Cell) => cell !== undefined && describeCell(cell.value) !== undefined;
  const lacking = [...(sampled[0] ?? []).keys()].filter((index) => !sampled.some((row) => hasId(row[index])));
  const found = new Set<Row>();
  for (const index of lacking) {
    const holding = rows.filter((row): row is Row => hasId(row?.[index]));
    const name = String(sampled[0]?.[index]?.value ?? '');
    const wasEncrypted = about.entries.some(({ tags }) =>
      tags.some(({ header }) => isSameHeader(header, name)),
    );
    // A stray cell that was pasted into a plain column does not make that column encrypted.
    if (wasEncrypted || holding.length * 2 > rows.length - start - CLONE_HEAD_ROWS)
      for (const row of holding.slice(0, CLONE_HEAD_ROWS)) found.add(row);
  }
  const shown = (cell: Cell = BLANK) => ({ ...cell, shown: String(cell.value) });
  const top = [...sampled, ...found].map((row) => Array.from(row, (cell) => shown(cell)));
  return {
    start,
    rows: top,
    merges: [],
    columns: columnMetadata.map((metadata) => ({ hidden: false, metadata })),
  };
}

function aboutIn(sheets: Sheet[]): About {
  const firstColumn = ({ rows }: Sheet) => Array.from(rows, (row) => row?.[0]?.value ?? '');
  const sheet = originalAmong(sheets.filter((candidate) => isAbout(candidate, firstColumn(candidate))));
  const cells = sheet?.rows.flatMap((row) => row ?? []);
  return cells ? parseAbout(cells.map((cell) => cell?.value ?? '')) : NO_ABOUT;
}

function boxReader(sheets: WorkbookSheet[]): BoxReader {
  const found = new Map<string, BoxCells>();
  return ({ sheet }) => {
    const { rows = [] } = sheets.find(({ name }) => name === sheet) ?? {};
    const cells = found.get(sheet) ?? boxCellsIn(rows.flatMap((row = []) => row.map((cell) => cell?.value)));
    found.set(sheet, cells);
    return cells;
  };
}

function whyNoTags(title: string, about: About, layouts: Layout[]): Failure {
  const problems = layouts.flatMap(({ encryptedColumns }) => encryptedColumns.map(({ problem }) => problem));
  if (problems.some((problem) => problem?.code === 'newer-version'))
    return new Failure('newer-version', refusals.newerFile(title));
  if (about.damaged) return new Failure('damaged', refusals.aboutDamaged(ABOUT_TITLE, title));
  return new Failure('not-portable', refusals.notPortable(title, ABOUT_TITLE, about.entries.length > 0));
}

/** Finds the encrypted columns. Throws `not-a-clone`, `not-portable`, `updating`, `newer-version` or `damaged`. */
export function openWorkbook(title: string, given: WorkbookSheet[], spreadsheet?: Spreadsheet): Workbook {
  const { id = '', metadata = [] } = spreadsheet ?? {};
  const sheets = given
    .map((sheet, sheetId): Sheet => ({ sheetId, metadata: [], ...sheet, title: sheet.name }))
    .filter(({ name }) => !isStagingName(name) && !isBoxesTitle(name));
  const about = aboutIn(sheets);
  const all = sheets.map((sheet) =>
    layoutOf({ title, metadata, about }, sheet, headOf(sheet, about), STANDARD_NAMES),
  );
  const locale = spreadsheet?.locale ?? about.entries[0]?.publication.locale ?? 'en_US';
  const workbook = cloneFrom({ id, title, locale }, about, all, boxReader(given), metadata);
  const { layouts } = workbook;
  requireSheets(workbook);
  const hasTags = layouts.some(({ encryptedColumns }) => encryptedColumns.some(({ stored }) => stored));
  if (!hasTags) throw whyNoTags(title, about, layouts);
  return workbook;
}

/** Decrypts one sheet, as many rows at a time as `next` is asked for. Throws `wrong-key` or `updating`. */
export function revealSheet(
  workbook: Workbook,
  sheetId: number,
  keys: string[],
): { next(rowCount: number): Slice } {
  const keyring = keyringFor(workbook, keys);
  const { layout, opened } = openSheet(workbook, sheetId, keyring);
  const columns = readableColumns(layout, opened);
  const reading = newReading(
    layout,
    opened,
    columns.map(({ index }) => index),
  );
  const open = rowOpener(reading, keyring, (date) => clockToSerial(date.getTime()));
  const { rows, places } = layout.sheet;
  // The plain columns' checksums are of all the rows.
  if (places) reading.plain = undefined;
  const top = layout.head.start + 1;
  const total = Math.max(0, rows.length - top);
  let done = 0;
  return {
    next(rowCount) {
      const first = top + done;
      done = Math.min(total, done + rowCount);
      const slice = Array.from(rows.slice(first, top + done), (row = [], offset) =>
        open(row, places?.[first + offset] ?? first + offset),
      );
      const finished = done === total;
      return {
        columns: headingsOf(columns),
        rows: readableRows(slice, columns),
        progress: { done, total },
        finished,
        problems: finished ? warningsOf(reading) : [],
      };
    },
  };
}
