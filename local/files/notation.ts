// `52.000` is fifty-two in London and fifty-two thousand in Berlin. This file decides which, a column at a time.
import type { Cell } from '../../shared/cells.ts';
import { readNumber, type DecimalMark } from './numbers.ts';

/** What the values of one column show about how it writes numbers. */
export interface Signs {
  /**
   * The decimal marks that some value proves. `1.5` proves a point, but `1.234` could be thousands and proves nothing.
   */
  shown: Set<DecimalMark>;
  /** The marks in values that can be read both ways. */
  doubted: Set<DecimalMark>;
  /** How many values can be read both ways, and how many of those end in a zero. */
  doubtful: number;
  round: number;
  /** Whether a value has a currency symbol. */
  hasCurrency: boolean;
  /**
   * Whether a value such as `"1.234,50"` or `"1,5%"` proves that a comma here is a decimal mark. `"1,5"` may be a list.
   */
  hasSureComma: boolean;
  /** Whether a value is a whole number from 1 to 999, which needs no thousands mark. */
  hasSmallWhole: boolean;
}

export interface Notation {
  read(text: string): Cell | undefined;
  /** Set if some values can be read both ways and nothing settles it: how they were read. */
  doubt?: 'text' | 'decimals';
}

const SMALL_WHOLE = /^\D*[1-9]\d{0,2}\D*$/;
const CURRENCY = /\p{Sc}/u;
const otherThan = (mark: DecimalMark): DecimalMark => (mark === '.' ? ',' : '.');
const only = (marks: Set<DecimalMark>) => (marks.size === 1 ? [...marks][0] : undefined);

export function signsIn(texts: string[]): Signs {
  const signs: Signs = {
    shown: new Set(),
    doubted: new Set(),
    doubtful: 0,
    round: 0,
    hasCurrency: false,
    hasSureComma: false,
    hasSmallWhole: false,
  };
  for (const text of texts) {
    if (!/[.,]/.test(text)) {
      signs.hasSmallWhole ||= SMALL_WHOLE.test(text) && readNumber(text, '.') !== undefined;
      continue;
    }
    const [point, comma] = [readNumber(text, '.'), readNumber(text, ',')];
    if (!point && !comma) continue;
    signs.hasCurrency ||= CURRENCY.test(text);
    if (point && comma) {
      signs.doubted.add(text.includes('.') ? '.' : ',');
      signs.doubtful += 1;
      signs.round += Number(/0\D*$/.test(text));
    } else {
      signs.shown.add(point ? '.' : ',');
      signs.hasSureComma ||= !point && /\p{Sc}|%|\..*,/u.test(text);
    }
  }
  return signs;
}

/** Most of `52.000`, `61.250` and `48.700` end in a zero, as pay does and measurements do not. */
const looksLikeThousands = ({ round, doubtful }: Signs) => round * 2 >= doubtful;

/**
 * Whether the decimal mark that other columns prove applies to this one too. It does if it is the usual one for the
 * separator: a point with commas, or a comma with semicolons. Otherwise we are wary, since `2.1` in another column may
 * be a grade or a version, and must not turn pay of `52.000` into 52.
 */
function carriesOver(mark: DecimalMark, signs: Signs, separator: string): boolean {
  if (separator === ',') return mark === '.';
  if (separator === ';' && mark === ',') return true;
  if (signs.doubted.has(mark)) return separator !== ';' && !looksLikeThousands(signs);
  return separator !== ';' || looksLikeThousands(signs);
}

/** Whether the mark in values such as `52.000` separates thousands, judging by this column alone. */
function partsThousands(mark: DecimalMark, signs: Signs, separator: string): boolean {
  // A file with commas between its fields is unlikely to use them as decimal marks too.
  if (separator === ',' && mark === ',') return signs.hasCurrency || signs.hasSmallWhole;
  // A program that wrote 950 without decimals would not write fifty-two as `52.000`, so that must be thousands.
  return signs.hasSmallWhole && signs.round > 0;
}

/** The decimal mark of the values that can be read both ways, if anything settles it. */
function settle(signs: Signs, ofFile: Set<DecimalMark>, separator: string): DecimalMark | undefined {
  if (signs.shown.size > 0) return only(signs.shown);
  const [doubted, elsewhere] = [only(signs.doubted), only(ofFile)];
  const isGrouped = doubted && partsThousands(doubted, signs, separator);
  if (isGrouped && signs.hasCurrency) return otherThan(doubted);
  if (elsewhere && carriesOver(elsewhere, signs, separator)) return elsewhere;
  if (!isGrouped) return undefined;
  if (separator === ',') return doubted === ',' ? '.' : undefined;
  return ofFile.has(doubted) ? undefined : otherThan(doubted);
}

/** How to read a column's numbers. `ofFile` are the decimal marks that any column shows. */
export function notationOf(signs: Signs, ofFile: Set<DecimalMark>, separator: string): Notation {
  const mark = settle(signs, ofFile, separator);
  // In a comma-separated file, "1,5" is as likely to be a list as a number.
  const mayBeList = separator === ',' && !signs.hasSureComma && !signs.hasCurrency;
  const assumesPoint = separator === ',' && !mark && ofFile.size === 0;
  const isAmount = signs.hasSmallWhole || signs.hasCurrency;
  function read(text: string): Cell | undefined {
    const point = readNumber(text, '.', isAmount);
    if (!/[.,]/.test(text)) return point;
    const comma = readNumber(text, ',', isAmount);
    if (!comma) return point;
    if (point && (mark === '.' || (assumesPoint && text.includes('.')))) return point;
    return !mayBeList && (mark === ',' || (!point && text.includes(','))) ? comma : undefined;
  }
  if (signs.doubtful === 0) return { read };
  const takesPoint = mark === '.' || (assumesPoint && !signs.doubted.has(','));
  if (!takesPoint) return { read, doubt: mark && !mayBeList ? undefined : 'text' };
  const restsOnCustom = signs.shown.size === 0 && signs.doubted.has('.');
  return { read, doubt: restsOnCustom && looksLikeThousands(signs) ? 'decimals' : undefined };
}
