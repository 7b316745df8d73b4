// Reads what an owner types into a condition, or a reader into a filter, in the way that the column shows its own values.
import { clockToSerial, isDated, splitFormat, usualFormat, type Value } from '../cells.ts';
import type { Condition } from '../settings.ts';
import type { ShownCell } from './head.ts';
import { fold } from './names.ts';

export type DecimalMark = '.' | ',';

export interface Typed {
  /** The number or date that the text stands for, if any. */
  amount?: number;
  /** It is a date with no time, so a cell's time of day does not count. */
  isWholeDay: boolean;
  decimalMark: DecimalMark;
  /** For a date with the year last, whether it was read day first or month first. */
  dateOrder?: 'dm' | 'md';
}

const PLAIN_NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?%?$/i;
/** Locales that write 1,5 for one and a half. Switzerland, Mexico, the US and Peru count as using a point. */
const COMMA_LOCALE =
  /^(af|az|be|bg|ca|cs|da|de|el|es|et|eu|fi|fr|gl|hr|hu|hy|id|in|is|it|ka|kk|lt|lv|nb|nl|no|pl|pt|ro|ru|sk|sl|sr|sv|tr|uk|vi)(?!_(CH|MX|US|PE))(_|$)/;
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

/** In binary, 7.1 / 100 is a little less than the 0.071 that a cell of 7.1% holds. */
const percent = (size: number) => Number((size / 100).toPrecision(15));

/** Parses a number that is shown as money or a percentage: "$1,500", "1.500,00 €", "(12)" or "5 %". */
export function shownNumber(text: string, mark: DecimalMark): number | undefined {
  const [, before = '', digits = '', after = ''] =
    /^(\D*?)([.,]?\d(?:[\d.,'’ ]*\d)?)(\D*)$/.exec(fold(text)) ?? [];
  const [whole = '', fraction = '', more] = digits.split(mark);
  const isUnit =
    /^[-−+( ]*(\p{L}{0,3}\p{Sc}|(usd|eur|gbp|chf|kr\.?|rs\.?|zł))?[-−( ]*$/u.test(before) &&
    /^ ?(%|\p{Sc}|usd|eur|gbp|chf|kr\.?|zł|kč|ft|lei)?\)?$/u.test(after);
  const isGrouped = /^(\d*|\d{1,3}([.,'’ ]\d{2,3})*[.,'’ ]\d{3})$/.test(whole) && /^\d*$/.test(fraction);
  if (digits === '' || more !== undefined || !isUnit || !isGrouped) return undefined;
  const size = Number(`${whole.replace(/\D/g, '')}.${fraction}0`);
  return (/[-−(]/.test(before) ? -1 : 1) * (after.includes('%') ? percent(size) : size);
}

/** The decimal mark with which more of the column's shown numbers parse to their values. The locale breaks a tie. */
function decimalMarkOf(samples: ShownCell[], locale: string): DecimalMark {
  const [point = 0, comma = 0] = (['.', ','] as const).map(
    (mark) =>
      samples.filter(({ kind, value, shown }) => kind === 'number' && shownNumber(shown, mark) === value)
        .length,
  );
  return comma > point || (comma === point && COMMA_LOCALE.test(locale)) ? ',' : '.';
}

/**
 * Whether the column shows the day or the month first. Undefined if it has no dates or shows the year first, since then
 * nothing tells us what a typed 01/02/2026 means.
 */
function orderOf(samples: ShownCell[], locale: string): 'dm' | 'md' | undefined {
  const dated = samples.filter(isDated);
  const letters = splitFormat(usualFormat(dated))
    .pattern.toLowerCase()
    .replace(/"[^"]*"|d{3,}|h.*/g, '');
  if (dated.length === 0 || /^[^dm]*y/.test(letters)) return undefined;
  if (letters === '') return /^en(_US|_PH)?$/.test(locale) ? 'md' : 'dm';
  return letters.indexOf('d') < letters.indexOf('m') ? 'dm' : 'md';
}

function dayIn(text: string, order: 'dm' | 'md' | undefined): number | undefined {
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

function momentIn(text: string, order: 'dm' | 'md' | undefined): Pick<Typed, 'amount' | 'isWholeDay'> {
  const [time = '', hours, minutes = 0, seconds = 0, half] = TIME.exec(text) ?? [];
  const rest = text.slice(0, text.length - time.length);
  const day = rest === '' ? 0 : dayIn(rest, order);
  if (day === undefined || hours === undefined) return { amount: day, isWholeDay: day !== undefined };
  const hour = half ? (Number(hours) % 12) + (half === 'pm' ? 12 : 0) : Number(hours);
  return { amount: day + (hour * 3600 + Number(minutes) * 60 + Number(seconds)) / 86_400, isWholeDay: false };
}

/** Parses a number, or a date that cannot be read in two ways, such as 2026-03-31 or 31 Mar 2026. */
export function amountIn(value: Value, mark: DecimalMark): number | undefined {
  if (typeof value !== 'string') return typeof value === 'number' ? value : undefined;
  const text = fold(value);
  if (text === '') return undefined;
  const isThousands = mark === ',' && /^[-+]?[1-9]\d{0,2}\.\d{3}$/.test(text);
  if (PLAIN_NUMBER.test(text) && !isThousands)
    return text.endsWith('%') ? percent(Number(text.slice(0, -1))) : Number(text);
  return shownNumber(text, mark) ?? momentIn(text, undefined).amount;
}

export const isPlainNumber = (text: string): boolean => PLAIN_NUMBER.test(text) && !text.endsWith('%');

/**
 * Parses a condition's value. A reviewed condition has its own `decimalMark` or `dateOrder`, which wins over the
 * column's, so that it keeps its meaning when the column gets another format.
 */
export function readTyped(
  { value = '', ...reviewed }: Condition,
  samples: ShownCell[],
  locale: string,
): Typed {
  const decimalMark = reviewed.decimalMark ?? decimalMarkOf(samples, locale);
  const order = reviewed.dateOrder ?? orderOf(samples, locale);
  const text = fold(String(value));
  const moment = typeof value === 'string' && text !== '' ? momentIn(text, order) : undefined;
  if (moment?.amount !== undefined)
    return {
      ...moment,
      decimalMark,
      dateOrder: momentIn(text, undefined).amount === undefined ? order : undefined,
    };
  // If the text cannot be parsed but a sample cell shows exactly that text, we use that cell's value.
  const shown = samples.find((cell) => typeof cell.value === 'number' && fold(cell.shown) === text);
  return {
    amount: amountIn(value, decimalMark) ?? (shown && Number(shown.value)),
    isWholeDay: false,
    decimalMark,
  };
}
