import { createHash } from 'node:crypto';
import { PACKED_READER, READER_FILE, WORKBOOK_SCRIPT_ID } from '../../shared/contract/reader-page.ts';
import { bundle } from './bundle.ts';
import { packScript, starterFor } from './page.ts';

/** The script replaces this. A mail program's preview runs no script, and an old browser cannot unpack it. */
const WITHOUT_SCRIPT = `<main class="start stack"><h1>ColumnSeal reader</h1><p>If this message stays, the page cannot run here. Save it, and open it in a current Chrome, Edge, Firefox or Safari. On a phone, ask the owner for a link to the page.</p></main>`;

export const WORKBOOK_WORKER = 'client/reader/workbook-worker.ts';

const allowing = (source: string) => `'sha256-${createHash('sha256').update(source).digest('base64')}'`;

async function buildHtml(root: string): Promise<string> {
  const { script, styles } = await bundle(root, 'client/reader/main.tsx');
  const workbookWorker = packScript((await bundle(root, WORKBOOK_WORKER)).script);
  // It starts at once, while a phone is still fetching the workbook worker that follows it.
  const loader = `(${starterFor(script)})();`;
  // The workers are made from scripts in the page, and inherit this policy. `img-src` allows the empty icon below,
  // which keeps a browser from requesting one.
  const policy = [
    `default-src 'none'`,
    `script-src ${allowing(loader)} ${allowing(script)}`,
    `style-src ${allowing(styles)}`,
    'worker-src blob:',
    'img-src data:',
    `base-uri 'none'`,
    `form-action 'none'`,
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta http-equiv="x-dns-prefetch-control" content="off">
<meta name="referrer" content="no-referrer">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>ColumnSeal reader</title>
<link rel="icon" href="data:,">
<style>${styles}</style>
</head>
<body><div id="app">${WITHOUT_SCRIPT}</div><script>${loader}</script><template id="${WORKBOOK_SCRIPT_ID}">${workbookWorker}</template></body>
</html>
`;
}

/**
 * The reader page, and a packed copy for the sidebar to save. The copy is packed because HtmlService may drop a page's
 * meta tags, and the security policy is in one.
 */
export async function buildReader(root: string): Promise<[name: string, text: string][]> {
  const html = await buildHtml(root);
  return [
    [READER_FILE, html],
    [`${PACKED_READER}.html`, packScript(html)],
  ];
}
