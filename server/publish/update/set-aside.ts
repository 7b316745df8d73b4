// A reader's entry whose row has gone, or cannot be told from another, is listed on a sheet of its own.
import { rangeName, spansOf } from '../../../shared/a1.ts';
import { splitFormat, standardFormat, type Value } from '../../../shared/cells.ts';
import { checkLimit } from '../../../shared/limits.ts';
import type { Warning } from '../../../shared/plan/warnings.ts';
import { counted, quoted } from '../../../shared/wording.ts';
import { MADE_KEY } from '../../clone/metadata.ts';
import { sheetNamed, valueOf, type Book, type Sheet } from '../../google/book.ts';
import { randomNumber } from '../../google/execution.ts';
import * as requests from '../../google/requests.ts';
import { getColumns, type CellData, type Request } from '../../google/sheets.ts';
import { Zone } from '../../google/zone.ts';
import { freeTitle } from '../../jobs/new-file.ts';
import { freezeHeader } from '../../jobs/replace.ts';

const ASIDE_KEY = 'columnseal-set-aside';
const TITLE = 'Set aside by ColumnSeal';
const HEADERS = ['Set aside on', 'Sheet', 'Row known by', 'Which was', 'Column', 'Entry'];
const [SHEET_COLUMN, NAME_COLUMN] = [1, 3];
const WITHDRAWN = 'No longer published';
export const ROW_NUMBER = 'Row number';
const ENTRY_COLUMN = HEADERS.length - 1;
const COLUMN_WIDTH = 170;
/** They go into the commit, which must stay under 2 MB. */
const MOST_ENTRIES = 1_500;

export interface Entry {
  row: number;
  column: number;
  header: string;
  /** The column that the row is known by, and its cell there. */
  name: { header: string; value: Value; format: string };
  formula?: string;
  characters: number;
}

function cellData(value: Value, format = ''): CellData {
  const { type, pattern } = splitFormat(format);
  const entered =
    typeof value === 'string'
      ? { stringValue: value }
      : typeof value === 'number'
        ? { numberValue: value }
        : { boolValue: value };
  return {
    userEnteredValue: entered,
    ...(type && { userEnteredFormat: { numberFormat: { type, pattern: pattern || undefined } } }),
  };
}

const writeRows = (sheetId: number, rowIndex: number, rows: CellData[][]): Request => ({
  updateCells: {
    start: { sheetId, rowIndex, columnIndex: 0 },
    rows: rows.map((values) => ({ values })),
    fields: 'userEnteredValue,userEnteredFormat.numberFormat',
  },
});

/** Collects the entries of one commit. */
export class SetAside {
  private readonly clearings: Warning[] = [];
  private readonly book: Book;
  private readonly title: string;
  private readonly existing: Sheet | undefined;
  private sheet: Pick<Sheet, 'sheetId' | 'rowCount' | 'columnCount'> | undefined;
  private count = 0;

  /** `titles` are the names that the commit gives to other sheets. */
  constructor(book: Book, titles: string[]) {
    const existing = book.sheets.find(
      ({ metadata, title }) =>
        valueOf(metadata, ASIDE_KEY) && !valueOf(metadata, MADE_KEY) && !titles.includes(title),
    );
    this.book = book;
    this.sheet = this.existing = existing;
    this.title = existing?.title ?? freeTitle(TITLE, [...titles, ...book.sheets.map(({ title }) => title)]);
  }

  /** The requests must run before the entries' cells change. */
  add(from: Sheet, entries: Entry[]): Request[] {
    if (entries.length === 0) return [];
    this.count += entries.length;
    checkLimit(
      `The columns that were added to ${quoted(from.title)} would lose the rows of`,
      this.count,
      MOST_ENTRIES,
      'entries',
      'Move those columns to another sheet, or delete them. Nothing was published.',
    );
    const {
      sheetId,
      rowCount: start,
      columnCount,
    } = this.sheet ?? { sheetId: randomNumber(), rowCount: 1, columnCount: 0 };
    const grid = { rowCount: start + entries.length, columnCount: Math.max(columnCount, HEADERS.length) };
    const opening = this.sheet ? [requests.setGrid(sheetId, grid)] : this.create(sheetId, grid);
    this.sheet = { sheetId, ...grid };
    const today = cellData(
      Math.floor(new Zone(this.book.timeZone).toSerial(new Date())),
      standardFormat('date'),
    );
    const rows = entries.map(({ name, header, formula = '' }) => [
      today,
      cellData(from.title),
      cellData(name.header),
      cellData(name.value, name.format),
      cellData(header),
      // Here a formula would point at other cells, so its text is kept.
      cellData(formula),
    ]);
    const cell = (id: number, row: number, column: number) => ({
      sheetId: id,
      rows: requests.single(row),
      columns: requests.single(column),
    });
    const copies = entries.flatMap(({ row, column, formula }, offset) =>
      formula
        ? []
        : requests.copyArea(cell(from.sheetId, row, column), cell(sheetId, start + offset, ENTRY_COLUMN)),
    );
    return [...opening, writeRows(sheetId, start, rows), ...copies];
  }

  /**
   * The set-aside sheet names each row by its value in a plain column. This erases those values once that column is
   * encrypted or no longer published, or its sheet is gone. `removed` are the sheets that this commit deletes.
   */
  withdrawNames(published: { name: string; plainHeaders: string[] }[], removed: number[]): Request[] {
    const { existing } = this;
    if (!existing || existing.columnCount <= NAME_COLUMN) return [];
    const range = rangeName(existing.title, requests.first(existing.rowCount), {
      start: SHEET_COLUMN,
      end: NAME_COLUMN + 1,
    });
    const [[sheets = [], headers = [], names = []] = []] = getColumns(this.book, [range]);
    const isPublic = (title: string, header: string) => {
      const sheet = published.find(({ name }) => name.toLowerCase() === title.toLowerCase());
      if (sheet) return sheet.plainHeaders.includes(header);
      const other = sheetNamed(this.book, title);
      return other !== undefined && !removed.includes(other.sheetId);
    };
    const rows = [...names.keys()].filter(
      (row) =>
        row > 0 &&
        ![WITHDRAWN, ''].includes(String(names[row])) &&
        ![ROW_NUMBER, ''].includes(String(headers[row] ?? '')) &&
        !isPublic(String(sheets[row]), String(headers[row])),
    );
    return spansOf(rows).map((span) => ({
      repeatCell: {
        range: requests.gridRange({
          sheetId: existing.sheetId,
          rows: span,
          columns: requests.single(NAME_COLUMN),
        }),
        cell: cellData(WITHDRAWN),
        fields: 'userEnteredValue',
      },
    }));
  }

  /** What quoted a private column cannot be set aside, since that too would be readable. The owner is told. */
  tellOfClearing({ title }: Sheet): void {
    const message = `Some rules, filter views or slicers that people added to the sheet ${quoted(title)} were removed or changed, because they could quote values of a column that is not public.`;
    this.clearings.push({ code: 'set-aside', message });
  }

  get warnings(): Warning[] {
    if (this.count === 0) return this.clearings;
    const message = `${counted(this.count, 'cell')} in columns that people added to the clone could not be kept with a row: it has gone, or looks like another. See the sheet ${quoted(this.title)}, which also names each row, and delete it when nobody needs it.`;
    return [{ code: 'set-aside', message }, ...this.clearings];
  }

  private create(sheetId: number, gridProperties: { rowCount: number; columnCount: number }): Request[] {
    return [
      { addSheet: { properties: { sheetId, title: this.title, gridProperties } } },
      requests.addMetadata(requests.onSheet(sheetId), ASIDE_KEY, '1'),
      writeRows(sheetId, 0, [HEADERS.map((header) => cellData(header))]),
      ...freezeHeader(sheetId, HEADERS.length),
      ...HEADERS.map((_, column) => requests.setWidth(sheetId, column, COLUMN_WIDTH)),
    ];
  }
}
