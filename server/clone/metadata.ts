// Writes the developer metadata of a clone.
import { SUMS_KEY } from '../../shared/format/contents.ts';
import { sha256 } from '@noble/hashes/sha2.js';
import { hex } from '@scure/base';
import { textToBytes } from '../../shared/format/bytes.ts';
import { ANCHOR_KEY, MADE_KEY, namesToTry, type MetadataNames } from '../../shared/format/metadata.ts';
import { LIMITS } from '../../shared/limits.ts';
import { valueOf, type Sheet } from '../google/book.ts';
import { random } from '../google/execution.ts';
import { addMetadata, deleteColumnMetadata, ON_SPREADSHEET, onColumn } from '../google/requests.ts';
import type { Request } from '../google/sheets.ts';

export {
  ANCHOR_KEY,
  MADE_KEY,
  publicKeyOf,
  STANDARD_NAMES,
  type MetadataNames,
} from '../../shared/format/metadata.ts';

export const randomHex = (): string => hex.encode(random(32));

/** The id is fixed, so that of two first publishes that race, the second fails and does not replace the key. */
export function addPublicKey(names: MetadataNames, publicKey: string): Request {
  const metadataId = sha256(textToBytes(names.public))
    .subarray(0, 3)
    .reduce((id, byte) => id * 256 + byte, 1);
  return addMetadata(ON_SPREADSHEET, names.public, publicKey, { visibility: names.visibility, metadataId });
}

/** Whether a sheet's metadata has room for tags of these lengths, beside its anchor id and its lineage. */
export const tagsFit = (names: MetadataNames, tagLengths: number[]): boolean =>
  tagLengths.reduce(
    (sum, length) => sum + names.encrypted.length + length,
    ANCHOR_KEY.length + MADE_KEY.length + 20,
  ) <= LIMITS.metadataCharacters;

export const addTag = (names: MetadataNames, sheetId: number, column: number, tag: string): Request =>
  addMetadata(onColumn(sheetId, column), names.encrypted, tag, { visibility: names.visibility });

export const addAnchor = (sheetId: number, column: number, anchorId: string): Request =>
  addMetadata(onColumn(sheetId, column), ANCHOR_KEY, anchorId);

export const deleteTags = (names: MetadataNames, sheetId: number): Request[] =>
  [...new Set([...namesToTry(names).map(({ encrypted }) => encrypted), ANCHOR_KEY, SUMS_KEY])].map((key) =>
    deleteColumnMetadata(key, sheetId),
  );

/**
 * Holds the revision that wrote a sheet, which tells one refresh from the next. It is written with the sheet's
 * `cs-written` entries.
 */
export const PUBLISH_KEY = 'columnseal-publish';

export const lineageOf = ({ metadata }: Sheet): string | undefined => valueOf(metadata, MADE_KEY);
export const revisionOf = ({ metadata }: Sheet): string | undefined => valueOf(metadata, PUBLISH_KEY);
export const isOurs = (sheet: Sheet): boolean => lineageOf(sheet) !== undefined;
export const hasWrittenEntries = (sheet: Sheet): boolean => revisionOf(sheet) !== undefined;
