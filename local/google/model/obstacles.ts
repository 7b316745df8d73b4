// Protected ranges and Tables: the two things in a sheet that make Google refuse an edit.
import { Refusal } from '../errors.ts';
import { contains, overlaps, wholeOf, type Area } from './boxes.ts';
import type { Protection, Spreadsheet } from './spreadsheet.ts';

export function mayEdit({ caller, owner }: Spreadsheet, { warningOnly, users }: Protection): boolean {
  return caller?.user === undefined || caller.user === owner || warningOnly || users.includes(caller.user);
}

export function requireUnprotected(file: Spreadsheet, { sheet, box }: Area): void {
  const isInTheWay = (protection: Protection) =>
    !mayEdit(file, protection) &&
    overlaps(protection.box ?? wholeOf(sheet), box) &&
    !protection.exceptions.some((exception) => contains(exception, box));
  if (sheet.protections.some(isInTheWay))
    throw new Refusal(
      'You are trying to edit a protected cell or object. Please contact the spreadsheet owner to remove protection if you need to edit.',
    );
}

/** Under its header, a Table's typed column takes no number format and no validation. */
export function requireUntyped({ sheet, box }: Area): void {
  for (const table of sheet.tables) {
    for (const { columnIndex = 0, columnType = 'COLUMN_TYPE_UNSPECIFIED' } of table.columns) {
      const left = table.box.left + columnIndex;
      const cells = { ...table.box, top: table.box.top + 1, left, right: left + 1 };
      if (columnType !== 'COLUMN_TYPE_UNSPECIFIED' && overlaps(cells, box))
        throw new Refusal('This operation is not allowed on cells in typed columns.');
    }
  }
}
