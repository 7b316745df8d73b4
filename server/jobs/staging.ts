// New content is built in hidden sheets, which nobody sees until the commit.
import { hex } from '@scure/base';
import type { FileRef } from '../../shared/contract.ts';
import { failedWith, Failure } from '../../shared/failure.ts';
import { isBoxesTitle } from '../../shared/format/boxes.ts';
import { checkLimit, LIMITS } from '../../shared/limits.ts';
import { quoted } from '../../shared/wording.ts';
import { readBook, valueOf, type Book, type Sheet } from '../google/book.ts';
import { trash } from '../google/drive.ts';
import { random, randomNumber } from '../google/execution.ts';
import * as requests from '../google/requests.ts';
import { applyBatch, type Request } from '../google/sheets.ts';
import type { Load } from './budget.ts';
import { noFormatting, type Formatting } from './formatting.ts';
import { release } from './hold.ts';
import { checkLease, LEASE_TITLE, leased, RENEW_AFTER, renewLease, takeLease } from './lease.ts';
import { untouched, type Placeholder } from './new-file.ts';
import { pendingOn } from './pending.ts';

const STAGE_TITLE = /^ColumnSeal staging [0-9a-f]{12} \d+$/;
/** Holds the ids of the last few jobs that committed, for a job that never heard Google's reply. */
const DONE_KEY = 'columnseal-done';
const JOBS_REMEMBERED = 4;

export interface StageShape {
  /** The most rows it may need, with the header. */
  rows: number;
  /** For each column, the number format that most cells will have. */
  formats: string[];
  /** For a stage that is pasted beside existing cells: one column of those, which is checked for rows that moved. */
  witness?: number;
}

export interface Stage extends StageShape {
  sheetId: number;
  title: string;
  written: number;
  /** The load of its rows, in parts from top to bottom. */
  parts: Load[];
  formatting: Formatting;
}

export interface Staging {
  id: string;
  file: FileRef;
  /** The job made the spreadsheet, which holds nothing but these empty sheets. */
  placeholders?: Placeholder[];
  leaseId: number;
  renewedAt: number;
  /** Sheets left behind by jobs that were abandoned. */
  leftovers: number[];
  stages: Stage[];
}

export const isWorkingTitle = (title: string): boolean =>
  STAGE_TITLE.test(title) || title.toLowerCase() === LEASE_TITLE.toLowerCase();
/** The sheets that people may work in. */
export const lastingSheets = (book: Book): Sheet[] =>
  book.sheets.filter(({ title }) => !isWorkingTitle(title) && !isBoxesTitle(title));

/** A stage that still has rows to paste is their only copy, and is never cleared away. */
const isLeftover = (sheet: Sheet) => isWorkingTitle(sheet.title) && !pendingOn(sheet);

/** Throws `limit` unless the spreadsheet has room for the stages, and for `growth` more cells at the commit. */
export function checkRoom(book: Book | undefined, shapes: StageShape[], growth = 0): void {
  for (const { formats } of shapes)
    checkLimit('A sheet would have', formats.length, LIMITS.columns, 'columns', 'Choose fewer columns.');
  // A new spreadsheet comes with one sheet of 1,000 by 26 cells.
  const present = book
    ? lastingSheets(book).reduce((sum, sheet) => sum + sheet.rowCount * sheet.columnCount, 0)
    : 26_000;
  const staged = shapes.reduce((sum, { rows, formats }) => sum + rows * formats.length, 1);
  checkLimit(
    `Counting the hidden working copy, ${book ? quoted(book.title) : 'the new spreadsheet'} would need`,
    present + staged + growth,
    LIMITS.cells,
    'cells',
    'Empty rows count too. Delete those, choose fewer columns, or use a new spreadsheet.',
  );
}

/** Decides on the hidden sheets. Nothing is written. Throws `leased`. */
export function planStaging(book: Book, shapes: StageShape[], { created = false } = {}): Staging {
  checkLease(book);
  const id = hex.encode(random(6));
  return {
    id,
    file: { id: book.id, title: book.title },
    placeholders: created ? book.sheets.map(({ sheetId, title }) => ({ sheetId, title })) : undefined,
    leaseId: randomNumber(),
    renewedAt: 0,
    leftovers: book.sheets.filter(isLeftover).map(({ sheetId }) => sheetId),
    stages: shapes.map(({ rows, formats, witness }, index) => ({
      sheetId: randomNumber(),
      title: `ColumnSeal staging ${id} ${index + 1}`,
      // A frozen header needs a row under it.
      rows: Math.max(rows, 2),
      formats,
      witness,
      written: 0,
      parts: [],
      formatting: noFormatting(),
    })),
  };
}

function addStage({ sheetId, title, rows, formats }: Stage): Request[] {
  const body = { start: 1, end: rows };
  return [
    requests.addHiddenSheet(sheetId, title, rows, formats.length),
    ...formats.flatMap((format, column) =>
      format === ''
        ? []
        : requests.setNumberFormat({ sheetId, rows: body, columns: requests.single(column) }, format),
    ),
  ];
}

const holdsLease = (book: Book, { leaseId }: Staging) =>
  book.sheets.some(({ sheetId }) => sheetId === leaseId);

/** Takes the lease, clears away abandoned work, and adds the stages. Safe to repeat. Throws `leased`. */
export function openStaging(staging: Staging): void {
  try {
    applyBatch(staging.file, [
      ...staging.leftovers.map(requests.deleteSheet),
      ...takeLease(staging.leaseId),
      ...staging.stages.flatMap(addStage),
    ]);
  } catch (error) {
    if (!failedWith(error, 'refused', 'limit')) throw error;
    const book = readBook(staging.file);
    const rival = book.sheets.some(
      ({ title, sheetId }) => isWorkingTitle(title) && !staging.leftovers.includes(sheetId),
    );
    if (!holdsLease(book, staging)) throw rival ? leased(book.title) : error;
  }
  staging.renewedAt = Date.now();
}

export const jobsDone = (book: Book): string[] => valueOf(book.metadata, DONE_KEY)?.split(' ') ?? [];

export const hasCommitted = (staging: Staging, book = readBook(staging.file)): boolean =>
  jobsDone(book).includes(staging.id);

/** Throws `superseded` when another job has taken the lease. */
export function checkLeaseHeld(staging: Staging, book: Book): void {
  if (holdsLease(book, staging)) return;
  throw new Failure(
    'superseded',
    `A newer job took over ${quoted(book.title)}, so this one stopped without changing it. Start again if you still need it.`,
  );
}

/** Runs a write that needs the lease. Throws `superseded` when another job has taken the lease. */
export function underLease(staging: Staging, write: () => void): void {
  try {
    write();
  } catch (error) {
    if (!failedWith(error, 'refused', 'limit')) throw error;
    const book = readBook(staging.file);
    if (hasCommitted(staging, book)) return;
    checkLeaseHeld(staging, book);
    throw error;
  }
}

export function keepLease(staging: Staging): void {
  if (Date.now() - staging.renewedAt < RENEW_AFTER) return;
  underLease(staging, () => applyBatch(staging.file, renewLease(staging.leaseId)));
  staging.renewedAt = Date.now();
}

export const recordDone = (staging: Staging, book: Book): Request[] =>
  requests.setMetadata(
    requests.ON_SPREADSHEET,
    DONE_KEY,
    [staging.id, ...jobsDone(book)].slice(0, JOBS_REMEMBERED).join(' '),
  );

/** Whether the job made the spreadsheet, and nobody has done anything in it since. */
function isUnused(book: Book, { placeholders }: Staging): boolean {
  if (!placeholders || jobsDone(book).length > 0) return false;
  return untouched(book, placeholders).length === lastingSheets(book).length;
}

/** Removes what an unfinished job added. What cannot be removed now is left for the next job. */
export function discardStaging(staging: Staging): void {
  try {
    const book = readBook(staging.file);
    if (hasCommitted(staging, book)) return;
    if (isUnused(book, staging)) return trash(staging.file);
    const own = book.sheets.filter(
      ({ sheetId, title }) =>
        sheetId === staging.leaseId || staging.stages.some((stage) => stage.title === title),
    );
    if (own.length > 0)
      applyBatch(
        staging.file,
        own.map(({ sheetId }) => requests.deleteSheet(sheetId)),
      );
    // This goes by itself, since someone else's protection of the sheet can make Google refuse it.
    const lifting = holdsLease(book, staging) ? release(book.sheets) : [];
    if (lifting.length > 0) applyBatch(staging.file, lifting);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
  }
}
