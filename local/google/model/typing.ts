import { getFormatFromId, getFormatInfo, parseValue } from 'numfmt';
import type { Area } from './boxes.ts';
import { editContents, editFormats, internFormat, uncalculated } from './cells.ts';
import { tagOf, usualPattern } from './locales.ts';
import type { Content, Format, Scalar, Spreadsheet } from './spreadsheet.ts';

/** What a cell becomes, and the number format that comes with it. */
export interface Entry {
  content: Content;
  numberFormat?: Format['numberFormat'];
}

const TYPES: Record<string, string> = {
  currency: 'CURRENCY',
  date: 'DATE',
  datetime: 'DATE_TIME',
  percent: 'PERCENT',
  scientific: 'SCIENTIFIC',
  time: 'TIME',
};

/** The number format that Sheets gives to a pattern. */
export function numberFormatFor(pattern: string): Format['numberFormat'] {
  return { type: pattern === '@' ? 'TEXT' : (TYPES[getFormatInfo(pattern).type] ?? 'NUMBER'), pattern };
}

export const raw = (value: Scalar): Entry => ({ content: value === '' ? undefined : value });

/** Reads a value as Sheets does when someone types it into a cell of that format, in that locale. */
export function typed(value: Scalar, format: Format | undefined, locale: string): Entry {
  if (typeof value !== 'string') return raw(value);
  if (value.startsWith("'")) return raw(value.slice(1));
  if (value.startsWith('=') && value.length > 1) return { content: uncalculated(value) };
  const parsed =
    format?.numberFormat?.type === 'TEXT' || value.length > 100
      ? undefined
      : parseValue(value, { locale: tagOf(locale) });
  if (!parsed) return raw(value);
  const pattern = parsed.formatId ? getFormatFromId(parsed.formatId) : undefined;
  if (!pattern) return { content: parsed.value };
  const iso = /^\d{4}-\d\d?-\d\d?( |$)/.exec(value);
  const isFullDate = /^\d+\W\d+\W\d+$/.test(value) && getFormatInfo(pattern).type === 'date';
  const local = (isFullDate && usualPattern('DATE', locale)) || pattern;
  const shown = iso ? `yyyy-mm-dd${iso[1] ? ' h:mm:ss' : ''}` : local;
  return { content: parsed.value, numberFormat: numberFormatFor(shown) };
}

/** Fills an area. A cell with no entry is left alone, and one that has a number format keeps it. */
export function enter(
  file: Spreadsheet,
  { sheet, box }: Area,
  entryAt: (row: number, column: number, format: Format | undefined) => Entry | undefined,
): void {
  const numberFormats = new Map<number, Format['numberFormat']>();
  const width = box.right - box.left;
  editContents(file, sheet, box, (row, column, old) => {
    const format = sheet.columns[box.left + column]?.formats[box.top + row];
    const entry = entryAt(row, column, format);
    if (entry?.numberFormat && !format?.numberFormat)
      numberFormats.set(row * width + column, entry.numberFormat);
    return entry ? entry.content : old;
  });
  if (numberFormats.size === 0) return;
  editFormats(file, sheet, box, (row, column, old) => {
    const numberFormat = numberFormats.get(row * width + column);
    return numberFormat ? internFormat({ ...old, numberFormat }) : old;
  });
}
