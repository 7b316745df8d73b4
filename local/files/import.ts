import { parse } from 'node:path';
import { messageOf } from '../../shared/failure.ts';
import { checkLimit } from '../../shared/limits.ts';
import { readCsv } from './csv.ts';
import { EncodingError, startsWith } from './encoding.ts';
import { readJson } from './json.ts';
import { spreadsheetJson, type Spreadsheet } from './resource.ts';

export type { Spreadsheet };

/** For CSV files and workbooks. */
export const MAX_FILE_BYTES = 50_000_000;
/** The runner must read back what it saved, and the resource takes about 100 bytes for a cell. */
export const MAX_JSON_BYTES = 500_000_000;

const ZIP = [0x50, 0x4b, 0x03, 0x04];
const COMPOUND_FILE = [0xd0, 0xcf, 0x11, 0xe0];

export interface ImportOptions {
  /** The default is the file's base name. */
  id?: string;
  /** For a text file that is not Unicode. */
  encoding?: string;
}

/** Throws for a file that is too large to import, so that a caller need not read it first. */
export function checkFileSize(fileName: string, bytes: number): void {
  const limit = /\.json$/i.test(fileName) ? MAX_JSON_BYTES : MAX_FILE_BYTES;
  checkLimit(`${fileName} has`, bytes, limit, 'bytes', 'Split it into smaller files.');
}

async function read(fileName: string, bytes: Uint8Array, options: ImportOptions): Promise<Spreadsheet> {
  const { name, ext } = parse(fileName);
  const { id = name, encoding } = options;
  const kind = ext.toLowerCase();
  if (!['.csv', '.tsv', '.txt', '.xlsx', '.json'].includes(kind))
    throw new Error('Only .csv, .xlsx and .json files can be read. Save it as one of these.');
  if (bytes.length === 0 && (kind === '.xlsx' || kind === '.json'))
    throw new Error('It is empty. Save or download it again.');
  if (startsWith(bytes, COMPOUND_FILE))
    throw new Error('It is an old .xls workbook, or has a password. Save it as .xlsx without one.');
  if (startsWith(bytes, ZIP) !== (kind === '.xlsx'))
    throw new Error(
      kind === '.xlsx'
        ? 'It is not a workbook. If it is text, end its name in .csv.'
        : 'It is not text. If it is a workbook, end its name in .xlsx.',
    );

  // The workbook library is slow to load, and most runs have no use for it.
  if (kind === '.xlsx') return spreadsheetJson(id, name, await (await import('./xlsx.ts')).readXlsx(bytes));
  if (kind !== '.json') return spreadsheetJson(id, name, [readCsv(bytes, name, encoding)]);
  const resource = readJson(bytes, encoding);
  return { ...resource, spreadsheetId: id, properties: { title: name, ...resource.properties } };
}

/**
 * Reads a CSV file, a workbook or a saved resource as Google's `Spreadsheet` resource with grid data.
 * Throws with the file's name and the cause. The error has `needsEncoding` when `options.encoding` would help.
 */
export async function importFile(
  fileName: string,
  bytes: Uint8Array,
  options: ImportOptions = {},
): Promise<Spreadsheet> {
  checkFileSize(fileName, bytes.length);
  try {
    return await read(fileName, bytes, options);
  } catch (cause) {
    const message = `${fileName} cannot be read. ${messageOf(cause)}`;
    throw cause instanceof EncodingError ? new EncodingError(message) : new Error(message, { cause });
  }
}
