// A formula such as IMPORTRANGE fills many rows from one cell. When it fails, that cell shows an error and the rows
// are empty, and publishing that would empty the clone.
import { cellName } from '../a1.ts';
import { showsError, type Value } from '../cells.ts';
import type { Problem } from '../failure.ts';
import { isFilled, type ShownCell } from './head.ts';
import { columnsRead } from './rows.ts';
import type { PlannedSource } from './selection.ts';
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

/** Cells that show #REF! or "Loading..." with nothing under them, as a formula that should fill many rows does when it fails. */
function stubsIn({ sheet: { body, table } }: Source, read: number[]): (Place & { isAlone: boolean })[] {
  const valueAt = (row: number, column: number) => body.values[column]?.[row] ?? '';
  const isStub = (value: Value) => value === '#REF!' || value === 'Loading...';
  const isAlone = (row: number) =>
    read.every((column) => valueAt(row, column) === '' || isStub(valueAt(row, column)));
  const stubs: ReturnType<typeof stubsIn> = [];
  for (const column of read) {
    body.values[column]?.forEach((value, row) => {
      if (isStub(value) && valueAt(row + 1, column) === '')
        stubs.push({ row: table.header.end + row, column, isAlone: isAlone(row) });
    });
  }
  return stubs;
}

const failing = ({ sheet }: Source, { row, column }: Place) =>
  `Cell ${cellName(row, column)} of ${sheet.place} shows an error with nothing under it, as when IMPORTRANGE fails or is still loading.`;

/**
 * Below the first rows we have no formulas, and an error with nothing under it may just be a broken total. There it
 * counts as an import only if the sheet was longer when it was last published. Gives the message, if there is one.
 */
export function lostImport(source: PlannedSource, earlierHeight: number): string | undefined {
  const { sheet, selection } = source;
  if (earlierHeight <= selection.extent) return undefined;
  const last = sheet.table.header.end + selection.extent - 1;
  const stub = stubsIn(source, columnsRead(selection.mapping)).find(
    ({ row, isAlone }) => isAlone && row === last,
  );
  return stub && failing(source, stub);
}

/** Reports the first cell that is surely a failing import. */
export function failingImport(source: PlannedSource): Problem[] {
  const { sheet, selection, conditions } = source;
  // With its column blank, a condition such as "is not Legal" would let every row through.
  const blanked = stubsIn(
    source,
    conditions.map(({ index }) => index),
  ).filter(({ row }) => row === sheet.table.header.end && selection.extent > 1);
  const [cell] = [...failingFormulas(source, columnsRead(selection.mapping)), ...blanked];
  const cure = 'Open the master and check that formula, or try again later.';
  return cell ? [{ code: 'master-failing', message: `${failing(source, cell)} ${cure}` }] : [];
}
