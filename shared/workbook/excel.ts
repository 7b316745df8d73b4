// What differs between Excel's cells and those of Sheets.
import { getFormatInfo } from 'numfmt';

/** Excel's errors: the text, its code in a workbook, and its type in Sheets. */
export const ERRORS = [
  { text: '#NULL!', code: 0x00, type: 'NULL_VALUE' },
  { text: '#DIV/0!', code: 0x07, type: 'DIVIDE_BY_ZERO' },
  { text: '#VALUE!', code: 0x0f, type: 'VALUE' },
  { text: '#REF!', code: 0x17, type: 'REF' },
  { text: '#NAME?', code: 0x1d, type: 'NAME' },
  { text: '#NUM!', code: 0x24, type: 'NUM' },
  { text: '#N/A', code: 0x2a, type: 'N_A' },
];

const TYPES: Record<string, string> = {
  text: 'TEXT',
  percent: 'PERCENT',
  currency: 'CURRENCY',
  scientific: 'SCIENTIFIC',
  date: 'DATE',
  time: 'TIME',
  datetime: 'DATE_TIME',
};

/** Built-in formats that Excel displays with a different pattern from the one in the file format's standard. */
const AS_SHOWN = new Map([
  ['m/d/yy', 'm/d/yyyy'],
  ['m/d/yy h:mm', 'm/d/yyyy h:mm'],
  ['mmss.0', 'mm:ss.0'],
]);

function describePattern(pattern: string): string {
  if (/^(general)?$/i.test(pattern)) return '';
  const { type } = getFormatInfo(pattern);
  if (type === 'error') return '';
  const isMoney = /\p{Sc}|\[\$[^-\]]/u.test(pattern.replace(/\[\$-[^\]]*\]/g, ''));
  return `${TYPES[type] ?? (isMoney ? 'CURRENCY' : 'NUMBER')}:${AS_SHOWN.get(pattern) ?? pattern}`;
}

const formats = new Map<string, string>();

/** An Excel pattern as `TYPE:pattern`, or empty for General and for what is no pattern. */
export function formatOfPattern(pattern: string): string {
  if (!formats.has(pattern)) formats.set(pattern, describePattern(pattern));
  return formats.get(pattern) ?? '';
}

const DAYS_TO_1904 = 1462;

// Excel counts a 29 February 1900 that never was, so it agrees with Sheets only from the day after.
export function fromExcelDate(serial: number, from1904: boolean): number {
  if (from1904) return serial + DAYS_TO_1904;
  return serial >= 1 && serial < 60 ? serial + 1 : serial;
}

export const toExcelDate = (serial: number): number => (serial >= 2 && serial < 61 ? serial - 1 : serial);
