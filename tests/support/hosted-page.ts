// The hosted page as it ships, in a browser. The driver answers for its host and for the Sheets API, and refuses every
// other request, so nothing leaves this computer.
import type { BrowserContext } from 'playwright-core';
import { hostedPage } from '../../local/build/site.ts';
import { SheetsOverHttp, type HttpReply } from '../../local/google/api/http.ts';
import type { Google } from '../../local/google/google.ts';
import { SHEETS_API } from '../../shared/contract/reader-page.ts';

export const PAGE_URL = 'https://reader.example/marks/';
export const API_KEY = 'AIza-made-up-key'.padEnd(39, '0');

/**
 * `requests` lists all that the context asked for. Set `before` to a function to act before each of the API's answers.
 * It may give a reply of its own, or `offline`.
 */
export async function hostPage(context: BrowserContext, google: Google, { apiKey = API_KEY } = {}) {
  const html = hostedPage(apiKey);
  const host = {
    api: new SheetsOverHttp(google, { [API_KEY]: { referrers: ['https://reader.example/*'] } }),
    requests: [] as { url: string; method: string; headers: Record<string, string>; bytes?: number }[],
    before: undefined as undefined | ((url: string) => HttpReply | 'offline' | undefined),
    apiRequests: () => host.requests.filter(({ url }) => url.startsWith(SHEETS_API)),
  };
  await context.route(/^https?:/, async (route) => {
    const [url, method, headers] = [
      route.request().url(),
      route.request().method(),
      route.request().headers(),
    ];
    const request: (typeof host.requests)[number] = { url, method, headers };
    host.requests.push(request);
    if (url.startsWith(PAGE_URL))
      return route.fulfill({ status: url === PAGE_URL ? 200 : 404, contentType: 'text/html', body: html });
    if (!url.startsWith(SHEETS_API)) return route.abort();
    const reply = host.before?.(url) ?? host.api.answer({ url, method, headers, from: 'reader' });
    if (reply === 'offline') return route.abort('internetdisconnected');
    request.bytes = Buffer.byteLength(reply.body);
    return route.fulfill(reply);
  });
  return host;
}
