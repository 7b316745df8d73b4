import { Refusal } from '../errors.ts';
import { sort } from '../model/blocks.ts';
import { clip } from '../model/boxes.ts';
import { rowsHiddenBy } from '../model/filter.ts';
import { requireUnprotected } from '../model/obstacles.ts';
import type { Filter, Sheet, Spreadsheet } from '../model/spreadsheet.ts';
import { unlessEmpty } from './mask.ts';
import { areaOf, boxOf, gridRangeOf } from './ranges.ts';
import type { BasicFilter, SortSpec } from './resources.ts';

export const sortKeysOf = (specs: SortSpec[] = []): Filter['order'] =>
  specs.map((by) => ({ column: by.dimensionIndex ?? 0, ascending: by.sortOrder !== 'DESCENDING' }));

/** `filterSpecs` wins over the older `criteria`. */
export function filterOf(sheet: Sheet, json: BasicFilter): Filter {
  const criteria =
    json.filterSpecs?.map((spec) => ({ column: spec.columnIndex ?? 0, rule: spec.filterCriteria ?? {} })) ??
    Object.entries(json.criteria ?? {}).map(([column, rule]) => ({ column: Number(column), rule }));
  return {
    box: clip({ sheet, box: boxOf(sheet, json.range ?? {}) }).box,
    criteria: structuredClone(criteria) as Filter['criteria'],
    order: sortKeysOf(json.sortSpecs),
    tableId: json.tableId,
  };
}

/** Google gives the criteria in both forms. */
export function describeFilter(sheet: Sheet, { box, criteria, order, tableId }: Filter): BasicFilter {
  return {
    range: gridRangeOf(sheet, box),
    tableId,
    criteria: unlessEmpty(criteria) && Object.fromEntries(criteria.map(({ column, rule }) => [column, rule])),
    filterSpecs: unlessEmpty(
      criteria.map(({ column, rule }) => ({ columnIndex: column, filterCriteria: rule })),
    ),
    sortSpecs: unlessEmpty(
      order.map(({ column, ascending }) => ({
        dimensionIndex: column,
        sortOrder: ascending ? 'ASCENDING' : 'DESCENDING',
      })),
    ),
  };
}

export function requireCriteriaInside({ box, criteria }: Pick<Filter, 'box' | 'criteria'>): void {
  if (criteria.some(({ column }) => !(column >= box.left && column < box.right)))
    throw new Refusal("The column to filter by must be inside the filter's range.");
}

/** Sorts the rows if the filter has an order. The rows that it hides stay hidden until it is set again or cleared. */
export function setFilter(file: Spreadsheet, json: BasicFilter = {}): void {
  const { sheet } = areaOf(file, json.range);
  const filter = filterOf(sheet, json);
  const { box, order } = filter;
  requireUnprotected(file, { sheet, box });
  requireCriteriaInside(filter);
  if (order.length > 0) sort(file, { sheet, box: { ...box, top: box.top + 1 } }, order);
  sheet.filter = filter;
  sheet.filteredRows = rowsHiddenBy(sheet, filter, file.locale);
}

export function clearFilter(file: Spreadsheet, sheet: Sheet): void {
  if (sheet.filter) requireUnprotected(file, { sheet, box: sheet.filter.box });
  sheet.filter = undefined;
  sheet.filteredRows = [];
}
