import { demand, type Field } from '../field.ts';
import { anyOf } from '../stream.ts';

/** One of `items`, each as likely as its weight. */
export function pick<T>(items: readonly T[], weights?: readonly number[]): Field<T> {
  demand(Array.isArray(items) && items.length > 0, 'pick', 'a list with at least one item');
  if (!weights) return ({ random }) => anyOf(random, items);
  let total = 0;
  const bounds = weights.map((weight) => (total += weight));
  demand(
    weights.length === items.length &&
      weights.every((weight) => weight >= 0) &&
      total > 0 &&
      total < Infinity,
    'pick',
    'one weight for each item, none below 0 and not all 0',
  );
  return ({ random }) => {
    const point = random() * total;
    return items[bounds.findIndex((bound) => point < bound)] as T;
  };
}

/** The items in turn, again and again. */
export function cycle<T>(items: readonly T[]): Field<T> {
  demand(Array.isArray(items) && items.length > 0, 'cycle', 'a list with at least one item');
  return ({ index }) => items[index % items.length] as T;
}

export function boolean(chance = 0.5): Field<boolean> {
  demand(chance >= 0 && chance <= 1, 'boolean', 'a chance from 0 to 1');
  return ({ random }) => random() < chance;
}

type Source<T, Row> = Field<T, Row> | (T & (string | number | boolean));

/** `rare` in one row of `count` on average, and `usual`, or a blank, in the others. Each is a field or a value. */
export function oneIn<Rare, Usual = '', Row = unknown>(
  count: number,
  rare: Source<Rare, Row>,
  usual?: Source<Usual, Row>,
): Field<Rare | Usual, Row> {
  demand(count >= 1, 'oneIn', 'a count of at least 1');
  const field: Field<Rare | Usual, Row> = (draw) => {
    const source = draw.random() * count < 1 ? rare : (usual ?? '');
    return (typeof source === 'function' ? source(draw) : source) as Rare | Usual;
  };
  field.format = [usual, rare]
    .map((source) => (typeof source === 'function' ? source.format : ''))
    .find(Boolean);
  return field;
}
