// With a listing's scopes, Google hides a spreadsheet until the user has picked it in the Picker. A pasted link does not count.
import { failedWith, Failure } from '../../shared/failure.ts';
import { getSpreadsheet } from '../google/sheets.ts';
import { reachesOnlyPickedFiles } from './scopes.ts';

/** The longest that Google's cache keeps anything. */
const KEEP_SECONDS = 6 * 60 * 60;

const cacheName = (id: string) => `picked:${id}`;

/** The sidebar answers this by showing the files in the Picker, and calling again. */
export class UnconfirmedFiles extends Failure {
  constructor(readonly ids: string[]) {
    super(
      'not-found',
      'ColumnSeal can open a spreadsheet only once you have selected it in the Drive picker. Try again, and select each file that the picker lists. If one is not listed, it was deleted, is not a spreadsheet, or is not shared with you.',
    );
  }
}

/** Whether Google may have refused a file only because it was never picked. A deleted file looks the same. */
export const mayNeedConfirming = (error: unknown): boolean =>
  failedWith(error, 'not-found', 'no-access') && reachesOnlyPickedFiles();

export function needsConfirming(id: string): boolean {
  if (!reachesOnlyPickedFiles()) return false;
  try {
    getSpreadsheet({ id }, 'spreadsheetId');
    CacheService.getUserCache().put(cacheName(id), 'yes', KEEP_SECONDS);
    return false;
  } catch (error) {
    if (mayNeedConfirming(error)) return true;
    if (failedWith(error, 'not-a-spreadsheet')) return false;
    throw error;
  }
}

/** Asks Google about each file, and throws `UnconfirmedFiles` with all that it hides. */
export function recheckPicked(ids: string[]): void {
  const hidden = [...new Set(ids)].filter(needsConfirming);
  if (hidden.length === 0) return;
  CacheService.getUserCache().removeAll(hidden.map(cacheName));
  throw new UnconfirmedFiles(hidden);
}

/** As `recheckPicked`, but spends no read on a file that was reached lately. */
export function requirePicked(ids: string[]): void {
  if (ids.length === 0 || !reachesOnlyPickedFiles()) return;
  const known = CacheService.getUserCache().getAll(ids.map(cacheName));
  recheckPicked(ids.filter((id) => !known[cacheName(id)]));
}
