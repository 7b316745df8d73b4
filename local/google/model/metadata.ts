import { randomInt } from 'node:crypto';
import { Refusal } from '../errors.ts';
import type { Metadata, Place, Spreadsheet } from './spreadsheet.ts';

const MAX_CHARACTERS = 30_000;

export function locationTypeOf({ sheetId, line }: Place): string {
  if (line) return line.dimension === 'ROWS' ? 'ROW' : 'COLUMN';
  return sheetId === undefined ? 'SPREADSHEET' : 'SHEET';
}

export function addMetadata(file: Spreadsheet, wanted: Omit<Metadata, 'id'> & { id?: number }): Metadata {
  const entry = { ...wanted, id: wanted.id || randomInt(1, 2 ** 31) };
  if (entry.id < 0) throw new Refusal('The developer metadata ID must be positive.');
  if (!entry.key) throw new Refusal('Developer metadata must always have a key specified.');
  if (!entry.visibility) throw new Refusal('Developer metadata must always have a visibility specified.');
  if (file.metadata.some(({ id }) => id === entry.id))
    throw new Refusal(
      `Cannot add developer metadata with ID [${entry.id}] because developer metadata with that ID already exists.`,
    );
  const metadata = [...file.metadata, entry];
  const neighbours = metadata.filter(({ sheetId }) => sheetId === entry.sheetId);
  if (neighbours.reduce((sum, { key, value }) => sum + key.length + value.length, 0) > MAX_CHARACTERS)
    throw new Refusal('Adding the requested developer metadata would exceed the allowed storage limit.');
  file.metadata = metadata;
  file.history?.push(entry.key, entry.value);
  return entry;
}

export function removeMetadata(file: Spreadsheet, entries: readonly Metadata[]): void {
  const ids = new Set(entries.map(({ id }) => id));
  file.metadata = file.metadata.filter(({ id }) => !ids.has(id));
}
