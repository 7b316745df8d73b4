import { format, getLocale } from 'numfmt';
import { isDated, splitFormat, standardFormat, type Cell } from './cells.ts';

/** Sheets leaves the pattern out where the locale's usual one applies. */
const USUAL_PATTERNS: Record<string, string> = {
  PERCENT: '0.00%',
  CURRENCY: '#,##0.00',
  SCIENTIFIC: '0.00E+00',
};

/** The pattern that shows a cell, or nothing for the automatic format. */
export function patternOf({ kind, format: own }: Cell): string {
  const { type, pattern } = splitFormat(own);
  return pattern || USUAL_PATTERNS[type] || splitFormat(standardFormat(kind)).pattern;
}

export const decimalMarkIn = (locale: string): string => getLocale(locale.replace('_', '-'))?.decimal ?? '.';

/** In `[$€-1]`, the code after the sign names a language. Numbers take their separators from the spreadsheet all the same. */
const withoutLanguage = (pattern: string) =>
  pattern.replace(/\[\$([^\]-]*)-[^\]]*\]/g, (_, sign: string) => sign && `[$${sign}]`);

/** A cell as Sheets would show it. */
export function display(cell: Cell, locale = 'en'): string {
  const { value } = cell;
  if (typeof value === 'string') return value;
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  const used = patternOf(cell);
  const tag = locale.replace('_', '-');
  if (used === '' || cell.format.startsWith('TEXT:'))
    return String(Number(value.toPrecision(15))).replace('.', () => decimalMarkIn(locale));
  // Sheets has no 29 February 1900, and counts days before 1900 too.
  return format(isDated(cell) ? used : withoutLanguage(used), value, {
    locale: tag,
    throws: false,
    leap1900: false,
    dateSpanLarge: true,
  }).trim();
}
