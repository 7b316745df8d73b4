// What a reader may type into a column's filter.
import { parseValue } from 'numfmt';
import type { Cell } from '../../shared/cells.ts';
import { at } from '../../shared/failure.ts';
import type { ViewRow } from './rows.ts';

/** Takes a cell and its text from `textsOf`. */
export type Test = (cell: Cell, text: string) => boolean;

export const FILTER_HELP = 'Type part of a value, or a test such as =Sales, >100 or 10..20';

const MOST_CHOICES = 30;
const LONGEST_CHOICE = 60;

const COMPARISONS: Record<string, (value: number, bound: number) => boolean> = {
  '>': (value, bound) => value > bound,
  '>=': (value, bound) => value >= bound,
  '<': (value, bound) => value < bound,
  '<=': (value, bound) => value <= bound,
  '=': (value, bound) => value === bound,
};

/** Gives nothing unless `operand` is a number, a percentage, an amount, a date or a time. */
function comparing(operator: string, operand: string, locale: string): Test | undefined {
  const bound = parseValue(operand, { locale: locale.replace('_', '-') })?.value;
  const holds = COMPARISONS[operator];
  if (typeof bound !== 'number' || !holds) return undefined;
  // A day stands for all of its hours, so "<=2025-01-31" keeps that afternoon.
  return ({ kind, value }) =>
    typeof value === 'number' &&
    holds(kind === 'datetime' && Number.isInteger(bound) ? Math.floor(value) : value, bound);
}

function equalTo(operand: string, locale: string): Test {
  const sameNumber = comparing('=', operand, locale);
  return (cell, text) =>
    (typeof cell.value === 'number' ? text.split('\t')[0] : text.trim()) === operand ||
    (sameNumber?.(cell, text) ?? false);
}

function between(typed: string, locale: string): Test | undefined {
  const [, low, high] = /^(.+?)\s*\.\.\s*(.+)$/.exec(typed) ?? [];
  const above = low && comparing('>=', low, locale);
  const below = high && comparing('<=', high, locale);
  return above && below ? (cell, text) => above(cell, text) && below(cell, text) : undefined;
}

/** Gives nothing for a filter that keeps every row. "=" alone keeps the blank cells, and "<>" alone the others. */
export function filterOf(filter: string, locale: string): Test | undefined {
  const typed = filter.trim().toLowerCase();
  const [, operator = '', operand = ''] = /^(<>|[<>]=?|=|)\s*(.*)$/s.exec(typed) ?? [];
  const contains: Test = (_, text) => text.includes(typed);
  if (operator === '=' || operator === '<>') {
    const equals = equalTo(operand, locale);
    // A cell's text can itself start with "=".
    return operator === '='
      ? (cell, text) => equals(cell, text) || text === typed
      : (cell, text) => !equals(cell, text);
  }
  if (operand === '') return undefined;
  return (operator === '' ? between(typed, locale) : comparing(operator, operand, locale)) ?? contains;
}

/** Filters to suggest for a column that has only a few different texts, such as a team. */
export function choicesIn(rows: ViewRow[], column: number): string[] {
  const texts = new Set<string>();
  for (const { cells } of rows) {
    const { kind, value } = at(cells, column);
    if (kind === 'text') texts.add(String(value));
    if (texts.size > MOST_CHOICES) return [];
  }
  return [...texts]
    .filter((text) => text.length <= LONGEST_CHOICE)
    .sort()
    .map((text) => `=${text}`);
}
