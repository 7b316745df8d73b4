import * as v from 'valibot';
import { Failure } from '../../shared/failure.ts';
import { checked, RowObjects } from './options.ts';
import { combine, identityOf, type Part } from './rows.ts';

type Row = ColumnSeal.Row;

const Side = v.strictObject({
  data: RowObjects,
  makeKey: v.nullish(v.function()),
  makeColumnName: v.nullish(v.function()),
});
const Options = v.strictObject({
  left: Side,
  right: Side,
  compareKeys: v.nullish(v.function()),
  joinType: v.nullish(v.picklist(['inner', 'left', 'right', 'full']), 'inner'),
});

interface Keyed {
  key: unknown;
  part: Part;
}

function idOf(row: Row): unknown {
  if (row.id !== undefined) return row.id;
  throw new Failure(
    'bad-settings',
    'join matches rows by their "id", and one has none. Give each side a makeKey.',
  );
}

const keyed = ({ data, makeKey, makeColumnName }: v.InferOutput<typeof Side>): Keyed[] =>
  data.map((row) => ({
    key: (makeKey ?? idOf)(row),
    part: [row, (header) => String(makeColumnName?.(header) ?? header)],
  }));

/**
 * Gives the function that finds the rows which match a key. With no comparison of the script's own, it uses an index.
 */
function matcher(
  rows: Keyed[],
  matches?: (key: unknown, candidate: unknown) => unknown,
): (key: unknown) => Keyed[] {
  if (matches) return (key) => rows.filter((row) => matches(key, row.key));
  const index = new Map<unknown, Keyed[]>();
  for (const row of rows) {
    const alike = index.get(identityOf(row.key)) ?? [];
    alike.push(row);
    index.set(identityOf(row.key), alike);
  }
  return (key) => index.get(identityOf(key)) ?? [];
}

/** Rows come in the order of the leading side: the right in a right join, and otherwise the left. */
export function join(options: ColumnSeal.JoinOptions): Row[] {
  const { left, right, compareKeys, joinType } = checked('join(options)', Options, options);
  const isRight = joinType === 'right';
  const [leading, other] = [keyed(isRight ? right : left), keyed(isRight ? left : right)];
  const find = matcher(
    other,
    compareKeys
      ? (key, candidate) => (isRight ? compareKeys(candidate, key) : compareKeys(key, candidate))
      : undefined,
  );
  const unmatched = new Set(other);
  const joined = leading.flatMap(({ key, part }) => {
    const matches = find(key);
    for (const match of matches) unmatched.delete(match);
    if (matches.length === 0) return joinType === 'inner' ? [] : [combine(part)];
    return matches.map((match) => combine(part, match.part));
  });
  return joinType === 'full' ? [...joined, ...[...unmatched].map(({ part }) => combine(part))] : joined;
}
