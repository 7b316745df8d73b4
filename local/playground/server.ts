import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { messageOf } from '../../shared/failure.ts';
import { ensureDist } from '../build/dist.ts';
import { READER_FILE } from '../../shared/contract/reader-page.ts';
import { MAX_FILE_BYTES } from '../files/import.ts';
import type { Google } from '../google/google.ts';
import { assets, readerPage, type Reply } from './assets.ts';
import { answer, isCallName } from './calls.ts';
import { hosting, READER_PATH } from './hosted-page.ts';
import { furnish, googleWithMasters, PICKER_PROPERTIES } from './seed.ts';
import { convert, download, upload } from './transfers.ts';

const LOOPBACK = '127.0.0.1';

// The add-on's frames inherit this policy, so nothing in them can reach the network either.
const HEADERS = {
  'Content-Security-Policy':
    "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; form-action 'none'; frame-ancestors 'self'",
  'Cache-Control': 'no-store',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

export interface PlaygroundOptions {
  /** 0 takes any free port. */
  port: number;
  /** Used in place of a new one with made-up masters. It gains the blank spreadsheets and the shared folder. */
  google?: Google;
  /** Whether to set the Picker's script properties. On by default. */
  picker?: boolean;
  /** Whether to set `READER_URL` to the playground's own hosted page, so that keys get links. */
  links?: boolean;
}

const json = (value: unknown): Reply => ({ type: 'application/json', body: JSON.stringify(value) });
const refusal = (status: number, body: string): Reply => ({
  status,
  type: 'text/plain; charset=utf-8',
  body,
});

/**
 * Whether a request is from the playground's own page. It refuses other sites, and other host names that resolve to
 * this computer.
 */
function isOwn({ headers, socket, url }: IncomingMessage): boolean {
  const hosts = [LOOPBACK, 'localhost'].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  const { host = '', origin = `http://${host}`, 'sec-fetch-site': site = 'none' } = headers;
  // A link to the reader page may be followed from anywhere. The page itself holds nothing.
  const isAllowed = site === 'none' || site === 'same-origin' || url === READER_PATH;
  return hosts.includes(host) && origin === `http://${host}` && isAllowed;
}

async function bodyOf(request: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  // Reading goes on past the limit, as a browser shows no reply until it has sent everything.
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size <= MAX_FILE_BYTES) chunks.push(chunk);
  }
  if (size > MAX_FILE_BYTES) throw new Error(`That is over the limit of ${MAX_FILE_BYTES / 1e6} MB.`);
  return Buffer.concat(chunks);
}

async function route(
  google: Google,
  hosted: ReturnType<typeof hosting>,
  request: IncomingMessage,
): Promise<Reply> {
  if (!isOwn(request))
    return refusal(403, 'The playground answers only its own page. Type its address to open it.');
  const { pathname, searchParams } = new URL(request.url ?? '/', `http://${LOOPBACK}`);
  const query = Object.fromEntries(searchParams);
  const name = pathname.replace(/^\/call\//, '');
  if (request.method === 'POST') {
    if (pathname === '/upload') return json(await upload(google, query, await bodyOf(request)));
    if (pathname === '/convert') return json(await convert(google, query));
    if (isCallName(name)) return json(answer(google, name, JSON.parse((await bodyOf(request)).toString())));
  } else if (request.method === 'GET') {
    if (pathname === '/download') return download(google, query);
    if (pathname === `/${READER_FILE}`) return readerPage();
    const asset = (await assets()).get(pathname);
    if (asset) return asset;
  }
  return hosted(request) ?? refusal(404, 'There is nothing at this address.');
}

function respond(response: ServerResponse, { status = 200, type, body, name }: Reply): void {
  const encoded = name && Buffer.from(name).toString('hex').replace(/../g, '%$&');
  const attachment = encoded && { 'Content-Disposition': `attachment; filename*=UTF-8''${encoded}` };
  response.writeHead(status, { ...HEADERS, 'Content-Type': type, ...attachment }).end(body);
}

/** Builds what is stale and serves the playground on loopback. Throws when the port is taken. */
export async function startPlayground({ port, google: given, picker = true, links }: PlaygroundOptions) {
  if (!given?.hasOwnCode) await ensureDist();
  await assets();
  const google = given ?? googleWithMasters();
  if (picker) Object.assign(google.scriptProperties, { ...PICKER_PROPERTIES, ...google.scriptProperties });
  const hosted = hosting(google);
  const server = createServer((request, response) => {
    void route(google, hosted, request)
      .catch((error: unknown) => refusal(400, messageOf(error)))
      .then((reply) => respond(response, reply));
  });
  await once(server.listen(port, LOOPBACK), 'listening');
  furnish(google);
  const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  if (links) google.scriptProperties.READER_URL = new URL(READER_PATH, url).href;
  return {
    url,
    google,
    async close(): Promise<void> {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
