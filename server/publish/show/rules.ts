// What a review shows of a sheet's rules.
import type { ReviewedRule } from '../../../shared/contract/people.ts';
import { at } from '../../../shared/failure.ts';
import { groupBy } from '../../../shared/plan/names.ts';
import { cellFor } from '../../../shared/plan/row-cells.ts';
import { nameColumnsOf } from '../../../shared/plan/row-names.ts';
import { unnamedRows } from '../../../shared/plan/rule-problems.ts';
import type { SheetChoice } from '../../../shared/settings.ts';
import type { PlannedSheet } from '../plan/plan.ts';

const EXAMPLES = 5;
const MOST_UNNAMED = 20;

/** A rule that is split by month shows as one. */
export function rulesShown({ audience, rules }: PlannedSheet, headers: string[]): ReviewedRule[] {
  return [...new Map(rules.map((rule) => [rule.keys, rule])).values()].map(({ kind, set, label, keys }) => {
    const parts = audience?.rules.filter((_, index) => rules[index]?.keys === keys) ?? [];
    const readers = [...new Set(parts.flatMap((part) => part.readers.map(([reader]) => reader)))];
    const columns = at(parts, 0).columns.map((column) => at(headers, column));
    return { kind, set, rule: label, columns, readers: readers.length, examples: readers.slice(0, EXAMPLES) };
  });
}

/** The first rows that name no reader, by the values with which `everyReader` could mark them. */
export function unnamedShown(
  output: PlannedSheet,
): { choice: SheetChoice; column: string; values: string[] }[] {
  const rows = unnamedRows(output).slice(0, MOST_UNNAMED);
  return [...groupBy(rows, ({ source }) => [String(source)])].flatMap(([position, own]) => {
    const source = at(output.sources, Number(position));
    const index = source.everyReader?.index ?? nameColumnsOf(source)[0];
    const decision = source.decisions.find(({ column }) => column.index === index);
    if (!decision) return [];
    const place = { source: Number(position), index: decision.column.index };
    const values = own.map((row) => String(cellFor(output, row, place).value).trim()).filter(Boolean);
    return { choice: source.sheet.choice, column: decision.label, values: [...new Set(values)] };
  });
}
