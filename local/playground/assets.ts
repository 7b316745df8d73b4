import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundle } from '../build/bundle.ts';
import { DIST, ROOT } from '../build/dist.ts';
import { READER_FILE } from '../../shared/contract/reader-page.ts';

export interface Reply {
  status?: number;
  type: string;
  body: string | Uint8Array;
  /** Makes it a download with this file name. */
  name?: string;
}

const INDEX = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>ColumnSeal playground</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/page.css">
</head>
<body><div id="playground"></div><script src="/page.js"></script></body>
</html>
`;

async function build(): Promise<Map<string, Reply>> {
  const page = await bundle(ROOT, 'local/playground/page/main.tsx');
  const frame = await bundle(ROOT, 'local/playground/page/frame/main.ts');
  return new Map([
    ['/', { type: 'text/html; charset=utf-8', body: INDEX }],
    ['/page.css', { type: 'text/css; charset=utf-8', body: page.styles }],
    ['/page.js', { type: 'text/javascript', body: page.script }],
    ['/frame.js', { type: 'text/javascript', body: frame.script }],
  ]);
}

let built: Promise<Map<string, Reply>> | undefined;

/** The page's files by path, bundled once for each process. */
export const assets = () => (built ??= build());

export const readerPage = (): Reply => ({
  type: 'text/html; charset=utf-8',
  body: readFileSync(join(DIST, READER_FILE)),
});
