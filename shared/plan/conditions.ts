import { isBlank, isDated, showsError, type Cell } from '../cells.ts';
import { Failure } from '../failure.ts';
import type { Condition } from '../settings.ts';
import { quoted } from '../wording.ts';
import type { ShownCell } from './head.ts';
import { fold } from './names.ts';
import { amountIn, isPlainNumber, readTyped, type Typed } from './typed.ts';

/** A condition whose value has been parsed with its column's date order and decimal mark. It is plain JSON. */
export type ReadCondition = Condition & Typed & { isNumeric: boolean; each?: ReadCondition[] };

type Judged = Cell & Partial<ShownCell>;

/** Whether a cell passes, or nothing when it cannot be compared. */
export type Test = (cell: Judged) => boolean | undefined;

/** Half a second, in days. Sheets stores times as fractions of a day, so times this close count as equal. */
const MOMENT = 0.5 / 86_400;

const shapeOf = (text: string) => text.replace(/\d+/g, '0').replace(/\p{L}+/gu, 'a');

const TODAY = /^today(?: ?([-+−]) ?(\d{1,5})(?: days?)?)?$/;

/** For a value such as "today - 30", its distance from today in days. */
function daysFromToday(value: Condition['value'] = ''): number | undefined {
  const [isToday, sign, days = 0] = TODAY.exec(fold(String(value))) ?? [];
  return isToday ? (sign === '+' ? 1 : -1) * Number(days) : undefined;
}

/** Whether other rows pass a condition as the days go by. */
export const isTimed = ({ value, values = [] }: Condition): boolean =>
  [value, ...values].some((one) => daysFromToday(one) !== undefined);

/** Throws `bad-settings` for a condition that cannot be judged. `today` is the day's serial number. */
export function readCondition(
  condition: Condition,
  samples: ShownCell[],
  locale: string,
  today?: number,
): ReadCondition {
  const { column, test, value = '' } = condition;
  const [typed, days] = [readTyped(condition, samples, locale), daysFromToday(value)];
  if (days !== undefined && today !== undefined)
    Object.assign(typed, { amount: today + days, isWholeDay: true });
  const refuse = (need: string) =>
    new Failure('bad-settings', `The condition on ${quoted(column)} needs ${need}.`);
  if (test === 'oneOf' || test === 'noneOf') {
    const each = (condition.values ?? []).map((one) =>
      readCondition(
        { ...condition, values: undefined, value: one, test: fold(String(one)) === '' ? 'blank' : 'is' },
        samples,
        locale,
        today,
      ),
    );
    if (each.length === 0) throw refuse('at least one value');
    return {
      ...condition,
      ...typed,
      dateOrder: each.find(({ dateOrder }) => dateOrder)?.dateOrder,
      isNumeric: false,
      each,
    };
  }
  if (test !== 'blank' && test !== 'notBlank' && fold(String(value)) === '')
    throw refuse('a value. To test for empty cells, use "is blank"');
  if ((test === 'greater' || test === 'less') && typed.amount === undefined)
    throw refuse(
      'a number such as 1500.5, or a date such as 2026-03-31 or today - 30, or one written as the column shows it',
    );
  return { ...condition, ...typed, isNumeric: !samples.some(({ kind }) => kind === 'text') };
}

function testOf({ test, value = '', amount, isWholeDay, decimalMark, isNumeric, each }: ReadCondition): Test {
  if (each) {
    const tests = each.map(testOf);
    return (cell) => {
      const verdicts = tests.map((equals) => equals(cell));
      return verdicts.includes(true)
        ? test === 'oneOf'
        : verdicts.includes(undefined)
          ? undefined
          : test === 'noneOf';
    };
  }
  if (test === 'blank' || test === 'notBlank')
    return (cell) => (fold(String(cell.value)) === '') === (test === 'blank');
  const text = fold(String(value));
  if (test === 'contains')
    return (cell) => fold(String(cell.value)).includes(text) || fold(cell.shown ?? '').includes(text);
  const differenceOf = (cell: Judged) => {
    const own =
      isWholeDay && isDated(cell) ? Math.floor(Number(cell.value)) : amountIn(cell.value, decimalMark);
    const difference = own === undefined || amount === undefined ? undefined : own - amount;
    return difference !== undefined && isDated(cell) && Math.abs(difference) < MOMENT ? 0 : difference;
  };
  const equals: Test = (cell) => {
    const shown = fold(cell.shown ?? '');
    // Text such as "$5" matches a cell that shows it. A plain "5" is compared with the value instead, so that it does
    // not match a 4.6 that the sheet shows as 5.
    if (typeof value === 'string' && shown === text && !isPlainNumber(text)) return true;
    if (typeof cell.value !== 'number') {
      const own = fold(String(cell.value));
      // As text, "007" and "7" are two ids, but "$1,500" and "1500" are one amount.
      return (
        !isBlank(cell) &&
        (own === text || (!(isPlainNumber(own) && isPlainNumber(text)) && differenceOf(cell) === 0))
      );
    }
    // If the typed number or date could not be parsed, the answer is "unknown" and not "different". Otherwise "Due is
    // not 31.3.26" would let every row through.
    const isUnread =
      amount === undefined &&
      (isDated(cell) || isNumeric) &&
      /\d/.test(text) &&
      !(/\p{L}/u.test(text) && shapeOf(shown) === shapeOf(text));
    return isUnread ? undefined : differenceOf(cell) === 0;
  };
  if (test === 'is') return equals;
  return (cell) => {
    if (test === 'isNot') {
      const isEqual = equals(cell);
      return isEqual === undefined ? undefined : !isEqual;
    }
    if (fold(String(cell.value)) === '') return false;
    const difference = differenceOf(cell);
    return difference === undefined ? undefined : test === 'greater' ? difference > 0 : difference < 0;
  };
}

/**
 * Makes a condition's test. It gives undefined for a cell that shows an error or lies under another column's merge,
 * since that cell's real value is unknown.
 */
export function compileCondition(condition: ReadCondition): Test {
  const passes = testOf(condition);
  return (cell) => (showsError(cell) || cell.isCovered ? undefined : passes(cell));
}
