// What a review shows of a sheet's rules.
import type { ReviewedRule } from '../../../shared/contract/people.ts';
import { at } from '../../../shared/failure.ts';
import { groupBy } from '../../../shared/plan/names.ts';
import { cellFor } from '../../../shared/plan/naming.ts';
import { nameColumnsOf } from '../../../shared/plan/row-names.ts';
import { unnamedRows } from '../../../shared/plan/rule-problems.ts';
import type { SheetChoice } from '../../../shared/settings.ts';
import type { PlannedSheet } from '../plan/plan.ts';

const EXAMPLES = 5;
const MOST_UNNAMED = 20;

export const rulesShown = ({ audience }: PlannedSheet, headers: string[]): ReviewedRule[] =>
  (audience?.rules ?? []).map(({ kind, set, label, columns, readers }) => ({
    kind,
    set,
    rule: label,
    columns: columns.map((column) => at(headers, column)),
    readers: readers.length,
    examples: readers.slice(0, EXAMPLES).map(([reader]) => reader),
  }));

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
