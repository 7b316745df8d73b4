// The developer metadata of a clone. All of it is public, and any editor can change it.
import { sha256 } from '@noble/hashes/sha2.js';
import { hex } from '@scure/base';
import { textToBytes } from '../../shared/format/bytes.ts';
import { valueOf, type Book } from '../google/book.ts';
import { random } from '../google/execution.ts';
import { addMetadata, deleteColumnMetadata, ON_SPREADSHEET, onColumn } from '../google/requests.ts';
import type { Request } from '../google/sheets.ts';

/** The metadata keys of a clone's public key and of its columns' tags. A script may choose its own. */
export interface MetadataNames {
  public: string;
  encrypted: string;
  visibility: string;
}

export const STANDARD_NAMES: MetadataNames = {
  public: 'columnseal-public',
  encrypted: 'columnseal-encrypted',
  visibility: 'DOCUMENT',
};
const BMCRYPTER_NAMES: MetadataNames = {
  public: 'simple-crypto-public',
  encrypted: 'simple-crypto-encrypted',
  visibility: 'DOCUMENT',
};

export const ANCHOR_KEY = 'columnseal-anchor';
/** Marks a sheet that the add-on made, and so may replace without asking. Its value is the lineage of its last publish. */
export const MADE_KEY = 'columnseal-sheet';

export const namesToTry = (names: MetadataNames): MetadataNames[] => [names, STANDARD_NAMES, BMCRYPTER_NAMES];

export const randomString = (): string => hex.encode(random(32));

export const publicKeyOf = (book: Book, names: MetadataNames): string | undefined =>
  namesToTry(names)
    .map((tried) => valueOf(book.metadata, tried.public))
    .find((value) => value !== undefined && value !== '');

/** The id is fixed, so that of two first publishes that race, the second fails and does not replace the key. */
export function addPublicKey(names: MetadataNames, publicKey: string): Request {
  const metadataId = sha256(textToBytes(names.public))
    .subarray(0, 3)
    .reduce((id, byte) => id * 256 + byte, 1);
  return addMetadata(ON_SPREADSHEET, names.public, publicKey, { visibility: names.visibility, metadataId });
}

export const addTag = (names: MetadataNames, sheetId: number, column: number, tag: string): Request =>
  addMetadata(onColumn(sheetId, column), names.encrypted, tag, { visibility: names.visibility });

export const addAnchor = (sheetId: number, column: number, anchorId: string): Request =>
  addMetadata(onColumn(sheetId, column), ANCHOR_KEY, anchorId);

export const deleteTags = (names: MetadataNames, sheetId: number): Request[] =>
  [...new Set([...namesToTry(names).map(({ encrypted }) => encrypted), ANCHOR_KEY])].map((key) =>
    deleteColumnMetadata(key, sheetId),
  );
