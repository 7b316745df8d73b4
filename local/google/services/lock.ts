import { Refusal } from '../errors.ts';
import type { Execution } from '../execution.ts';

export function createLockService(execution: Execution) {
  const account = execution.google.account(execution.user);
  const hasLock = () => account.lockHolder === execution;

  // The stand-in has one thread, so another holder is further up the call stack and cannot let go while we wait.
  function tryLock(milliseconds: number): boolean {
    account.lockHolder ??= execution;
    if (!hasLock()) execution.wait(milliseconds);
    return hasLock();
  }

  const lock = {
    hasLock,
    tryLock,
    waitLock(milliseconds: number) {
      if (!tryLock(milliseconds))
        throw new Refusal('Lock timeout: another process was holding the lock for too long.');
    },
    releaseLock() {
      if (hasLock()) account.lockHolder = undefined;
    },
  };
  return {
    getUserLock() {
      execution.requireEnabled('LockService.getUserLock');
      return lock;
    },
  };
}
