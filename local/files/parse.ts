// Decides whether a field is a number or a date, and gives it its format. Of all that `shared/parse` can read, it takes
// only what loses no digit and leaves no doubt.
import { cellOf, type Cell } from '../../shared/cells.ts';
import { parseMoment, type DateOrder } from '../../shared/parse/dates.ts';
import { parseNumber, type DecimalMark } from '../../shared/parse/numbers.ts';

const LONGEST_NUMBER = 64;
/** One minus sign at most, on either side of a currency symbol. */
const PLAIN_START = /^(?![-−].*[-−])[-−]?(?:(\p{Sc}|[A-Z]{1,2}\$)[ \u00a0\u202f]?[-−]?)?$/u;
const PLAIN_END = /^(?:[ \u00a0\u202f]?([%\p{Sc}]))?$/u;
/** No zero in front, and the same gap between all groups. */
const PLAIN_WHOLE =
  /^(?:0|[1-9]\d*|[1-9]\d{0,2}([.,'’ \u00a0\u202f])\d{3}(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})$/;
/** Accountants write `(5.00)`, `($5)` or `5.00-`. A bare `(5)` or `5-` may be a footnote or an open range. */
const BOOKED_NEGATIVE = /^\((?=.*(?:\d[.,]\d|\p{Sc}))(.{1,60})\)$|^(.{0,60}\d[.,]\d+)-$/u;

const significant = (digits: string) => digits.replace(/e.*|\D/g, '').replace(/^0+|0+$/g, '');

/** Programs print a number either in its shortest form or to 17 digits or more, so both count as keeping the digits. */
const holdsDigits = (value: number, digits: string): boolean =>
  [String(value), value.toPrecision(digits.length || 1)].some((text) => significant(text) === digits);

function formatOf(symbol: string, unit: string, grouped: boolean, places: number): string {
  const pattern = (grouped ? '#,##0' : '0') + (places > 0 ? `.${'0'.repeat(places)}` : '');
  if (unit === '%') return `PERCENT:${pattern}%`;
  if (symbol || unit) return symbol ? `CURRENCY:"${symbol}"${pattern}` : `CURRENCY:${pattern}" ${unit}"`;
  return grouped ? `NUMBER:${pattern}` : '';
}

/** `isAmount` says that the column holds amounts, so that `62 000` is no phone number. */
export function readNumber(text: string, mark: DecimalMark, isAmount = false): Cell | undefined {
  const number = text.length <= LONGEST_NUMBER && parseNumber(text.replace(BOOKED_NEGATIVE, '-$1$2'), mark);
  if (!number) return undefined;
  const { value, before, whole, fraction, exponent, after } = number;
  const [start, end] = [PLAIN_START.exec(before), PLAIN_END.exec(after)];
  if (!start || !end || !PLAIN_WHOLE.test(whole)) return undefined;
  const [symbol = '', unit = '', gap, digits] = [
    start[1],
    end[1],
    /\D/.exec(whole)?.[0],
    whole.replace(/\D/g, ''),
  ];
  if ([symbol, unit, exponent].filter(Boolean).length > 1) return undefined;
  // Codes that look like numbers: 612 345 678, 10,20,300, 192.168.100.200, a long id, and the airport 0E8.
  const isInParts = gap === ' ' || /,\d\d,/.test(whole) || (gap === '.' && digits.length > 9);
  const isListed = isInParts && !(isAmount || symbol || unit);
  if (!fraction && (isListed || digits.length > 15 || /^e\d/i.test(exponent))) return undefined;
  const mayBeInexact = exponent !== '' || digits.length + fraction.length > 15;
  if (mayBeInexact && !holdsDigits(value, significant(digits + fraction))) return undefined;
  return cellOf(value, formatOf(symbol, unit, gap !== undefined, fraction.length));
}

/** A day, then hours and minutes, seconds and their fraction. The day or the time may be missing. */
const MOMENT = /^(.{8,11}?)??(?:(?:^|(?<=\d)[T ])((?:[01]?\d|2[0-3]):[0-5]\d)(?:(:[0-5]\d)(\.\d{1,3})?)?)?$/;
const YEAR_LAST = /^\d\d?([-/.])\d\d?\1[12]\d{3}$/;
/** How a day may be written, and the parts of its number format. Each shape gives the mark between the parts. */
const DAYS: { shape: RegExp; codes: string[]; needs?: DateOrder }[] = [
  { shape: /^[12]\d{3}([-/])\d\d\1\d\d$/, codes: ['yyyy', 'mm', 'dd'] },
  { shape: /^\d\d?([- ])[A-Za-z]{3}\1[12]\d{3}$/, codes: ['d', 'mmm', 'yyyy'] },
  { shape: YEAR_LAST, codes: ['dd', 'mm', 'yyyy'], needs: 'dm' },
  { shape: YEAR_LAST, codes: ['m', 'd', 'yyyy'], needs: 'md' },
];

/** A time with a zone is left alone, as a cell has no zone, and so is `12:30`, which may be minutes and seconds. */
export function readDate(text: string, dateOrder?: DateOrder): Cell | undefined {
  const [, day, minutes, seconds = '', fraction = ''] = MOMENT.exec(text) ?? [];
  const form = day && DAYS.find(({ shape, needs = dateOrder }) => needs === dateOrder && shape.test(day));
  if (!(day ? form : seconds)) return undefined;
  const moment = parseMoment(text.slice(0, text.length - fraction.length), dateOrder);
  if (!moment) return undefined;
  const serial = Math.round((moment.serial * 86_400 + Number(fraction)) * 1000) / 86_400_000;
  const clock = `hh:mm${seconds && ':ss'}${fraction && '.000'}`;
  if (!form) return cellOf(serial, `TIME:${clock}`);
  const pattern = form.codes.join(form.shape.exec(day)?.[1]);
  return cellOf(serial, minutes ? `DATE_TIME:${pattern} ${clock}` : `DATE:${pattern}`);
}

/** The order that a column's dates must have, as `31/01/2024` shows. Nothing if they fit both, or neither. */
export function orderShownBy(texts: string[]): DateOrder | undefined {
  const dates = texts.filter((text) => YEAR_LAST.test(text.split(/[T ]/, 1)[0] ?? ''));
  const [order, rival] = (['dm', 'md'] as const).filter((one) =>
    dates.some((text) => !readDate(text, one === 'dm' ? 'md' : 'dm') && readDate(text, one)),
  );
  return rival ? undefined : order;
}
