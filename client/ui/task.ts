import { signal, type Signal } from '@preact/signals';
import { useMemo } from 'preact/hooks';
import { explainError } from '../../shared/platform-errors.ts';

/** Something that takes a while and can fail. */
export interface Task {
  busy: Signal<boolean>;
  error: Signal<string | undefined>;
  /** Never rejects: a failure goes into `error`. */
  run(action: () => unknown): Promise<void>;
}

/** How many calls have been reading masters for longer than one execution lasts. */
export const longReadings = signal(0);

export function newTask(): Task {
  const busy = signal(false);
  const error = signal<string>();
  let running = 0;
  return {
    busy,
    error,
    async run(action) {
      running += 1;
      busy.value = true;
      error.value = undefined;
      try {
        await action();
      } catch (thrown) {
        error.value = explainError(thrown).message;
      }
      running -= 1;
      busy.value = running > 0;
    },
  };
}

export const useTask = (): Task => useMemo(newTask, []);

/** Lets the page draw and answer input before work goes on. */
export const nextTurn = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));
