// Conditional rules. A paste removes its cells from their ranges, so they are lifted off before it and put back after.
import type { Span } from '../../../shared/a1.ts';
import type { Sheet } from '../../google/book.ts';
import { deleteRule, sendableRule } from '../../google/requests.ts';
import type { Request, FormatRule } from '../../google/sheets.ts';

export const columnsOfRule = ({ ranges = [] }: FormatRule, { columnCount }: Sheet): Span[] =>
  ranges.map(({ startColumnIndex: start = 0, endColumnIndex: end = columnCount }) => ({ start, end }));

/** `rules` are all that the sheet has, in order. The last goes first, so that the others keep their indexes. */
export const deleteRules = (sheetId: number, rules: FormatRule[], chosen: FormatRule[]): Request[] =>
  rules.flatMap((rule, index) => (chosen.includes(rule) ? deleteRule(sheetId, index) : [])).reverse();

/** Takes the chosen rules off for the time of `changes`. */
export const liftingRules = (
  sheetId: number,
  rules: FormatRule[],
  chosen: FormatRule[],
  changes: Request[],
  changed = (rule: FormatRule) => rule,
): Request[] => [
  ...deleteRules(sheetId, rules, chosen),
  ...changes,
  ...rules.flatMap((rule, index) =>
    chosen.includes(rule) ? { addConditionalFormatRule: { rule: sendableRule(changed(rule)), index } } : [],
  ),
];

/** Whether the API would take the rule back with all its formatting. */
function isWhollySendable(rule: FormatRule): boolean {
  const countOf = ({ booleanRule }: FormatRule) => {
    const { textFormat, ...others } = booleanRule?.format ?? {};
    return Object.values({ ...textFormat, ...others }).filter(Boolean).length;
  };
  return countOf(sendableRule(rule)) === countOf(rule);
}

/**
 * Keeps the rules over `pasted` columns through `changes`, and extends those that reached the last row to the new
 * last row. A rule that would lose some of its formatting is lifted only if a paste would otherwise cut it away.
 */
export function keepingRules(
  sheet: Sheet,
  rules: FormatRule[],
  changes: Request[],
  pasted: number[],
  rowCount: number,
): Request[] {
  const isShort = ({ endRowIndex }: { endRowIndex?: number }) =>
    endRowIndex === sheet.rowCount && endRowIndex < rowCount;
  const isPastedOver = (rule: FormatRule) =>
    columnsOfRule(rule, sheet).some(({ start, end }) =>
      pasted.some((column) => column >= start && column < end),
    );
  const chosen = rules.filter(
    (rule) => isPastedOver(rule) || (rule.ranges?.some(isShort) && isWhollySendable(rule)),
  );
  return liftingRules(sheet.sheetId, rules, chosen, changes, (rule) => ({
    ...rule,
    ranges: rule.ranges?.map((range) => (isShort(range) ? { ...range, endRowIndex: rowCount } : range)),
  }));
}
