// Says which columns of a clone's sheet ColumnSeal wrote. Any other column is a reader's own, and a refresh keeps it.
// Each written column carries a `cs-written` entry in its metadata, which stays with the column when it is moved or
// renamed.
import { digestOf } from '../../shared/format/bytes.ts';
import { fold } from '../../shared/plan/names.ts';
import { valueOf, type Metadata } from '../google/book.ts';
import { addMetadata, deleteColumnMetadata, onColumn, setMetadata } from '../google/requests.ts';
import type { Request } from '../google/sheets.ts';

const WRITTEN_KEY = 'cs-written';
const HEADER_CHARACTERS = 6;
export const WRITTEN_CHARACTERS = WRITTEN_KEY.length + 1 + HEADER_CHARACTERS;

const CODES = { plain: 'p', checkbox: 'c', encrypted: 'e', revealed: 'r' } as const;
export type WrittenAs = keyof typeof CODES;

export interface WrittenEntry {
  as: WrittenAs;
  /** The `headerId` of the header that the column was written with. */
  header: string;
}

export const headerId = (header: string): string => digestOf(fold(header), HEADER_CHARACTERS);

export function writtenEntryIn(metadata: Metadata[]): WrittenEntry | undefined {
  const text = valueOf(metadata, WRITTEN_KEY);
  if (text === undefined) return undefined;
  const as = (Object.keys(CODES) as WrittenAs[]).find((name) => text.startsWith(CODES[name]));
  return { as: as ?? 'plain', header: text.slice(1) };
}

export const deleteWrittenEntries = (sheetId: number): Request => deleteColumnMetadata(WRITTEN_KEY, sheetId);

export const addWrittenEntry = (sheetId: number, column: number, as: WrittenAs, header: string): Request =>
  addMetadata(onColumn(sheetId, column), WRITTEN_KEY, CODES[as] + headerId(header));

/**
 * Puts a `cs-written` entry on a column that a reveal or a script has filled, so that the next refresh removes it even
 * if it is renamed.
 */
export const setRevealedEntry = (sheetId: number, column: number, header: string): Request[] =>
  setMetadata(onColumn(sheetId, column), WRITTEN_KEY, CODES.revealed + headerId(header));
