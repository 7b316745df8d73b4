import { Refusal } from '../errors.ts';
import type { Execution } from '../execution.ts';
import { transact, type Sheet, type Spreadsheet } from '../model/spreadsheet.ts';
import type { Selection } from '../shown.ts';

/** A file as `SpreadsheetApp` holds it for one user. */
export interface OpenFile {
  file: Spreadsheet;
  /** Throws unless the user may edit. */
  change<T>(edit: () => T): T;
  selection(): Selection;
  select(selection: Selection): void;
}

export interface OpenSheet extends OpenFile {
  /** Throws once the sheet has been deleted. */
  sheet(): Sheet;
}

export function openFile({ google, user, context }: Execution, id: string): OpenFile {
  function open(need: 'read' | 'write'): Spreadsheet {
    try {
      if (need === 'write' && context === 'formula') throw new Refusal('', 403);
      return google.drive.open(id, user, need);
    } catch (error) {
      if (!(error instanceof Refusal) || error.code === 400) throw error;
      throw new Refusal(
        error.code === 404
          ? `Document ${id} is missing (perhaps it was deleted, or you don't have read access?)`
          : 'You do not have permission to access the requested document.',
      );
    }
  }
  return {
    file: open('read'),
    change: (edit) => transact(open('write'), edit),
    selection: () => google.selection(user, id),
    select: ({ sheetId, row, column }) => google.select(user, id, sheetId, row, column),
  };
}
