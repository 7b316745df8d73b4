// While the masters are read, each read goes through a journal, which may have its answer from an earlier execution.
import type { File } from './sheets.ts';

export interface Replayer {
  /** Gives the answer that `request` had before, or else what `ask` gives. */
  answer<T>(file: File, request: unknown[], ask: () => T): T;
}

let active: Replayer | undefined;

export function replaying<T>(replayer: Replayer, read: () => T): T {
  active = replayer;
  try {
    return read();
  } finally {
    active = undefined;
  }
}

export const replayed = <T>(file: File, request: unknown[], ask: () => T): T =>
  active ? active.answer(file, request, ask) : ask();
