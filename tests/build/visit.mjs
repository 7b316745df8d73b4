// Fetches a running playground's page and what it links to: node visit.mjs URL
import assert from 'node:assert';

async function get(url) {
  const response = await fetch(url);
  assert.equal(response.status, 200, `${url} answered ${response.status}.`);
  return response.text();
}

const [url] = process.argv.slice(2);
const paths = [...(await get(url)).matchAll(/(?:src|href)="(\/[\w.-]+)"/g)].map(([, path]) => path);
assert(paths.length > 0, 'The page loads nothing.');
for (const path of paths) await get(new URL(path, url));
