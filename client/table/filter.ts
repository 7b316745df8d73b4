// What a reader may type into a column's filter. Its numbers and dates are read by the code of the owner's conditions.
import { isDated, splitFormat, usualFormat, type Cell } from '../../shared/cells.ts';
import { patternOf } from '../../shared/display.ts';
import { at, collecting } from '../../shared/failure.ts';
import { compileCondition, readCondition } from '../../shared/plan/conditions.ts';
import type { ShownCell } from '../../shared/plan/head.ts';
import { isDay } from '../../shared/statement/groups.ts';
import { unitOf, type Unit } from '../../shared/statement/units.ts';
import { searchable, type Show, type ViewRow } from './rows.ts';

/** Takes a cell and its text from `textsOf`. */
export type Test = (cell: Cell, text: string) => boolean;

/** Some filled cells of the column, which show how it writes its values. */
export interface Column {
  samples: ShownCell[];
  locale: string;
}

/** A filter that is not understood has no test, so it keeps every row. */
export interface Filter {
  test?: Test;
  isUnderstood: boolean;
}

const MOST_CHOICES = 30;
const LONGEST_CHOICE = 60;

/** A cell with the pattern that it is shown by, which for a date may not be its own. */
export const sampleOf = (cell: Cell, show: Show): ShownCell => ({
  ...cell,
  format: isDated(cell) ? `${splitFormat(cell.format).type}:${patternOf(cell)}` : cell.format,
  shown: show(cell),
});

const shownIn = (text: string) => text.split('\t')[0] ?? '';

/** The units that a typed value can be compared with. In a column of dates, 2023 is not the 2,023rd day. */
function unitsFor(operand: string, amount: number, isWholeDay: boolean): Unit['kind'][] {
  if (isWholeDay || (operand.includes(':') && !/^\d+:/.test(operand))) return ['date'];
  if (operand.includes(':')) return ['clock', 'duration'];
  if (operand.includes('%')) return ['rate'];
  return amount === 0 ? ['plain', 'amount', 'rate', 'duration'] : ['plain', 'amount'];
}

/** In a column of `mm:ss`, 1:30 is a minute and a half. This gives it as 0:01:30. */
function withHours(operand: string, { samples }: Column): string {
  const [, minutes, seconds] = /^(\d+):(\d\d)$/.exec(operand) ?? [];
  if (minutes === undefined || !/^TIME:\[?m/i.test(usualFormat(samples))) return operand;
  return `${Math.floor(Number(minutes) / 60)}:${String(Number(minutes) % 60).padStart(2, '0')}:${seconds}`;
}

/** For dates that are shown without their day, such as "Feb 2026". All that are shown alike count as equal. */
function comparingAsShown(operator: string, operand: string, { samples }: Column): Test | undefined {
  const wanted = searchable(operand);
  const alike = samples.find((cell) => isDay(cell) && searchable(cell.shown) === wanted);
  if (!alike) return undefined;
  return (cell, text) =>
    isDay(cell) && operator.includes(text === wanted ? '=' : cell.value > alike.value ? '>' : '<');
}

const comparing = (operator: string, operand: string, column: Column) =>
  comparingValues(operator, withHours(operand, column), column) ??
  comparingAsShown(operator, operand, column);

/** Gives nothing unless `operand` is a value of a kind that the column holds. */
function comparingValues(operator: string, operand: string, { samples, locale }: Column): Test | undefined {
  const read = (test: 'greater' | 'less') =>
    collecting([], () => readCondition({ column: '', test, value: operand }, samples, locale));
  const [greater, less] = [read('greater'), read('less')];
  if (!greater || !less) return undefined;
  const [isGreater, isLess] = [compileCondition(greater), compileCondition(less)];
  const units = unitsFor(operand, greater.amount ?? 0, greater.isWholeDay);
  const currency = /\p{Sc}/u.exec(operand)?.[0];
  function canCompare(cell: Cell): boolean {
    const unit = unitOf(cell);
    if (!unit) return cell.kind === 'text' && isGreater(cell) !== undefined;
    return units.includes(unit.kind) && (!currency || unit.sign === '' || unit.sign.includes(currency));
  }
  if (samples.length > 0 && !samples.some(canCompare)) return undefined;
  return (cell) => canCompare(cell) && operator.includes(isGreater(cell) ? '>' : isLess(cell) ? '<' : '=');
}

const holdsNumbers = ({ samples }: Column) => samples.some(({ value }) => typeof value === 'number');

function equalTo(operand: string, column: Column): Test | undefined {
  const wanted = searchable(operand);
  const sameValue = comparing('=', operand, column);
  const isUnread =
    !sameValue &&
    /\d/.test(operand) &&
    column.samples.every(({ value, shown }) => typeof value === 'number' && searchable(shown) !== wanted);
  if (isUnread && holdsNumbers(column)) return undefined;
  return (cell, text) =>
    typeof cell.value === 'number'
      ? shownIn(text) === wanted || (sameValue?.(cell, text) ?? false)
      : text.trim() === wanted;
}

function testOf(operator: string, operand: string, column: Column): Test | undefined {
  const typed = searchable(operator + operand);
  if (operator === '=' || operator === '<>') {
    const equals = equalTo(operand, column);
    if (!equals) return undefined;
    // A cell's text can itself start with "=".
    return operator === '='
      ? (cell, text) => equals(cell, text) || text === typed
      : (cell, text) => !equals(cell, text);
  }
  if (operator !== '') return comparing(operator, operand, column);
  const [, low, high] = /^(.+?)\s*\.\.\s*(.+)$/.exec(operand) ?? [];
  const above = low && comparing('>=', low, column);
  const below = high && comparing('<=', high, column);
  if (above && below) return (cell, text) => above(cell, text) && below(cell, text);
  return low && holdsNumbers(column) ? undefined : (_, text) => text.includes(typed);
}

/** "=" alone keeps the blank cells, and "<>" alone the others. */
export function filterOf(typed: string, column: Column): Filter {
  const [, operator = '', operand = ''] = /^(<>|[<>]=?|=|)\s*(.*)$/s.exec(typed.trim()) ?? [];
  if (operand === '' && operator !== '=' && operator !== '<>') return { isUnderstood: true };
  const test = testOf(operator, operand, column);
  return { test, isUnderstood: test !== undefined };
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
