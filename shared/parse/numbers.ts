// Takes a written number apart. Conditions, CSV masters and the playground's importer all read numbers through it.
import { tidy } from '../plan/names.ts';

export type DecimalMark = '.' | ',';

/** `-$1,500.25` has the value -1500.25, `-$` before it, the whole part `1,500` and the fraction `25`. */
export interface WrittenNumber {
  value: number;
  before: string;
  whole: string;
  fraction: string;
  exponent: string;
  after: string;
}

const PARTS = /^(\D*?)([.,]?\d(?:[\d.,'’\s]*\d)?)(e[-+]?\d+)?(\D*)$/i;
const MINUS = /[-−(]/;
const BEFORE = /^[-−+(\s]*(\p{L}{0,3}\p{Sc}|usd|eur|gbp|chf|kr\.?|rs\.?|zł)?[-−(\s]*$/iu;
const AFTER = /^\s?(%|\p{Sc}|usd|eur|gbp|chf|kr\.?|zł|kč|ft|lei)?\)?$/iu;
/** Groups have three digits, or two as in India's 12,34,567. */
const WHOLE = /^(\d*|\d{1,3}([.,'’\s]\d{2,3})*[.,'’\s]\d{3})$/;

/** Reads a number as a sheet may show it: "$1,500", "1.500,00 €", "(12)", "5 %" or "1.5e3". */
export function parseNumber(text: string, mark: DecimalMark): WrittenNumber | undefined {
  const [, before = '', digits, exponent = '', after = ''] = PARTS.exec(text) ?? [];
  if (digits === undefined) return undefined;
  const [whole = '', fraction = '', more] = digits.split(mark);
  // Accounting programs write `5.00-`. A bare `5-` may be an open range.
  const isBooked = after === '-' && fraction !== '' && !MINUS.test(before);
  if (!BEFORE.test(before) || !(isBooked || AFTER.test(after))) return undefined;
  if (more !== undefined || !WHOLE.test(whole) || /\D/.test(fraction)) return undefined;
  // A percentage goes into the exponent. In binary, 7.1 / 100 is a little less than the 0.071 that a cell of 7.1% holds.
  const power = Number(exponent.slice(1)) - (after.includes('%') ? 2 : 0);
  const size = Number(`${whole.replace(/\D/g, '')}.${fraction}0e${power}`);
  return {
    value: (isBooked || MINUS.test(before) ? -size : size) + 0,
    before,
    whole,
    fraction,
    exponent,
    after,
  };
}

/** A number's currency or per cent sign, and whether it comes first. Its `sign` is empty if there is none. */
export function unitOf(text: string, mark: DecimalMark): { sign: string; isFirst: boolean } {
  const { before = '', after = '' } = parseNumber(tidy(text), mark) ?? {};
  const [first, last] = [BEFORE.exec(before)?.[1], AFTER.exec(after)?.[1]];
  return { sign: last ?? first ?? '', isFirst: last === undefined };
}

/** The value of an amount or a percentage. With an exponent it is more likely a code, such as the airport 0E8. */
export function shownNumber(text: string, mark: DecimalMark): number | undefined {
  const number = parseNumber(tidy(text), mark);
  return number?.exponent === '' ? number.value : undefined;
}
