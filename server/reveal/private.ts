// Revealing that writes nothing: pages for the viewer, and one row for the sidebar.
import { BLANK, packCell } from '../../shared/cells.ts';
import type { Input, Page, SelectedRow } from '../../shared/contract.ts';
import { at, Failure } from '../../shared/failure.ts';
import { layoutOf } from '../clone/layout.ts';
import { STANDARD_NAMES } from '../clone/metadata.ts';
import { readOneRow } from '../google/book.ts';
import type { File } from '../google/sheets.ts';
import { progressOf, type Scan } from '../jobs/scan.ts';
import { openForUser, sealForUser } from '../memory/user.ts';
import { openedBy, readClone, wrongKeys } from './clone.ts';
import { Keyring } from './keyring.ts';
import { FAULTS } from './opener.ts';
import { problemsOf } from './problems.ts';
import {
  readableCell,
  readableColumns,
  readNext,
  rowOpener,
  startReading,
  type ReadableColumn,
  type Reading,
} from './reading.ts';

const CURSOR = 'cs1.cursor';

/** The browser holds this between pages, so the server stores nothing. */
interface Cursor {
  reading: Reading;
  scan: Scan;
  columns: ReadableColumn[];
}

function firstCursor(cloneId: string, sheetId: number, keyring: Keyring): Cursor {
  const { book, layouts } = readClone(cloneId);
  const layout = layouts.find(({ sheet }) => sheet.sheetId === sheetId);
  const opened = layout ? openedBy(keyring, layout) : [];
  if (!layout || opened.length === 0) throw wrongKeys(book);
  const columns = readableColumns(layout, opened);
  return {
    ...startReading(
      book,
      layout,
      opened,
      columns.map(({ index }) => index),
    ),
    columns,
  };
}

export function readPage({ access, sheetId, cursor: sealed }: Input<'readPage'>): Page {
  const keyring = new Keyring(access.keys);
  const cursor =
    sealed === undefined
      ? firstCursor(access.cloneId, sheetId, keyring)
      : (openForUser(CURSOR, sealed) as Cursor | undefined);
  if (!cursor) throw new Failure('bad-call', 'This view has lost its place. Close it, and open it again.');
  const { reading, scan, columns } = cursor;
  let rows: Page['rows'] = [];
  readNext(reading, scan, keyring, (opened) => {
    rows = opened
      .filter(({ openings }) => openings.length > 0)
      .map((row) => {
        const flagged = [...columns.keys()].filter(
          (position) => row.openings[at(columns, position).opening]?.fault,
        );
        return {
          row: row.index + 1,
          cells: columns.map((column) => packCell(readableCell(row, column))),
          ...(flagged.length > 0 ? { flagged } : {}),
        };
      });
    return JSON.stringify(rows.slice(0, 100)).length * Math.max(1, rows.length / 100);
  });
  return {
    columns: columns.map(({ name, opening }) => ({ name, revealed: opening >= 0 })),
    rows,
    progress: progressOf([scan]),
    cursor: scan.finished ? undefined : sealForUser(CURSOR, cursor),
    problems: scan.finished ? problemsOf(reading) : [],
  };
}

/** The revealed values of one row, with its anchor first. Gives nothing for a row that has none. */
export function revealRow(file: File, sheetName: string, index: number, keys: string[]): SelectedRow['row'] {
  const { book, head } = readOneRow(file, sheetName, index);
  const layout = layoutOf(book, at(book.sheets, 0), head, STANDARD_NAMES);
  const keyring = new Keyring(keys);
  const opened = openedBy(keyring, layout);
  const stored = head.rows[1] ?? [];
  const row = rowOpener(startReading(book, layout, opened, []).reading, keyring)(stored, index);
  if (row.openings.length === 0) return undefined;
  const anchor = opened[0]?.anchor?.index;
  const cells = opened.map(({ name, index }, opening) => {
    const fault = row.openings[opening]?.fault;
    return {
      name,
      cell: packCell(readableCell(row, { name, index, opening })),
      note: fault && `This cell was ${FAULTS[fault]}.`,
    };
  });
  const label =
    anchor === undefined ? [] : [{ name: at(layout.names, anchor), cell: packCell(stored[anchor] ?? BLANK) }];
  return { sheet: sheetName, number: index + 1, cells: [...label, ...cells] };
}
