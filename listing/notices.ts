import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundle } from '../local/build/bundle.ts';
import { pageEntries, PASSWORD_JUDGE, ROOT } from '../local/build/dist.ts';
import { WORKBOOK_WORKER } from '../local/build/reader.ts';
import { bundleServer } from '../local/build/server.ts';

export const NOTICES = join(ROOT, 'THIRD-PARTY-NOTICES.txt');

const RULE = '-'.repeat(80);
const INTRODUCTION = `The built add-on (dist/) holds code from the libraries below.
"npm run listing" writes this file from the packages that the bundler took in.`;

/** The folders of the packages that have code in `dist/`. */
async function bundledPackages(): Promise<string[]> {
  const bundles = [
    await bundleServer(ROOT),
    await bundle(ROOT, PASSWORD_JUDGE),
    await bundle(ROOT, WORKBOOK_WORKER),
  ];
  for (const [, entry] of pageEntries()) bundles.push(await bundle(ROOT, entry));
  const folders = bundles
    .flatMap(({ modules }) => modules)
    .flatMap((file) => /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file.replaceAll('\\', '/'))?.[0] ?? []);
  return [...new Set(folders)].sort();
}

function noticeOf(folder: string): string {
  const read = (name: string) => readFileSync(join(folder, name), 'utf8').replaceAll('\r\n', '\n').trim();
  const { name, license } = JSON.parse(read('package.json')) as { name: string; license: string };
  const texts = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice|third.party)/i.test(file));
  if (texts.length === 0) throw new Error(`${name} is bundled, but comes with no licence text.`);
  return [`${RULE}\n${name} (${license})\n${RULE}`, ...texts.sort().map(read)].join('\n\n');
}

export async function notices(): Promise<string> {
  return `${[INTRODUCTION, ...(await bundledPackages()).map(noticeOf)].join('\n\n')}\n`;
}
