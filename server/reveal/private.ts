// The pages of the private view. Nothing is written.
import { packCell } from '../../shared/cells.ts';
import type { Input, Page } from '../../shared/contract.ts';
import { failedWith, Failure } from '../../shared/failure.ts';
import { openSheet, requireWhole } from '../../shared/reveal/clone.ts';
import type { Keyring } from '../../shared/reveal/keyring.ts';
import { warningsOf } from '../../shared/reveal/problems.ts';
import {
  headingsOf,
  readableColumns,
  readableRows,
  type ReadableColumn,
} from '../../shared/reveal/readable.ts';
import { keyringOf } from '../clone/boxes.ts';
import { progressOf, type Scan } from '../jobs/scan.ts';
import { openForUser, sealForUser } from '../memory/user.ts';
import { readSealedClone, type SealedClone } from './clone.ts';
import { readNext, startReading, type SheetReading } from './reading.ts';

const CURSOR = 'cs1.cursor';

/** Where the next page starts. The browser holds it, encrypted, between pages, so the server stores nothing. */
interface Cursor {
  reading: SheetReading;
  scan: Scan;
  columns: ReadableColumn[];
}

function cursorAtTop(clone: SealedClone, sheetId: number, keyring: Keyring): Cursor {
  const { layout, opened } = openSheet(clone, sheetId, keyring);
  const columns = readableColumns(layout, opened);
  const indexes = columns.map(({ index }) => index);
  return { ...startReading(clone.book, layout, opened, indexes), columns };
}

/** The cursor for the first page. Sending it with the view saves reading the clone's layout a second time. */
export const firstCursor = (clone: SealedClone, sheetId: number, keyring: Keyring): string =>
  sealForUser(CURSOR, cursorAtTop(clone, sheetId, keyring));

function nextRows({ reading, scan, columns }: Cursor, keyring: Keyring): Page['rows'] {
  let rows: Page['rows'] = [];
  try {
    readNext(reading, scan, keyring, (opened) => {
      rows = readableRows(opened, columns).map((row) => ({ ...row, cells: row.cells.map(packCell) }));
      return JSON.stringify(rows.slice(0, 100)).length * Math.max(1, rows.length / 100);
    });
  } catch (error) {
    // The sheet may have changed because a long refresh has begun. Trying again at once would not help then, so we
    // check for that and throw `updating` in place of `changed`.
    if (failedWith(error, 'changed')) {
      const { book, layouts } = readSealedClone(scan.file.id);
      for (const layout of layouts) if (layout.sheet.sheetId === scan.sheetId) requireWhole(book, layout);
    }
    throw error;
  }
  return rows;
}

export function readPage({ access, sheetId, cursor: sealed }: Input<'readPage'>): Page {
  const keyring = keyringOf(access.keys);
  const cursor =
    sealed === undefined
      ? cursorAtTop(readSealedClone(access.cloneId), sheetId, keyring)
      : (openForUser(CURSOR, sealed) as Cursor | undefined);
  if (!cursor) throw new Failure('bad-call', 'This view has lost its place. Close it, and open it again.');
  const { reading, scan, columns } = cursor;
  const rows = nextRows(cursor, keyring);
  return {
    columns: headingsOf(columns),
    rows,
    progress: progressOf([scan]),
    cursor: scan.finished ? undefined : sealForUser(CURSOR, cursor),
    problems: scan.finished ? warningsOf(reading) : [],
  };
}
