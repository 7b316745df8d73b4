// The job that writes revealed values: into a new private spreadsheet, or into the clone itself.
import { BLANK, cellOf, isBlank, usualFormat, type Cell } from '../../shared/cells.ts';
import type { CloneWithKeys, Revealed, RevealProblem, RevealTarget } from '../../shared/contract.ts';
import { at, Failure, throwProblems } from '../../shared/failure.ts';
import { STANDARD_NAMES } from '../../shared/format/metadata.ts';
import { LIMITS } from '../../shared/limits.ts';
import { distinctNames } from '../../shared/plan/names.ts';
import { openedBy, requireWhole, wrongKeys } from '../../shared/reveal/clone.ts';
import { tagOf, type EncryptedColumn } from '../../shared/reveal/column.ts';
import type { Keyring } from '../../shared/reveal/keyring.ts';
import { warningsOf } from '../../shared/reveal/problems.ts';
import { readableCell, readableColumns, type ReadableColumn } from '../../shared/reveal/readable.ts';
import type { OpenedRow } from '../../shared/reveal/reading.ts';
import { placeOf } from '../../shared/wording.ts';
import { clearHistory, columnDigest, recordClearHistory } from '../clone/clear-history.ts';
import { aboutAfterRevealing } from '../clone/about.ts';
import { keyringOf } from '../clone/boxes.ts';
import type { Layout } from '../clone/layout.ts';
import { createBook, type Book } from '../google/book.ts';
import type { Request } from '../google/sheets.ts';
import { newJob, type Job, type Work } from '../jobs/job.ts';
import { obstacles } from '../jobs/obstacles.ts';
import { readSettled } from '../jobs/paste-rest.ts';
import { promoteAll } from '../jobs/replace.ts';
import { checkRoom, planStaging, type StageShape } from '../jobs/staging.ts';
import { readSealedClone } from './clone.ts';
import {
  goesBeside,
  hasRoomForEntries,
  placeColumns,
  revealedName,
  witnessOf,
  type Placing,
} from './in-place.ts';
import { readNext, startReading, type SheetReading } from './reading.ts';
import { confirmUnchanged, noteRow, startWatch, type Watch } from './watch.ts';

interface SheetTask extends Placing {
  title: string;
  reading: SheetReading;
  /** The cells that a reveal in place relies on, or writes over. */
  watch?: Watch;
}

/** The job is stored between steps, so it holds no key. The reader's browser sends the keys with every step. */
export interface RevealJob extends Job {
  target: RevealTarget;
  sheets: SheetTask[];
  clearHistory: string;
  /** The clone has an About sheet, where we must record each column that is replaced by its revealed values. */
  portable?: boolean;
  /** What was deleted from the clone, apart from the sheets that are read. */
  deleted?: RevealProblem[];
}

const inPlace = (target: RevealTarget) => target === 'beside' || target === 'replace';

function shapeOf(
  { sheet, head }: Layout,
  opened: EncryptedColumn[],
  columns: ReadableColumn[],
  keyring: Keyring,
): StageShape {
  const formats = columns.map(({ index, opening }) => {
    if (opening < 0) return usualFormat(head.rows.slice(1).map((row) => row[index] ?? BLANK));
    const unlocked = keyring.unlock(at(opened, opening));
    return unlocked && 'tag' in unlocked ? unlocked.tag.format : '';
  });
  return { rows: sheet.rowCount, formats };
}

function titlesFor(book: Book, titles: string[], target: RevealTarget): string[] {
  if (target !== 'sheets') return titles;
  const wanted = titles.map((title) => revealedName(title.slice(0, LIMITS.sheetNameCharacters - 20)));
  return distinctNames([...book.sheets.map(({ title }) => title), ...wanted], (name) =>
    name.toLowerCase(),
  ).slice(book.sheets.length);
}

/** Revealed columns are pasted from the first row down, which would write over a title. */
function requireHeaderOnTop({ file, sheet, head }: Layout): void {
  if (head.start === 0) return;
  throw new Failure(
    'in-the-way',
    `${placeOf(file, sheet.title)} has rows above its header, so nothing was written. Delete them, or reveal it on new sheets.`,
  );
}

export function createRevealJob({ cloneId, keys }: CloneWithKeys, target: RevealTarget): RevealJob {
  const {
    book,
    layouts,
    deleted = [],
  } = readSealedClone(cloneId, target === 'private' ? undefined : readSettled);
  const keyring = keyringOf(keys);
  const parts = layouts.flatMap((layout) => {
    requireWhole(book, layout);
    const opened = openedBy(keyring, layout);
    if (opened.length === 0) return [];
    if (inPlace(target)) requireHeaderOnTop(layout);
    const readable = readableColumns(layout, opened);
    const columns = inPlace(target) ? readable.filter(({ opening }) => opening >= 0) : readable;
    const indexes = columns.map(({ index }) => index);
    const alreadyBeside = columns
      .filter(
        ({ index, name, opening }) =>
          inPlace(target) &&
          goesBeside(at(opened, opening), target) &&
          layout.names[index + 1] === revealedName(name),
      )
      .map(({ index }) => index);
    const touched = [...indexes, ...alreadyBeside.map((index) => index + 1)];
    const watch = inPlace(target) ? startWatch(book, layout, touched) : undefined;
    const witness = inPlace(target) ? witnessOf(layout, opened, target) : undefined;
    const shape = { ...shapeOf(layout, opened, columns, keyring), witness };
    return [{ layout, columns, alreadyBeside, watch, shape, ...startReading(book, layout, opened, touched) }];
  });
  if (parts.length === 0) throw wrongKeys(book);
  const sheets = parts.map(({ layout }) => layout.sheet);
  if (inPlace(target)) throwProblems(obstacles(book, sheets), 'Nothing was written.');
  const shapes = parts.map(({ shape }) => shape);
  const created = target === 'private';
  const inserted = parts.some(({ reading }) =>
    reading.columns.some(({ encrypted }) => goesBeside(encrypted, target)),
  )
    ? shapes.reduce((sum, { rows, formats }) => sum + rows * formats.length, 0)
    : 0;
  checkRoom(created ? undefined : book, shapes, inserted);
  const { locale, timeZone } = book;
  const destination = created ? createBook({ title: revealedName(book.title), locale, timeZone }) : book;
  const titles = titlesFor(
    book,
    sheets.map(({ title }) => title),
    target,
  );
  const digests = parts.flatMap(({ reading }) =>
    reading.columns.map((open) => columnDigest(reading.sheet, open.encrypted.publishedAs)),
  );
  return {
    ...newJob(
      planStaging(destination, shapes, { created }),
      parts.map(({ scan }) => scan),
    ),
    target,
    sheets: parts.map(({ layout, reading, columns, alreadyBeside, watch }, position) => ({
      title: at(titles, position),
      reading,
      columns,
      source: { sheetId: layout.sheet.sheetId },
      withEntries: hasRoomForEntries(layout, columns.length),
      alreadyBeside,
      watch,
    })),
    clearHistory: created ? '' : clearHistory(book, digests),
    portable: parts.some(({ layout }) => layout.entry),
    deleted: deleted
      .map(({ problem }) => problem)
      .filter((problem) => !parts.some(({ layout }) => layout.deleted === problem)),
  };
}

/** The cell to write over an encrypted one. A cell that does not open is written back unchanged, so it is not lost. */
const replacingCell = (row: OpenedRow, { index, opening }: ReadableColumn): Cell =>
  row.openings[opening]?.cell ?? row.stored[index] ?? BLANK;

/** The cell to write beside an encrypted one. What another group has revealed there stays. */
function besideCell(row: OpenedRow, column: ReadableColumn, placing: Placing): Cell {
  const { index, opening } = column;
  const [cell, there] = [readableCell(row, column), row.stored[index + 1] ?? BLANK];
  if (!placing.alreadyBeside.includes(index)) return cell;
  if (row.openings[opening]?.locked) return there;
  if (there.value !== '' && there.value !== cell.value && !placing.typedIn?.includes(index))
    (placing.typedIn ??= []).push(index);
  return cell;
}

function confirmInPlace({ sheets }: RevealJob): void {
  for (const { watch } of sheets) if (watch) confirmUnchanged(watch);
}

function aboutAfterReplacing({ target, portable, sheets }: RevealJob, book: Book): Request[] {
  if (target !== 'replace' || !portable) return [];
  const replaced = sheets.flatMap(({ reading }) =>
    reading.columns.map(({ encrypted: column }) => (column.ownRows ? undefined : tagOf(column)?.id)),
  );
  const sheetIds = sheets.map(({ source }) => source.sheetId);
  return aboutAfterRevealing(book, STANDARD_NAMES, sheetIds, (id) => !replaced.includes(id));
}

export function revealWork(job: RevealJob, keys: string[]): Work {
  const keyring = keyringOf(keys);
  const { target } = job;
  return {
    copyPiece(position, writer) {
      const task = at(job.sheets, position);
      const { reading, columns, watch } = task;
      const isBeside = ({ opening }: ReadableColumn) =>
        inPlace(target) && goesBeside(at(reading.columns, opening).encrypted, target);
      const cellFor = (row: OpenedRow, column: ReadableColumn) =>
        isBeside(column)
          ? besideCell(row, column, task)
          : (target === 'replace' ? replacingCell : readableCell)(row, column);
      const stage = at(job.staging.stages, position);
      const header = columns.map((column) =>
        cellOf(isBeside(column) ? revealedName(column.name) : column.name),
      );
      readNext(reading, at(job.scans, position), keyring, (opened) => {
        if (watch) for (const { stored, index } of opened) noteRow(watch, stored, index);
        const rows = opened.map((row) => columns.map((column) => cellFor(row, column)));
        const kept = inPlace(target)
          ? rows
          : rows.filter((row, offset) => at(opened, offset).openings.length > 0 || !row.every(isBlank));
        return writer.append(stage, stage.written === 0 ? [header, ...kept] : kept);
      });
    },
    confirm: () => inPlace(target) && confirmInPlace(job),
    changes: (book) => [
      ...(inPlace(target)
        ? job.sheets.flatMap((sheet, position) =>
            placeColumns(book, sheet, at(job.staging.stages, position), target),
          )
        : promoteAll(
            job.staging,
            job.sheets.map(({ title }) => title),
          )),
      ...aboutAfterReplacing(job, book),
      ...recordClearHistory(job.clearHistory),
    ],
  };
}

export const revealResult = ({ target, staging, sheets, deleted = [] }: RevealJob): Revealed => ({
  kind: 'reveal',
  target,
  spreadsheet: staging.file,
  columns: sheets.flatMap(({ reading }) => reading.columns.map((open) => open.encrypted.name)),
  problems: [...sheets.flatMap(({ reading }) => warningsOf(reading)), ...deleted],
});
