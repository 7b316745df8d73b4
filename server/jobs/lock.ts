import { Failure } from '../../shared/failure.ts';
import { SECOND } from '../google/execution.ts';
import { forgetTeams, inTurn } from '../memory/team.ts';

let isHeld = false;

/** Two executions must never work on one job at once: each would encrypt the same rows differently. */
export function exclusively<T>(action: () => T): T {
  const lock = LockService.getUserLock();
  if (!lock.tryLock(60 * SECOND))
    throw new Failure('busy', 'Another of your ColumnSeal jobs is running. Try again in a minute.');
  isHeld = true;
  try {
    // The setup may have got its first deputy while this waited.
    forgetTeams();
    return inTurn(action);
  } finally {
    isHeld = false;
    lock.releaseLock();
  }
}

/** For a short write that can be left undone. It is, if another of the user's executions keeps the lock. */
export function unlessBusy(action: () => void): void {
  if (isHeld) return action();
  const lock = LockService.getUserLock();
  if (!lock.tryLock(10 * SECOND)) return;
  try {
    action();
  } finally {
    lock.releaseLock();
  }
}
