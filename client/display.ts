import { format } from 'numfmt';
import { splitFormat, standardFormat, type Cell } from '../shared/cells.ts';

/** Sheets leaves the pattern out where the locale's usual one applies. */
const USUAL_PATTERNS: Record<string, string> = {
  PERCENT: '0.00%',
  CURRENCY: '#,##0.00',
  SCIENTIFIC: '0.00E+00',
};

/** A cell as Sheets would show it. */
export function display({ kind, value, format: own }: Cell, locale = 'en'): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  const { type, pattern } = splitFormat(own);
  const used = pattern || USUAL_PATTERNS[type] || splitFormat(standardFormat(kind)).pattern;
  if (used === '' || type === 'TEXT') return String(Number(value.toPrecision(15)));
  // Sheets has no 29 February 1900, and counts days before 1900 too.
  return format(used, value, {
    locale: locale.replace('_', '-'),
    throws: false,
    leap1900: false,
    dateSpanLarge: true,
  }).trim();
}
