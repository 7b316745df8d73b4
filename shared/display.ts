import { format, getLocale } from 'numfmt';
import { splitFormat, standardFormat, type Cell } from './cells.ts';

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

/** A cell as Sheets would show it. */
export function display(cell: Cell, locale = 'en'): string {
  const { value } = cell;
  if (typeof value === 'string') return value;
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  const used = patternOf(cell);
  const tag = locale.replace('_', '-');
  if (used === '' || cell.format.startsWith('TEXT:'))
    return String(Number(value.toPrecision(15))).replace('.', () => getLocale(tag)?.decimal ?? '.');
  // Sheets has no 29 February 1900, and counts days before 1900 too.
  return format(used, value, {
    locale: tag,
    throws: false,
    leap1900: false,
    dateSpanLarge: true,
  }).trim();
}
