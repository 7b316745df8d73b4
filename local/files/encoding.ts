import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

/** The file's encoding cannot be told from its bytes, or is not the one that was given. */
export class EncodingError extends Error {
  readonly needsEncoding = true;
}

const MARKS: [string, number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];
const SEPARATORS = new Set(Buffer.from('\r\n\t,;'));
const UNREADABLE = '\ufffd';
const ASK = 'Give its encoding, as in --encoding windows-1252, or save it as "CSV UTF-8".';

export const startsWith = (bytes: Uint8Array, start: number[]): boolean =>
  start.every((byte, index) => bytes[index] === byte);

export const lineAt = (text: string, index: number): number =>
  text.slice(0, index).split(/\r\n|\r|\n/).length;

/**
 * Recognises UTF-16 that has no byte order mark. Each comma, tab or line break then has a zero byte beside it: before
 * it in big-endian, and after it in little-endian.
 */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const head = bytes.subarray(0, 65_536);
  const places = (holds: (byte: number) => boolean) => [...head.keys()].filter((at) => holds(head[at] ?? 0));
  const zeros = places((byte) => byte === 0);
  if (zeros.length < 2) return undefined;
  const separators = places((byte) => SEPARATORS.has(byte));
  return ['utf-16be', 'utf-16le'].find((_, side) => {
    const onSide = zeros.filter((at) => at % 2 === side).length;
    const paired = separators.filter((at) => at % 2 !== side && head[at ^ 1] === 0).length;
    return onSide > zeros.length * 0.75 && (paired > separators.length / 2 || onSide > head.length * 0.4);
  });
}

/** In Windows-1252: the euro, cent, pound and yen signs. */
const CURRENCY_SIGNS = ['\x80', '\xa2', '\xa3', '\xa5'];
const LETTER = '[A-Za-z\\x81-\\x9f\\xa1-\\xff]';

/**
 * Replaces with `$` the signs that are surely those of a currency, as in `£950`, `950 €` or `Pay (€)`. Other code pages
 * use the same bytes for letters, such as the Polish Ł, so a sign must stand by a number or in brackets somewhere, and
 * one that touches a letter is left alone.
 */
function withoutCurrency(text: string): string {
  let rest = text;
  for (const sign of CURRENCY_SIGNS) {
    const apart = `(?<!${LETTER}|\x80)${sign}(?!${LETTER}|\x80)`;
    const likeMoney = new RegExp(`${apart}[ \xa0]?-?\\d|\\d[ \xa0]?${apart}|\\(${sign}\\)`);
    if (rest.includes(sign) && likeMoney.test(rest)) rest = rest.replace(new RegExp(apart, 'g'), '$');
  }
  // Excel puts a no-break space between thousands and before a currency sign, as in `1 250 €`.
  return rest.replace(/(?<=[\d$])\xa0(?=[\d$%-])/g, ' ');
}

/**
 * Whether it is safe to read the bytes as Windows-1252. Every accented letter must be the same in the Western, Central
 * European, Turkish and Baltic code pages, and must stand in a word with ASCII letters. Cyrillic or Chinese that is
 * read this way gives runs of accented letters, and fails.
 */
function isSurelyLatin(bytes: Buffer): boolean {
  const text = withoutCurrency(bytes.toString('latin1'));
  const oddLetter = /[^\0-\x7fÄÉÓÖÜßäéóöü]|[a-z][ÄÉÓÖÜ]|[^\0-\x7f]{3}/;
  const outsideWord = /(?<![A-Za-z\x80-\xff])[\x80-\xff]+(?![A-Za-z]{2}|[\x80-\xff])/;
  return !oddLetter.test(text) && !outsideWord.test(text);
}

function decodeAs(bytes: Buffer, encoding: string): string {
  if (!iconv.encodingExists(encoding))
    throw new EncodingError(
      `"${encoding}" is not a known encoding. Try a name such as windows-1252 or shift_jis.`,
    );
  const text = iconv.decode(bytes, encoding);
  const bad = text.indexOf(UNREADABLE);
  if (bad >= 0) throw new EncodingError(`Line ${lineAt(text, bad)} is not ${encoding} text. ${ASK}`);
  return text;
}

function decodeUnicode(bytes: Buffer, encoding: string): string {
  const text = iconv.decode(bytes, encoding);
  const sound = encoding === 'utf-8' ? isUtf8(bytes) : bytes.length % 2 === 0 && !/\p{Surrogate}/u.test(text);
  if (sound) return text;
  const bad = text.search(/[\ufffd\p{Surrogate}]/u);
  const line = lineAt(text, bad < 0 ? text.length : bad);
  throw new Error(`It is ${encoding.toUpperCase()} text, but line ${line} is damaged. Save it again.`);
}

function askForEncoding(bytes: Buffer): never {
  const text = bytes.toString('utf8');
  const line = lineAt(text, text.indexOf(UNREADABLE));
  throw new EncodingError(`Line ${line} is not UTF-8, and its code page cannot be told for sure. ${ASK}`);
}

/**
 * Decodes a text file. `encoding` is used only where the bytes do not show that they are Unicode, so that one
 * name can serve a folder of mixed files. Throws an `EncodingError` rather than guess.
 */
export function decodeText(data: Uint8Array, encoding?: string): string {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  const unicode = MARKS.find(([, mark]) => startsWith(bytes, mark))?.[0] ?? unmarkedUtf16(bytes);
  if (unicode) return decodeUnicode(bytes, unicode);
  if (encoding && /^utf-?(16|32)/i.test(encoding) && bytes.includes(0)) return decodeAs(bytes, encoding);
  if (isUtf8(bytes)) return bytes.toString('utf8');
  if (encoding) return decodeAs(bytes, encoding);
  return isSurelyLatin(bytes) ? iconv.decode(bytes, 'windows-1252') : askForEncoding(bytes);
}
