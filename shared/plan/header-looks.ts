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

/** Weeks 1, 2 and 3, or a run of days, head columns as often as words do. */
function isInSeries(row: ShownCell[], column: number): boolean {
  const [left, own, right] = [-1, 0, 1].map((step) => row[column + step]?.value);
  return typeof own === 'number' && (left === own - 1 || right === own + 1);
}

function lookOf(row: ShownCell[], column: number, under: ShownCell[]): Look {
  const cell = row[column] ?? SHOWN_BLANK;
  const mostly = (test: (other: ShownCell) => boolean) => 2 * under.filter(test).length > under.length;
  const text = fold(String(cell.value));
  if (text === '' || cell.kind === 'error') return 'unknown';
  if (cell.kind !== 'text') {
    const isAlike = mostly(({ kind }) => kind === cell.kind);
    if (isDated(cell)) return isAlike ? 'value' : 'unknown';
    return isAlike && !isInSeries(row, column) && (!isYear(cell) || mostly(isYear)) ? 'value' : 'unknown';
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

/** Among free texts, such as names and remarks, a heading stands out only by having fewer or more words than any. */
export function blendsIn([row = [], ...below]: ShownCell[][]): boolean {
  const wordsIn = ({ value }: ShownCell) => fold(String(value)).split(' ').length;
  return row.every((cell, column) => {
    const under = below.flatMap((other) => other[column] ?? []).filter(isFilled);
    const counts = under.map(wordsIn);
    const isFreeText = new Set(under.map(({ value }) => value)).size > Math.max(FEW_TEXTS, under.length / 2);
    return isFreeText && wordsIn(cell) >= Math.min(...counts) && wordsIn(cell) <= Math.max(...counts);
  });
}

export function hasRepeats(row: ShownCell[]): boolean {
  const texts = row.filter(isFilled).map(({ value }) => fold(String(value)));
  return new Set(texts).size < texts.length;
}
