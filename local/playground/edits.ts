// What a person does to a spreadsheet by hand. Each edit takes effect wholly or not at all.
import { parse } from 'csv-parse/sync';
import type { Google } from '../google/google.ts';
import { deleteCells, insertCells, sort } from '../google/model/blocks.ts';
import { clip, requireInGrid, type Area } from '../google/model/boxes.ts';
import { columnsIn, editContents } from '../google/model/cells.ts';
import { deleteLines, insertLines, moveLines, resize, type Lines } from '../google/model/dimensions.ts';
import { display } from '../google/model/display.ts';
import { paste } from '../google/model/paste.ts';
import { addSheet, deleteSheet, gridById, renameSheet, sheetById } from '../google/model/sheets.ts';
import { transact, type Box, type Dimension, type Spreadsheet } from '../google/model/spreadsheet.ts';
import { enter, typed } from '../google/model/typing.ts';
import type { Edit, Input, Range, User } from './contract.ts';

/** Runs a change as that user, so that protected ranges hold against it. */
function asUser(google: Google, user: User, fileId: string, change: (file: Spreadsheet) => void): void {
  const file = google.drive.open(fileId, user, 'write');
  file.caller = { user };
  try {
    transact(file, () => change(file));
  } finally {
    file.caller = undefined;
  }
}

const areaIn = (file: Spreadsheet, sheetId: number, box: Box) =>
  clip({ sheet: gridById(file, sheetId), box });

const linesOf = ({ sheet, box }: Area, dimension: Dimension): Lines =>
  dimension === 'ROWS'
    ? { sheet, dimension, start: box.top, end: box.bottom }
    : { sheet, dimension, start: box.left, end: box.right };

/** A range as Sheets puts it on the clipboard: what the cells show, parted by tabs and line ends. */
export function copiedText(google: Google, user: User, { fileId, sheetId, box: asked }: Range): string {
  const file = google.drive.open(fileId, user, 'read');
  const { sheet, box } = areaIn(file, sheetId, asked);
  const columns = columnsIn(sheet, box);
  const field = (text: string) => (/[\t\r\n]|^"/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return Array.from({ length: box.bottom - box.top }, (_, row) =>
    columns
      .map(({ contents, formats }) =>
        field(display(contents[box.top + row], formats[box.top + row], file.locale)),
      )
      .join('\t'),
  ).join('\n');
}

function rowsIn(text: string): string[][] {
  try {
    return parse(text, {
      delimiter: '\t',
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_quotes: true,
      relax_column_count: true,
    });
  } catch (cause) {
    throw new Error(
      'A pasted cell starts with a quotation mark that is never closed. Nothing was pasted. Close it, or paste that cell into the bar above the grid.',
      { cause },
    );
  }
}

/** The area of that size at the start of the selection. The sheet grows to hold it, as it does for a person. */
function roomFor(file: Spreadsheet, { sheet, box }: Area, height: number, width: number): Area {
  const [bottom, right] = [box.top + height, box.left + width];
  resize(file, sheet, 'ROWS', Math.max(sheet.rowCount, bottom));
  resize(file, sheet, 'COLUMNS', Math.max(sheet.columns.length, right));
  return { sheet, box: { ...box, bottom, right } };
}

function typeRows(file: Spreadsheet, area: Area, rows: string[][]): void {
  enter(file, area, (row, column, format) => typed(rows[row]?.[column] ?? '', format, file.locale));
}

/** Cells that still show what was copied are pasted with their formulas and formats. Other text is as if typed. */
function pasteInto(
  google: Google,
  user: User,
  file: Spreadsheet,
  area: Area,
  edit: Edit & { kind: 'paste' },
) {
  const { text, source, valuesOnly } = edit;
  const from = source && google.drive.open(source.fileId, user, 'read');
  const sheet = from?.sheets.find(({ id }) => id === source?.sheetId);
  const isThere =
    source && sheet && source.box.top < sheet.rowCount && source.box.left < sheet.columns.length;
  if (isThere && copiedText(google, user, source) === text) {
    const copied = clip({ sheet, box: source.box });
    roomFor(file, area, copied.box.bottom - copied.box.top, copied.box.right - copied.box.left);
    return paste(file, copied, area, valuesOnly ? 'PASTE_VALUES' : 'PASTE_NORMAL');
  }
  const rows = rowsIn(text);
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
  typeRows(file, roomFor(file, area, rows.length, width), rows);
}

export function applyEdit(google: Google, { user, fileId, sheetId, box, edit }: Input<'edit'>): void {
  asUser(google, user, fileId, (file) => {
    const area = () => areaIn(file, sheetId, box);
    switch (edit.kind) {
      case 'insertLines': {
        const lines = linesOf(area(), edit.dimension);
        const offset = edit.after ? lines.end - lines.start : 0;
        return insertLines(
          file,
          { ...lines, start: lines.start + offset, end: lines.end + offset },
          edit.after,
        );
      }
      case 'moveLines': {
        const lines = linesOf(area(), edit.dimension);
        return moveLines(file, lines, edit.after ? lines.end + 1 : lines.start - 1);
      }
      case 'deleteLines':
        return deleteLines(file, linesOf(area(), edit.dimension));
      case 'insertCells':
        return insertCells(file, area(), edit.dimension);
      case 'deleteCells':
        return deleteCells(file, area(), edit.dimension);
      case 'sort':
        return sort(file, area(), [edit]);
      case 'clear':
        return editContents(file, area().sheet, area().box, () => undefined);
      case 'paste':
        return pasteInto(google, user, file, area(), edit);
      case 'addTab':
        return google.select(user, fileId, addSheet(file, {}).id, 0, 0);
      case 'renameTab':
        return renameSheet(file, sheetById(file, sheetId), edit.title);
      case 'deleteTab':
        return deleteSheet(file, sheetById(file, sheetId));
    }
  });
}

export function typeInCell(
  google: Google,
  { user, fileId, sheetId, row, column, text }: Input<'type'>,
): void {
  asUser(google, user, fileId, (file) => {
    const box = { top: row, left: column, bottom: row + 1, right: column + 1 };
    const area = { sheet: gridById(file, sheetId), box };
    requireInGrid(area);
    typeRows(file, area, [[text]]);
  });
}
