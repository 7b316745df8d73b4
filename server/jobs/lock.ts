import { Failure } from '../../shared/failure.ts';
import { SECOND } from '../google/execution.ts';
import { forgetTeams, inTurn } from '../memory/team.ts';

/** Two executions must never work on one job at once: each would encrypt the same rows differently. */
export function exclusively<T>(action: () => T): T {
  const lock = LockService.getUserLock();
  if (!lock.tryLock(60 * SECOND))
    throw new Failure('busy', 'Another of your ColumnSeal jobs is running. Try again in a minute.');
  try {
    // The setup may have got its first deputy while this waited.
    forgetTeams();
    return inTurn(action);
  } finally {
    lock.releaseLock();
  }
}
