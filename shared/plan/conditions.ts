import { clockToSerial, isBlank, isDated, showsError, type Cell, type Value } from '../cells.ts';
import { Failure } from '../failure.ts';
import type { Condition } from '../settings.ts';
import { quoted } from '../wording.ts';
import { fold } from './names.ts';

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?%?$/i;
const DATE = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d(?::\d\d)?))?$/;

/** A number, a percentage or a year-first date as a number. Other spellings mean different things in different places. */
function numberIn(value: Value): number | undefined {
  if (typeof value !== 'string') return typeof value === 'number' ? value : undefined;
  const text = value.trim();
  if (NUMBER.test(text)) return text.endsWith('%') ? Number(text.slice(0, -1)) / 100 : Number(text);
  const [, day, time = '00:00'] = DATE.exec(text) ?? [];
  const clock = Date.parse(`${day}T${time}Z`);
  return day && !Number.isNaN(clock) && new Date(clock).toISOString().startsWith(day)
    ? clockToSerial(clock)
    : undefined;
}

function testOf({ column, test, value = '' }: Condition): (cell: Cell) => boolean {
  if (test === 'blank' || test === 'notBlank')
    return (cell) => (fold(String(cell.value)) === '') === (test === 'blank');
  const text = fold(String(value));
  const number = numberIn(value);
  const refuse = (need: string) =>
    new Failure('bad-settings', `The condition on ${quoted(column)} needs ${need}.`);
  if (text === '') throw refuse('a value. To test for empty cells, use "is blank"');
  if (test === 'contains') return (cell) => fold(String(cell.value)).includes(text);
  // Against a whole day, the time of day does not count.
  const wholeDay = /^\d{4}-\d\d-\d\d$/.test(text);
  const amountOf = (cell: Cell) =>
    wholeDay && isDated(cell) ? Math.floor(Number(cell.value)) : numberIn(cell.value);
  if (test === 'is' || test === 'isNot') {
    const equals = (cell: Cell) =>
      typeof cell.value === 'number'
        ? amountOf(cell) === number
        : !isBlank(cell) && fold(String(cell.value)) === text;
    return (cell) => equals(cell) === (test === 'is');
  }
  if (number === undefined) throw refuse('a number such as 1500.5, or a date such as 2026-03-31');
  return (cell) => {
    const amount = amountOf(cell);
    return amount !== undefined && (test === 'greater' ? amount > number : amount < number);
  };
}

/**
 * Makes the test that a row's cell must pass. A cell that shows an error passes none, as its value is unknown.
 * Throws `bad-settings` for a condition that cannot be judged.
 */
export function compileCondition(condition: Condition): (cell: Cell) => boolean {
  const passes = testOf(condition);
  return (cell) => !showsError(cell) && passes(cell);
}
