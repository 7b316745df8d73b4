// Erases all that the add-on keeps for this user.
import { collecting } from '../../shared/failure.ts';
import { deleteCopies } from '../google/copies.ts';
import { deleteAllRecords, recordNames } from '../google/properties.ts';
import { applyBatch } from '../google/sheets.ts';
import { unmarkLastCell } from '../memory/last-cell.ts';
import { RecordFile } from '../memory/record-file.ts';
import { removeSealed } from '../memory/settings.ts';
import { listSetups, setupOf } from '../memory/setups.ts';
import { endJob } from './jobs.ts';
import { deleteTrigger } from './trigger.ts';

const scopesAfter = (prefix: string) =>
  recordNames().flatMap((name) => (name.startsWith(prefix) ? name.slice(prefix.length) : []));

/**
 * A spreadsheet that cannot be reached is passed over. The settings left in it are encrypted under the user secret and
 * named by an id derived from it, so they cannot be found or opened once that secret is erased.
 */
export function forgetEverything(openId: string): void {
  for (const kind of ['publish', 'reveal'] as const)
    for (const scope of scopesAfter(`job:${kind}:`)) collecting([], () => endJob(setupOf(scope), kind));
  const used = ['lineage:', 'drafts:'].flatMap(scopesAfter).map((scope) => setupOf(scope).hostId);
  for (const hostId of new Set([openId, ...used])) {
    const sealed = listSetups(hostId).flatMap(({ id }) => removeSealed({ hostId, id }));
    collecting([], () => applyBatch({ id: hostId }, [...sealed, unmarkLastCell()]));
  }
  for (const cloneId of scopesAfter('record:')) collecting([], () => new RecordFile(cloneId).erase());
  deleteTrigger();
  deleteCopies();
  deleteAllRecords();
}
