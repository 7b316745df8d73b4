import { Refusal } from '../errors.ts';
import { isImage, parseHyperlink } from './links.ts';
import { requireUnprotected } from './obstacles.ts';
import type {
  Box,
  Column,
  Computed,
  Content,
  Details,
  Format,
  Scalar,
  Sheet,
  Spreadsheet,
} from './spreadsheet.ts';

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

/**
 * The content for a formula that came with no result. The stand-in does not calculate, so it is an error, except that
 * `=IMAGE(…)` has no value and `=HYPERLINK("address", "label")` shows its label.
 */
export function uncalculated(formula: string): Computed {
  const link = parseHyperlink(formula);
  if (link || isImage(formula)) return { formula, value: link?.label };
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

function textOf(content: Scalar | Computed): string {
  if (typeof content !== 'object') return String(content);
  const { formula, value, error, ...links } = content;
  return [formula, value, error?.message, JSON.stringify(links)].join('\n');
}

export const columnsIn = (sheet: Sheet, box: Box): Column[] => sheet.columns.slice(box.left, box.right);

/** Gives each cell of a box its next content. `next` gets positions relative to the box. */
export function editContents(
  file: Spreadsheet,
  sheet: Sheet,
  box: Box,
  next: (row: number, column: number, old: Content) => Content,
): void {
  requireUnprotected(file, { sheet, box });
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
  requireUnprotected(file, { sheet, box });
  let recorded: Format | undefined;
  columnsIn(sheet, box).forEach((target, column) =>
    edit(file, target.formats, box, (row, old) => {
      const format = next(row - box.top, column, old);
      if (format && format !== recorded) {
        for (const text of [format.numberFormat?.pattern, format.textFormat?.link?.uri])
          if (text) file.history?.push(text);
        recorded = format;
      }
      return format;
    }),
  );
}

/** Like `editContents`, for notes and validation. */
export function editDetails(
  file: Spreadsheet,
  sheet: Sheet,
  box: Box,
  next: (row: number, column: number, old: Details | undefined) => Details | undefined,
): void {
  requireUnprotected(file, { sheet, box });
  let last: Details | undefined;
  columnsIn(sheet, box).forEach((target, column) =>
    edit(file, target.details, box, (row, old) => {
      const { note, dataValidation } = next(row - box.top, column, old) ?? {};
      if (!note && !dataValidation) return undefined;
      // Neighbours that are alike share one object, as a column of checkboxes does.
      if (last?.note === note && last?.dataValidation === dataValidation) return last;
      file.history?.push(note ?? '', JSON.stringify(dataValidation ?? ''));
      return (last = { note, dataValidation });
    }),
  );
}

/** How many rows and columns it takes to cover every cell that has content. */
export function extentOf(sheet: Sheet): { rows: number; columns: number } {
  const lengths = sheet.columns.map(({ contents }) => contents.length);
  return { rows: Math.max(0, ...lengths), columns: lengths.map(Boolean).lastIndexOf(true) + 1 };
}
