// The Sheets API as a browser meets it: over HTTP, with an API key and no account.
import { Refusal, Unimplemented } from '../errors.ts';
import type { Google } from '../google.ts';
import type { Spreadsheet } from '../model/spreadsheet.ts';
import { Quota } from '../quota.ts';
import { sheetsService, type Access } from './sheets.ts';

export interface HttpRequest {
  method: string;
  url: string;
  /** With names in lower case. */
  headers: Partial<Record<string, string | string[]>>;
  /** The caller's network address. With no account, Google counts the limit for one user by it. */
  from: string;
}

export interface HttpReply {
  status: number;
  headers: Record<string, string>;
  body: string;
}

export interface ApiKey {
  /** The websites that it is restricted to, such as `https://example.org/*`. */
  referrers?: string[];
  /** The key's project has not enabled the Sheets API. */
  isApiOff?: boolean;
}

const PATH = /\/v4\/spreadsheets\/([^/:]+)(?:\/values(?:\/([^/]+)|:(batchGet)))?$/;

/** Something wrong with the key or its project. Only these come with a reason. */
class KeyRefusal extends Refusal {
  constructor(
    message: string,
    code: 400 | 403,
    readonly why: string,
  ) {
    super(message, code);
  }
}

const isLike = (pattern: string, text: string) =>
  pattern.endsWith('*') ? text.startsWith(pattern.slice(0, -1)) : text === pattern;

function paramsOf(query: URLSearchParams): Record<string, unknown> {
  const { key, prettyPrint, ranges, includeGridData, ...rest } = Object.fromEntries(query);
  return {
    ...rest,
    ...(ranges !== undefined && { ranges: query.getAll('ranges') }),
    ...(includeGridData !== undefined && { includeGridData: includeGridData === 'true' }),
  };
}

/** One Cloud project's API keys, and the quota that they share. It is not the add-on's project. */
export class SheetsOverHttp {
  private readonly quota = new Quota();

  constructor(
    private readonly google: Google,
    readonly keys: Record<string, ApiKey>,
  ) {}

  answer(request: HttpRequest): HttpReply {
    const { origin } = request.headers;
    const cors = { Vary: 'Origin', ...(origin && { 'Access-Control-Allow-Origin': String(origin) }) };
    if (request.method === 'OPTIONS')
      return { status: 200, headers: { ...cors, 'Access-Control-Allow-Methods': 'GET,POST,PUT' }, body: '' };
    // An address that is too long is refused before it reaches the API, and so without the headers of CORS.
    if (request.url.length > this.google.limits.addressCharacters)
      return { status: 400, headers: { 'Content-Type': 'text/html' }, body: '<title>Error 400</title>' };
    const url = new URL(request.url);
    const indent = url.searchParams.get('prettyPrint') === 'false' ? undefined : 2;
    const json = (status: number, value: unknown): HttpReply => ({
      status,
      headers: { ...cors, 'Content-Type': 'application/json; charset=UTF-8' },
      body: JSON.stringify(value, undefined, indent),
    });
    try {
      this.checkKey(url.searchParams.get('key'), String(request.headers.referer ?? ''));
      if (request.method !== 'GET') {
        const message = 'API keys are not supported by this API. Expected OAuth2 access token.';
        return json(401, { error: { code: 401, message, status: 'UNAUTHENTICATED' } });
      }
      this.quota.spend(request.from, 'read', this.google.clock.now());
      const reply = json(200, this.read(url));
      if (reply.body.length > this.google.limits.replyBytes)
        throw new Refusal('Internal error encountered.', 500);
      return reply;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const { code, message, status } = error;
      const reason = error instanceof KeyRefusal ? error.why : code === 429 && 'RATE_LIMIT_EXCEEDED';
      const details = reason ? [{ '@type': 'type.googleapis.com/google.rpc.ErrorInfo', reason }] : undefined;
      return json(code, { error: { code, message, status, details } });
    }
  }

  private checkKey(given: string | null, referrer: string): void {
    if (!given) throw new Refusal("Method doesn't allow unregistered callers.", 403);
    const key = Object.hasOwn(this.keys, given) ? this.keys[given] : undefined;
    if (!key) throw new KeyRefusal('API key not valid. Please pass a valid API key.', 400, 'API_KEY_INVALID');
    if (key.referrers && !key.referrers.some((pattern) => isLike(pattern, referrer)))
      throw new KeyRefusal(
        `Requests from referer ${referrer || '<empty>'} are blocked.`,
        403,
        'API_KEY_HTTP_REFERRER_BLOCKED',
      );
    if (key.isApiOff)
      throw new KeyRefusal(
        'Google Sheets API has not been used in this project, or is disabled.',
        403,
        'SERVICE_DISABLED',
      );
  }

  /** Whether the API reads a file whose downloads are off is not documented, so the stand-in refuses. */
  private open(id: string): Spreadsheet {
    const { drive } = this.google;
    const item = drive.items.get(id);
    if (!item?.spreadsheet) throw new Refusal('Requested entity was not found.', 404);
    if (!drive.linkRole(id) || item.noDownload) throw new Refusal('The caller does not have permission', 403);
    const [owner = ''] = [...item.roles].find(([, role]) => role === 'owner') ?? [];
    const file = drive.open(id, owner, 'read');
    // Another project's caller does not see the metadata that the add-on keeps to its own.
    return { ...file, metadata: file.metadata.filter(({ visibility }) => visibility === 'DOCUMENT') };
  }

  private read({ pathname, searchParams }: URL): unknown {
    const [, id, range, batch] = PATH.exec(pathname) ?? [];
    if (!id) throw new Unimplemented(`GET ${pathname}`);
    const access: Access = {
      open: (opened) => this.open(opened),
      create() {
        throw new Unimplemented('creating a file with an API key');
      },
    };
    const { Spreadsheets } = sheetsService((call, method) => method.answer(call, access));
    const [spreadsheetId, params] = [decodeURIComponent(id), paramsOf(searchParams)];
    if (batch) return Spreadsheets.Values.batchGet(spreadsheetId, params);
    return range
      ? Spreadsheets.Values.get(spreadsheetId, decodeURIComponent(range), params)
      : Spreadsheets.get(spreadsheetId, params);
  }
}
