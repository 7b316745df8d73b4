import { gzipSync } from 'node:zlib';
import { bundle } from './bundle.ts';

/** Throws on anything in a page's inline scripts that HtmlService is known to damage. */
export function checkPage(html: string): void {
  for (const [, script = ''] of html.matchAll(/<script\b[^>]*>(.*?)<\/script>/gs)) {
    const found = /\/\/|\/\*|<!--|[^\n -~]/.exec(script);
    if (found) throw new Error(`HtmlService would damage ${JSON.stringify(found[0])} in an inline script.`);
  }
}

// Libraries hold "//" in strings and patterns. As base64url the bundle holds nothing that HtmlService touches,
// and gzip more than makes up for the growth.
function loaderFor(script: string): string {
  const packed = gzipSync(script, { level: 9 }).toString('base64url');
  return [
    `addEventListener('DOMContentLoaded', async function () {`,
    `var packed = atob('${packed}'.split('-').join('+').split('_').join('/'));`,
    `var bytes = Uint8Array.from(packed, function (unit) { return unit.charCodeAt(0); });`,
    `var unpacked = new Response(bytes).body.pipeThrough(new DecompressionStream('gzip'));`,
    `var script = document.createElement('script');`,
    `script.textContent = await new Response(unpacked).text();`,
    `document.body.appendChild(script);`,
    `});`,
  ].join('');
}

/** One self-contained HTML file for a sidebar or dialog. */
export async function buildPage(root: string, entry: string): Promise<string> {
  const { script, styles } = await bundle(root, entry);
  const html = [
    '<!doctype html>',
    '<html lang="en">',
    `<head><meta charset="utf-8"><title>ColumnSeal</title><style>${styles}</style></head>`,
    `<body><div id="app"></div><script>${loaderFor(script)}</script></body>`,
    '</html>',
    '',
  ].join('\n');
  checkPage(html);
  return html;
}
