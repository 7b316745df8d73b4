// `52.000` is fifty-two in London and fifty-two thousand in Berlin. This file decides which, a column at a time.
//
// It is settled by another value that shows the decimal mark, such as `2.5`; by a whole number below 1,000 beside
// amounts that end in 0, which between commas also needs a currency sign; or by the other columns' mark, unless that
// would turn round amounts into decimals. Between semicolons, a decimal comma always counts.
import type { Cell } from '../../shared/cells.ts';
import { looksLikeThousands } from '../../shared/csv-file/table.ts';
import type { DecimalMark } from '../../shared/parse/numbers.ts';
import { readNumber } from './parse.ts';

const otherThan = (mark: DecimalMark): DecimalMark => (mark === '.' ? ',' : '.');
const only = (marks: Set<DecimalMark>) => (marks.size === 1 ? [...marks][0] : undefined);

/** What the values of one column show about how it writes numbers. */
export function signsIn(texts: string[]) {
  const marked = texts.filter((text) => /[.,]/.test(text));
  const [points, commas, doubtful]: [string[], string[], string[]] = [[], [], []];
  for (const text of marked) {
    const [point, comma] = [readNumber(text, '.'), readNumber(text, ',')];
    if (point || comma) (point && comma ? doubtful : point ? points : commas).push(text);
  }
  return {
    /** The decimal marks that some value proves. `1.5` proves a point, but `1.234` proves nothing. */
    shown: new Set((['.', ','] as const).filter((mark) => (mark === '.' ? points : commas).length > 0)),
    /** The marks in values that can be read both ways. */
    doubted: new Set(doubtful.map((text): DecimalMark => (text.includes('.') ? '.' : ','))),
    hasRound: doubtful.some((text) => /0\D*$/.test(text)),
    looksLikeThousands: looksLikeThousands(doubtful),
    hasCurrency: [points, commas, doubtful].some((list) => list.some((text) => /\p{Sc}/u.test(text))),
    /** `"1.234,50"` and `"1,5%"` prove that a comma is a decimal mark. `"1,5"` may be a list. */
    hasSureComma: commas.some((text) => /%|\..*,/.test(text)),
    /** Whether a value is a whole number from 1 to 999, which needs no thousands mark. */
    hasSmallWhole: texts.some((text) => /^[^\d.,]*[1-9]\d{0,2}[^\d.,]*$/.test(text) && readNumber(text, '.')),
  };
}

type Signs = ReturnType<typeof signsIn>;

/** The decimal mark of the values that can be read both ways, if anything settles it. */
function settle(signs: Signs, ofFile: Set<DecimalMark>, separator: string): DecimalMark | undefined {
  const { shown, hasCurrency, hasSmallWhole, hasRound, looksLikeThousands } = signs;
  const [mark, elsewhere] = [only(signs.doubted), only(ofFile)];
  if (shown.size > 0 || !mark) return only(shown);
  // A program that wrote 950 without decimals would not write fifty-two as `52.000`.
  const isGrouped = hasSmallWhole && hasRound;
  if (isGrouped && hasCurrency) return otherThan(mark);
  if (separator === ',' && mark === ',')
    return hasCurrency || hasSmallWhole || elsewhere === '.' ? '.' : undefined;
  if (separator === ',') return looksLikeThousands || ofFile.has(',') ? undefined : '.';
  if (separator === ';' && elsewhere === ',') return ',';
  // `2.1` in another column may be a grade or a version, and must not turn pay of `52.000` into 52.
  if (ofFile.has(mark)) return elsewhere && separator !== ';' && !looksLikeThousands ? mark : undefined;
  return isGrouped || (elsewhere && (separator !== ';' || looksLikeThousands)) ? otherThan(mark) : undefined;
}

/** How to read a column's numbers, and whether some stay text. `ofFile` are the marks that any column shows. */
export function notationOf(signs: Signs, ofFile: Set<DecimalMark>, separator: string) {
  const mark = settle(signs, ofFile, separator);
  // In a comma-separated file, "1,5" is as likely to be a list as a number.
  const mayBeList = separator === ',' && !signs.hasSureComma && !signs.hasCurrency;
  const isAmount = signs.hasSmallWhole || signs.hasCurrency;
  function read(text: string): Cell | undefined {
    const point = readNumber(text, '.', isAmount);
    const comma = /[.,]/.test(text) && readNumber(text, ',', isAmount);
    if (!comma || (point && mark === '.')) return point;
    return !mayBeList && (mark === ',' || (!point && text.includes(','))) ? comma : undefined;
  }
  return { read, isUnsettled: signs.doubted.size > 0 && mark !== '.' && (!mark || mayBeList) };
}
