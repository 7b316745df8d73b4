import { format as formatNumber } from 'numfmt';
import { tagOf, usualPattern } from './locales.ts';
import type { Color, Computed, Content, Format } from './spreadsheet.ts';

const ERRORS: Record<string, string> = {
  NULL_VALUE: '#NULL!',
  DIVIDE_BY_ZERO: '#DIV/0!',
  VALUE: '#VALUE!',
  REF: '#REF!',
  NAME: '#NAME?',
  NUM: '#NUM!',
  N_A: '#N/A',
  LOADING: 'Loading...',
};

export const errorText = (error: NonNullable<Computed['error']>) => ERRORS[error.type ?? ''] ?? '#ERROR!';

export const patternOf = (format: Format | undefined, locale = 'en_US'): string | undefined =>
  format?.numberFormat?.pattern || usualPattern(format?.numberFormat?.type ?? '', locale);

export const isTemporal = (format: Format | undefined) => /DATE|TIME/.test(format?.numberFormat?.type ?? '');

/** A cell as Sheets shows it, in a spreadsheet of that locale. */
export function display(content: Content, format: Format | undefined, locale: string): string {
  if (typeof content === 'object')
    return content.error ? errorText(content.error) : display(content.value, format, locale);
  if (typeof content === 'boolean') return content ? 'TRUE' : 'FALSE';
  if (typeof content !== 'number') return content ?? '';
  const pattern = patternOf(format, locale);
  if (!pattern && Number.isInteger(content) && Math.abs(content) < 1e15) return String(content);
  return formatNumber(pattern ?? 'General', content, {
    locale: tagOf(locale),
    leap1900: false,
    throws: false,
    nbsp: false,
  });
}

function hexOf(color: Color | undefined): string | undefined {
  if (!color) return undefined;
  const { red = 0, green = 0, blue = 0 } = color;
  return `#${Buffer.from([red, green, blue].map((part) => Math.round(part * 255))).toString('hex')}`;
}

/** A cell's background as `#rrggbb`, if it has one. */
export const backgroundOf = (format: Format | undefined) =>
  hexOf(format?.backgroundColorStyle?.rgbColor ?? format?.backgroundColor);

/** The colour of a cell's text as `#rrggbb`, if it has one. */
export const foregroundOf = (format: Format | undefined) =>
  hexOf(format?.textFormat?.foregroundColorStyle?.rgbColor ?? format?.textFormat?.foregroundColor);
