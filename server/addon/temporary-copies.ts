// When a call deletes the temporary copies of workbooks and CSV files.
import type { CallName, Step } from '../../shared/contract.ts';
import { deleteCopies } from '../google/copies.ts';

const PUBLISHING: CallName[] = ['publish', 'refresh', 'step'];
/** These also delete what a killed execution or a closed sidebar has left. Calls that run side by side do not. */
const TIDYING: CallName[] = [...PUBLISHING, 'cancel', 'review', 'openReview'];

/** A copy outlives a call only while a job goes on, so that the job's steps do not each convert the file. */
export function deletingCopies<T>(name: CallName, handle: () => T): T {
  let goesOn = false;
  try {
    const reply = handle();
    goesOn = PUBLISHING.includes(name) && !(reply as Step).result;
    return reply;
  } finally {
    if (!goesOn) deleteCopies(TIDYING.includes(name) ? 'all' : 'own');
  }
}
