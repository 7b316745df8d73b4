// Finds all that readers have done in a published sheet, and where each row of it goes. The record is read only if they
// have done something.
import type { Value } from '../../../shared/cells.ts';
import { at, Failure } from '../../../shared/failure.ts';
import { listedNames, placeOf } from '../../../shared/wording.ts';
import { revisionOf } from '../../clone/metadata.ts';
import type { Book, Sheet } from '../../google/book.ts';
import type { Stage, Staging } from '../../jobs/staging.ts';
import type { WrittenRows } from '../../memory/ledger.ts';
import type { Placed } from './arrange.ts';
import type { Carrying } from './carry.ts';
import { asFound, followRows, isRenamed, locate, type Pair } from './follow-rows.ts';
import { readMarks } from './marks.ts';
import type { OldColumn } from './old-columns.ts';
import { isSealed, sumOf, type PublishedColumn } from './published-cells.ts';
import { readersCells, typed, workIn } from './readers-cells.ts';
import { nameOf, NAMING_COLUMNS, type SetAside } from './set-aside.ts';

/** A sheet's rows in the record. */
export interface RecordedRows {
  /** What is known without reading it: the revision and the `sumOf` of the last publish, and whether entries wait. */
  summary?: { revision: string; sum: number; hasAway: boolean };
  last(): WrittenRows | undefined;
  next(): WrittenRows;
  /** The columns that have been withdrawn from any sheet. `withdraw` adds to them. */
  withdrawn(): WrittenRows['withdrawn'];
  withdraw(columns: WrittenRows['withdrawn']): void;
  /** Replaces the rows that the next revision has as away. */
  setAway(away: WrittenRows['away']): void;
}

/** One sheet of a commit, and what it shares with the others. */
export interface Update {
  staging: Staging;
  book: Book;
  sheet: Sheet;
  stage: Stage;
  headers: string[];
  /** Columns of the stage. */
  encrypted: number[];
  checkboxes: number[];
  recorded: RecordedRows;
  /** Whether the publish leaves a value readable, by its digest. */
  isPublic: (cell: number) => boolean;
  setAside: SetAside;
  room: Carrying['room'];
  carried: Carrying['carried'];
}

export type Survey = NonNullable<ReturnType<typeof survey>>;

function refuseDoubt({ book, sheet }: Update, doubtful: OldColumn[]): void {
  if (doubtful.length === 0) return;
  throw new Failure(
    'unconfirmed',
    `ColumnSeal cannot tell whether ${listedNames(doubtful.map(nameOf))} in ${placeOf(book.title, sheet.title)} was published earlier or added by a reader. Move what should be kept to another sheet, delete the rest, and publish again. Nothing was published.`,
  );
}

const isTyped = (value: Value) => value !== '' && !isSealed(value);

/** The cells that are neither what was written nor ciphertext. Without a record, only some can be told. */
function typedOver(last: WrittenRows, published: PublishedColumn[], located: Int32Array) {
  return published.flatMap(({ old, header, values, cells }) => {
    const written = last.columns.find((column) => column.header === header);
    // A column that a reveal added was not written by a publish.
    if (!written && old.written?.as !== 'encrypted') return [];
    return values.flatMap((value, row) =>
      cells[row] !== written?.cells[located[row] ?? -1] && isTyped(value)
        ? { old, row: row + 1, cell: typed(value) }
        : [],
    );
  });
}

/** Gives nothing for a sheet that is as it was written. */
export function survey(update: Update, old: OldColumn[], published: PublishedColumn[], placed: Placed[]) {
  const { book, sheet, recorded } = update;
  const own = readersCells(
    book,
    sheet,
    old.filter(({ written }) => !written),
  );
  refuseDoubt(
    update,
    own.filter(({ inDoubt, cells }) => inDoubt && cells.size > 0),
  );
  const marks = readMarks(
    book,
    sheet,
    published.map((column) => column.old),
  );
  const plain = published.filter(({ isPlain }) => isPlain);
  // A colleague's publish, or a restored version, is not the one in the record.
  const summary = recorded.summary?.revision === revisionOf(sheet) ? recorded.summary : undefined;
  const isAsWritten =
    (!summary || (!summary.hasAway && summary.sum === sumOf(plain.map(({ cells }) => cells)))) &&
    published.every(({ isPlain, values }) => isPlain || !values.some(isTyped));
  if (isAsWritten && marks.length === 0 && own.every((column) => workIn(column).length === 0))
    return undefined;

  const height = published[0]?.cells.length ?? 0;
  const known = summary && recorded.last();
  const [last, next] = [known ?? asFound(published, height), recorded.next()];
  const located = known ? locate(known, published, height) : Int32Array.from(last.tabs.keys());
  const pairs = placed.flatMap(({ old: taken, hasSameHeader }, column): Pair[] => {
    const was = last.columns.find(({ header }) => header === taken?.written?.header);
    const pair = was && { was, now: at(next.columns, column) };
    return pair && (hasSameHeader || isRenamed(pair)) ? [pair] : [];
  });
  return {
    sheet,
    naming: plain.slice(0, NAMING_COLUMNS).map(({ values }) => values),
    own,
    marks,
    last,
    located,
    pairs,
    typedOver: typedOver(last, published, located),
    ...followRows(last, next, pairs, located),
  };
}
