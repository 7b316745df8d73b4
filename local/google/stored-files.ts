// Workbooks and text files, which Drive keeps as they are.
import { createHash, randomInt } from 'node:crypto';
import { extname } from 'node:path';
import { importFile } from '../files/import.ts';
import type { SpreadsheetJson } from './api/resources.ts';
import type { Drive, Sharing } from './drive.ts';

export const XLSX_TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';
const TYPES: Record<string, string> = {
  '.xlsx': XLSX_TYPE,
  '.csv': 'text/csv',
  '.tsv': 'text/tab-separated-values',
  '.txt': 'text/plain',
};

const withNewSheetIds = (resource: SpreadsheetJson): SpreadsheetJson => {
  const shift = randomInt(1, 2 ** 30);
  const json = JSON.stringify({ ...resource, spreadsheetId: undefined }, (name, value: unknown) =>
    name === 'sheetId' ? Number(value) + shift : value,
  );
  return JSON.parse(json) as SpreadsheetJson;
};

const typeOf = (name: string) => TYPES[extname(name).toLowerCase()] ?? 'application/octet-stream';

/** Neither function is called until Drive is asked for the file. */
export const storedFile = (name: string, read: () => Uint8Array, parse?: () => SpreadsheetJson) => ({
  name,
  mimeType: typeOf(name),
  content: {
    get bytes() {
      return read();
    },
    get md5() {
      return createHash('md5').update(read()).digest('hex');
    },
    convert: parse && (() => withNewSheetIds(parse())),
  },
});

/**
 * Uploads a file and gives its id. With the id of an earlier upload, it becomes that file's new version. A workbook is
 * parsed at once, because a script's calls cannot wait, but no spreadsheet exists until Drive is asked for one.
 */
export async function storeFile(
  drive: Drive,
  name: string,
  bytes: Uint8Array,
  sharing: Sharing & { id?: string },
): Promise<string> {
  const parsed =
    typeOf(name) === XLSX_TYPE ? await importFile(name, bytes).catch(() => undefined) : undefined;
  return drive.store(
    storedFile(name, () => bytes, parsed && (() => parsed)),
    sharing,
  );
}
