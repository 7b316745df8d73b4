// Opens a download of a portable clone, given its sheets as rows of cells.
import { BLANK, clockToSerial, type Cell } from '../cells.ts';
import type { Progress } from '../contract/basics.ts';
import type { Page, RevealProblem } from '../contract/revealing.ts';
import { Failure } from '../failure.ts';
import { ABOUT_TITLE, isAbout, NO_ABOUT, originalAmong, parseAbout, type About } from '../format/about.ts';
import { STANDARD_NAMES } from '../format/metadata.ts';
import type { Head } from '../plan/head.ts';
import { quoted } from '../wording.ts';
import { concernsReaders, openSheet, requireSheets, type Clone } from './clone.ts';
import { HEAD_ROWS } from './head.ts';
import { Keyring } from './keyring.ts';
import { layoutOf, type Layout } from './layout.ts';
import { problemsOf } from './problems.ts';
import { headingsOf, readableColumns, readableRows, type ReadableRow } from './readable.ts';
import { newReading, rowOpener, type Row } from './reading.ts';

/** A download made during a publish has its hidden, half-filled sheets, with their names cut short. */
const STAGING_NAME = /^ColumnSeal staging [0-9a-f]{4}/;

export interface WorkbookSheet {
  name: string;
  /** From the header down. Empty rows and cells may be absent. */
  rows: (Row | undefined)[];
}

interface Sheet extends WorkbookSheet {
  sheetId: number;
  title: string;
  metadata: [];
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

function headOf({ rows }: Sheet): Head {
  const shown = (cell: Cell = BLANK) => ({ ...cell, shown: String(cell.value) });
  const top = Array.from(rows.slice(0, HEAD_ROWS), (row = []) => Array.from(row, (cell) => shown(cell)));
  return { start: 0, rows: top, merges: [], columns: [] };
}

function aboutIn(sheets: Sheet[]): About {
  const firstColumn = ({ rows }: Sheet) => Array.from(rows, (row) => row?.[0]?.value ?? '');
  const sheet = originalAmong(sheets.filter((candidate) => isAbout(candidate, firstColumn(candidate))));
  const cells = sheet?.rows.flatMap((row) => row ?? []);
  return cells ? parseAbout(cells.map((cell) => cell?.value ?? '')) : NO_ABOUT;
}

function whyNoTags(title: string, about: About, layouts: Layout[]): Failure {
  const problems = layouts.flatMap(({ encryptedColumns }) => encryptedColumns.map(({ problem }) => problem));
  if (problems.some((problem) => problem?.code === 'newer-version')) {
    return new Failure(
      'newer-version',
      `${quoted(title)} was published by a newer version of ColumnSeal. Ask the owner for the newer reader.`,
    );
  }
  if (about.damaged) {
    return new Failure(
      'damaged',
      `The sheet ${quoted(ABOUT_TITLE)} in ${quoted(title)} was changed, so nothing can be unlocked. Download the clone again. If that does not help, ask the owner to publish again.`,
    );
  }
  const lack = about.entries.length > 0 ? 'is out of date' : 'is missing';
  return new Failure(
    'not-portable',
    `${quoted(title)} cannot be opened from a download, because its sheet ${quoted(ABOUT_TITLE)} ${lack}. Open the clone with the add-on, or ask the owner to publish it with "Let people read it without the add-on" ticked.`,
  );
}

/** Finds the encrypted columns. Throws `not-a-clone`, `not-portable`, `updating`, `newer-version` or `damaged`. */
export function openWorkbook(title: string, given: WorkbookSheet[]): Workbook {
  const sheets = given
    .map((sheet, sheetId): Sheet => ({ ...sheet, sheetId, title: sheet.name, metadata: [] }))
    .filter(({ name }) => !STAGING_NAME.test(name));
  const about = aboutIn(sheets);
  const layouts = sheets
    .map((sheet) => layoutOf({ title, metadata: [], about }, sheet, headOf(sheet), STANDARD_NAMES))
    .filter(concernsReaders);
  const locale = about.entries[0]?.publication.locale ?? 'en_US';
  const workbook = { book: { id: '', title, locale }, layouts };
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
  const keyring = new Keyring(keys);
  const { layout, opened } = openSheet(workbook, sheetId, keyring);
  const columns = readableColumns(layout, opened);
  const reading = newReading(
    layout,
    opened,
    columns.map(({ index }) => index),
  );
  const open = rowOpener(reading, keyring, (date) => clockToSerial(date.getTime()));
  const { rows } = layout.sheet;
  const total = Math.max(0, rows.length - 1);
  let done = 0;
  return {
    next(rowCount) {
      const first = done + 1;
      done = Math.min(total, done + rowCount);
      const slice = Array.from(rows.slice(first, done + 1), (row = [], offset) => open(row, first + offset));
      const finished = done === total;
      return {
        columns: headingsOf(columns),
        rows: readableRows(slice, columns),
        progress: { done, total },
        finished,
        problems: finished ? problemsOf(reading) : [],
      };
    },
  };
}
