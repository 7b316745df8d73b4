import { cellOf, type Cell } from '../../shared/cells.ts';

export type DecimalMark = '.' | ',';

const LONGEST = 60;

/** A sign, a currency symbol, the digits with their marks, an exponent, and a per cent or currency sign. */
const NUMBER =
  /^([-−]?)(?:(\p{Sc}|[A-Z]{1,2}\$)[ \u00a0\u202f]?([-−]?))?(\d[\d.,'’ \u00a0\u202f]*?)([eE][-+]?\d{1,3})?(?:[ \u00a0\u202f]?([%\p{Sc}]))?$/u;

/** The whole part, plain or in groups, and the fraction. Groups have three digits, or two as in India's 12,34,567. */
const DIGITS = {
  '.': /^(?:(0|[1-9]\d*)|([1-9]\d{0,2}([,'’ \u00a0\u202f])\d{3}(?:\3\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3}))(?:\.(\d+))?$/,
  ',': /^(?:(0|[1-9]\d*)|([1-9]\d{0,2}([.'’ \u00a0\u202f])\d{3}(?:\3\d{3})*))(?:,(\d+))?$/,
};

/**
 * Negatives as accountants write them: `(5.00)`, `($5)` or `5.00-`. A bare `(5)` or `5-` may be a footnote or an open
 * range, so it stays text.
 */
const BOOKED_NEGATIVE = /^\((.*(?:\d[.,]\d|\p{Sc}).*)\)$|^(.*\d[.,]\d+)-$/u;

const significant = (digits: string) => digits.replace(/e.*|\D/g, '').replace(/^0+|0+$/g, '');

function formatOf(symbol: string, unit: string, grouped: boolean, places: number): string {
  const pattern = (grouped ? '#,##0' : '0') + (places > 0 ? `.${'0'.repeat(places)}` : '');
  if (unit === '%') return `PERCENT:${pattern}%`;
  if (symbol) return `CURRENCY:"${symbol}"${pattern}`;
  if (unit) return `CURRENCY:${pattern}" ${unit}"`;
  return grouped ? `NUMBER:${pattern}` : '';
}

/** Whether grouped digits may not be a number: the phone number 612 345 678, 192.168.100.200 or the list 10,20,300. */
const isGroupedLikeCode = (whole: string, gap: string | undefined) =>
  gap === undefined || gap === ' ' || (gap === '.' && whole.length > 9);

/**
 * The number that a text is with this decimal mark, unless it looks like a code or would lose a digit.
 * `isAmount` says that its column holds amounts, so that `62 000` is no phone number.
 */
export function readNumber(text: string, mark: DecimalMark, isAmount = false): Cell | undefined {
  if (text.length > LONGEST) return undefined;
  const signed = text.startsWith('(') || text.endsWith('-') ? text.replace(BOOKED_NEGATIVE, '-$1$2') : text;
  const [, sign, symbol = '', lateSign, body = '', exponent = '', unit = ''] = NUMBER.exec(signed) ?? [];
  const [, plain, grouped, gap, fraction = ''] = DIGITS[mark].exec(body) ?? [];
  const whole = plain ?? grouped?.replace(/\D/g, '');
  if (whole === undefined || (sign && lateSign) || (symbol && unit) || (exponent && (symbol || unit)))
    return undefined;
  if (!fraction) {
    // A long id would lose digits as a number, and a code such as the airport 0E8 only looks as if it has an exponent.
    if (whole.length > 15 || /^e\d/i.test(exponent)) return undefined;
    if (grouped && !(isAmount || symbol || unit) && isGroupedLikeCode(whole, gap)) return undefined;
  }
  const power = unit === '%' ? 'e-2' : exponent;
  const value = Number(`${sign || lateSign ? '-' : ''}${whole}.${fraction}${power}`) + 0;
  const mayBeInexact = exponent !== '' || whole.length + fraction.length > 15;
  if (mayBeInexact && !holdsDigits(value, significant(whole + fraction))) return undefined;
  return cellOf(value, formatOf(symbol, unit, grouped !== undefined, fraction.length));
}

// Whether a number keeps all the digits that were written. Programs print a number either in its shortest form or to 17
// digits or more, so we accept both.
const holdsDigits = (value: number, digits: string): boolean =>
  Number.isFinite(value) &&
  (significant(String(value)) === digits ||
    (digits.length > 0 && significant(value.toPrecision(digits.length)) === digits));
