import type { Google } from '../google/google.ts';
import { valueOf } from '../google/model/cells.ts';
import { backgroundOf, display, foregroundOf, isTemporal } from '../google/model/display.ts';
import { sheetById } from '../google/model/sheets.ts';
import { urlOf, type Column, type Content, type Format, type Sheet } from '../google/model/spreadsheet.ts';
import { typed } from '../google/model/typing.ts';
import { TILE, USERS, type Listed, type OpenFile, type ShownCell, type Tab, type User } from './contract.ts';

const SAMPLED_ROWS = 20;
const MAX_SHOWN_CHARACTERS = 200;

function widthOf({ hidden, pixelSize, contents, formats }: Column, locale: string): number {
  if (hidden) return 0;
  const lengths = contents
    .slice(0, SAMPLED_ROWS)
    .map((content, row) => display(content, formats[row], locale).length);
  return pixelSize ?? Math.min(190, Math.max(100, Math.max(0, ...lengths) * 7 + 18));
}

function tabOf({ id, title, rowCount, frozenRows, columns }: Sheet, locale: string): Tab {
  return { id, title, rowCount, frozenRows, widths: columns.map((column) => widthOf(column, locale)) };
}

/** What to type to get this cell. Text that would be read as something else starts with an apostrophe. */
function inputOf(content: Content, format: Format | undefined, locale: string): string {
  if (typeof content === 'object' && content.formula) return content.formula;
  if (typeof content === 'string')
    return content && typed(content, format, locale).content !== content ? `'${content}` : content;
  if (typeof content !== 'number' || isTemporal(format)) return display(content, format, locale);
  return String(content).replace('.', display(0.5, undefined, locale).charAt(1));
}

export function viewFile(google: Google, user: User, listed: Listed): OpenFile {
  const { drive } = google;
  const file = drive.spreadsheet(listed.id);
  const selection = google.selection(user, file.id);
  const column = sheetById(file, selection.sheetId).columns[selection.column];
  return {
    ...listed,
    url: urlOf(file.id),
    revision: file.revision,
    tabs: file.sheets.filter((sheet) => !sheet.hidden).map((sheet) => tabOf(sheet, file.locale)),
    selection: {
      ...selection,
      input: inputOf(column?.contents[selection.row], column?.formats[selection.row], file.locale),
    },
    sharing: USERS.map((other) => ({
      user: other,
      role: drive.roleOf(file.id, other),
      least: listed.folder === undefined ? null : drive.roleOf(listed.folder, other),
    })),
  };
}

function viewCell(content: Content, format: Format | undefined, locale: string): ShownCell {
  const value = valueOf(content);
  const isCentered = typeof value === 'boolean' || (typeof content === 'object' && content.error);
  return {
    text: display(content, format, locale).slice(0, MAX_SHOWN_CHARACTERS),
    align: typeof value === 'number' ? 'right' : isCentered ? 'center' : undefined,
    bold: format?.textFormat?.bold,
    background: backgroundOf(format),
    color: foregroundOf(format),
  };
}

export function viewTile(sheet: Sheet, top: number, left: number, locale: string): ShownCell[][] {
  const columns = sheet.columns.slice(left, left + TILE.columns);
  return Array.from({ length: Math.min(TILE.rows, sheet.rowCount - top) }, (_, row) =>
    columns.map(({ contents, formats }) => viewCell(contents[top + row], formats[top + row], locale)),
  );
}
