// Whether a row's cells look like headings, or like more of the values under them.
import { isDated } from '../cells.ts';
import { isFilled, SHOWN_BLANK, type ShownCell } from './head.ts';
import { fold } from './names.ts';

type Look = 'heading' | 'value' | 'unknown';

/** This many values say nothing of what a column is like. */
const FEW_TEXTS = 7;
const ADDRESS = /^\S+@\S+\.\S+$/;
const shapeOf = (text: string) => text.replace(/\d+/g, '0').replace(/\p{L}+/gu, 'a');
const isYear = ({ value }: ShownCell) => /^20[0-4]\d$/.test(String(value));

/** Weeks 1, 2 and 3, or two years, head columns as often as words do. Marks of 7 and 8 are no series yet. */
function isInSeries(row: ShownCell[], column: number): boolean {
  const own = row[column] ?? SHOWN_BLANK;
  const counts = (step: number) => row[column + step]?.value === Number(own.value) + step;
  const reach = (side: number) => (counts(side) ? 1 + Number(counts(2 * side)) : 0);
  return reach(-1) + reach(1) >= (isYear(own) ? 1 : 2);
}

const isWithin = (figure: number, all: number[]) => figure >= Math.min(...all) && figure <= Math.max(...all);

function lookOf(row: ShownCell[], column: number, under: ShownCell[]): Look {
  const cell = row[column] ?? SHOWN_BLANK;
  const mostly = (test: (other: ShownCell) => boolean) => 2 * under.filter(test).length > under.length;
  const text = fold(String(cell.value));
  if (text === '' || cell.kind === 'error') return 'unknown';
  if (cell.kind !== 'text') {
    const isAlike = mostly(({ kind }) => kind === cell.kind);
    if (isDated(cell)) return isAlike ? 'value' : 'unknown';
    const figures = under.map(({ value }) => value).filter((value) => typeof value === 'number');
    const mayBeOne = !isYear(cell) || mostly(isYear) || isWithin(Number(cell.value), figures);
    return isAlike && mayBeOne && !isInSeries(row, column) ? 'value' : 'unknown';
  }
  const textOf = ({ value }: ShownCell) => fold(String(value));
  const hasItsShape = /\d/.test(text) && mostly((other) => shapeOf(textOf(other)) === shapeOf(text));
  if (ADDRESS.test(text) || under.some((other) => textOf(other) === text)) return 'value';
  if (hasItsShape) return mostly(({ kind }) => kind === 'text') ? 'value' : 'unknown';
  const isOverFigures = mostly((other) => other.kind !== 'text' || /[\d@]/.test(textOf(other)));
  return isOverFigures ? 'heading' : 'unknown';
}

/** How many cells of the first of `rows` look like headings, and how many like values. */
export function looksOf([row = [], ...below]: ShownCell[][]): { headings: number; values: number } {
  // A printed report repeats its header on every page.
  const others = below.filter((other) => row.some(({ value }, column) => other[column]?.value !== value));
  const looks = row.map((_, column) =>
    lookOf(row, column, others.flatMap((other) => other[column] ?? []).filter(isFilled)),
  );
  const count = (look: Look) => looks.filter((one) => one === look).length;
  return { headings: count('heading'), values: count('value') };
}

/**
 * Among free texts, such as names and remarks, a heading stands out only by having fewer or more words than any. A row
 * blends in if none of its cells does, or if one of those that do not has a word in common with its column.
 */
export function blendsIn([row = [], ...below]: ShownCell[][]): boolean {
  const wordsIn = ({ value }: ShownCell) => fold(String(value)).split(' ');
  const cells = row.map((cell, column) => {
    const [own, under] = [wordsIn(cell), below.flatMap((other) => other[column] ?? []).filter(isFilled)];
    const distinct = new Set(under.map(({ value }) => value)).size;
    const fits =
      cell.kind === 'text' &&
      2 * distinct > under.length &&
      isWithin(
        own.length,
        under.map((other) => wordsIn(other).length),
      );
    const sharesWord =
      own.length > 1 && under.some((other) => wordsIn(other).some((word) => own.includes(word)));
    return { isFreeText: fits && distinct > FEW_TEXTS, isKin: fits && sharesWord };
  });
  return cells.every(({ isFreeText }) => isFreeText) || cells.some(({ isKin }) => isKin);
}

export function hasRepeats(row: ShownCell[]): boolean {
  const texts = row.filter(isFilled).map(({ value }) => fold(String(value)));
  return new Set(texts).size < texts.length;
}
