// Revealing that writes: into a new private spreadsheet, or into the clone itself.
import { BLANK, cellOf, isBlank, usualFormat, type Cell } from '../../shared/cells.ts';
import type { Access, Revealed, RevealTarget } from '../../shared/contract.ts';
import { at } from '../../shared/failure.ts';
import { LIMITS } from '../../shared/limits.ts';
import { distinctNames } from '../../shared/plan/names.ts';
import { clearHistory, markOf, recordClearHistory } from '../clone/clear-history.ts';
import type { Layout, EncryptedColumn } from '../clone/layout.ts';
import { readBook, type Book } from '../google/book.ts';
import * as requests from '../google/requests.ts';
import { createSpreadsheet, type Request } from '../google/sheets.ts';
import { newJob, type Job, type Work } from '../jobs/job.ts';
import { promoteAll, targetOf, type Target } from '../jobs/replace.ts';
import { confirmUnmoved } from '../jobs/scan.ts';
import { checkRoom, planStaging, type StageShape } from '../jobs/staging.ts';
import { openedBy, readClone, wrongKeys } from './clone.ts';
import { Keyring } from './keyring.ts';
import { problemsOf } from './problems.ts';
import {
  readableCell,
  readableColumns,
  readNext,
  startReading,
  type OpenedRow,
  type ReadableColumn,
  type Reading,
} from './reading.ts';

interface SheetTask {
  title: string;
  reading: Reading;
  columns: ReadableColumn[];
  source: Target;
  /** Columns that already have a revealed copy beside them, which is written over. */
  alreadyBeside: number[];
}

/** It holds no key: the reader's browser sends those with every step. */
export interface RevealJob extends Job {
  target: RevealTarget;
  sheets: SheetTask[];
  clearHistory: string;
}

const inPlace = (target: RevealTarget) => target === 'beside' || target === 'replace';
const revealedName = (name: string) => `${name} (revealed)`;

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

export function createRevealJob({ cloneId, keys }: Access, target: RevealTarget): RevealJob {
  const { book, layouts } = readClone(cloneId);
  const keyring = new Keyring(keys);
  const parts = layouts.flatMap((layout) => {
    const opened = openedBy(keyring, layout);
    if (opened.length === 0) return [];
    const readable = readableColumns(layout, opened);
    const columns = inPlace(target) ? readable.filter(({ opening }) => opening >= 0) : readable;
    return [
      {
        layout,
        columns,
        shape: shapeOf(layout, opened, columns, keyring),
        ...startReading(
          book,
          layout,
          opened,
          columns.map(({ index }) => index),
        ),
      },
    ];
  });
  if (parts.length === 0) throw wrongKeys(book);
  const shapes = parts.map(({ shape }) => shape);
  const created = target === 'private';
  const inserted =
    target === 'beside' ? shapes.reduce((sum, { rows, formats }) => sum + rows * formats.length, 0) : 0;
  checkRoom(created ? undefined : book, shapes, inserted);
  const { locale, timeZone } = book;
  const destination = created
    ? readBook({ id: createSpreadsheet({ title: revealedName(book.title), locale, timeZone }) })
    : book;
  const titles = titlesFor(
    book,
    parts.map(({ layout }) => layout.sheet.title),
    target,
  );
  const marks = parts.flatMap(({ reading }) =>
    reading.columns.map(({ secret }) => markOf(reading.sheet, secret.publishedAs)),
  );
  return {
    ...newJob(
      planStaging(destination, shapes, { created }),
      parts.map(({ scan }) => scan),
    ),
    target,
    sheets: parts.map(({ layout, reading, columns }, position) => ({
      title: at(titles, position),
      reading,
      columns,
      source: targetOf(layout.sheet),
      alreadyBeside: columns
        .filter(({ index, name }) => layout.names[index + 1] === revealedName(name))
        .map(({ index }) => index),
    })),
    clearHistory: created ? '' : clearHistory(book, marks),
  };
}

/** In place of its column, a cell that does not open stays as it is, so that nothing is lost. */
const replacingCell = (row: OpenedRow, { index, opening }: ReadableColumn): Cell =>
  row.openings[opening]?.cell ?? row.stored[index] ?? BLANK;

function placeColumns(job: RevealJob, position: number): Request[] {
  const { reading, columns, source, alreadyBeside } = at(job.sheets, position);
  const stage = at(job.staging.stages, position);
  const { sheetId } = source;
  const rows = requests.first(stage.written);
  const copyTo = (from: number, to: number) =>
    requests.copyArea(
      { sheetId: stage.sheetId, rows, columns: requests.single(from) },
      { sheetId, rows, columns: requests.single(to) },
    );
  // From right to left, so that an inserted column moves none that is still to come.
  const placed = [...columns.entries()].reverse().flatMap(([from, { index, opening }]) => {
    if (job.target === 'beside')
      return [
        ...(alreadyBeside.includes(index) ? [] : [requests.insertColumnAfter(sheetId, index)]),
        copyTo(from, index + 1),
      ];
    const { stored } = at(reading.columns, opening).secret;
    return [
      copyTo(from, index),
      ...(stored
        ? [requests.deleteMetadata(stored.names.encrypted, requests.onColumn(sheetId, stored.index))]
        : []),
    ];
  });
  return [...requests.prepareForPaste(source), ...placed, requests.deleteSheet(stage.sheetId)];
}

export function revealWork(job: RevealJob, keys: string[]): Work {
  const keyring = new Keyring(keys);
  const { target } = job;
  const cellFor = target === 'replace' ? replacingCell : readableCell;
  return {
    copyPiece(position, writer) {
      const { reading, columns } = at(job.sheets, position);
      const stage = at(job.staging.stages, position);
      const header = columns.map(({ name }) => cellOf(target === 'beside' ? revealedName(name) : name));
      readNext(reading, at(job.scans, position), keyring, (opened) => {
        const rows = opened.map((row) => columns.map((column) => cellFor(row, column)));
        const kept = inPlace(target)
          ? rows
          : rows.filter((row, offset) => at(opened, offset).openings.length > 0 || !row.every(isBlank));
        return writer.append(stage, stage.written === 0 ? [header, ...kept] : kept);
      });
    },
    confirm: () => inPlace(target) && job.scans.forEach(confirmUnmoved),
    changes: () => [
      ...(inPlace(target)
        ? job.sheets.flatMap((_, position) => placeColumns(job, position))
        : promoteAll(
            job.staging,
            job.sheets.map(({ title }) => title),
          )),
      ...recordClearHistory(job.clearHistory),
    ],
  };
}

export const revealResult = ({ target, staging, sheets }: RevealJob): Revealed => ({
  kind: 'reveal',
  target,
  spreadsheet: staging.file,
  columns: sheets.flatMap(({ reading }) => reading.columns.map(({ secret }) => secret.name)),
  problems: sheets.flatMap(({ reading }) => problemsOf(reading)),
});
