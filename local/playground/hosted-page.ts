// The hosted reader page, and the Sheets API that it reads, both at the playground's own address.
import type { IncomingMessage } from 'node:http';
import { hostedPage } from '../build/site.ts';
import { SheetsOverHttp } from '../google/api/http.ts';
import type { Google } from '../google/google.ts';
import type { Reply } from './assets.ts';

export const READER_PATH = '/read/';
const API_PATH = '/v4/spreadsheets/';
const API_KEY = 'playground-reader-key';

/** Gives a function that answers the requests for those two, and no others. */
export function hosting(google: Google): (request: IncomingMessage) => Reply | undefined {
  const api = new SheetsOverHttp(google, { [API_KEY]: {} });
  return ({ method = 'GET', url = '/', headers, socket }) => {
    const origin = `http://${headers.host}`;
    if (url.startsWith(READER_PATH) && method === 'GET')
      return { type: 'text/html; charset=utf-8', body: hostedPage(API_KEY, origin + API_PATH) };
    if (!url.startsWith(API_PATH)) return undefined;
    const reply = api.answer({ method, url: origin + url, headers, from: socket.remoteAddress ?? '' });
    return { status: reply.status, type: reply.headers['Content-Type'] ?? 'text/plain', body: reply.body };
  };
}
