// A formula such as IMPORTRANGE fills many rows from one cell. When it fails, that cell shows an error and the rows
// are empty, and publishing that would empty the clone.
import { cellName } from '../a1.ts';
import type { Survey } from '../access/survey.ts';
import { showsError } from '../cells.ts';
import type { Problem } from '../failure.ts';
import { isFilled, type ShownCell } from './head.ts';
import type { Source } from './source.ts';

const IMPORT = /\bIMPORT[A-Z]+\s*\(/i;
/** With these, #N/A means that nothing matched, which is a true result. */
const SEARCH = /\b(FILTER|QUERY|[VHX]?LOOKUP|X?MATCH)\s*\(/i;

type Place = { row: number; column: number };

const isData = (cell: ShownCell) => isFilled(cell) && !showsError(cell) && cell.value !== cell.unticked;

/**
 * Finds failing imports in the first rows, where we have the formulas. Skipped columns are searched too, because an
 * import that starts in one may fill the published columns to its right. `read` lists the columns that a publish reads.
 */
function failingFormulas({ sheet: { table } }: Source, read: number[]): Place[] {
  const isTableEmpty = !table.columns.some(({ samples }) => samples.some(isData));
  return table.columns.flatMap(({ index, samples }) =>
    samples.flatMap((cell, offset) => {
      const { formula = '', value } = cell;
      if (!showsError(cell) || (value === '#N/A' && SEARCH.test(formula))) return [];
      const place = [{ row: table.header.end + offset, column: index }];
      if (isTableEmpty) return place;
      // An import that fills a block has nothing above it, or no data beside it. An error with values in both places is
      // a lookup for that one row.
      const startsBlock =
        !samples.slice(0, offset).some(isFilled) ||
        !table.columns.some((column) => isData(column.samples[offset] ?? cell));
      const nextRead = table.columns.find((column) => column.index >= index && read.includes(column.index));
      const isMissed =
        nextRead && (nextRead.index === index || !nextRead.samples.slice(offset).some(isFilled));
      return IMPORT.test(formula) && startsBlock && !isFilled(samples[offset + 1]) && isMissed ? place : [];
    }),
  );
}

/**
 * Reports the first cell that looks like a failing import. `lostRows` had values at the last run and are empty now.
 * Below the first rows we have no formulas, and an error with nothing under it may just be a broken total. There it
 * counts as an import only if rows under it were lost.
 */
export function failingImport(
  source: Source,
  read: number[],
  { stubs, height }: Survey,
  lostRows: number[],
): Problem[] {
  // With its column blank, a condition such as "is not Legal" would let every row through.
  const blanksCondition = ({ row, column }: Place) =>
    row === source.sheet.table.header.end &&
    height > 1 &&
    source.conditions.some(({ index }) => index === column);
  const [cell] = [
    ...failingFormulas(source, read),
    ...stubs.filter(blanksCondition),
    ...stubs.filter(({ row, isAlone }) => isAlone && lostRows.some((lost) => lost > row)),
  ];
  if (!cell) return [];
  const message = `Cell ${cellName(cell.row, cell.column)} of ${source.sheet.place} shows an error with nothing under it, as when IMPORTRANGE fails or is still loading. Open the master and check that formula, or try again later.`;
  return [{ code: 'master-failing', message }];
}
