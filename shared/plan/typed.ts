// Reads what an owner types into a condition, or a reader into a filter, in the way that the column shows its own values.
import { isDated, splitFormat, usualFormat, type Value } from '../cells.ts';
import { parseMoment, type DateOrder } from '../parse/dates.ts';
import { parseNumber, shownNumber, type DecimalMark } from '../parse/numbers.ts';
import type { Condition } from '../settings.ts';
import type { ShownCell } from './head.ts';
import { fold } from './names.ts';

export interface Typed {
  /** The number or date that the text stands for, if any. */
  amount?: number;
  /** It is a date with no time, so a cell's time of day does not count. */
  isWholeDay: boolean;
  decimalMark: DecimalMark;
  /** For a date with the year last, whether it was read day first or month first. */
  dateOrder?: DateOrder;
}

const PLAIN_NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?%?$/i;
/** Locales that write 1,5 for one and a half. Switzerland, Mexico, the US and Peru count as using a point. */
const COMMA_LOCALE =
  /^(af|az|be|bg|ca|cs|da|de|el|es|et|eu|fi|fr|gl|hr|hu|hy|id|in|is|it|ka|kk|lt|lv|nb|nl|no|pl|pt|ro|ru|sk|sl|sr|sv|tr|uk|vi)(?!_(CH|MX|US|PE))(_|$)/;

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
function orderOf(samples: ShownCell[], locale: string): DateOrder | undefined {
  const dated = samples.filter(isDated);
  const letters = splitFormat(usualFormat(dated))
    .pattern.toLowerCase()
    .replace(/"[^"]*"|d{3,}|h.*/g, '');
  if (dated.length === 0 || /^[^dm]*y/.test(letters)) return undefined;
  if (letters === '') return /^en(_US|_PH)?$/.test(locale) ? 'md' : 'dm';
  return letters.indexOf('d') < letters.indexOf('m') ? 'dm' : 'md';
}

/** Parses a number, or a date that cannot be read in two ways, such as 2026-03-31 or 31 Mar 2026. */
export function amountIn(value: Value, mark: DecimalMark): number | undefined {
  if (typeof value !== 'string') return typeof value === 'number' ? value : undefined;
  const text = fold(value);
  if (text === '') return undefined;
  const isThousands = mark === ',' && /^[-+]?[1-9]\d{0,2}\.\d{3}$/.test(text);
  if (PLAIN_NUMBER.test(text) && !isThousands)
    return text.endsWith('%') ? parseNumber(text.replace(/\.(?!\d)/, ''), '.')?.value : Number(text);
  return shownNumber(text, mark) ?? parseMoment(text)?.serial;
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
  const moment = typeof value === 'string' ? parseMoment(text, order) : undefined;
  if (moment)
    return {
      amount: moment.serial,
      isWholeDay: moment.isWholeDay,
      decimalMark,
      dateOrder: parseMoment(text) ? undefined : order,
    };
  // If the text cannot be parsed but a sample cell shows exactly that text, we use that cell's value.
  const shown = samples.find((cell) => typeof cell.value === 'number' && fold(cell.shown) === text);
  return {
    amount: amountIn(value, decimalMark) ?? (shown && Number(shown.value)),
    isWholeDay: false,
    decimalMark,
  };
}
