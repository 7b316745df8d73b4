import { columnLetter } from '../../../shared/a1.ts';
import { Refusal } from '../errors.ts';
import type { Box, Sheet, Spreadsheet } from './spreadsheet.ts';

export interface Area {
  sheet: Sheet;
  box: Box;
}

export const wholeOf = (sheet: Sheet): Box => ({
  top: 0,
  left: 0,
  bottom: sheet.rowCount,
  right: sheet.columns.length,
});

export const overlaps = (a: Box, b: Box) =>
  a.top < b.bottom && b.top < a.bottom && a.left < b.right && b.left < a.right;

export const contains = (outer: Box, inner: Box) =>
  outer.top <= inner.top &&
  outer.left <= inner.left &&
  outer.bottom >= inner.bottom &&
  outer.right >= inner.right;

export function intersection(a: Box, b: Box): Box | undefined {
  if (!overlaps(a, b)) return undefined;
  const [top, left] = [Math.max(a.top, b.top), Math.max(a.left, b.left)];
  return { top, left, bottom: Math.min(a.bottom, b.bottom), right: Math.min(a.right, b.right) };
}

/** What is left of a box around a hole: at most four boxes. */
export function without(box: Box, hole: Box): Box[] {
  const cut = intersection(box, hole);
  if (!cut) return [box];
  return [
    { ...box, bottom: cut.top },
    { ...cut, left: box.left, right: cut.left },
    { ...cut, left: cut.right, right: box.right },
    { ...box, top: cut.bottom },
  ].filter(({ top, left, bottom, right }) => top < bottom && left < right);
}

export function formatBox({ top, left, bottom, right }: Box): string {
  const first = `${columnLetter(left)}${top + 1}`;
  return bottom - top === 1 && right - left === 1 ? first : `${first}:${columnLetter(right - 1)}${bottom}`;
}

export function formatArea({ sheet, box }: Area): string {
  const plain = /^[a-z_]\w*$/i.test(sheet.title) && !parseBox(sheet.title, sheet);
  return `${plain ? sheet.title : `'${sheet.title.replaceAll("'", "''")}'`}!${formatBox(box)}`;
}

function parseCorner(text: string): { row?: number; column?: number } | undefined {
  const [found, letters, digits] = /^\$?([A-Z]{1,3})?\$?([1-9]\d*)?$/.exec(text.toUpperCase()) ?? [];
  if (!found || (!letters && !digits)) return undefined;
  return {
    row: digits ? Number(digits) - 1 : undefined,
    column: letters
      ? [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1
      : undefined,
  };
}

function span(first: number | undefined, last: number | undefined, size: number): [number, number] {
  const start = first ?? 0;
  if (last === undefined) return [start, Math.max(size, start + 1)];
  return [Math.min(start, last), Math.max(start, last) + 1];
}

/** Reads `B2`, `B2:D9`, `B2:D`, `B:D` or `2:9`. The result may reach outside the grid. */
export function parseBox(text: string, sheet: Sheet): Box | undefined {
  const corners = text.split(':').map(parseCorner);
  const [first, last] = [corners[0], corners.at(-1)];
  if (!first || !last || corners.length > 2) return undefined;
  if (corners.length === 1 && (first.row === undefined || first.column === undefined)) return undefined;
  const [top, bottom] = span(first.row, last.row, sheet.rowCount);
  const [left, right] = span(first.column, last.column, sheet.columns.length);
  return { top, left, bottom, right };
}

export const findSheet = (file: Spreadsheet, title: string) =>
  file.sheets.find((sheet) => sheet.title.toLowerCase() === title.toLowerCase());

/** Reads A1 notation. With no sheet name it means the first visible sheet. */
export function parseArea(file: Spreadsheet, text: string): Area {
  const first = file.sheets.find((sheet) => !sheet.hidden);
  const bare = first && parseBox(text, first);
  if (bare) return { sheet: first, box: bare };
  const [, quoted, plain, cells] = /^(?:'((?:[^']|'')+)'|([^'!]+))(?:!(.+))?$/s.exec(text) ?? [];
  const sheet = findSheet(file, quoted?.replaceAll("''", "'") ?? plain ?? '');
  const box = sheet?.type === 'GRID' && (cells ? parseBox(cells, sheet) : wholeOf(sheet));
  if (!sheet || !box) throw new Refusal(`Unable to parse range: ${text}`);
  return { sheet, box };
}

function exceedsGrid(area: Area): Refusal {
  const limits = `Max rows: ${area.sheet.rowCount}, max columns: ${area.sheet.columns.length}`;
  return new Refusal(`Range (${formatArea(area)}) exceeds grid limits. ${limits}`);
}

/** Cuts an area down to its grid. Throws when it starts outside. */
export function clip({ sheet, box }: Area): Area {
  const { bottom, right } = wholeOf(sheet);
  if (box.top >= bottom || box.left >= right) throw exceedsGrid({ sheet, box });
  return { sheet, box: { ...box, bottom: Math.min(box.bottom, bottom), right: Math.min(box.right, right) } };
}

export function requireInGrid(area: Area): void {
  if (!contains(wholeOf(area.sheet), area.box)) throw exceedsGrid(area);
}
