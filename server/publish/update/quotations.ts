// A column's values live on in what people made from them: rules, dropdowns, links, filter views and slicers. Anyone who
// may view the clone can read those, so they go when the column stops being public.
import { indexesOf, spansOf } from '../../../shared/a1.ts';
import type { Sheet } from '../../google/book.ts';
import { quotesAnyOf, quotingOf, quotingOfSpec, type Quoting } from '../../google/criteria.ts';
import * as requests from '../../google/requests.ts';
import type { FilterView, Request, FormatRule, Slicer } from '../../google/sheets.ts';
import { columnsOfRule, deleteRules } from './rules.ts';

/** Columns of the sheet as it is before the commit. */
export interface Private {
  /** Their values are readable now, and will not be. */
  withdrawn: number[];
  /** They are encrypted already. */
  encrypted: number[];
}

export interface Clearing {
  requests: Request[];
  /** The rules that the requests delete. */
  rules: FormatRule[];
  /** How many rules, filter views and slicers are deleted or changed. */
  count: number;
}

function quotingOfRule(rule: FormatRule, sheet: Sheet): Quoting {
  const { minpoint, midpoint, maxpoint } = rule.gradientRule ?? {};
  const values = [minpoint, midpoint, maxpoint].flatMap((point) =>
    point?.type === 'NUMBER' ? { userEnteredValue: point.value } : [],
  );
  return quotingOf({ condition: rule.booleanRule?.condition ?? { values } }, columnsOfRule(rule, sheet));
}

/** Google does not say whether a slicer's column counts from the start of the sheet or of its range, so both count. */
function quotingsOfSlicer({ spec: { columnIndex = 0, dataRange, filterCriteria } = {} }: Slicer): Quoting[] {
  return [0, dataRange?.startColumnIndex ?? 0].map((start) =>
    quotingOfSpec({ columnIndex: start + columnIndex, filterCriteria }),
  );
}

/** A view keeps its id and its other criteria. It loses its name, which is often the value that it showed. */
function viewWithout(view: FilterView, leaks: (quoting: Quoting) => boolean): Request[] {
  const { filterViewId = 0, namedRangeId, range, sortSpecs, filterSpecs: all = [] } = view;
  const filterSpecs = all.filter((spec) => !leaks(quotingOfSpec(spec)));
  if (filterSpecs.length === all.length) return [];
  const title = `Filter ${filterViewId}`;
  const filter: FilterView = {
    filterViewId,
    title,
    sortSpecs,
    filterSpecs,
    ...(namedRangeId ? { namedRangeId } : { range }),
  };
  return [
    { deleteFilterView: { filterId: filterViewId } },
    ...(filterSpecs.length > 0 ? [{ addFilterView: { filter } }] : []),
  ];
}

/**
 * What holds a typed value and looks at a withdrawn column is cleared. So is what looks only at encrypted columns, where
 * the value can only be a secret one. A rule over the whole sheet thus outlasts ordinary refreshes.
 */
export function clearQuotations(sheet: Sheet, { withdrawn, encrypted }: Private): Clearing {
  const { sheetId, rowCount, columnCount, rules: all, filterViews, slicers } = sheet;
  const looksOnlyAtEncrypted = ({ columns }: Quoting) =>
    columns.length > 0 &&
    columns.every(({ start, end }) =>
      indexesOf({ start, end: Math.min(end, columnCount) }).every((column) => encrypted.includes(column)),
    );
  const leaks = (quoting: Quoting) =>
    quotesAnyOf(quoting, withdrawn) || (quoting.quotes && looksOnlyAtEncrypted(quoting));
  const rules = all.filter((rule) => leaks(quotingOfRule(rule, sheet)));
  const views = filterViews.map((view) => viewWithout(view, leaks)).filter(({ length }) => length > 0);
  const sliced = slicers.filter((slicer) => quotingsOfSlicer(slicer).some(leaks));
  return {
    requests: [
      ...deleteRules(sheetId, all, rules),
      ...views.flat(),
      ...sliced.map(({ slicerId = 0 }) => ({ deleteEmbeddedObject: { objectId: slicerId } })),
      ...spansOf([...withdrawn, ...encrypted].sort((a, b) => a - b)).map((columns) =>
        requests.clearListsAndLinks({ sheetId, rows: requests.first(rowCount), columns }),
      ),
    ],
    rules,
    count: rules.length + views.length + sliced.length,
  };
}
