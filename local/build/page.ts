import { gzipSync } from 'node:zlib';
import { bundle } from './bundle.ts';

/** Throws on anything in a page's inline scripts that HtmlService is known to damage. */
export function checkPage(html: string): void {
  for (const [, script = ''] of html.matchAll(/<script\b[^>]*>(.*?)<\/script>/gs)) {
    const found = /\/\/|\/\*|<!--|[^\n -~]/.exec(script);
    if (found) throw new Error(`HtmlService would damage ${JSON.stringify(found[0])} in an inline script.`);
  }
}

/**
 * HtmlService takes "//" for a comment even inside a string or a pattern, and libraries have many of those. Base64url
 * has no character that it touches, and gzip saves more than base64url adds.
 */
export const packScript = (script: string): string => gzipSync(script, { level: 9 }).toString('base64url');

const CURE =
  'Close this and open it again. If that does not help, update your browser or turn off its extensions.';

/**
 * Shown until the page's script has drawn. CSS reveals the hint after 15 seconds, so it appears even if no script runs.
 */
const STARTING = {
  html: `<div id="starting"><p class="loading" role="status">Loading&hellip;</p><p class="hint">This is taking long. ${CURE}</p></div>`,
  styles:
    '#starting{padding:12px}#starting .hint{margin-top:8px;animation:unseen-at-first 15s step-end}@keyframes unseen-at-first{from,to{visibility:hidden}}',
};

/** A function that unpacks and runs the script, and shows the reason if it does not run to its end. */
export const starterFor = (script: string) =>
  `async function () {
    var reason;
    try {
      var packed = atob('${packScript(script)}'.split('-').join('+').split('_').join('/'));
      var bytes = Uint8Array.from(packed, function (unit) { return unit.charCodeAt(0); });
      var unpacked = new Response(bytes).body.pipeThrough(new DecompressionStream('gzip'));
      var script = document.createElement('script');
      script.textContent = await new Response(unpacked).text();
      globalThis.onerror = function (message) { reason = message; };
      document.body.appendChild(script);
      globalThis.onerror = null;
    } catch (error) { reason = String(error); }
    if (reason === undefined) return;
    var notice = document.createElement('div');
    notice.className = 'notice error';
    notice.style.margin = '12px';
    notice.setAttribute('role', 'alert');
    notice.textContent = 'ColumnSeal could not start. ${CURE} The reason: ' + reason;
    document.getElementById('app').replaceChildren(notice);
  }`.replace(/\n */g, '');

const loaderFor = (script: string) => `addEventListener('DOMContentLoaded', ${starterFor(script)});`;

/** One self-contained HTML file for a sidebar or dialog. */
export async function buildPage(root: string, entry: string): Promise<string> {
  const { script, styles } = await bundle(root, entry);
  const html = [
    '<!doctype html>',
    '<html lang="en">',
    `<head><meta charset="utf-8"><title>ColumnSeal</title><style>${styles}${STARTING.styles}</style></head>`,
    `<body><div id="app">${STARTING.html}</div><script>${loaderFor(script)}</script></body>`,
    '</html>',
    '',
  ].join('\n');
  checkPage(html);
  return html;
}
