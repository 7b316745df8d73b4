import { parse } from 'node:path';
import { Readable } from 'node:stream';
import { messageOf } from '../../shared/failure.ts';
import { checkLimit } from '../../shared/limits.ts';
import { readCsv } from './csv.ts';
import { EncodingError } from './encoding.ts';
import { readJson } from './json.ts';
import type { Imported, Spreadsheet } from './resource.ts';
import type { Source } from './source.ts';

export type { Spreadsheet };

/** For CSV files and workbooks. JSON has no limit in bytes, as the runner must read back whatever it saved. */
export const MAX_FILE_BYTES = 50_000_000;

const ZIP = '504b0304';
const COMPOUND_FILE = 'd0cf11e0';

export interface ImportOptions {
  /** The default is the file's base name. */
  id?: string;
  /** The default is UTF-8. */
  encoding?: string;
  /** Gets each warning about a file that opened all the same. A warning names the file. */
  warn?: (warning: string) => void;
}

async function read(fileName: string, source: Source, encoding: string | undefined): Promise<Imported> {
  const { name, ext } = parse(fileName);
  const kind = ext.toLowerCase();
  if (!['.csv', '.tsv', '.txt', '.xlsx', '.json'].includes(kind))
    throw new Error('Only .csv, .xlsx and .json files can be read. Save it as one of these.');
  if (source.size === 0 && (kind === '.xlsx' || kind === '.json'))
    throw new Error('It is empty. Save or download it again.');
  if (kind === '.json') return readJson(source, encoding);

  const bytes = Buffer.concat(await source.open().toArray());
  const start = bytes.toString('hex', 0, 4);
  if (start === COMPOUND_FILE)
    throw new Error('It is an old .xls workbook, or has a password. Save it as .xlsx without one.');
  if (kind !== '.xlsx' && start !== ZIP) return readCsv(bytes, name, encoding);
  if (kind !== '.xlsx') throw new Error('It is not text. If it is a workbook, end its name in .xlsx.');
  if (start !== ZIP) throw new Error('It is not a workbook. If it is text, end its name in .csv.');
  // The workbook library is slow to load, and most runs have no use for it.
  return (await import('./xlsx.ts')).readXlsx(bytes, name);
}

/** Like `importFile`, but leaves the rows to be taken in blocks, and returns the warnings. */
export async function importInBlocks(
  fileName: string,
  source: Source,
  { id = parse(fileName).name, encoding }: Omit<ImportOptions, 'warn'> = {},
): Promise<Imported> {
  if (!/\.json$/i.test(fileName))
    checkLimit(`${fileName} has`, source.size, MAX_FILE_BYTES, 'bytes', 'Split it into smaller files.');
  const { outline, blocks, warnings } = await read(fileName, source, encoding).catch((cause: unknown) => {
    const message = `${fileName} cannot be read. ${messageOf(cause)}`;
    throw cause instanceof EncodingError ? new EncodingError(message) : new Error(message, { cause });
  });
  const properties = { title: parse(fileName).name, ...outline.properties };
  const named = warnings.map((warning) => `${fileName}: ${warning}`);
  return { outline: { ...outline, spreadsheetId: id, properties }, blocks, warnings: named };
}

export function wholeResource({ outline, blocks }: Imported): Spreadsheet {
  const whole = structuredClone(outline);
  for (const { sheet, part, rowData } of blocks())
    for (const row of rowData) whole.sheets?.[sheet]?.data?.[part]?.rowData?.push(row);
  return whole;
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
  const source = { size: bytes.length, open: () => Readable.from([bytes]) };
  const imported = await importInBlocks(fileName, source, options);
  for (const warning of imported.warnings) options.warn?.(warning);
  return wholeResource(imported);
}
