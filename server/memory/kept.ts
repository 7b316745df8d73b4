// What a publish takes out of a clone is listed for the owner, newest first, in a spreadsheet of their own. It is shared
// with nobody, since an entry may name someone or quote a value that is no longer published.
import { standardFormat } from '../../shared/cells.ts';
import { failedWith } from '../../shared/failure.ts';
import { quoted } from '../../shared/wording.ts';
import { createBook, type Book } from '../google/book.ts';
import { untrash } from '../google/drive.ts';
import { deleteRecord, readRecord, writeRecord } from '../google/properties.ts';
import { boldHeader, first, setGrid, setNumberFormat, setWidth } from '../google/requests.ts';
import { applyBatch, type CellData, type Request } from '../google/sheets.ts';
import { Zone } from '../google/zone.ts';

export interface Kept {
  sheet: string;
  /** What the row was known by. */
  row: string;
  column: string;
  cell: CellData;
  why: string;
}

interface KeptFile {
  id: string;
  title: string;
  sheetId: number;
}

const HEADERS = ['Kept on', 'Sheet', 'Row', 'Column', 'Entry', 'Note', 'Why'];
const COLUMN_WIDTH = 170;
/** At three bytes a character, a call stays within the 2 MB that Google advises. */
const CHARACTERS_A_CALL = 600_000;

const text = (stringValue = ''): CellData => ({ userEnteredValue: { stringValue } });

const writeRows = (sheetId: number, rowIndex: number, rows: CellData[][]): Request => ({
  updateCells: {
    start: { sheetId, rowIndex, columnIndex: 0 },
    rows: rows.map((values) => ({ values })),
    fields: 'userEnteredValue,userEnteredFormat',
  },
});

function create(clone: Book): KeptFile {
  const { locale, timeZone } = clone;
  const { id, title, sheets } = createBook({ title: `Kept from ${quoted(clone.title)}`, locale, timeZone });
  const file = { id, title, sheetId: sheets[0]?.sheetId ?? 0 };
  applyBatch(file, [
    setGrid(file.sheetId, { rowCount: 2, columnCount: HEADERS.length, frozenRowCount: 1 }),
    writeRows(file.sheetId, 0, [HEADERS.map((header) => text(header))]),
    boldHeader(file.sheetId, first(HEADERS.length)),
    ...HEADERS.map((_, column) => setWidth(file.sheetId, column, COLUMN_WIDTH)),
  ]);
  writeRecord(`kept:${clone.id}`, file);
  return file;
}

/** Puts the rows under the header. Too many for one call go in halves, the later half first. */
function insert(file: KeptFile, rows: CellData[][]): void {
  if (rows.length === 0) return;
  const { sheetId } = file;
  const divisible = rows.length > 1;
  const range = { sheetId, dimension: 'ROWS', startIndex: 1, endIndex: 1 + rows.length };
  const dates = { sheetId, rows: { start: 1, end: 1 + rows.length }, columns: first(1) };
  const requests = [
    { insertDimension: { range, inheritFromBefore: true } },
    writeRows(sheetId, 1, rows),
    setNumberFormat(dates, standardFormat('date')),
  ];
  try {
    if (!divisible || JSON.stringify(rows).length <= CHARACTERS_A_CALL)
      return applyBatch(file, requests, { divisible });
  } catch (error) {
    if (!divisible || !failedWith(error, 'too-large')) throw error;
  }
  insert(file, rows.slice(rows.length >> 1));
  insert(file, rows.slice(0, rows.length >> 1));
}

/** Gives the spreadsheet that now lists the entries. One that has been deleted, or is full, is followed by a new one. */
export function keepForOwner(clone: Book, entries: Kept[]): KeptFile {
  const today = {
    userEnteredValue: { numberValue: Math.floor(new Zone(clone.timeZone).toSerial(new Date())) },
  };
  const rows = entries.map(({ sheet, row, column, cell: { note, ...cell }, why }) => {
    // Here a formula would point at other cells, so its text is kept.
    const formula = cell.userEnteredValue?.formulaValue;
    return [
      today,
      text(sheet),
      text(row),
      text(column),
      formula ? text(formula) : cell,
      text(note),
      text(why),
    ];
  });
  const earlier = readRecord<KeptFile>(`kept:${clone.id}`);
  try {
    if (earlier) {
      untrash(earlier);
      insert(earlier, rows);
      return earlier;
    }
  } catch (error) {
    if (!failedWith(error, 'not-found', 'no-access', 'read-only', 'refused', 'limit')) throw error;
  }
  const file = create(clone);
  insert(file, rows);
  return file;
}

/** Forgets a clone's file, and gives it if there was one. */
export function releaseKeptFile(cloneId: string): KeptFile | undefined {
  const file = readRecord<KeptFile>(`kept:${cloneId}`);
  if (file) deleteRecord(`kept:${cloneId}`);
  return file;
}
