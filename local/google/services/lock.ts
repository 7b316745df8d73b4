import { Refusal } from '../errors.ts';
import type { Execution } from '../execution.ts';

function createLock(execution: Execution, held: { lockHolder?: Execution }) {
  const hasLock = () => held.lockHolder === execution;

  // The stand-in has one thread, so another holder is further up the call stack and cannot let go while we wait.
  function tryLock(milliseconds: number): boolean {
    held.lockHolder ??= execution;
    if (!hasLock()) execution.wait(milliseconds);
    return hasLock();
  }

  return {
    hasLock,
    tryLock,
    waitLock(milliseconds: number) {
      if (!tryLock(milliseconds))
        throw new Refusal('Lock timeout: another process was holding the lock for too long.');
    },
    releaseLock() {
      if (hasLock()) held.lockHolder = undefined;
    },
  };
}

export function createLockService(execution: Execution) {
  const { google, user, spreadsheetId } = execution;
  return {
    getUserLock() {
      execution.requireEnabled('LockService.getUserLock');
      return createLock(execution, google.account(user));
    },
    getDocumentLock() {
      execution.requireEnabled('LockService.getDocumentLock');
      return spreadsheetId === undefined ? null : createLock(execution, google.document(spreadsheetId));
    },
  };
}
