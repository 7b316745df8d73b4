// Reads a written date or time. Conditions, CSV masters and the playground's importer all read them through it.
import { clockToSerial } from '../cells.ts';

/** Day first or month first, in a date whose year comes last. */
export type DateOrder = 'dm' | 'md';

export interface Moment {
  /** Days since 1899-12-30, as in a cell. */
  serial: number;
  /** It was written with no time. */
  isWholeDay: boolean;
}

/** How the months' names start, in English, German, French and Spanish. */
const MONTHS = [
  'jan|jän|ene',
  'feb|f[eé]v',
  'mar|mär|mrz',
  'apr|avr|abr',
  'may|mai',
  'jun|juin',
  'jul|juil',
  'aug|ao[uû]|ago',
  'sep',
  'oct|okt',
  'nov',
  'd[eé]c|dez|dic',
].map((starts) => new RegExp(`^(${starts})`));
const TIME = /(?:^|[ T,]+)(\d{1,4}):(\d\d)(?::(\d\d))? ?([ap]m)?$/i;

function dayIn(text: string, order: DateOrder | undefined): number | undefined {
  // The last such word is the month, since "mardi" and "martes" are days of the week.
  const months = text.match(/\p{L}+/gu)?.map((word) => MONTHS.findIndex((month) => month.test(word)) + 1);
  const named = months?.filter(Boolean).pop() ?? 0;
  const parts = text.match(/\d+/g) ?? [];
  if (parts.length !== (named > 0 ? 2 : 3) || (named === 0 && !/^[\d\s./-]+$/.test(text))) return undefined;
  const [first = 0, second = 0, third = 0] = parts.map(Number);
  const isYearFirst = parts[0]?.length === 4;
  const byName = isYearFirst ? [first, named, second] : [second, named, first];
  const byOrder = order && (order === 'dm' ? [third, second, first] : [third, first, second]);
  const [year, month = 0, day = 0] =
    (named > 0 ? byName : isYearFirst ? [first, second, third] : byOrder) ?? [];
  if (year === undefined) return undefined;
  // Sheets reads the years 00 to 29 as 2000 to 2029, and 30 to 99 as 1930 to 1999. `Date.UTC` does the second part.
  const date = new Date(Date.UTC(year < 30 ? year + 2000 : year, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day
    ? clockToSerial(date.getTime())
    : undefined;
}

/** Reads a day, a time, or both. With no `order`, a day such as 01/02/2026 gives nothing. */
export function parseMoment(written: string, order?: DateOrder): Moment | undefined {
  const text = written.toLowerCase();
  const [time = '', hours, minutes = 0, seconds = 0, half] = TIME.exec(text) ?? [];
  const rest = text.slice(0, text.length - time.length);
  const day = rest === '' ? 0 : dayIn(rest, order);
  if (day === undefined || text === '') return undefined;
  if (hours === undefined) return { serial: day, isWholeDay: true };
  const hour = half ? (Number(hours) % 12) + (half === 'pm' ? 12 : 0) : Number(hours);
  return { serial: day + (hour * 3600 + Number(minutes) * 60 + Number(seconds)) / 86_400, isWholeDay: false };
}
