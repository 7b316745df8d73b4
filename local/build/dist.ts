import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));
export const DIST = join(ROOT, 'dist');
/**
 * Whether this is a checkout and not an installed package. We can tell because npm leaves the lock file out of those.
 */
export const IS_CHECKOUT = existsSync(join(ROOT, 'package-lock.json'));

const STAMP = join(DIST, '.built-from');
const SOURCES = [
  'server',
  'client',
  'shared',
  'sample',
  'local/build',
  'appsscript.json',
  'vite.config.ts',
  'package-lock.json',
];

function filesIn(path: string): string[] {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesIn(join(path, name)));
}

function sourceDigest(): string {
  const hash = createHash('sha256');
  for (const file of SOURCES.flatMap((source) => filesIn(join(ROOT, source))))
    hash.update(readFileSync(file));
  return hash.digest('hex');
}

/** The digest of the sources that `dist/` was built from. */
export const builtFrom = (): string => readFileSync(STAMP, 'utf8');

/** The names of the files that go to Google, without the stamp. */
export const builtFiles = (): string[] => readdirSync(DIST).filter((name) => !name.startsWith('.'));

/** Each page's name and entry file. */
export const pageEntries = (): [name: string, entry: string][] =>
  readdirSync(join(ROOT, 'client'))
    .map((name): [string, string] => [name, `client/${name}/main.tsx`])
    .filter(([, entry]) => existsSync(join(ROOT, entry)));

export const PASSWORD_JUDGE = 'client/password-judge/main.ts';

/**
 * Builds `dist/`: the manifest, the server script, the password judge, and one page for each `client/NAME/main.tsx`.
 */
export async function buildDist(): Promise<void> {
  const { bundle } = await import('./bundle.ts');
  const { buildPage, packScript } = await import('./page.ts');
  const { buildReader } = await import('./reader.ts');
  const { buildServer } = await import('./server.ts');
  const digest = sourceDigest();
  const files = new Map([
    ['appsscript.json', readFileSync(join(ROOT, 'appsscript.json'), 'utf8')],
    ['Code.js', await buildServer(ROOT)],
    // This script is stored as HTML, the only other kind of file in Apps Script. A script file would be loaded at every
    // execution.
    ['password-judge.html', packScript((await bundle(ROOT, PASSWORD_JUDGE)).script)],
  ]);
  // The reader page runs outside Google, and has a head of its own.
  for (const [name, entry] of pageEntries())
    if (name !== 'reader') files.set(`${name}.html`, await buildPage(ROOT, entry));
  for (const [name, text] of await buildReader(ROOT)) files.set(name, text);
  mkdirSync(DIST, { recursive: true });
  for (const [name, text] of files) {
    // Renaming is atomic, so a run that starts meanwhile never reads half a file.
    const partial = join(DIST, `.${name}.${process.pid}`);
    writeFileSync(partial, text);
    renameSync(partial, join(DIST, name));
  }
  for (const name of builtFiles()) if (!files.has(name)) rmSync(join(DIST, name), { force: true });
  writeFileSync(STAMP, digest);
}

/** Builds `dist/` unless it was built from the sources as they are now. A package comes built, and may be read-only. */
export async function ensureDist(): Promise<void> {
  if (!existsSync(STAMP) || (IS_CHECKOUT && builtFrom() !== sourceDigest())) await buildDist();
}
