import type { Faker } from '@faker-js/faker';
import type { Value } from '../shared/cells.ts';
import { messageOf } from '../shared/failure.ts';
import { LIMITS } from '../shared/limits.ts';
import { figure, quoted } from '../shared/wording.ts';
import type { Definition, Draw, Field } from './field.ts';
import { fakerFor, localeOf } from './locales.ts';
import { streamOf, unseededStream, type Seed } from './stream.ts';

export interface SampleOptions {
  seed: Seed;
  /** Not counting the header. */
  rows: number;
  locale?: string;
}

export interface SampleSheet {
  name: string;
  headers: string[];
  /** For each column, `TYPE:pattern` or an empty string. */
  formats: string[];
  /** Dates are serial numbers, and a blank is an empty string. */
  rows: Value[][];
}

export const FORMAT = /^(TEXT|NUMBER|PERCENT|CURRENCY|DATE|TIME|DATE_TIME|SCIENTIFIC):/;

/** An error that already names its sheet and column. */
class DefinitionError extends Error {
  constructor(sheet: string, problem: string, cause?: unknown) {
    super(`In the sheet ${quoted(sheet)}, ${problem}`, { cause });
  }
}

function checkColumn(sheet: string, name: string, field: Field<unknown>): void {
  if (typeof field !== 'function')
    throw new DefinitionError(sheet, `${quoted(name)} is not a field. Use one, or any function.`);
  if (field.format && !FORMAT.test(field.format))
    throw new DefinitionError(sheet, `the format of ${quoted(name)} is not like "DATE:yyyy-mm-dd".`);
}

function checkSize(rows: number, columns: number): void {
  if (!Number.isInteger(rows) || rows < 0)
    throw new RangeError(`The number of rows must be a whole number from 0 up, not ${rows}.`);
  if ((rows + 1) * columns > LIMITS.cells)
    throw new RangeError(
      `${figure(rows)} rows of ${columns} columns pass the ${figure(LIMITS.cells)} cells that a spreadsheet holds. Ask for fewer rows.`,
    );
}

function cellValue(sheet: string, name: string, value: unknown): Value {
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  // Adding zero turns -0, which JSON cannot hold, into 0.
  if (typeof value === 'number' && Number.isFinite(value)) return value + 0;
  if (value === null) return '';
  const what =
    value === undefined || typeof value === 'number' ? String(value) : `a JavaScript ${typeof value}`;
  throw new DefinitionError(sheet, `${quoted(name)} gave ${what}. A cell holds text, a number or a boolean.`);
}

/** Returns a function that gives a column's value in a row, making it at most once. Rows come in order. */
function valueMaker(sheet: string, fields: [string, Field<unknown>][], options: SampleOptions) {
  const locale = localeOf(options.locale);
  const waiting: string[] = [];
  let current = 0;
  const row = new Proxy({}, { get: (_, name) => valueOf(String(name), current) });

  function start(name: string, field: Field<unknown>) {
    const { seed } = field;
    const stream =
      seed === null
        ? unseededStream()
        : seed === undefined
          ? streamOf(options.seed, sheet, name)
          : streamOf(seed);
    let faker: Faker | undefined;
    const draw: Draw = {
      random: () => stream.next(),
      locale,
      row,
      taken: new Set(),
      get index() {
        return current;
      },
      get faker() {
        return (faker ??= fakerFor(locale, stream));
      },
    };
    return { field, draw, madeFor: -1, value: undefined as unknown };
  }
  const columns = new Map(fields.map(([name, field]) => [name, start(name, field)]));

  function valueOf(name: string, index: number): unknown {
    const column = columns.get(name);
    if (!column)
      throw new DefinitionError(sheet, `"${waiting.at(-1)}" reads ${quoted(name)}, which is not a column.`);
    if (column.madeFor === index) return column.value;
    if (waiting.includes(name)) {
      const circle = [...waiting.slice(waiting.indexOf(name)), name].map(quoted).join(' → ');
      throw new DefinitionError(sheet, `fields depend on each other in a circle: ${circle}.`);
    }
    current = index;
    waiting.push(name);
    try {
      column.value = column.field(column.draw);
    } catch (error) {
      if (error instanceof DefinitionError) throw error;
      throw new DefinitionError(
        sheet,
        `${quoted(name)} failed in row ${index + 1}: ${messageOf(error)}`,
        error,
      );
    }
    waiting.pop();
    column.madeFor = index;
    return column.value;
  }
  return valueOf;
}

/**
 * Makes a table. Each column's stream comes from the seed, the sheet's name and the column's name.
 * Throws, naming the fields, for a circular or unknown reference and for a value that no cell holds.
 */
export function generate<Row>(
  name: string,
  definition: Definition<Row>,
  options: SampleOptions,
): SampleSheet {
  const fields = Object.entries(definition as Record<string, Field<unknown>>);
  for (const [header, field] of fields) checkColumn(name, header, field);
  const shown = fields.filter(([, field]) => !field.helper);
  if (shown.length === 0) throw new DefinitionError(name, 'there is no column to write.');
  checkSize(options.rows, shown.length);

  const valueOf = valueMaker(name, fields, options);
  const headers = shown.map(([header]) => header);
  const rows = Array.from({ length: options.rows }, (_, index) => {
    // A helper gets a value in every row, even if nothing reads it there. Otherwise adding a field that reads it would
    // change its values in the other rows.
    for (const [header, field] of fields) if (field.helper) valueOf(header, index);
    return headers.map((header) => cellValue(name, header, valueOf(header, index)));
  });
  return { name, headers, formats: shown.map(([, field]) => field.format ?? ''), rows };
}
