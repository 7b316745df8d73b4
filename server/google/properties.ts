// The user's own store. Nobody else who uses the spreadsheet can read or change it.
import { parseJson, toAsciiJson } from '../../shared/format/bytes.ts';
import { withRetries } from './retry.ts';

/** Google allows 9 KB a value. */
const PIECE_CHARACTERS = 8_500;

const inStore = <T>(use: (store: GoogleAppsScript.Properties.Properties) => T): T =>
  withRetries({ name: 'your add-on storage', writing: true }, () =>
    use(PropertiesService.getUserProperties()),
  );

// A record is cut into pieces: NAME holds their number and the first, and NAME#1 and so on hold the rest.
const pieceName = (name: string, index: number) => (index === 0 ? name : `${name}#${index}`);
const countOf = (firstPiece: string | null) => Number.parseInt(firstPiece ?? '0', 10);

export function readRecord<T>(name: string): T | undefined {
  const firstPiece = inStore((store) => store.getProperty(name));
  if (firstPiece === null) return undefined;
  const count = countOf(firstPiece);
  const all = count > 1 ? inStore((store) => store.getProperties()) : { [name]: firstPiece };
  const text = Array.from({ length: count }, (_, index) => all[pieceName(name, index)] ?? '').join('');
  return parseJson(text.slice(text.indexOf(':') + 1)) as T | undefined;
}

export const hasRecord = (name: string): boolean => inStore((store) => store.getProperty(name)) !== null;

function deletePieces(name: string, from: number, count: number): void {
  for (let index = from; index < count; index++)
    inStore((store) => store.deleteProperty(pieceName(name, index)));
}

export function writeRecord(name: string, value: unknown): void {
  const json = toAsciiJson(value);
  const before = countOf(inStore((store) => store.getProperty(name)));
  const count = Math.ceil(json.length / PIECE_CHARACTERS);
  const pieces = Array.from({ length: count }, (_, index) => {
    const piece = json.slice(index * PIECE_CHARACTERS, (index + 1) * PIECE_CHARACTERS);
    return [pieceName(name, index), index === 0 ? `${count}:${piece}` : piece] as const;
  });
  inStore((store) => store.setProperties(Object.fromEntries(pieces)));
  deletePieces(name, count, before);
}

export function deleteRecord(name: string): void {
  deletePieces(name, 0, countOf(inStore((store) => store.getProperty(name))));
}

export const recordNames = (): string[] =>
  inStore((store) => store.getKeys()).filter((name) => !name.includes('#'));

export function deleteAllRecords(): void {
  inStore((store) => store.deleteAllProperties());
}
