// Reveals the row that the reader has selected, for the sidebar to show. Nothing is written.
import { BLANK, packCell } from '../../shared/cells.ts';
import type { SelectedRow } from '../../shared/contract.ts';
import { at } from '../../shared/failure.ts';
import { NO_ABOUT } from '../../shared/format/about.ts';
import { digestOf } from '../../shared/format/bytes.ts';
import { STANDARD_NAMES } from '../../shared/format/metadata.ts';
import { reports } from '../../shared/language/words.ts';
import { openedBy } from '../../shared/reveal/clone.ts';
import { shownNameOf, tagOf, type EncryptedColumn } from '../../shared/reveal/column.ts';
import { layoutOf } from '../../shared/reveal/layout.ts';
import { readableCell } from '../../shared/reveal/readable.ts';
import { keyringOf } from '../clone/boxes.ts';
import type { Layout } from '../clone/layout.ts';
import { readBook, readOneRow, sheetNamed, type Book } from '../google/book.ts';
import type { File } from '../google/sheets.ts';
import { readForReader } from './clone.ts';
import { sheetOpener, startReading } from './reading.ts';

/**
 * A digest of what a row holds, which shows when a refresh or a sort has put someone else there. It reads the open
 * spreadsheet, and so uses none of the Sheets API's quota.
 */
export function digestOfRow(sheetName: string, index: number): string {
  const sheet = SpreadsheetApp.getActiveSpreadsheet().getSheetByName(sheetName);
  return digestOf(JSON.stringify(sheet?.getRange(index + 1, 1, 1, sheet.getMaxColumns()).getValues() ?? []));
}

/**
 * Reads more if the first row and the metadata are not enough: a tag is missing or damaged, the header is elsewhere, or
 * a column is keyed, and only the About sheet says where its keys are.
 */
function completed(book: Book, layout: Layout): Layout {
  const isInDoubt = (column: EncryptedColumn) =>
    column.problem !== undefined ||
    column.name !== column.publishedAs ||
    tagOf(column)?.keyedBy !== undefined;
  if (!layout.encryptedColumns.some(isInDoubt)) return layout;
  const whole = readBook(book);
  const sheet = sheetNamed(whole, layout.sheet.title);
  return (sheet && readForReader(whole, [sheet]).layouts[0]) ?? layout;
}

/** The revealed values of one row, with its anchor first. Gives nothing for a row that has none. Throws `updating`. */
export function revealRow(file: File, sheetName: string, index: number, keys: string[]): SelectedRow['row'] {
  const { book, head } = readOneRow(file, sheetName, index);
  const layout = completed(
    book,
    layoutOf({ ...book, about: NO_ABOUT }, at(book.sheets, 0), head, STANDARD_NAMES),
  );
  if (index <= layout.head.start) return undefined;
  const keyring = keyringOf(keys);
  const opened = openedBy(keyring, layout);
  const stored = head.rows[1] ?? [];
  const { reading } = startReading(book, layout, opened, []);
  const row = sheetOpener(reading, keyring)(stored, index);
  if (row.openings.length === 0) return undefined;
  const cells = opened.map((column, opening) => {
    const { fault, locked } = at(row.openings, opening);
    const notes = [
      ...reading.layoutProblems
        .filter((problem) => problem.column === column.name)
        .map(({ message }) => message),
      ...(fault ? [reports.faultyCell(fault)] : []),
    ];
    return {
      name: shownNameOf(column),
      cell: packCell(readableCell(row, { ...column, opening })),
      note: notes.join(' ') || undefined,
      locked,
    };
  });
  const anchor = opened[0]?.anchor?.index;
  const anchorCell =
    anchor === undefined ? [] : [{ name: at(layout.names, anchor), cell: packCell(stored[anchor] ?? BLANK) }];
  return { sheet: sheetName, number: index + 1, cells: [...anchorCell, ...cells] };
}
