import * as v from 'valibot';
import { Failure } from '../failure.ts';
import { parseJson } from '../format/bytes.ts';
import { ADDRESS_PREFIX, isGeneratedKey, isPassword, KEY_CHARACTERS, KEY_PREFIX } from '../format/keys.ts';
import { CATALOGUES } from '../language/catalogues.ts';
import { refusals } from '../language/words.ts';
import { LIMITS } from '../limits.ts';
import { cloneIdIn } from './mailed-links.ts';
import { withoutInvisible } from './spellings.ts';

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
  /** It is a message from the owner, so none of its lines is taken for a password. */
  isNote?: boolean;
  /** It is what a file in another encoding, such as UTF-16, gives when it is read as UTF-8. */
  isGarbled?: boolean;
}

/**
 * How much of a key file to read. It is just over the limit even at four bytes a character, so a file that is too long
 * is refused instead of being cut short.
 */
export const MOST_KEY_FILE_BYTES = 4 * LIMITS.pastedCharacters + 4;

/** Each password takes a moment to try, so the lines of a long text are not all tried. */
const MOST_LOOSE_LINES = 4;

const KeyList = v.array(v.object({ id: v.optional(v.string()), privateKey: v.nullable(v.string()) }));
const PREFIXES = new RegExp(KEY_PREFIX, 'gi');
const KEY_OR_HEX = new RegExp(`${KEY_PREFIX}|\\b[0-9a-f]{64}\\b`, 'i');
/** What mail programs put into a long word: line breaks and quote marks. */
const WRAPPING = /[\s>=]/g;

const unique = (texts: string[]) => [...new Set(texts)];

function findGeneratedKeys(text: string): { keys: string[]; mistyped: number } {
  const keyAt = (bare: string, index = 0) => bare.slice(index, index + KEY_CHARACTERS).toLowerCase();
  const bare = text.replace(WRAPPING, '');
  const keys = [...bare.matchAll(PREFIXES)].map(({ index }) => keyAt(bare, index)).filter(isGeneratedKey);
  let mistyped = 0;
  for (const { index } of text.matchAll(PREFIXES)) {
    const rest = text.slice(index, index + 3 * KEY_CHARACTERS);
    // A sentence may mention the prefix alone.
    if (/^\w{8}/.test(rest) && !keys.includes(keyAt(rest.replace(WRAPPING, '')))) mistyped += 1;
  }
  for (const [word] of text.toLowerCase().matchAll(/\b[a-z0-9]{58,66}\b/g)) {
    const mended = KEY_PREFIX + word.slice(-58);
    if (!keys.includes(mended) && isGeneratedKey(mended)) mistyped += 1;
  }
  return { keys, mistyped };
}

const linesOf = (text: string) => text.split(/[\r\n]+/).filter((line) => line.trim() !== '');

const NOTES = [...CATALOGUES.values()].map(({ notes }) => notes);
const LABELLED = new RegExp(
  `^[\\s>]*(?:${NOTES.map(({ passwordLabel }) => passwordLabel).join('|')})\\s*:(.+)$`,
  'i',
);

/** Whether the text has a sentence of a note that holds no key, in any language and however it was wrapped. */
function hasNoteSentence(text: string): boolean {
  const bare = text.replace(WRAPPING, '');
  return NOTES.flatMap(({ usePassword, useOwnKey, useEarlierKey, viewersStep }) => [
    usePassword,
    useOwnKey,
    useEarlierKey,
    viewersStep,
  ]).some((sentence) => bare.includes(sentence.replace(WRAPPING, '')));
}

/** The lines that say "Password:", and those of a short text that is no note. */
function findPasswords(text: string, isNote: boolean): string[] {
  const lines = linesOf(text);
  const labelled = lines.flatMap((line) => LABELLED.exec(line)?.[1]?.trim() ?? []);
  const loose = lines.filter(
    (line) => !KEY_OR_HEX.test(withoutInvisible(line)) && !line.includes(ADDRESS_PREFIX),
  );
  const tried =
    !isNote && loose.length <= MOST_LOOSE_LINES ? loose.flatMap((line) => [line.trim(), line]) : [];
  return [...labelled.slice(0, 10), ...tried].filter((password) => password !== '' && isPassword(password));
}

function findInText(text: string): Pasted {
  const visible = withoutInvisible(text);
  const { keys, mistyped } = findGeneratedKeys(visible);
  const cloneId = cloneIdIn(visible);
  const isNote = cloneId !== undefined || hasNoteSentence(visible);
  const isGarbled = text.includes('\0') || text.includes('\ufffd');
  return {
    keys: [...keys, ...(visible.match(/\b[0-9a-f]{64}\b/gi) ?? [])],
    passwords: findPasswords(text, isNote),
    mistyped,
    hasAddress: visible.includes(ADDRESS_PREFIX),
    cloneId,
    isNote,
    isGarbled,
  };
}

function findInList(list: v.InferOutput<typeof KeyList>): Pasted {
  const texts = list.flatMap(({ privateKey }) => privateKey || []);
  const found = findInText(texts.filter((text) => !isPassword(text)).join('\n'));
  return { ...found, passwords: texts.filter(isPassword), cloneId: list[0]?.id };
}

/**
 * Finds the private keys in whatever a reader pastes: keys, a link, a key file, an e-mail or a script's key list.
 * Throws `limit`.
 */
export function findKeys(text: string): Pasted {
  if (text.length > LIMITS.pastedCharacters)
    throw new Failure('limit', refusals.textTooLong(text.length, LIMITS.pastedCharacters));
  const json = parseJson(text.slice(text.indexOf('['), text.lastIndexOf(']') + 1)) ?? [parseJson(text)];
  const found = v.is(KeyList, json) && json.length > 0 ? findInList(json) : findInText(text);
  const keys = unique(found.keys);
  const passwords = unique(found.passwords);
  const count = keys.length + passwords.length;
  if (count > LIMITS.keys) throw new Failure('limit', refusals.tooManyKeys(count, LIMITS.keys));
  return { ...found, keys, passwords };
}

/** What several texts hold together, such as a note and the password that was typed under it. */
export const together = (found: Pasted[]): Pasted => ({
  keys: unique(found.flatMap(({ keys }) => keys)),
  passwords: unique(found.flatMap(({ passwords }) => passwords)),
  mistyped: found.reduce((sum, { mistyped }) => sum + mistyped, 0),
  hasAddress: found.some(({ hasAddress }) => hasAddress),
  cloneId: found.find(({ cloneId }) => cloneId)?.cloneId,
  isNote: found.some(({ isNote }) => isNote),
  isGarbled: found.some(({ isGarbled }) => isGarbled),
});

/** Whether it is a note with no key in it, so that the reader must be asked for a password or their own key. */
export const lacksKey = ({ isNote = false, keys, mistyped }: Pasted): boolean =>
  isNote && keys.length + mistyped === 0;
