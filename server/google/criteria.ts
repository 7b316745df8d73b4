// What the conditions of rules, filters and slicers look at, and whether they hold values that someone typed.
import type { Span } from '../../shared/a1.ts';
import { hasLiteral, referencesIn } from './references.ts';
import type { Criteria, FilterSpec } from './sheets.ts';

/** A condition, as far as it can give away a column's values. */
export interface Quoting {
  quotes: boolean;
  columns: Span[];
}

const EVERY_COLUMN = { start: 0, end: Infinity };

const isFormula = (value: string) => /^[=+]/.test(value);

/** `reach` is how far a rule repeats the formula to the left and right of its first cell. */
function columnsOf(formula: string, reach: Span): Span[] {
  const references = referencesIn(formula);
  // These find their cells by a name or a calculation.
  if (/INDIRECT|OFFSET/i.test(formula) || (references.length === 0 && formula.includes('"')))
    return [EVERY_COLUMN];
  return references.map((corners) => {
    const spans = corners.map(({ column }) => {
      if (!column) return EVERY_COLUMN;
      const { start, end } = column.isFixed ? { start: 0, end: 1 } : reach;
      return { start: column.index + start, end: column.index + end };
    });
    return {
      start: Math.min(...spans.map(({ start }) => start)),
      end: Math.max(...spans.map(({ end }) => end)),
    };
  });
}

/** `own` are the columns that it is set on. A custom formula looks only at what it refers to. */
export function quotingOf({ condition, hiddenValues = [] }: Criteria, own: Span[]): Quoting {
  const values = (condition?.values ?? []).flatMap(({ userEnteredValue }) => userEnteredValue ?? []);
  const origin = own[0]?.start ?? 0;
  const referred = values
    .filter(isFormula)
    .flatMap((formula) =>
      own.flatMap(({ start, end }) => columnsOf(formula, { start: start - origin, end: end - origin })),
    );
  const isCustom = condition?.type === 'CUSTOM_FORMULA' && hiddenValues.length === 0;
  return {
    quotes: hiddenValues.some(Boolean) || values.some((value) => !isFormula(value) || hasLiteral(value)),
    columns: isCustom ? referred : [...own, ...referred],
  };
}

export const quotingOfSpec = ({ columnIndex: start = 0, filterCriteria = {} }: FilterSpec): Quoting =>
  quotingOf(filterCriteria, [{ start, end: start + 1 }]);

export const quotesAnyOf = ({ quotes, columns }: Quoting, wanted: number[]): boolean =>
  quotes && wanted.some((column) => columns.some(({ start, end }) => column >= start && column < end));
