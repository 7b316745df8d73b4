import type { Faker } from '@faker-js/faker';
import { fakerFor, localeOf, type Locale } from './locales.ts';
import type { Seed, Uniform } from './stream.ts';

/** What a field may use to make one value. */
export interface Draw<Row = unknown> {
  /** The column's own stream of random numbers, so that changing one column leaves the values of the others alone. */
  readonly random: Uniform;
  /** Faker in the field's locale, on the same stream. */
  readonly faker: Faker;
  readonly locale: Locale;
  /** Counted from zero. */
  readonly index: number;
  /** The row's other values, each made when it is first read. */
  readonly row: Readonly<Row>;
  /** The values that `unique` has given out in this column. */
  readonly taken: Set<unknown>;
}

export interface ColumnOptions {
  /** `TYPE:pattern`, such as `DATE:yyyy-mm-dd`. */
  format?: string;
  /** Other fields can read a helper, but it is left out of the output. */
  helper?: boolean;
  /**
   * Replaces the table's seed, and the sheet's and column's names then play no part: two columns with one seed get the
   * same random numbers. With `null`, the column differs at every run.
   */
  seed?: Seed | null;
}

export type Field<T, Row = unknown> = ((draw: Draw<Row>) => T) & ColumnOptions;

/** From column name to field, in the order of the output. */
export type Definition<Row> = { [Name in keyof Row]: Field<Row[Name], Row> };

/** The same field in a locale of its own, still on its column's stream. Throws for an unknown locale. */
function inLocale<T, Row>(field: Field<T, Row>, code: string): Field<T, Row> {
  const locale = localeOf(code);
  let random: Uniform;
  const faker = fakerFor(locale, { next: () => random(), seed: () => undefined });
  return (draw) => {
    random = draw.random;
    return field({ random, faker, locale, index: draw.index, row: draw.row, taken: draw.taken });
  };
}

/** A copy of a field with other options. `locale` replaces the table's. */
export const column = <T, Row = unknown>(
  field: Field<T, Row>,
  { locale, ...options }: ColumnOptions & { locale?: string } = {},
): Field<T, Row> =>
  Object.assign(
    locale === undefined ? (draw: Draw<Row>) => field(draw) : inLocale(field, locale),
    field,
    options,
  );

/** Throws unless `holds`. Fields check their arguments with it when they are defined, before any row is made. */
export function demand(holds: boolean, field: string, what: string): asserts holds {
  if (!holds) throw new RangeError(`${field}() needs ${what}.`);
}
