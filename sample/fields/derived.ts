import { column, demand, type Field } from '../field.ts';

/** Rounds to a multiple of `step`, such as 100 or 0.01. */
export function round(value: number, step = 1): number {
  demand(step > 0, 'round', 'a step above 0');
  return Number((Math.round(value / step) * step).toPrecision(15));
}

/** Joins the parts that are not blank. */
export const join = (parts: (string | number | boolean)[], separator = ' '): string =>
  parts.filter((part) => part !== '').join(separator);

/** Throws for a key that the table lacks. */
export function lookUp<T>(table: Readonly<Record<string | number, T>>, key: string | number): T {
  demand(Object.hasOwn(table, key), 'lookUp', `an entry for "${key}"`);
  return table[key] as T;
}

/** A field whose values pass through a function. It keeps `helper` and `seed`, but not the format. */
export const map = <From, To, Row = unknown>(
  field: Field<From, Row>,
  change: (value: From) => To,
): Field<To, Row> =>
  column<To, Row>((draw) => change(field(draw)), { helper: field.helper, seed: field.seed });
