import * as v from 'valibot';
import { parseJson } from '../format/bytes.ts';
import { ADDRESS_PREFIX, isGeneratedKey, isPassword, KEY_CHARACTERS, KEY_PREFIX } from '../format/keys.ts';
import { checkLimit, LIMITS } from '../limits.ts';
import { NOTE_END } from './note.ts';

export interface Pasted {
  /** Generated keys, and keys of 64 hex digits. */
  keys: string[];
  /** Texts that may be passwords. */
  passwords: string[];
  /** How many keys failed their checksum. */
  mistyped: number;
  hasAddress: boolean;
  /** The spreadsheet that a link or a key list names. */
  cloneId?: string;
}

/**
 * How much of a key file to read. It is just over the limit even at four bytes a character, so a file that is too long
 * is refused instead of being cut short.
 */
export const MOST_KEY_FILE_BYTES = 4 * LIMITS.pastedCharacters + 4;

/** Each password takes a moment to try, so the lines of a long text are not all tried. */
const MOST_LOOSE_LINES = 4;

const KeyList = v.array(v.object({ id: v.optional(v.string()), privateKey: v.nullable(v.string()) }));
const KEY_OR_HEX = new RegExp(`${KEY_PREFIX}|\\b[0-9a-f]{64}\\b`, 'i');
/** What mail programs put into a long word: line breaks, quote marks and invisible hyphens. */
const WRAPPING = /[\s>=\u00ad\u200b]/g;

const unique = (texts: string[]) => [...new Set(texts)];

function findGeneratedKeys(text: string): { keys: string[]; mistyped: number } {
  const keys: string[] = [];
  let mistyped = 0;
  for (const { index } of text.matchAll(new RegExp(`${KEY_PREFIX}(?=[\\s>=]{0,9}[a-z0-9])`, 'gi'))) {
    const key = text
      .slice(index, index + 3 * KEY_CHARACTERS)
      .replace(WRAPPING, '')
      .slice(0, KEY_CHARACTERS);
    if (isGeneratedKey(key)) keys.push(key.toLowerCase());
    // A sentence may mention the prefix alone.
    else if (/^\w{8}/.test(text.slice(index, index + 8))) mistyped += 1;
  }
  for (const [word] of text.matchAll(/\b[a-z0-9]{58,66}\b/gi)) {
    const typoInPrefix =
      !word.toLowerCase().includes(KEY_PREFIX) && isGeneratedKey(KEY_PREFIX + word.slice(-58));
    if (typoInPrefix) mistyped += 1;
  }
  return { keys, mistyped };
}

const linesOf = (text: string) => text.split(/[\r\n]+/).filter((line) => line.trim() !== '');

function findPasswords(text: string): string[] {
  // The owner's note never holds a password, so a reader types it below the note's last line. If the text has a key,
  // the note is not cut off, so it has too many lines to try and a sign-off under it is not taken for a password.
  const lines = linesOf(KEY_OR_HEX.test(text) ? text : (text.split(NOTE_END).pop() ?? ''));
  const labelled = linesOf(text).flatMap((line) => /^[\s>]*password\s*:(.+)$/i.exec(line)?.[1]?.trim() ?? []);
  const loose = lines.filter((line) => !KEY_OR_HEX.test(line) && !line.includes(ADDRESS_PREFIX));
  const tried = loose.length <= MOST_LOOSE_LINES ? loose.flatMap((line) => [line.trim(), line]) : [];
  return [...labelled.slice(0, 10), ...tried].filter((password) => password !== '' && isPassword(password));
}

function findInText(text: string): Pasted {
  const { keys, mistyped } = findGeneratedKeys(text);
  return {
    keys: [...keys, ...(text.match(/\b[0-9a-f]{64}\b/gi) ?? [])],
    passwords: findPasswords(text),
    mistyped,
    hasAddress: text.includes(ADDRESS_PREFIX),
    cloneId: /\/spreadsheets\/(?:u\/\d+\/)?d\/([\w-]+)/.exec(text)?.[1],
  };
}

function findInList(list: v.InferOutput<typeof KeyList>): Pasted {
  const texts = list.flatMap(({ privateKey }) => privateKey || []);
  const found = findInText(texts.filter((text) => !isPassword(text)).join('\n'));
  return { ...found, passwords: texts.filter(isPassword), cloneId: list[0]?.id };
}

/**
 * Finds the private keys in whatever a reader pastes: keys, a key file, an e-mail or a script's key list. Throws
 * `limit`.
 */
export function findKeys(text: string): Pasted {
  checkLimit(
    'The pasted text has',
    text.length,
    LIMITS.pastedCharacters,
    'characters',
    'Paste only the part with the keys.',
  );
  const json = parseJson(text.slice(text.indexOf('['), text.lastIndexOf(']') + 1)) ?? [parseJson(text)];
  const found = v.is(KeyList, json) && json.length > 0 ? findInList(json) : findInText(text);
  const keys = unique(found.keys);
  const passwords = unique(found.passwords);
  checkLimit(
    'The pasted text has',
    keys.length + passwords.length,
    LIMITS.keys,
    'keys',
    'Paste fewer at a time.',
  );
  return { ...found, keys, passwords };
}
