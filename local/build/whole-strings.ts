import type { Plugin } from 'vite';

const DECODER = /function utf8reada\(orig\b[^{]*\{/;

const SHORTCUT = String.raw`
  if (!/[\x80-\xff]/.test(orig)) return orig;
  return new TextDecoder('utf-8', { ignoreBOM: true }).decode(Uint8Array.from(orig, (unit) => unit.charCodeAt(0)));`;

/**
 * In a browser, the workbook library decodes each text one character at a time, and keeps the result as a chain
 * with a link for each character. Encrypted cells are long and all different, so the chains would fill the memory.
 */
export const wholeStrings: Plugin = {
  name: 'whole-strings',
  transform(code, id) {
    if (!id.endsWith('@e965/xlsx/xlsx.mjs')) return undefined;
    if (!DECODER.test(code))
      throw new Error('The workbook library has changed. See if whole-strings.ts is still needed.');
    return code.replace(DECODER, (opening) => opening + SHORTCUT);
  },
};
