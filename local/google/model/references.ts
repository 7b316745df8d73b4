// Formulas are not calculated, but their references change as they do in Sheets.
import { isRange, parseA1Ref, stringifyA1Ref, tokenize, type RangeA1 } from '@borgar/fx';
import type { Mapping } from './following.ts';
import type { Computed, Content, Dimension, Sheet, Spreadsheet } from './spreadsheet.ts';

/** Sheets has ranges that are open at one end, such as A2:A. */
const SYNTAX = { allowTernary: true };
const BROKEN = { type: 'REF', message: 'Reference does not exist.' };

/** Gives a reference's new range, or nothing if it no longer exists. `sheet` is the name written before it, if any. */
type Change = (range: RangeA1, sheet: string | undefined) => RangeA1 | undefined;

const isFormula = (content: Content): content is Computed & { formula: string } =>
  typeof content === 'object' && content.formula !== undefined;

/** The formula keeps its result, unless a reference breaks. */
function changed(content: Content, change: Change): Content {
  if (!isFormula(content)) return content;
  let isBroken = false;
  const parts = tokenize(content.formula, SYNTAX).map((token) => {
    const reference = isRange(token) ? parseA1Ref(token.value, SYNTAX) : undefined;
    if (!reference || !('range' in reference)) return token.value;
    const range = change(reference.range, reference.context?.[0]);
    if (!range) isBroken = true;
    if (JSON.stringify(range) === JSON.stringify(reference.range)) return token.value;
    return range ? token.value.replace(/[^!]*$/, () => stringifyA1Ref({ range })) : '#REF!';
  });
  const formula = parts.join('');
  return isBroken ? { formula, error: BROKEN } : { ...content, formula };
}

/** A cell as it is when copied that far. A reference that would lie above row 1 or before column A breaks. */
export function shifted(content: Content, down: number, over: number): Content {
  if (down === 0 && over === 0) return content;
  return changed(content, (range) => {
    const next = { ...range };
    for (const edge of ['top', 'bottom', 'left', 'right'] as const) {
      const index = range[edge];
      if (typeof index !== 'number' || range[`$${edge}`]) continue;
      next[edge] = index + (edge === 'top' || edge === 'bottom' ? down : over);
      if (next[edge] < 0) return undefined;
    }
    return next;
  });
}

function followed(range: RangeA1, dimension: Dimension, to: Mapping): RangeA1 | undefined {
  const [near, far] = dimension === 'ROWS' ? (['top', 'bottom'] as const) : (['left', 'right'] as const);
  let [first, last] = [range[near], range[far]];
  if (typeof first !== 'number') return range;
  while (to(first) === undefined && first < (last ?? Infinity)) first += 1;
  const start = to(first);
  if (start === undefined) return undefined;
  if (typeof last !== 'number') return { ...range, [near]: start };
  while (to(last) === undefined) last -= 1;
  const end = to(last) ?? start;
  return { ...range, [near]: Math.min(start, end), [far]: Math.max(start, end) };
}

/** After rows or columns of `moved` were inserted, moved or deleted, points every formula at the same cells. */
export function followReferences(file: Spreadsheet, moved: Sheet, dimension: Dimension, to: Mapping): void {
  for (const sheet of file.sheets) {
    const change: Change = (range, title = sheet.title) =>
      title.toLowerCase() === moved.title.toLowerCase() ? followed(range, dimension, to) : range;
    sheet.columns = sheet.columns.map((column) =>
      column.contents.some(isFormula)
        ? { ...column, contents: column.contents.map((content) => changed(content, change)) }
        : column,
    );
  }
}
