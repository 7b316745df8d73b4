// A sheet is protected from its other editors while a commit reads and rewrites it, so that nobody sorts or types in
// between. Google still lets the file's owner edit it.
import { failedWith } from '../../shared/failure.ts';
import { HOLD_DESCRIPTION, type Sheet } from '../google/book.ts';
import { keepHidden } from '../google/requests.ts';
import { applyBatch, type File, type Request } from '../google/sheets.ts';

export const hold = (sheetId: number): Request => ({
  addProtectedRange: {
    protectedRange: { range: { sheetId }, description: HOLD_DESCRIPTION, editors: { users: [] } },
  },
});

/** Lifts the holds that this user may lift, those of an execution that died included. */
export const release = (sheets: Sheet[]): Request[] =>
  sheets.flatMap(({ holds }) =>
    holds.flatMap(({ id, isOwn }) => (isOwn ? { deleteProtectedRange: { protectedRangeId: id } } : [])),
  );

/** The batch touches the lease, so a job that has committed or been superseded holds nothing. */
export function holdSheets(file: File, leaseId: number, sheetIds: number[]): void {
  if (sheetIds.length === 0) return;
  try {
    applyBatch(file, [keepHidden(leaseId), ...sheetIds.map(hold)]);
  } catch (error) {
    // The commit reads the spreadsheet next, and says what is wrong.
    if (!failedWith(error, 'refused')) throw error;
  }
}
