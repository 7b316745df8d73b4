// Google's stores of properties. The user's own can be read and changed by nobody else who uses the spreadsheet.
import { parseJson, toAsciiJson } from '../../shared/format/bytes.ts';
import { withRetries } from './retry.ts';

type Properties = GoogleAppsScript.Properties.Properties;

/** Google allows 9 KB a value. */
const PIECE_CHARACTERS = 8_500;

// A record is cut into pieces: NAME holds their number and the first, and NAME#1 and so on hold the rest.
const pieceName = (name: string, index: number) => (index === 0 ? name : `${name}#${index}`);
const countOf = (firstPiece?: string | null) => Number.parseInt(firstPiece ?? '0', 10);

function storeOf(open: () => Properties) {
  const inStore = <T>(use: (store: Properties) => T): T =>
    withRetries({ name: 'your add-on storage', writing: true }, () => use(open()));
  const firstPieceOf = (name: string) => inStore((store) => store.getProperty(name));
  const deletePieces = (name: string, from: number, count: number) => {
    for (let index = from; index < count; index++)
      inStore((store) => store.deleteProperty(pieceName(name, index)));
  };
  /** It takes one call, so an execution that dies has written all of the records or none. */
  function writeAll(records: Record<string, unknown>): void {
    const cut = Object.entries(records).map(([name, value]) => {
      const json = toAsciiJson(value);
      const count = Math.ceil(json.length / PIECE_CHARACTERS);
      const pieces = Array.from({ length: count }, (_, index) => {
        const piece = json.slice(index * PIECE_CHARACTERS, (index + 1) * PIECE_CHARACTERS);
        return [pieceName(name, index), index === 0 ? `${count}:${piece}` : piece] as const;
      });
      return { name, pieces, before: countOf(firstPieceOf(name)) };
    });
    inStore((store) => store.setProperties(Object.fromEntries(cut.flatMap(({ pieces }) => pieces))));
    for (const { name, pieces, before } of cut) deletePieces(name, pieces.length, before);
  }
  return {
    read<T>(name: string): T | undefined {
      const firstPiece = firstPieceOf(name);
      if (firstPiece === null) return undefined;
      const all =
        countOf(firstPiece) > 1 ? inStore((store) => store.getProperties()) : { [name]: firstPiece };
      const text = Array.from({ length: countOf(all[name]) }, (_, index) => all[pieceName(name, index)]).join(
        '',
      );
      return parseJson(text.slice(text.indexOf(':') + 1)) as T | undefined;
    },
    has: (name: string): boolean => firstPieceOf(name) !== null,
    write: (name: string, value: unknown): void => writeAll({ [name]: value }),
    writeAll,
    delete: (name: string): void => deletePieces(name, 0, countOf(firstPieceOf(name))),
    names: (): string[] => inStore((store) => store.getKeys()).filter((name) => !name.includes('#')),
    clear: (): void => void inStore((store) => store.deleteAllProperties()),
  };
}

export const {
  read: readRecord,
  has: hasRecord,
  write: writeRecord,
  writeAll: writeRecords,
  delete: deleteRecord,
  names: recordNames,
  clear: deleteAllRecords,
} = storeOf(() => PropertiesService.getUserProperties());

/** Google gives an execution none unless it takes it to be in a spreadsheet. */
export const hasDocumentStore = (): boolean => Boolean(PropertiesService.getDocumentProperties());

/** The open spreadsheet's store. The add-on reaches it for each of that file's editors, and no other script does. */
export const documentStore = storeOf(() => PropertiesService.getDocumentProperties());
