// Finds all that readers have done in a published sheet, and where each row of it goes. The record is read only if they
// have done something.
import { at, Failure } from '../../../shared/failure.ts';
import { listedNames, placeOf } from '../../../shared/wording.ts';
import { readLayouts } from '../../clone/layout.ts';
import { revisionOf, type MetadataNames } from '../../clone/metadata.ts';
import type { Book, Sheet } from '../../google/book.ts';
import type { Stage, Staging } from '../../jobs/staging.ts';
import type { WrittenRows } from '../../memory/ledger.ts';
import type { Placed } from './arrange.ts';
import type { Carrying } from './carry.ts';
import type { Secret } from './evidence.ts';
import { asFound, followRows, isRenamed, locate, type Pair } from './follow-rows.ts';
import { readAnnotations } from './annotations.ts';
import type { OldColumn } from './old-columns.ts';
import { plainChecksum, type PublishedColumn } from './published-cells.ts';
import { readersCells, workIn, type ReadersColumn } from './readers-cells.ts';
import { headerOrLetter, NAMING_COLUMNS, type SetAside } from './set-aside.ts';
import { byNewRows, byRecord, isTyped, retypedHeaders, untouchedIn } from './typed-over.ts';

/** A sheet's rows in the record. */
export interface RecordedRows {
  /** What is known without reading it: the revision and the `sumOf` of the last publish, and whether entries wait. */
  summary?: { revision: string; sum: number; hasAway: boolean };
  last(): WrittenRows | undefined;
  next(): WrittenRows;
  /** The columns that have been withdrawn from any sheet. `withdraw` adds to them. */
  withdrawn(): Secret[];
  withdraw(columns: Secret[]): void;
  /** Replaces the rows that the next revision has as away. */
  setAway(away: WrittenRows['away'], ownColumns: WrittenRows['ownColumns']): void;
}

/** One sheet of a commit, and what it shares with the others. */
export interface Update {
  staging: Staging;
  book: Book;
  names: MetadataNames;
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
    `ColumnSeal cannot tell whether ${listedNames(doubtful.map(headerOrLetter))} in ${placeOf(book.title, sheet.title)} was published earlier or added by a reader. Move what should be kept to another sheet, delete the rest, and publish again. Nothing was published.`,
  );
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
  const annotations = readAnnotations(
    book,
    sheet,
    published.map((column) => column.old),
  );
  const plain = published.filter(({ isPlain }) => isPlain);
  // A colleague's publish, or a restored version, is not the one in the record.
  const summary = recorded.summary?.revision === revisionOf(sheet) ? recorded.summary : undefined;
  const untouched = summary ? [] : untouchedIn(at(readLayouts(book, update.names, [sheet]), 0), published);
  const headers = retypedHeaders(old);
  const isAsWritten =
    (summary
      ? !summary.hasAway && summary.sum === plainChecksum(plain.map(({ cells }) => cells))
      : untouched.length === plain.length) &&
    headers.length === 0 &&
    published.every(({ isPlain, values }) => isPlain || !values.some(isTyped));
  const isEmpty = (column: ReadersColumn) => workIn(column).length === 0 && column.header === '';
  if (isAsWritten && annotations.length === 0 && own.every(isEmpty)) return undefined;

  const height = published[0]?.cells.length ?? 0;
  const known = summary && recorded.last();
  const [last, next] = [known ?? asFound(published, height), recorded.next()];
  const located = known ? locate(known, published, height) : Int32Array.from(last.tabs.keys());
  const pairs = placed.flatMap(({ old: taken, hasSameHeader }, column): Pair[] => {
    const was = last.columns.find(({ header }) => header === taken?.written?.header);
    const pair = was && { was, now: at(next.columns, column) };
    return pair && (hasSameHeader || isRenamed(pair)) ? [pair] : [];
  });
  const followed = followRows(last, next, pairs, located);
  // A column that is dropped has no new values to be compared with.
  const doubtful = published.filter(
    (column) =>
      !untouched.includes(column) &&
      (!column.isPlain || untouched.length > 0 || pairs.some(({ was }) => was.header === column.header)),
  );
  return {
    sheet,
    old,
    naming: plain.slice(0, NAMING_COLUMNS).map(({ values }) => values),
    own,
    annotations,
    last,
    located,
    pairs,
    typedOver: [
      ...headers,
      ...(known ? byRecord(known, published, located) : byNewRows(next, doubtful, pairs, followed.matches)),
    ],
    ...followed,
  };
}
