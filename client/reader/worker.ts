// The page's side of the worker.
import { WORKBOOK_SCRIPT_ID } from '../../shared/contract/reader-page.ts';
import { Failure, problemOf } from '../../shared/failure.ts';
import { fromBase64 } from '../../shared/format/bytes.ts';
import { refusals } from '../../shared/language/words.ts';
import type { Query } from '../../shared/link/requests.ts';
import { explainError } from '../../shared/platform-errors.ts';
import type { Answer, Handlers, Question, Wish } from './serve.ts';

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

/** Fetches for the worker. A request of the worker's own would not name this site, as a restricted API key needs. */
export type Fetcher = (query: Query) => Promise<ArrayBuffer>;

export function startWorker<Served extends Handlers>(script: string, fetcher?: Fetcher) {
  const url = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
  const worker = new Worker(url);
  const waiting = new Map<number, (answer: Answer) => void>();
  let asked = 0;
  let broken: Failure | undefined;

  worker.addEventListener('message', ({ data, ports: [port] }: MessageEvent<Answer | Wish>) => {
    if ('id' in data) return waiting.get(data.id)?.(data);
    fetcher?.(data.query).then(
      (bytes) => port?.postMessage(bytes, [bytes]),
      (error: unknown) => port?.postMessage(problemOf(explainError(error))),
    );
  });
  worker.addEventListener('error', () => {
    broken = new Failure('unexpected', refusals.browserFailed);
    for (const [id, settle] of waiting) settle({ id, problem: broken });
  });

  /** Rejects only with a `Failure`. After `stop` it never settles. */
  async function ask<Name extends keyof Served & string>(
    name: Name,
    input: Parameters<Served[Name]>[0],
    transfer: Transferable[] = [],
  ): Promise<Awaited<ReturnType<Served[Name]>>> {
    if (broken) throw broken;
    const id = asked++;
    worker.postMessage({ id, name, input } satisfies Question, transfer);
    const answer = await new Promise<Answer>((settle) => waiting.set(id, settle));
    waiting.delete(id);
    if ('problem' in answer) throw new Failure(answer.problem.code, answer.problem.message);
    return answer.result as Awaited<ReturnType<Served[Name]>>;
  }

  function stop(): void {
    worker.terminate();
    URL.revokeObjectURL(url);
  }

  return { ask, stop };
}
