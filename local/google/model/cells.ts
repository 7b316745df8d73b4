import { Refusal } from '../errors.ts';
import type { Box, Column, Computed, Content, Format, Scalar, Sheet, Spreadsheet } from './spreadsheet.ts';

const MAX_CELL_CHARACTERS = 50_000;
const formats = new Map<string, Format>();

/** One object for all equal formats, so that a formatted cell costs one pointer. */
export function internFormat(format: Format | undefined): Format | undefined {
  if (!format) return undefined;
  const key = JSON.stringify(format);
  if (key === '{}') return undefined;
  if (!formats.has(key)) formats.set(key, JSON.parse(key) as Format);
  return formats.get(key);
}

export function uncalculated(formula: string): Computed {
  return { formula, error: { type: 'ERROR', message: 'The stand-in does not calculate formulas.' } };
}

export const valueOf = (content: Content): Scalar | undefined =>
  typeof content === 'object' ? content.value : content;

/** Sets an item without leaving holes, which would make V8 turn the array into a dictionary. */
export function put<T>(items: (T | undefined)[], row: number, item: T | undefined): void {
  if (item === undefined && row >= items.length) return;
  while (items.length < row) items.push(undefined);
  items[row] = item;
}

export function trim(items: unknown[]): void {
  let length = items.length;
  while (length > 0 && items[length - 1] === undefined) length -= 1;
  items.length = length;
}

function edit<T>(
  file: Spreadsheet,
  items: (T | undefined)[],
  { top, bottom }: Box,
  next: (row: number, old: T | undefined) => T | undefined,
): void {
  const before = items.slice(top, bottom);
  file.undo.push(() => {
    for (let row = top; row < bottom; row++) put(items, row, before[row - top]);
    trim(items);
  });
  for (let row = top; row < bottom; row++) put(items, row, next(row, before[row - top]));
  trim(items);
}

const textOf = (content: Scalar | Computed) =>
  typeof content === 'object'
    ? [content.formula, content.value, content.error?.message].join('\n')
    : String(content);

export const columnsIn = (sheet: Sheet, box: Box): Column[] => sheet.columns.slice(box.left, box.right);

/** Gives each cell of a box its next content. `next` gets positions relative to the box. */
export function editContents(
  file: Spreadsheet,
  sheet: Sheet,
  box: Box,
  next: (row: number, column: number, old: Content) => Content,
): void {
  columnsIn(sheet, box).forEach(({ contents }, column) =>
    edit(file, contents, box, (row, old) => {
      const content = next(row - box.top, column, old);
      if (content === undefined || content === old) return content;
      const text = typeof content === 'object' ? content.formula : content;
      if (typeof text === 'string' && text.length > MAX_CELL_CHARACTERS)
        throw new Refusal('Your input contains more than the maximum of 50000 characters in a single cell.');
      file.history?.push(textOf(content));
      return content;
    }),
  );
}

/** Like `editContents`, for formats. `next` must return interned ones. */
export function editFormats(
  file: Spreadsheet,
  sheet: Sheet,
  box: Box,
  next: (row: number, column: number, old: Format | undefined) => Format | undefined,
): void {
  let recorded: Format | undefined;
  columnsIn(sheet, box).forEach((target, column) =>
    edit(file, target.formats, box, (row, old) => {
      const format = next(row - box.top, column, old);
      if (format !== recorded && format?.numberFormat?.pattern) {
        file.history?.push(format.numberFormat.pattern);
        recorded = format;
      }
      return format;
    }),
  );
}

/** How many rows and columns it takes to cover every cell that has content. */
export function extentOf(sheet: Sheet): { rows: number; columns: number } {
  const lengths = sheet.columns.map(({ contents }) => contents.length);
  return { rows: Math.max(0, ...lengths), columns: lengths.map(Boolean).lastIndexOf(true) + 1 };
}
