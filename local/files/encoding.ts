import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

export const GIVE_ENCODING =
  'Save it as UTF-8, or give its encoding, as in --encoding windows-1252 or --encoding utf-16.';

/** The file is not text in the encoding that it was read in. */
export class EncodingError extends Error {
  readonly needsEncoding = true;
}

/** What cannot be decoded becomes U+FFFD. Node 20's own `TextDecoder` would lose the € of Windows-1252. */
export function decode(bytes: Buffer, encoding = 'UTF-8'): string {
  if (iconv.encodingExists(encoding)) return iconv.decode(bytes, encoding);
  throw new EncodingError(
    `"${encoding}" is not a known encoding. Try a name such as windows-1252 or utf-16.`,
  );
}

/** Throws, naming the first line that is not text in that encoding. */
export function decodeText(bytes: Buffer, encoding = 'UTF-8'): string {
  const text = decode(bytes, encoding);
  // UTF-16 that is read as UTF-8 has zero bytes from its first line on. Sound UTF-8 may itself hold a U+FFFD.
  const bad = text.search(isUtf8(bytes) ? /^.*\0/ : /^.*\0|\ufffd/);
  if (bad < 0) return text;
  const line = text.slice(0, bad).split(/\r\n?|\n/).length;
  throw new EncodingError(`Line ${line} is not ${encoding} text. ${GIVE_ENCODING}`);
}
