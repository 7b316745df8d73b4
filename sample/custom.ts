import * as v from 'valibot';
import { LIMITS } from '../shared/limits.ts';
import type { Definition } from './field.ts';
import * as fields from './fields.ts';
import { mixedGrid } from './grid.ts';
import { MADE_UP, type SampleMaster } from './masters.ts';
import { shuffle, unshuffle } from './shuffle.ts';
import { FORMAT, generate, type SampleOptions } from './table.ts';

const PROBLEMS_SHOWN = 10;
const ID = 'an id of letters, digits, spaces, ".", "-" and "_" that starts with a letter or digit';

const Name = v.pipe(
  v.string(),
  v.nonEmpty('a name'),
  v.maxLength(LIMITS.sheetNameCharacters, 'a shorter name'),
);

const DefinedSheet = v.strictObject({
  name: Name,
  rows: v.optional(v.number()),
  // Each field is checked when its table is made.
  columns: v.custom<Definition<Record<string, unknown>>>(
    (columns) => typeof columns === 'object' && columns !== null && !Array.isArray(columns),
    'an object from column name to field',
  ),
});

/** What `mixedGrid` gives, perhaps renamed or with its rows shuffled. */
const ReadySheet = v.strictObject({
  name: Name,
  headers: v.array(v.string()),
  formats: v.array(
    v.pipe(
      v.string(),
      v.check((format) => format === '' || FORMAT.test(format), 'a format like "DATE:yyyy-mm-dd"'),
    ),
  ),
  rows: v.array(v.array(v.union([v.string(), v.pipe(v.number(), v.finite('a finite number')), v.boolean()]))),
});

const Sheet = v.lazy((sheet) => (Object.hasOwn(Object(sheet), 'headers') ? ReadySheet : DefinedSheet));

/** What a definition file is handed. Its grid takes the command's seed, rows and locale unless it names its own. */
const toolsFor = (options: SampleOptions) => ({
  ...fields,
  shuffle: <T>(items: readonly T[], seed = options.seed) => shuffle(items, seed),
  unshuffle: <T>(items: readonly T[], seed = options.seed) => unshuffle(items, seed),
  mixedGrid: (grid: Partial<SampleOptions> & { columns: number }) => mixedGrid({ ...options, ...grid }),
});

const areDistinct = (names: string[]) =>
  new Set(names.map((name) => name.toLowerCase())).size === names.length;

const Masters = v.pipe(
  v.array(
    v.strictObject({
      // The id becomes a file's name.
      id: v.pipe(v.string(), v.regex(/^[\p{L}\p{N}][\p{L}\p{N} ._-]{0,79}$/u, ID)),
      title: v.optional(v.string()),
      sheets: v.pipe(
        v.array(Sheet),
        v.nonEmpty('at least one sheet'),
        v.check((sheets) => areDistinct(sheets.map(({ name }) => name)), 'a different name for each sheet'),
      ),
    }),
  ),
  v.nonEmpty('at least one master'),
  v.check((masters) => areDistinct(masters.map(({ id }) => id)), 'a different id for each master'),
);

function problemOf(issue: v.InferIssue<typeof Masters>): string {
  const place = `masters${v.getDotPath(issue) ? `.${v.getDotPath(issue)}` : ''}`;
  if (issue.expected === 'never') return `${place} is not a known setting`;
  if (issue.input === undefined) return `${place} is missing`;
  return `${place} needs ${issue.kind === 'validation' || issue.type === 'custom' ? issue.message : issue.expected}`;
}

/**
 * Makes one's own masters. `define` is handed the fields, and returns one master or a list. Throws for any other shape.
 */
export async function customMasters(
  define: (available: ReturnType<typeof toolsFor>) => unknown,
  options: SampleOptions,
): Promise<SampleMaster[]> {
  const result = v.safeParse(Masters, [await define(toolsFor(options))].flat());
  if (!result.success)
    throw new Error(
      `Return { id, sheets: [{ name, columns }] }, or a list of them: ${result.issues.slice(0, PROBLEMS_SHOWN).map(problemOf).join('; ')}.`,
    );
  return result.output.map(({ id, title = id, sheets }) => ({
    id,
    title: title.endsWith(MADE_UP) ? title : `${title} ${MADE_UP}`,
    sheets: sheets.map((sheet) =>
      'headers' in sheet
        ? sheet
        : generate(sheet.name, sheet.columns, { ...options, rows: sheet.rows ?? options.rows }),
    ),
  }));
}
