import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { IMAGES } from '../../listing/images.ts';
import { notices, NOTICES } from '../../listing/notices.ts';
import { ROOT } from '../../local/build/dist.ts';
import { listingManifest } from '../../local/build/manifest.ts';

const read = (name: string) => readFileSync(join(ROOT, name), 'utf8');

test('the notices hold the licence of every bundled library, and no other', async () => {
  const wanted = await notices();
  // One from the server, one from a page, and one that only another library imports.
  for (const name of ['@noble/ciphers', 'preact', '@preact/signals-core'])
    expect(wanted).toContain(`\n${name} (MIT)\n`);
  expect(readFileSync(NOTICES, 'utf8') === wanted, 'They are stale: run "npm run listing"').toBe(true);
});

test.each(IMAGES)('the $source is a PNG of $width by $height', ({ path, width, height }) => {
  const png = readFileSync(path);
  expect([png.toString('ascii', 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([
    'PNG',
    width,
    height,
  ]);
});

test("each scope of the listing's manifest has a reason, and no other scope has", () => {
  const explained = read('listing/scopes.md').match(/(?<=^## ).*/gm);
  expect(explained).toEqual(listingManifest().oauthScopes);
});

test('the short description has at most 200 characters', () => {
  expect(read('listing/store.md')).toMatch(/## Short description\n\n.{20,200}\n\n## /);
});
