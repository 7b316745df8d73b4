import { format as formatNumber } from 'numfmt';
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

const DEFAULT_PATTERNS: Record<string, string> = {
  TEXT: '@',
  NUMBER: '#,##0.00',
  PERCENT: '0.00%',
  CURRENCY: '"$"#,##0.00',
  DATE: 'M/d/yyyy',
  TIME: 'h:mm:ss am/pm',
  DATE_TIME: 'M/d/yyyy H:mm:ss',
  SCIENTIFIC: '0.00E+00',
};

export const errorText = (error: NonNullable<Computed['error']>) => ERRORS[error.type ?? ''] ?? '#ERROR!';

export const patternOf = (format: Format | undefined): string | undefined =>
  format?.numberFormat?.pattern || DEFAULT_PATTERNS[format?.numberFormat?.type ?? ''];

export const isTemporal = (format: Format | undefined) => /DATE|TIME/.test(format?.numberFormat?.type ?? '');

/** A cell as Sheets shows it, in the en_US locale. */
export function display(content: Content, format: Format | undefined): string {
  if (typeof content === 'object')
    return content.error ? errorText(content.error) : display(content.value, format);
  if (typeof content === 'boolean') return content ? 'TRUE' : 'FALSE';
  if (typeof content !== 'number') return content ?? '';
  const pattern = patternOf(format);
  if (!pattern && Number.isInteger(content) && Math.abs(content) < 1e15) return String(content);
  return formatNumber(pattern ?? 'General', content, { leap1900: false, throws: false, nbsp: false });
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
