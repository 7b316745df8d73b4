// What a clone remembers of its past, as two lists of digests. The clear digests are the columns that it once held in
// clear, which its editors can still read in version history. The sealed digests are the master columns that were
// encrypted and the keys that opened them, for the access check.
import { digestOf } from '../../shared/format/bytes.ts';
import { LIMITS } from '../../shared/limits.ts';
import { fold } from '../../shared/plan/names.ts';
import { valueOf, type Book } from '../google/book.ts';
import { ON_SPREADSHEET, setMetadata } from '../google/requests.ts';
import type { Request } from '../google/sheets.ts';

const CLEAR_KEY = 'columnseal-clear';
const SEALED_KEY = 'columnseal-sealed';
const DIGEST_CHARACTERS = 6;
/** Saved settings need room in the spreadsheet's metadata too, so beyond this many the oldest digests are dropped. */
const MOST_DIGESTS = 800;
/** For the public key and the other entries that a commit adds. */
const RESERVED_CHARACTERS = 300;

/** The digest of a column, in the clone or in a master. */
export const columnDigest = (sheet: string, column: string): string =>
  digestOf(JSON.stringify([fold(sheet), fold(column)]), DIGEST_CHARACTERS);

/** The digest of a master's column that was last published encrypted, or of a key that has worked in the clone. */
export const sealedDigestOf = (originOrKey: string): string => digestOf(originOrKey, DIGEST_CHARACTERS);

const digestsIn = (book: Book, key: string): string[] => valueOf(book.metadata, key)?.match(/.{6}/g) ?? [];

export const clearDigests = (book: Book): string[] => digestsIn(book, CLEAR_KEY);
export const sealedDigests = (book: Book): string[] => digestsIn(book, SEALED_KEY);

/** The newest digests that fit in the room that the spreadsheet's other metadata leaves. */
function newest(book: Book, key: string, digests: string[], alsoUsed = 0): string {
  const used = book.metadata
    .filter((entry) => entry.key !== key)
    .reduce((sum, entry) => sum + entry.key.length + entry.value.length, alsoUsed);
  const room = Math.floor((LIMITS.metadataCharacters - RESERVED_CHARACTERS - used) / DIGEST_CHARACTERS);
  return [...new Set([...digests].reverse())]
    .slice(0, Math.max(0, Math.min(MOST_DIGESTS, room)))
    .reverse()
    .join('');
}

/** The history to store once `digests` are added. */
export const clearHistory = (book: Book, digests: string[], alsoUsed = 0): string =>
  newest(book, CLEAR_KEY, [...clearDigests(book), ...digests], alsoUsed);

export const recordClearHistory = (history: string): Request[] =>
  history === '' ? [] : setMetadata(ON_SPREADSHEET, CLEAR_KEY, history);

/** Adds to the clear digests, and replaces the sealed ones. */
export function recordHistory(book: Book, clear: string[], sealed: string[]): Request[] {
  const [before, after] = [sealedDigests(book).join(''), newest(book, SEALED_KEY, sealed)];
  return [
    ...(after === before ? [] : setMetadata(ON_SPREADSHEET, SEALED_KEY, after)),
    ...recordClearHistory(clearHistory(book, clear, Math.max(0, after.length - before.length))),
  ];
}
