// The page's side of the worker.
import { WORKBOOK_SCRIPT_ID } from '../../shared/contract/reader-page.ts';
import { Failure } from '../../shared/failure.ts';
import { fromBase64 } from '../../shared/format/bytes.ts';
import { refusals } from '../../shared/language/words.ts';
import { explainError } from '../../shared/platform-errors.ts';
import type { Answer, Handlers, Question } from './serve.ts';

// The page is one file, so its worker runs the page's own script. We read it now, because `currentScript` is set only
// during the script's first run.
export const ownScript = globalThis.document?.currentScript?.textContent ?? '';

export async function workbookScript(): Promise<string> {
  if (document.readyState === 'loading')
    await new Promise((ready) => addEventListener('DOMContentLoaded', ready));
  const packed = fromBase64(document.getElementById(WORKBOOK_SCRIPT_ID)?.innerHTML ?? '');
  const gzipped = new Blob([new Uint8Array(packed ?? [])]);
  return new Response(gzipped.stream().pipeThrough(new DecompressionStream('gzip'))).text();
}

export function startWorker<Own extends Handlers>(script: string) {
  const url = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
  const worker = new Worker(url);
  const waiting = new Map<number, (answer: Answer) => void>();
  let asked = 0;
  let broken: Failure | undefined;

  worker.addEventListener('message', ({ data }: MessageEvent<Answer>) => waiting.get(data.id)?.(data));
  worker.addEventListener('error', () => {
    broken = new Failure('unexpected', refusals.browserFailed);
    for (const [id, settle] of waiting) settle({ id, problem: broken });
  });

  /** Rejects only with a `Failure`. After `stop` it never settles. */
  async function ask<Name extends keyof Own & string>(
    name: Name,
    input: Parameters<Own[Name]>[0],
    transfer: Transferable[] = [],
  ): Promise<Awaited<ReturnType<Own[Name]>>> {
    if (broken) throw broken;
    const id = asked++;
    worker.postMessage({ id, name, input } satisfies Question, transfer);
    const answer = await new Promise<Answer>((settle) => waiting.set(id, settle));
    waiting.delete(id);
    if ('problem' in answer) throw new Failure(answer.problem.code, answer.problem.message);
    return answer.result as Awaited<ReturnType<Own[Name]>>;
  }

  function stop(): void {
    worker.terminate();
    URL.revokeObjectURL(url);
  }

  return { ask, stop };
}

export type Served<Own extends Handlers> = ReturnType<typeof startWorker<Own>>;

/** Serves the same way within the page, for work that takes less time than starting a worker. */
export function startInPage<Own extends Handlers>(given: Own): Served<Own> {
  let handlers: Own | undefined = given;
  const unlessStopped = () => (handlers ? undefined : new Promise<never>(() => undefined));
  return {
    async ask(name, input) {
      // The page gets a turn to draw between two calls.
      await new Promise((resume) => setTimeout(resume));
      try {
        return (await handlers?.[name]?.(input as never)) as never;
      } catch (error) {
        throw explainError(error);
      } finally {
        await unlessStopped();
      }
    },
    stop: () => (handlers = undefined),
  };
}
