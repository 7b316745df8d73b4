// Whether one column's values are worked out from another's, as far as the values alone can show.
import type { Value } from '../cells.ts';
import { groupBy } from '../plan/names.ts';
import { digestExactly } from './digest.ts';
import { chanceToDiffer, FEWEST_EXPECTED, isInOrder, MOST_AGAINST, stepsOf } from './ranking.ts';

/** A pattern counts if unrelated columns would show it less often than this. */
const BY_CHANCE = 1 / 10_000;
/** A column with no more values than this is a scale, such as ratings, and not a list of people. */
const MOST_STEPS = 12;

const logFactorial = (count: number): number => (count > 1 ? Math.log(count) + logFactorial(count - 1) : 0);
const isError = (value: Value) => typeof value === 'string' && value.startsWith('#');

/** How many of these values would differ from the one before, if they stood in no order. */
const expectedChanges = (values: Value[]) => values.length * chanceToDiffer(values.map(String));

/** As a twelfth of each salary does. Zeros and dashes stand for no result. */
function risesOrFalls(values: Value[]): boolean {
  const figures = values.filter((value) => typeof value === 'number' && value !== 0);
  const valueAt = (position: number) => figures[position] ?? '';
  const { against, along } = stepsOf(valueAt, figures.length, () => true, figures.length);
  return (
    (against === 0 && logFactorial(along + 1) > Math.log(2 / BY_CHANCE)) || isInOrder(valueAt, figures.length)
  );
}

/** As Fail, Pass and Merit do. Nearly every value stands in one piece, or the value changes far less often than by chance. */
function formsBands(values: Value[]): boolean {
  const changes = values.filter((value, position) => position > 0 && value !== values[position - 1]).length;
  const [steps, expected] = [values.length - 1, expectedChanges(values)];
  if (changes >= expected || changes > Math.max(new Set(values).size + 1, MOST_AGAINST * expected))
    return false;
  // The binomial chance of so few changes.
  const share = expected / values.length;
  const ways = logFactorial(steps) - logFactorial(changes) - logFactorial(steps - changes);
  return ways + changes * Math.log(share) + (steps - changes) * Math.log(1 - share) < Math.log(BY_CHANCE);
}

/** Whether rows that agree in `causes` always agree in `values`. A column with few repeats proves nothing. */
export function settles(causes: Value[], values: Value[]): boolean {
  const rows = [...values.keys()].filter((row) => values[row] !== '');
  const groups = [...groupBy(rows, (row) => [String(causes[row])]).values()];
  return (
    2 * groups.length <= rows.length &&
    groups.every((own) => new Set(own.map((row) => values[row])).size === 1)
  );
}

/** Whether the `values` rise or fall with the `secrets` of the same rows, name bands of them, or give a figure for each. */
export function follows(values: Value[], secrets: Value[]): boolean {
  const pairs = values.flatMap((value, row) => {
    const secret = secrets[row] ?? '';
    return value === '' || secret === '' || isError(value) ? [] : { value, secret };
  });
  const [shown, hidden] = [pairs.map(({ value }) => value), pairs.map(({ secret }) => secret)];
  const isScale = new Set(hidden).size <= MOST_STEPS && shown.every((value) => typeof value === 'number');
  if (isScale && expectedChanges(shown) >= 2 * FEWEST_EXPECTED && settles(hidden, shown)) return true;
  // Rows that repeat a person count once. Rows with one secret must not keep the sheet's order, which ids follow too.
  const bySecret = [...new Map(pairs.map((pair) => [`${pair.secret} ${pair.value}`, pair])).values()]
    .filter(({ secret }) => typeof secret === 'number')
    .sort((a, b) => Number(a.secret) - Number(b.secret) || digestExactly(a.value) - digestExactly(b.value))
    .map(({ value }) => value);
  return risesOrFalls(bySecret) || formsBands(bySecret);
}
