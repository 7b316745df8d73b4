// The only code of the page that uses the network. It is given a clone's id and ranges, and never a reader's key.
import { signal } from '@preact/signals';
import type { Progress } from '../../../shared/contract.ts';
import { API_META } from '../../../shared/contract/reader-page.ts';
import { Failure } from '../../../shared/failure.ts';
import { labels } from '../../../shared/language/words.ts';
import { requestUrl, failureOf } from '../../../shared/link/http.ts';
import type { Query, ApiReply } from '../../../shared/link/requests.ts';

/** The Sheets API's address, with the API key. Only a hosted page has one. */
export const api = globalThis.document?.querySelector<HTMLMetaElement>(`meta[name=${API_META}]`)?.content;

/** Google counts requests by the minute, so together these outlast one. */
const WAIT_SECONDS = [3, 8, 20, 40];
/** Google itself gives up on a request after three minutes. */
const MOST_MILLISECONDS = 180_000;

export function connectTo(cloneId: string) {
  const closing = new AbortController();
  /** While Google is busy: how many seconds of how many have been waited. */
  const waiting = signal<Progress>();
  const progress = signal<Progress>();

  async function send(query: Query): Promise<{ status: number; body: string }> {
    const request = new AbortController();
    const abort = () => request.abort();
    const timer = setTimeout(abort, MOST_MILLISECONDS);
    closing.signal.addEventListener('abort', abort);
    try {
      if (closing.signal.aborted) abort();
      // An API key that is restricted to this site needs the page's origin, and nothing more of its address.
      const response = await fetch(requestUrl(api ?? '', cloneId, query), {
        referrerPolicy: 'strict-origin',
        credentials: 'omit',
        cache: 'no-store',
        signal: request.signal,
      });
      return { status: response.status, body: await response.text() };
    } catch {
      throw new Failure('offline', labels.link.offline.text);
    } finally {
      clearTimeout(timer);
    }
  }

  /** Readers who were refused together come back at different times. */
  async function wait(seconds: number): Promise<void> {
    const [spread = 0] = crypto.getRandomValues(new Uint8Array(1));
    const total = Math.round(seconds * (1 + spread / 256 / 3));
    for (let done = 0; done < total && !closing.signal.aborted; done++) {
      waiting.value = { done, total };
      await new Promise((resolve) => setTimeout(resolve, 1000));
    }
    waiting.value = undefined;
  }

  /** Rejects with a `Failure`. */
  async function get(query: Query): Promise<ApiReply> {
    progress.value = query.progress;
    for (let attempt = 0; ; attempt++) {
      const { status, body } = await send(query);
      if (status === 200) return JSON.parse(body) as ApiReply;
      if (status !== 429 && status < 500) throw failureOf(status, body);
      const seconds = WAIT_SECONDS[attempt];
      if (seconds === undefined) throw new Failure('busy', labels.link.busy.text);
      await wait(seconds);
    }
  }

  return { get, waiting, progress, close: () => closing.abort() };
}
