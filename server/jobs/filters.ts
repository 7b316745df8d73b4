// A paste skips the rows that a filter hides, and a filtered source is refused.
// So every batch that copies cells takes the filter off first, and puts it back last.
import { indexesOf } from '../../shared/a1.ts';
import type { Book, Sheet } from '../google/book.ts';
import { quotesAnyOf, quotingOfSpec } from '../google/criteria.ts';
import type { Filter, Request } from '../google/sheets.ts';

/** Where a column is after these requests have inserted, moved and deleted columns of its sheet. */
export function columnAfter(requests: Request[], sheetId: number, column: number): number | undefined {
  let index = column;
  for (const { insertDimension, deleteDimension, moveDimension } of requests) {
    const range = insertDimension?.range ?? deleteDimension?.range ?? moveDimension?.source;
    if (range?.sheetId !== sheetId || range.dimension !== 'COLUMNS') continue;
    const { startIndex: start = 0, endIndex: end = 0 } = range;
    const [count, isInside] = [end - start, index >= start && index < end];
    if (insertDimension) {
      if (index >= start) index += count;
      continue;
    }
    if (deleteDimension && isInside) return undefined;
    const destination = moveDimension?.destinationIndex ?? Infinity;
    const landing = destination > start ? destination - count : destination;
    if (isInside) index += landing - start;
    else {
      if (index >= end) index -= count;
      if (index >= landing) index += count;
    }
  }
  return index;
}

/** The filter's sort order is left out: setting it would sort the rows, and only in the filter's own columns. */
function filterAfter(book: Book, sheetId: number, requests: Request[]): Request[] {
  const sheet = book.sheets.find((candidate) => candidate.sheetId === sheetId);
  const given = requests.find(({ setBasicFilter }) => setBasicFilter?.filter?.range?.sheetId === sheetId);
  const filter: Filter | undefined = given?.setBasicFilter?.filter ?? sheet?.filter;
  if (!sheet || !filter) return [];
  const moves = requests.filter((one) => one.insertDimension ?? one.deleteDimension ?? one.moveDimension);
  const { range = {}, filterSpecs = [] } = filter;
  const { startColumnIndex: start = 0, endColumnIndex: end = sheet.columnCount } = range;
  const columns = indexesOf({ start, end }).flatMap((column) => columnAfter(moves, sheetId, column) ?? []);
  if (columns.length === 0) return [];
  const lastRow = requests.reduce(
    (last, { copyPaste }) =>
      copyPaste?.destination?.sheetId === sheetId
        ? Math.max(last, copyPaste.destination.endRowIndex ?? 0)
        : last,
    range.endRowIndex ?? sheet.rowCount,
  );
  const restored: Filter = {
    range: {
      sheetId,
      startRowIndex: range.startRowIndex ?? 0,
      endRowIndex: lastRow,
      startColumnIndex: Math.min(...columns),
      endColumnIndex: Math.max(...columns) + 1,
    },
    filterSpecs: filterSpecs.flatMap((spec) => {
      const columnIndex = columnAfter(moves, sheetId, spec.columnIndex ?? 0);
      return columnIndex === undefined ? [] : { ...spec, columnIndex };
    }),
  };
  return [{ setBasicFilter: { filter: restored } }];
}

/**
 * A request for `keepingFilters` that restores the sheet's filter without the criteria of `columns`. Criteria can quote
 * a column's values, also in another column's formula, which would leak them once that column is not public.
 */
export function filterWithout({ sheetId, filter }: Sheet, columns: number[]): Request[] {
  if (!filter) return [];
  const filterSpecs = filter.filterSpecs?.filter(
    (spec) => !columns.includes(spec.columnIndex ?? 0) && !quotesAnyOf(quotingOfSpec(spec), columns),
  );
  const kept: Filter = { range: { ...filter.range, sheetId }, filterSpecs };
  return [{ setBasicFilter: { filter: kept } }];
}

/**
 * Wraps a batch. The filter is cleared even where `book` shows none, since a reader can set one at any moment.
 * A `setBasicFilter` among the requests stands in for the sheet's own, and counts columns as they are before the batch.
 */
export function keepingFilters(book: Book, requests: Request[]): Request[] {
  const copied = new Set(
    requests.flatMap(({ copyPaste, setBasicFilter }) => [
      copyPaste?.source?.sheetId,
      copyPaste?.destination?.sheetId,
      setBasicFilter?.filter?.range?.sheetId,
    ]),
  );
  const sheetIds = book.sheets.map(({ sheetId }) => sheetId).filter((sheetId) => copied.has(sheetId));
  const deleted = new Set(requests.map(({ deleteSheet }) => deleteSheet?.sheetId));
  return [
    ...sheetIds.map((sheetId) => ({ clearBasicFilter: { sheetId } })),
    ...requests.filter(({ setBasicFilter }) => !setBasicFilter),
    ...sheetIds.flatMap((sheetId) => (deleted.has(sheetId) ? [] : filterAfter(book, sheetId, requests))),
  ];
}
