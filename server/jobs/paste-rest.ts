// Pastes the rows that a commit left for later. Every batch can be sent twice, or by two runs at once, with the same
// result.
import { indexesOf, type Span } from '../../shared/a1.ts';
import { failedWith, Failure, throwProblems } from '../../shared/failure.ts';
import { UPDATING_NOTICE } from '../../shared/format/updating.ts';
import { placeOf, quoted } from '../../shared/wording.ts';
import { readBook, readHeads, sheetWithId, type Book, type Sheet } from '../google/book.ts';
import { PASTE_DEADLINE, SECOND } from '../google/execution.ts';
import * as requests from '../google/requests.ts';
import { applyBatch, type File, type Request } from '../google/sheets.ts';
import { FEW_CELLS, heightOf } from './budget.ts';
import { keepingFilters } from './filters.ts';
import { release } from './hold.ts';
import { checkLease } from './lease.ts';
import { freeTitle } from './new-file.ts';
import { obstacles } from './obstacles.ts';
import { digestOfColumn, pendingOn, recordPending, rowsOf, type Pending, type Strip } from './pending.ts';
import { isWorkingTitle } from './staging.ts';

/** A batch is halved after a 500, which may only have been an outage. So it doubles again after this many successes. */
const SUCCESSES_TO_GROW = 8;

interface Paste {
  book: Book;
  stage: Sheet;
  sheet: Sheet;
  pending: Pending;
}

/**
 * People can insert, move and delete columns between batches. The commit has already written the headers, so each
 * column is found by its header.
 */
function locateStrips({ book, stage, sheet, pending }: Paste): Strip[] {
  const heads = readHeads(
    book,
    [stage, sheet].map((one) => ({ sheet: one, rows: requests.first(1) })),
  );
  const [staged = [], headers = []] = heads.map(({ rows }) => rows[0]?.map(({ value }) => value) ?? []);
  const isResized = (pending.columnCount ?? sheet.columnCount) !== sheet.columnCount;
  const strips: Strip[] = [];
  for (const { width, type, ...start } of pending.strips) {
    for (const offset of indexesOf(requests.first(width))) {
      const [from, planned] = [start.from + offset, start.to + offset];
      const bearsNotice = from === pending.strips[0]?.from && headers.includes(UPDATING_NOTICE);
      const header = bearsNotice ? UPDATING_NOTICE : (staged[from] ?? '');
      const found = (headers[planned] ?? '') === header ? planned : headers.indexOf(header);
      const to = found < 0 && !isResized ? planned : found;
      if (to < 0 || to >= sheet.columnCount) continue;
      const last = strips[strips.length - 1];
      if (last?.type === type && last.from + last.width === from && last.to + last.width === to)
        last.width += 1;
      else strips.push({ from, to, width: 1, type });
    }
  }
  return strips;
}

const areaIn = (sheet: Sheet, rows: Span, start: number, width: number) => ({
  sheetId: sheet.sheetId,
  rows,
  columns: { start, end: start + width },
});

const copyRows = ({ stage, sheet, pending }: Paste, rows: Span, as?: Strip['type']): Request[] =>
  pending.strips.map(({ from, to, width, type }) =>
    requests.copyArea(areaIn(stage, rows, from, width), areaIn(sheet, rows, to, width), as ?? type),
  );

const clearFrom = ({ sheet, pending }: Paste, start: number): Request[] =>
  pending.strips.flatMap(({ to, width }) =>
    start < sheet.rowCount
      ? requests.clearValues(areaIn(sheet, { start, end: sheet.rowCount }, to, width))
      : [],
  );

const restoreHeaders = (paste: Paste) => copyRows(paste, requests.first(1), 'PASTE_VALUES');

function send({ book, sheet }: Paste, batch: Request[], divisible = false): void {
  applyBatch(book, keepingFilters(book, [...requests.prepareForPaste(sheet), ...batch]), { divisible });
}

/**
 * Called when the sheet's rows moved during a reveal in place. The pasted values would be beside the wrong rows, so
 * they are cleared. The stage is then their only copy, so it becomes a visible sheet.
 */
function giveUp(paste: Paste): Failure {
  const { book, stage, sheet } = paste;
  const title = freeTitle(
    `${sheet.title} (revealed)`,
    book.sheets.map((other) => other.title),
  );
  send(paste, [...clearFrom(paste, 1), ...restoreHeaders(paste), requests.showSheetAs(stage.sheetId, title)]);
  return new Failure(
    'changed',
    `${placeOf(book.title, sheet.title)} was rearranged while values were being written into it, so they were taken out again. They are in the sheet ${quoted(title)}, in their earlier order. Ask the owner to refresh, and reveal again.`,
  );
}

function pasteBatches(paste: Paste, deadline: number): boolean {
  const { book, stage, sheet, pending } = paste;
  const rows = rowsOf(pending);
  pending.strips = locateStrips(paste);
  // Rows that were added or deleted have shifted those pasted so far.
  const startsOver = (pending.rowCount ?? sheet.rowCount) !== sheet.rowCount;
  if (startsOver) pending.next = 1;
  let preparation = [
    ...(sheet.rowCount < rows ? [requests.setGrid(sheet.sheetId, { rowCount: rows })] : []),
    ...(startsOver && !pending.witness ? clearFrom(paste, rows) : []),
  ];
  pending.rowCount = Math.max(rows, sheet.rowCount);
  pending.columnCount = sheet.columnCount;
  const width = pending.strips.reduce((sum, strip) => sum + strip.width, 0);
  const notice = pending.strips
    .slice(0, 1)
    .map(({ to }) => requests.setText(sheet.sheetId, 0, to, UPDATING_NOTICE));

  for (let successes = 0; ;) {
    const { next, cuts, most = rows, witness } = pending;
    const span = { start: next, end: Math.min(next + most, cuts.find((cut) => cut > next) ?? rows) };
    const isLast = span.end >= rows;
    if (isLast && witness && digestOfColumn(book, sheet, witness.column, rows) !== witness.digest)
      throw giveUp(paste);
    const divisible = heightOf(span) > 1 && heightOf(span) * width > FEW_CELLS;
    const after = isLast
      ? [...restoreHeaders(paste), requests.deleteSheet(stage.sheetId), ...release([sheet])]
      : [...notice, ...recordPending(stage.sheetId, { ...pending, next: span.end })];
    try {
      send(
        paste,
        [...preparation, ...(heightOf(span) > 0 ? copyRows(paste, span) : []), ...after],
        divisible,
      );
    } catch (error) {
      if (!divisible || !failedWith(error, 'too-large')) throw error;
      [pending.most, successes] = [Math.ceil(heightOf(span) / 2), 0];
      Utilities.sleep(SECOND);
      continue;
    }
    if (isLast) return true;
    [pending.next, preparation] = [span.end, []];
    if (pending.most && ++successes % SUCCESSES_TO_GROW === 0)
      pending.most = Math.min(rows, 2 * pending.most);
    if (Date.now() > deadline) return false;
  }
}

function pasteStage(book: Book, stage: Sheet, pending: Pending, deadline: number): boolean {
  const sheet = sheetWithId(book, pending.sheetId);
  try {
    if (!sheet) applyBatch(book, [requests.deleteSheet(stage.sheetId)]);
    return !sheet || pasteBatches({ book, stage, sheet, pending }, deadline);
  } catch (error) {
    if (!failedWith(error, 'refused')) throw error;
    const now = readBook(book);
    // Another run has finished it, or our own last batch did and its reply was lost.
    if (!waitingStages(now).some(({ sheetId }) => sheetId === stage.sheetId)) return true;
    throwProblems(
      obstacles(
        now,
        now.sheets.filter(({ sheetId }) => sheetId === pending.sheetId),
      ),
    );
    throw new Failure(
      'refused',
      `${error.message} If this keeps happening, delete the hidden sheet ${quoted(stage.title)} and publish again.`,
    );
  }
}

const waitingStages = (book: Book): Sheet[] =>
  book.sheets.filter((sheet) => isWorkingTitle(sheet.title) && pendingOn(sheet));

/**
 * Pastes whatever waits in the spreadsheet, whoever committed it. Returns false if `deadline` came first; it always
 * makes some progress.
 */
export function pasteRest(book: Book, deadline: number): boolean {
  const stages = waitingStages(book);
  return stages.every((stage, index) => {
    const pending = pendingOn(stage);
    if (index > 0 && Date.now() > deadline) return false;
    return !pending || pasteStage(book, stage, pending, deadline);
  });
}

/** As `pasteRest`, for as long as the execution allows. Throws `busy` if that is not enough. */
export function pasteAll(book: Book): void {
  if (pasteRest(book, PASTE_DEADLINE)) return;
  throw new Failure(
    'busy',
    `${quoted(book.title)} is still being updated, and time ran out. Run this again, and it goes on where it stopped.`,
  );
}

/**
 * Finishes any interrupted paste, and gives the spreadsheet as it is then. For a user who may not edit it, it gives
 * `book` unchanged.
 */
export function settled(book: Book): Book {
  const isHeld = book.sheets.some(({ holds }) => holds.some(({ isOwn }) => !isOwn));
  if (isHeld || waitingStages(book).length === 0) return book;
  try {
    pasteAll(book);
  } catch (error) {
    if (failedWith(error, 'read-only')) return book;
    if (!failedWith(error, 'changed')) throw error;
    return settled(readBook(book));
  }
  return readBook(book);
}

export const readSettled = (file: File): Book => settled(readBook(file));

/** Finishes any paste in a spreadsheet, and removes the hidden sheets of a job that cannot go on. */
export function clearAbandoned(file: File): void {
  try {
    const book = readSettled(file);
    checkLease(book);
    const working = book.sheets.filter((sheet) => isWorkingTitle(sheet.title) && !pendingOn(sheet));
    if (working.length > 0)
      applyBatch(book, [
        ...release(book.sheets),
        ...working.map(({ sheetId }) => requests.deleteSheet(sheetId)),
      ]);
  } catch (error) {
    if (!failedWith(error, 'not-found', 'no-access', 'read-only', 'leased')) throw error;
  }
}
