// Version history keeps whatever a clone once held in clear. The clone remembers which columns those were, as short hashes.
import { digestOf } from '../../shared/format/bytes.ts';
import { LIMITS } from '../../shared/limits.ts';
import { fold } from '../../shared/plan/names.ts';
import { valueOf, type Book } from '../google/book.ts';
import { ON_SPREADSHEET, setMetadata } from '../google/requests.ts';
import type { Request } from '../google/sheets.ts';

const HISTORY_KEY = 'columnseal-clear';
const MARK_CHARACTERS = 6;
/** The spreadsheet's metadata is shared with saved settings, so the oldest marks give way. */
const MOST_MARKS = 800;
/** For the public key and the other entries that a commit adds. */
const RESERVED_CHARACTERS = 300;

/** Stands for a column of a sheet, in the clone or in a master. */
export const markOf = (sheet: string, column: string): string =>
  digestOf(JSON.stringify([fold(sheet), fold(column)]), MARK_CHARACTERS);

export const clearMarks = (book: Book): string[] => valueOf(book.metadata, HISTORY_KEY)?.match(/.{6}/g) ?? [];

/** The history to store once `marks` are added, cut to the room that the spreadsheet's other metadata leaves. */
export function clearHistory(book: Book, marks: string[]): string {
  const used = book.metadata
    .filter(({ key }) => key !== HISTORY_KEY)
    .reduce((sum, { key, value }) => sum + key.length + value.length, 0);
  const room = Math.floor((LIMITS.metadataCharacters - RESERVED_CHARACTERS - used) / MARK_CHARACTERS);
  const newestFirst = [...new Set([...clearMarks(book), ...marks].reverse())];
  return newestFirst
    .slice(0, Math.max(0, Math.min(MOST_MARKS, room)))
    .reverse()
    .join('');
}

export const recordClearHistory = (history: string): Request[] =>
  history === '' ? [] : setMetadata(ON_SPREADSHEET, HISTORY_KEY, history);
