// The hosted reader page. It is the saved page, given an API key and allowed to reach the Sheets API.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { API_META, READER_FILE, SHEETS_API } from '../../shared/contract/reader-page.ts';
import { DIST, IS_CHECKOUT, ROOT } from './dist.ts';

/** It is not in `dist/`, all of which goes to Google. An installed package writes it in the current folder. */
export const SITE = resolve(IS_CHECKOUT ? ROOT : '.', 'reader-site');

/** Shown while a phone is still fetching the page's script. */
const SPLASH = `<main class="start stack alone opening"><h1 class="brand">ColumnSeal</h1><div class="stack waiting"><p class="loading" role="status"></p></div><p class="hint late">If this stays, check your connection, or open the link in a current Chrome, Edge, Firefox or Safari.</p></main>`;

const NO_REQUESTS = `default-src 'none'`;

/** Throws unless the text could be an API key. `source` says where it was given. */
export function checkApiKey(text: string, source: string): string {
  const key = text.trim();
  if (/^AIza[\w-]{35}$/.test(key)) return key;
  throw new Error(`${source} takes an API key from the Cloud console: 39 characters that start with AIza.`);
}

/** A host compresses the page itself, so a phone need not unpack the script first. The page's policy allows both forms. */
function unpacked(page: string): string {
  return page.replace(/<script>.*?atob\('([\w-]+)'.*?<\/script>/, (_, packed: string) => {
    const script = gunzipSync(Buffer.from(packed, 'base64url')).toString();
    if (/<\/script|<!--/i.test(script))
      throw new Error("The reader page's script cannot stand in HTML as it is.");
    return `<script>${script}</script>`;
  });
}

/** With no key it reaches nothing, and a link leads to the download. Only the playground gives another `api`. */
export function hostedPage(apiKey: string | undefined, api = SHEETS_API): string {
  const page = readFileSync(join(DIST, READER_FILE), 'utf8');
  if (!apiKey) return page;
  const hosted = page
    .replace(/<main.*?<\/main>/, SPLASH)
    .replace(NO_REQUESTS, `${NO_REQUESTS}; connect-src ${api}`)
    .replace(
      '<title>',
      `<meta name="${API_META}" content="${api}?key=${apiKey}">\n<meta name="robots" content="noindex">\n<title>`,
    );
  return unpacked(hosted);
}

function earlierKey(): string | undefined {
  const path = join(SITE, 'index.html');
  return existsSync(path) ? /content="[^"]*\?key=([\w-]+)"/.exec(readFileSync(path, 'utf8'))?.[1] : undefined;
}

/** Writes the folder for any static host. With no key given, it keeps the one that it has. `dist/` must be built. */
export function writeSite(apiKey = earlierKey()): void {
  mkdirSync(SITE, { recursive: true });
  // A link whose "#" a mail program encoded names a file that does not exist. Most hosts then serve 404.html.
  for (const name of ['index.html', '404.html']) writeFileSync(join(SITE, name), hostedPage(apiKey));
}
