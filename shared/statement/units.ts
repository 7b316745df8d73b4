// What a number stands for, going by its format. Only numbers with the same unit may be added.
import { tokenize } from 'numfmt';
import { splitFormat, type Cell } from '../cells.ts';
import { patternOf } from '../display.ts';

export interface Unit {
  /** An `amount` is money or has a word such as "kg". A `clock` is a time of day, unless the owner has it added up. */
  kind: 'plain' | 'amount' | 'rate' | 'duration' | 'clock' | 'date';
  /** Tells amounts apart, such as "$" and "€". */
  sign: string;
}

/** Several currencies share these signs, so the country that a format names counts too. 409 is the United States. */
const SHARED_SIGN = /^(\$|kr\.?|¥)-(?!409$)/;

function signOf(tokens: { type: string; value: unknown }[]): string {
  const literals = tokens.map(({ type, value }) => {
    const text = String(value);
    if (type === 'LOCALE') return SHARED_SIGN.test(text) ? text : text.replace(/-.*/, '');
    return ['STRING', 'ESCAPED', 'CHAR', 'CURRENCY'].includes(type) ? text.replace(/[\s()+-]/g, '') : '';
  });
  return literals.join('');
}

function readUnit(cell: Cell): Unit {
  const { type, pattern } = splitFormat(cell.format);
  const all = tokensOf(cell.kind === 'number' ? patternOf(cell) : pattern);
  const end = all.findIndex((token) => token.type === 'BREAK');
  const tokens = end < 0 ? all : all.slice(0, end);
  const has = (wanted: string) => tokens.some((token) => token.type === wanted);
  if (has('DURATION') || (cell.kind === 'time' && /^m+:s/i.test(pattern)))
    return { kind: 'duration', sign: '' };
  if (cell.kind !== 'number') return { kind: cell.kind === 'time' ? 'clock' : 'date', sign: '' };
  if (has('PERCENT')) return { kind: 'rate', sign: '' };
  const sign = signOf(tokens);
  if (sign === '%') return { kind: 'rate', sign };
  return { kind: sign !== '' || type === 'CURRENCY' ? 'amount' : 'plain', sign };
}

/** The library throws on a pattern that it cannot read. Such a number counts as plain. */
function tokensOf(pattern: string): ReturnType<typeof tokenize> {
  try {
    return tokenize(pattern);
  } catch {
    return [];
  }
}

const known = new Map<string, Unit>();

/** Gives nothing for a cell that holds no number. */
export function unitOf(cell: Cell): Unit | undefined {
  if (typeof cell.value !== 'number') return undefined;
  const unit = known.get(cell.format) ?? readUnit(cell);
  known.set(cell.format, unit);
  return unit;
}
