// What the owner chooses for the statement that readers see and print. All of it is public in the clone.
import * as v from 'valibot';
import { findByName } from '../plan/names.ts';
import { listedNames } from '../wording.ts';

export const PERIODS = ['day', 'month', 'year'] as const;
export const MOST_CHARACTERS = { title: 120, sender: 200, text: 1000 } as const;

const textOf = (most: number) =>
  v.optional(v.pipe(v.string(), v.maxLength(most, `It must have at most ${most} characters`)));

/** Columns are named as they are in the clone. */
export const Statement = v.strictObject({
  title: textOf(MOST_CHARACTERS.title),
  sender: textOf(MOST_CHARACTERS.sender),
  text: textOf(MOST_CHARACTERS.text),
  /** The columns to add up, and those to average. With neither list, the page chooses. */
  totals: v.optional(v.array(v.string())),
  averages: v.optional(v.array(v.string())),
  groupBy: v.optional(v.string()),
  /** How dates in `groupBy` are grouped. The default is the month. */
  period: v.optional(v.picklist(PERIODS)),
  newestFirst: v.optional(v.boolean()),
});

export type Statement = v.InferOutput<typeof Statement>;
export type Period = (typeof PERIODS)[number];

/** The choices for one sheet. They name no column but its own, since any other name may be a secret. */
export function statementFor(statement: Statement, headers: string[]): Statement {
  const own = (names?: string[]) => names?.flatMap((name) => findByName(headers, name, String) ?? []);
  const { totals, averages, groupBy } = statement;
  return {
    ...statement,
    totals: own(totals),
    averages: own(averages),
    groupBy: groupBy && findByName(headers, groupBy, String),
  };
}

/** Tells the owner of choices that no reader will see. */
export function statementWarnings(
  { statement, portable }: { statement?: Statement; portable?: boolean },
  sheets: { columns: { name: string }[] }[],
): { code: 'column-gone'; message: string }[] {
  if (!statement || !portable) return [];
  const { totals = [], averages = [], groupBy = [] } = statement;
  const unknown = [...new Set([totals, averages, groupBy].flat())].filter(
    (name) => !sheets.some(({ columns }) => findByName(columns, name, (column) => column.name)),
  );
  const message = `The statement names ${listedNames(unknown)}, which the clone does not have. Correct that under Statement, or in clone.statement.`;
  return unknown.length > 0 ? [{ code: 'column-gone', message }] : [];
}
