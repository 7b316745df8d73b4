// A worker's side of its messages.
import { problemOf, type Problem } from '../../shared/failure.ts';
import { explainError } from '../../shared/platform-errors.ts';
import { buffersIn } from './packed-sheets.ts';

export type Handlers = Record<string, (input: never) => unknown>;

export interface Question {
  id: number;
  name: string;
  input: unknown;
}

export type Answer = { id: number } & ({ result: unknown } | { problem: Problem });

export function serve(handlers: Handlers): void {
  addEventListener('message', async ({ data: { id, name, input } }: MessageEvent<Question>) => {
    try {
      const result = await handlers[name]?.(input as never);
      postMessage({ id, result } satisfies Answer, { transfer: buffersIn(result) });
    } catch (error) {
      postMessage({ id, problem: problemOf(explainError(error)) } satisfies Answer);
    }
  });
}
