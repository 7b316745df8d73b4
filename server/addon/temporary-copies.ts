// Which calls delete the temporary copies that a killed execution has left.
import type { CallName } from '../../shared/contract.ts';
import { deleteCopies } from '../google/copies.ts';

/** Calls that run side by side do not, since they would delete each other's. */
const TIDYING: CallName[] = ['publish', 'refresh', 'cancel', 'review', 'openReview'];

export function deletingCopies<T>(name: CallName, handle: () => T): T {
  try {
    return handle();
  } finally {
    if (TIDYING.includes(name)) deleteCopies();
  }
}
