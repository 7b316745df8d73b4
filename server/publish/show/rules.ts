// What a review shows of a sheet's rules.
import type { ReviewedRule } from '../../../shared/contract/people.ts';
import { at } from '../../../shared/failure.ts';
import type { PlannedSet } from '../check/groups.ts';
import type { PlannedSheet } from '../plan/plan.ts';

const EXAMPLES = 5;

/** A rule that is split by month shows as one. */
export function rulesShown(
  { audience, rules }: PlannedSheet,
  headers: string[],
  sets?: Map<string, PlannedSet>,
): ReviewedRule[] {
  return [...new Map(rules.map((rule) => [rule.keys, rule])).values()].map(({ kind, set, label, keys }) => {
    const parts = audience?.rules.filter((_, index) => rules[index]?.keys === keys) ?? [];
    // Someone whose access was removed is still named, and gets no key.
    const readers = [...new Set(parts.flatMap((part) => part.readers.map(([reader]) => reader)))].filter(
      (reader) => sets?.get(set)?.groups.has(reader) ?? true,
    );
    const columns = at(parts, 0).columns.map((column) => at(headers, column));
    return { kind, set, rule: label, columns, readers: readers.length, examples: readers.slice(0, EXAMPLES) };
  });
}
