// Reads a CSV file's texts as numbers and dates, a column at a time, by what the file itself shows. Drive's own
// conversion goes by the account's language: it would turn 52.000 into 52, 007 into 7 and =A1 into a formula.
import { columnLetter } from '../a1.ts';
import type { Value } from '../cells.ts';
import { checkLimit, LIMITS } from '../limits.ts';
import { parseMoment, type DateOrder } from '../parse/dates.ts';
import { shownNumber, unitOf, type DecimalMark } from '../parse/numbers.ts';
import { quoted } from '../wording.ts';
import { badCsv, csvRows } from './rows.ts';

const MARKS = ['.', ','] as const;
/** A zero or plus in front, more digits than a number holds, or a phone number's groups. */
const CODE = /^(0\d|\+|\d{16}|\d+( \d+)+$)/;
const DATE = /^(\d{4}-\d\d-\d\d|\d\d?-[A-Za-z]{3}-\d{4}|\d\d?([./])\d\d?\2\d{4})([ T]\d\d?:\d\d(:\d\d)?)?$/;
const BOOLEANS = new Map([
  ['TRUE', true],
  ['FALSE', false],
]);

interface Reading {
  read(text: string): number | undefined;
  format: string;
}

export interface CsvTable {
  rows: Value[][];
  /** One for each column. */
  formats: string[];
  hasDecimalComma: boolean;
}

const isMostOf = (some: string[], all: string[]) => some.length > 0 && 2 * some.length >= all.length;
const numberIn = (text: string, mark: DecimalMark) => (CODE.test(text) ? undefined : shownNumber(text, mark));

/** Where 1.10 follows 1.9 and there is a 1.1 too, they number sections or versions. */
export function numbersSections(texts: string[]): boolean {
  const dotted = new Set(texts.filter((text) => /^\d\d?\.(1|9|10)$/.test(text)));
  return [...dotted].some((text) => dotted.has(`${text}0`) && dotted.has(text.replace(/1$/, '9')));
}

/**
 * The texts that can be numbers, and the decimal marks with which all of those are: 1,5 rules out the point, and 1,500
 * neither. There are none in a column of words, or in one with a code such as 007.
 */
function figuresIn(texts: string[]): { figures: string[]; marks: DecimalMark[]; isAlike: boolean } {
  const read = texts.flatMap((text) => {
    const point = numberIn(text, '.');
    const comma = /\D/.test(text) ? numberIn(text, ',') : point;
    return (point ?? comma) === undefined ? [] : { text, '.': point, ',': comma };
  });
  const figures = read.map(({ text }) => text);
  const hasCodes = texts.some((text) => CODE.test(text) && /^[+\d ]+$/.test(text));
  if (!isMostOf(figures, texts) || hasCodes || numbersSections(figures))
    return { figures: [], marks: [], isAlike: true };
  return {
    figures,
    marks: MARKS.filter((mark) => read.every((figure) => figure[mark] !== undefined)),
    isAlike: read.every((figure) => figure['.'] === figure[',']),
  };
}

/** Of measurements with three decimals, one in 10 ends in 0 and one in 1,000 in 000. Pay does so far more often. */
export function looksLikeThousands(figures: string[]): boolean {
  const shareOf = (ending: RegExp) => figures.filter((text) => ending.test(text)).length / figures.length;
  return shareOf(/0\D*$/) >= 0.5 || shareOf(/000\D*$/) >= 0.02;
}

/** Gives nothing for a column of several currencies. It stays text, since one format would hide which is which. */
function numberFormat(figures: string[], mark: DecimalMark): string | undefined {
  const places = new Set(figures.map((text) => /^\d*/.exec(text.split(mark)[1] ?? '')?.[0].length ?? 0));
  const most = Math.max(...places);
  const isGrouped = figures.some((text) => /\d\D\d{3}/.test(text.split(mark)[0] ?? ''));
  const pattern = (isGrouped ? '#,##0' : '0') + (most > 0 ? `.${'0'.repeat(most)}` : '');
  const units = figures
    .filter((text) => /[^-\d.,]/.test(text))
    .map((text) => unitOf(text, mark))
    .filter(({ sign }) => sign !== '');
  const [{ sign, isFirst } = { sign: '', isFirst: false }] = units;
  if (new Set(units.map((unit) => unit.sign.toUpperCase().replace('.', ''))).size > 1) return undefined;
  if (sign === '%' && units.length === figures.length) return `PERCENT:${pattern}%`;
  if (sign !== '' && sign !== '%')
    return isFirst
      ? `CURRENCY:"${sign.replace(/[\p{L}.]$/u, '$& ')}"${pattern}`
      : `CURRENCY:${pattern}" ${sign}"`;
  return isGrouped || (most > 0 && places.size === 1) ? `NUMBER:${pattern}` : '';
}

/** Dates such as 01/02/2026 stay text, unless another of them shows which part is the day. */
function datesIn(texts: string[]): Reading | undefined {
  const dates = texts.filter((text) => DATE.test(text));
  if (!isMostOf(dates, texts)) return undefined;
  const reader = (order: DateOrder) => (text: string) =>
    DATE.test(text) ? parseMoment(text, order)?.serial : undefined;
  const gap = /\D/.exec(dates[0] ?? '')?.[0] ?? '';
  const [order, rival] = (gap === '/' ? (['dm', 'md'] as const) : (['dm'] as const)).filter((one) =>
    dates.every((text) => reader(one)(text) !== undefined),
  );
  if (!order || rival) return undefined;
  const day =
    gap === '-' ? 'yyyy-mm-dd' : (order === 'dm' ? ['dd', 'mm', 'yyyy'] : ['mm', 'dd', 'yyyy']).join(gap);
  const hasTimes = dates.some((text) => text.includes(':'));
  return { read: reader(order), format: hasTimes ? `DATE_TIME:${day} hh:mm:ss` : `DATE:${day}` };
}

/** Throws `bad-file` where the file could mean two things, and `limit` if it is too large. */
export function readCsvTable(name: string, content: string): CsvTable {
  const { rows, separator } = csvRows(name, content);
  const width = rows.reduce((widest, { length }) => Math.max(widest, length), 0);
  checkLimit(
    `${quoted(name)} has`,
    rows.length * width,
    LIMITS.fileCells,
    'cells',
    'Import it into a spreadsheet, and use that.',
  );
  const columns = Array.from({ length: width }, (_, column) => {
    const texts = rows.flatMap((row) => row[column] || []);
    return { texts, ...figuresIn(texts) };
  });
  const proven = new Set(columns.flatMap(({ marks }) => (marks.length === 1 ? marks : [])));
  const [shown] = proven.size === 1 ? proven : [];
  // Only the separator's usual mark carries over to other columns. A 2.1 among semicolons may be a version, and 1,2
  // among commas a list, and neither may turn pay of fifty-two thousand into 52.
  // Among commas, "52,000" is fifty-two thousand unless a column says otherwise, but nothing vouches for 52.000.
  const ofFile = (figures: string[]) =>
    ({
      ',': !proven.has(',') && (shown ?? !figures.some((text) => text.includes('.'))) ? MARKS[0] : undefined,
      ';': shown === ',' ? shown : undefined,
      '\t': shown,
    })[separator];
  // Cents, or a figure such as 0.5, are no grade or version. Nothing less outweighs amounts that look like thousands.
  const isSure =
    separator === ';' ||
    columns.some(
      ({ marks, figures }) =>
        marks.length === 1 && figures.some((text) => /^\D*0[.,]|[.,]\d\d\D*$/.test(text)),
    );
  const settledFor = (figures: string[]) => {
    const mark = ofFile(figures);
    const asDecimals = figures.filter((text) => mark && text.includes(mark));
    return !isSure && looksLikeThousands(asDecimals) ? undefined : mark;
  };
  const readings = columns.map(({ texts, figures, marks, isAlike }, column): Reading | undefined => {
    if (marks.length === 0) return datesIn(texts);
    const mark = marks.length === 1 || isAlike ? marks[0] : settledFor(figures);
    const format = mark && numberFormat(figures, mark);
    if (mark) return format === undefined ? undefined : { read: (text) => numberIn(text, mark), format };
    throw badCsv(
      name,
      `In column ${columnLetter(column)}, numbers written like 1.250 or 1,250 could be thousands or decimals. Save it without thousands separators, or as a workbook.`,
    );
  });
  return {
    rows: rows.map((row) =>
      row.map((text, column) => readings[column]?.read(text) ?? BOOLEANS.get(text) ?? text),
    ),
    formats: readings.map((reading) => reading?.format ?? ''),
    hasDecimalComma: shown === ',',
  };
}
