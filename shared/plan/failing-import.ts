// A formula such as IMPORTRANGE fills many rows from one cell. When it fails, that cell shows an error and the rows
// are empty, and publishing that would empty the clone.
import { cellName } from '../a1.ts';
import type { Survey } from '../access/survey.ts';
import { showsError } from '../cells.ts';
import type { Problem } from '../failure.ts';
import { isFilled } from './head.ts';
import type { Source } from './source.ts';

const IMPORT = /\bIMPORT[A-Z]+\s*\(/i;
/** With these, #N/A means that nothing matched, which is a true result. */
const SEARCH = /\b(FILTER|QUERY|[VHX]?LOOKUP|X?MATCH)\s*\(/i;

/** In the first rows formulas are known, also those of skipped columns, whose import may fill the chosen ones. */
function failingFormulas({ sheet: { table } }: Source, read: number[]): { row: number; column: number }[] {
  return table.columns.flatMap(({ index, samples }) =>
    samples.flatMap((cell, offset) => {
      const { formula = '', value } = cell;
      if (!showsError(cell) || !IMPORT.test(formula) || (value === '#N/A' && SEARCH.test(formula))) return [];
      const isFilledDown = samples[offset - 1]?.formula !== undefined || isFilled(samples[offset + 1]);
      const nextRead = table.columns.find((column) => column.index >= index && read.includes(column.index));
      const isMissed =
        nextRead && (nextRead.index === index || !nextRead.samples.slice(offset).some(isFilled));
      return !isFilledDown && isMissed ? [{ row: table.header.end + offset, column: index }] : [];
    }),
  );
}

export function failingImport(source: Source, read: number[], { stubs }: Survey): Problem[] {
  const [cell] = [...failingFormulas(source, read), ...stubs.filter(({ isAlone }) => isAlone)];
  if (!cell) return [];
  const message = `Cell ${cellName(cell.row, cell.column)} of ${source.sheet.place} shows an error with no rows under it, as when IMPORTRANGE fails or is still loading. Open the master and check that formula, or try again later.`;
  return [{ code: 'master-failing', message }];
}
