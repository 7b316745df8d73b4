import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createContext, runInContext } from 'node:vm';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { builtFiles, DIST, ensureDist, ROOT } from '../../local/build/dist.ts';
import { buildPage, checkPage } from '../../local/build/page.ts';
import { buildServer, checkServerScript } from '../../local/build/server.ts';

const root = mkdtempSync(join(tmpdir(), 'columnseal-test-'));

function projectWith(source: string): string {
  mkdirSync(join(root, 'server'), { recursive: true });
  writeFileSync(join(root, 'server/main.ts'), source);
  return root;
}

beforeAll(ensureDist);
afterAll(() => rmSync(root, { recursive: true }));

test.each([
  ['Code.js', 660_000],
  ['sidebar.html', 250_000],
])('%s has at most %d bytes', (name, limit) => {
  expect(statSync(join(DIST, name)).size).toBeLessThanOrEqual(limit);
});

test('a BigInt literal fails the build', async () => {
  await expect(buildServer(projectWith('export const big = () => 12n;'))).rejects.toThrow(
    'Apps Script refuses the BigInt literal 12n.',
  );
});

test.each([
  ['a ??= 1', 'Unexpected token'],
  ['var a = 1_000', 'Identifier directly after number'],
  ['class A { b = 1 }', 'Unexpected token'],
  ['export var a', "'import' and 'export' may appear only"],
])('the server script may not hold %s', (script, message) => {
  expect(() => checkServerScript(script)).toThrow(message);
});

test('newer syntax is lowered, and each export becomes a top-level function', async () => {
  const source = `class A { b = 1_000; c?: string }
    export function sum(n: number) { const a = new A(); a.c ??= 'é'; return a.c + (a.b + n); }`;
  const globals = createContext();
  runInContext(await buildServer(projectWith(source)), globals);
  expect(runInContext('sum(1)', globals)).toBe('é1001');
});

test.each([
  ['fetch("https://example.com")', '"//"'],
  ['var a = "/* b"', '"/*"'],
  ['var a = "<!--"', '"<!--"'],
  ['var a = "é"', '"é"'],
])('an inline script may not hold %s', (script, found) => {
  const message = `HtmlService would damage ${found}`;
  expect(() => checkPage(`<script>1</script><script>\n${script}</script>`)).toThrow(message);
  expect(() => checkPage(`<script type="module">${script}</script>`)).toThrow(message);
});

test('a page carries such text in a form that HtmlService leaves alone', async () => {
  const text = "https://example.com /* é */ </script> <!-- 100% \\ ' `\n";
  const html = await buildPage(projectWith(`globalThis.text = ${JSON.stringify(text)};`), 'server/main.ts');
  let start = async () => {};
  const page = createContext({
    atob,
    Response,
    DecompressionStream,
    addEventListener: (_: string, listener: typeof start) => (start = listener),
    document: {
      createElement: () => ({}),
      body: { appendChild: ({ textContent }: { textContent: string }) => runInContext(textContent, page) },
    },
  });
  runInContext(/<script>(.*)<\/script>/.exec(html)?.[1] ?? '', page);
  await start();
  expect(page.text).toBe(text);
});

test('a page that ends up with such a script fails the build', async () => {
  writeFileSync(join(root, 'page.css'), 'a::after { content: "<script>// b</script>" }');
  await expect(buildPage(projectWith('import "../page.css";'), 'server/main.ts')).rejects.toThrow(
    'HtmlService would damage "//"',
  );
});

test('the built files are ASCII', () => {
  for (const name of builtFiles())
    expect(/[^\t\n -~]/.exec(readFileSync(join(DIST, name), 'utf8'))?.[0], name).toBeUndefined();
});

test('the lock file names no registry', () => {
  expect(readFileSync(join(ROOT, 'package-lock.json'), 'utf8')).not.toContain('"resolved"');
});
