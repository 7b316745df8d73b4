// No hold binds the file's owner, and Google has no way to write only if nothing has changed. So the last call before a
// commit reads again what the commit was worked out from.
//
// It leaves out notes and colours above 50,000 cells, and a sheet above 250,000 cells that nobody had worked in. What
// the owner types in published cells after this read, or while a large publish pastes its rows, is lost.
import type { Value } from '../../../shared/cells.ts';
import { at } from '../../../shared/failure.ts';
import type { Book, Sheet } from '../../google/book.ts';
import { readAllValues } from './published-cells.ts';
import { computedColumns, enteredIn, preload } from './readers-cells.ts';

/**
 * A small sheet is compared with its notes and colours, and any other by its `values`. What formulas show is left out,
 * since some show another result each time.
 */
export function wasEdited(book: Book, sheets: Sheet[], values: Map<Sheet, Value[][]>): boolean {
  const large = sheets.filter((sheet) => values.has(sheet) && enteredIn(sheet) === undefined);
  const hasOtherValues = readAllValues(book, large).some((columns, position) => {
    const [earlier, computed] = [values.get(at(large, position)), computedColumns(at(large, position))];
    return columns.some(
      (column, index) => !computed.has(index) && JSON.stringify(column) !== JSON.stringify(earlier?.[index]),
    );
  });
  if (hasOtherValues) return true;
  const small = sheets.filter((sheet) => enteredIn(sheet) !== undefined);
  const again = small.map((sheet) => ({ ...sheet }));
  preload(book, again);
  return small.some((sheet, position) => {
    const now = enteredIn(at(again, position));
    return now !== undefined && now !== enteredIn(sheet);
  });
}
