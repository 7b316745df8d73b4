// The mail that the hourly trigger sends, beside its refreshes.
import { failedWith, Failure } from '../../shared/failure.ts';
import { explainError } from '../../shared/platform-errors.ts';
import { SECOND, WORK_DEADLINE } from '../google/execution.ts';
import { exclusively } from '../jobs/lock.ts';
import { listSetups, inSetup, type Setup } from '../memory/setups.ts';
import { readStatus } from '../memory/status.ts';
import { tellOfRecovery, tellOfStop } from '../send/alerts.ts';
import { followPublish, hasWork, isSending } from './sending.ts';

/** A sidebar waits a minute for the lock. */
const TURN = 40 * SECOND;
/** Mail gets a turn even after refreshes that used all their time. */
const LAST_START = WORK_DEADLINE + 10 * SECOND;

const setupsIn = (hostId: string): Setup[] => listSetups(hostId).map(({ id }) => ({ hostId, id }));

export const isSendingIn = (hostId: string): boolean => setupsIn(hostId).some(isSending);

/** Trouble with mail never stops a refresh, and the next run tries again. */
function quietly<T>(setup: Setup, action: () => T): T | undefined {
  try {
    return inSetup(setup, () => exclusively(action));
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

export function reportStop(setup: Setup, error: unknown): void {
  const messages = explainError(error).message.split('\n').slice(0, 8);
  quietly(setup, () =>
    tellOfStop(setup, { messages }, failedWith(error, 'busy', 'leased', 'changed', 'updating')),
  );
}

export function sendOnSchedule(hostId: string): void {
  let setups = setupsIn(hostId);
  for (const setup of setups) {
    const { schedule, lastRun } = readStatus(setup);
    const isWorking = lastRun?.outcome === 'published' || lastRun?.outcome === 'unchanged';
    if (schedule && isWorking) quietly(setup, () => tellOfRecovery(setup));
  }
  setups = setups.filter((setup) => inSetup(setup, () => hasWork(setup)));
  while (setups.length > 0)
    setups = setups.filter(
      (setup) => Date.now() < LAST_START && quietly(setup, () => followPublish(setup, TURN))?.canGoOn,
    );
}
