import { valueOf } from './cells.ts';
import { display } from './display.ts';
import type { Condition, Content, Criteria, Filter, Format, Sheet } from './spreadsheet.ts';

type Test = (shown: string, number: number, wanted: string[]) => boolean;

const TESTS: Record<string, Test> = {
  BLANK: (shown) => shown === '',
  NOT_BLANK: (shown) => shown !== '',
  TEXT_EQ: (shown, _, [text]) => shown === text,
  TEXT_CONTAINS: (shown, _, [text = '']) => shown.includes(text),
  TEXT_NOT_CONTAINS: (shown, _, [text = '']) => !shown.includes(text),
  TEXT_STARTS_WITH: (shown, _, [text = '']) => shown.startsWith(text),
  TEXT_ENDS_WITH: (shown, _, [text = '']) => shown.endsWith(text),
  NUMBER_EQ: (_, number, [bound]) => number === Number(bound),
  NUMBER_NOT_EQ: (_, number, [bound]) => number !== Number(bound),
  NUMBER_GREATER: (_, number, [bound]) => number > Number(bound),
  NUMBER_GREATER_THAN_EQ: (_, number, [bound]) => number >= Number(bound),
  NUMBER_LESS: (_, number, [bound]) => number < Number(bound),
  NUMBER_LESS_THAN_EQ: (_, number, [bound]) => number <= Number(bound),
  NUMBER_BETWEEN: (_, number, [low, high]) => number >= Number(low) && number <= Number(high),
};

function meets({ type = '', values = [] }: Condition, content: Content, shown: string): boolean {
  const value = valueOf(content);
  const wanted = values.map(({ userEnteredValue = '' }) => userEnteredValue.toLowerCase());
  return TESTS[type]?.(shown.toLowerCase(), typeof value === 'number' ? value : NaN, wanted) ?? false;
}

/** A criterion that the stand-in cannot work out, such as a formula or a colour, hides every row. */
function passes(criteria: Criteria, content: Content, format: Format | undefined, locale: string): boolean {
  const { hiddenValues = [], condition, ...colors } = criteria;
  const shown = display(content, format, locale);
  if (Object.keys(colors).length > 0 || hiddenValues.includes(shown)) return false;
  return !condition || meets(condition, content, shown);
}

/** The rows under the filter's header that it hides, as the cells are now. */
export function rowsHiddenBy(sheet: Sheet, { box, criteria }: Filter, locale: string): number[] {
  const hidden: number[] = [];
  for (let row = box.top + 1; row < box.bottom && criteria.length > 0; row++) {
    const isShown = criteria.every(({ column, rule }) =>
      passes(rule, sheet.columns[column]?.contents[row], sheet.columns[column]?.formats[row], locale),
    );
    if (!isShown) hidden.push(row);
  }
  return hidden;
}
