// Drives a publish or a reveal on the server, one step after another.
import { signal } from '@preact/signals';
import type { JobKind, Progress, Step } from '../../shared/contract.ts';
import { failedWith } from '../../shared/failure.ts';
import { call, pause } from '../bridge.ts';
import { sync } from './session.ts';

/** The server waits out Google's quotas itself. These waits are for a dropped connection. */
const RETRY_MS = [1000, 4000];

export interface RunningJob {
  kind: JobKind;
  progress?: Progress;
  cancelling?: boolean;
  /** Set while the job waits for the user after an error. `wake` makes it try again. */
  stalled?: { message: string; wake: () => void };
}

export const running = signal<RunningJob>();

function update(change: Partial<RunningJob>) {
  if (running.value) running.value = { ...running.value, ...change };
}

export function cancelJob(): void {
  update({ cancelling: true });
  running.value?.stalled?.wake();
}

async function waitAfter(error: unknown, failures: number): Promise<void> {
  if (!failedWith(error, 'busy')) throw error;
  const wait = RETRY_MS[failures];
  if (wait !== undefined) return pause(wait);
  await new Promise<void>((wake) => update({ cancelling: false, stalled: { message: error.message, wake } }));
  update({ stalled: undefined });
}

/**
 * Resolves with the result, or with nothing when the job is cancelled in time. Without `begin`, it resumes the
 * unfinished job.
 */
export async function runJob(
  kind: JobKind,
  keys: string[],
  begin?: (options: { isWanted: () => boolean }) => Promise<Step>,
): Promise<Step['result']> {
  running.value = { kind };
  try {
    update({ progress: (await begin?.({ isWanted: () => !running.value?.cancelling }))?.progress });
    for (let failures = 0; ;) {
      try {
        if (running.value.cancelling) return (await call('cancel', { kind })).result;
        const { progress, result } = await call('step', { kind, keys });
        if (result) return result;
        update({ progress });
        failures = 0;
      } catch (error) {
        await waitAfter(error, failures++);
      }
    }
  } catch (error) {
    // It was cancelled while the masters were being read, so there is no job to end.
    if (failedWith(error, 'paused')) return undefined;
    throw error;
  } finally {
    await sync();
    running.value = undefined;
  }
}
