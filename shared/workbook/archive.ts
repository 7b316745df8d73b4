// Unzips a workbook. This is not left to the workbook library, which checks neither sizes nor checksums.
import { Writer, ZipReader, Uint8ArrayReader, type FileEntry } from '@zip.js/zip.js/lib/zip-core-custom.js';
import { Failure } from '../failure.ts';
import { checkLimit } from '../limits.ts';

const MEGABYTE = 1_000_000;

export const FILE_LIMITS = {
  megabytes: 100,
  unpackedMegabytes: 250,
  parts: 5_000,
  /** A sheet packs to about a tenth of its size, and encrypted cells hardly pack at all. */
  ratio: 100,
  /** A file this small when unpacked is harmless, however well it packs. */
  harmlessMegabytes: 10,
} as const;

const USE_THE_ADDON = 'Read it with the add-on in Google Sheets, or ask the owner for a smaller clone.';
export const DOWNLOAD_AS_XLSX =
  'In Google Sheets, choose File > Download > Microsoft Excel (.xlsx), and use that file.';

export const cutOff = (): Failure =>
  new Failure(
    'bad-file',
    'This file is cut off or damaged. Download it again, and wait until it has finished.',
  );

/** Throws `limit`. Call it before reading a file into memory. */
export const checkFileSize = (bytes: number): void =>
  checkLimit('This file has', Math.ceil(bytes / MEGABYTE), FILE_LIMITS.megabytes, 'MB', USE_THE_ADDON);

const startsWith = (bytes: Uint8Array, signature: string) =>
  [...signature].every((character, index) => bytes[index] === character.charCodeAt(0));

function checkIsZip(bytes: Uint8Array): void {
  if (bytes.length === 0) throw new Failure('bad-file', 'This file is empty. Download it again.');
  if (startsWith(bytes, 'PK')) return;
  const start = String.fromCharCode(...bytes.subarray(0, 500));
  const what = startsWith(bytes, '\xd0\xcf\x11\xe0')
    ? 'This is an old .xls workbook, or one that has a password of its own.'
    : /<!doctype html|<html/i.test(start)
      ? 'This file is a web page. The download may have stopped at a sign-in page.'
      : /^[^\0\r\n]*[,;\t][^\0]*$/.test(start) && !startsWith(bytes, '%PDF')
        ? 'This looks like a CSV file, which holds only one sheet and lacks what unlocks the columns.'
        : 'This file is not an .xlsx workbook.';
  throw new Failure('bad-file', `${what} ${DOWNLOAD_AS_XLSX}`);
}

function checkUnpackedSize(unpacked: number, packed: number): void {
  if (unpacked > FILE_LIMITS.harmlessMegabytes * MEGABYTE && unpacked > FILE_LIMITS.ratio * packed) {
    throw new Failure(
      'bad-file',
      `This file would unpack to more than ${FILE_LIMITS.ratio} times its size, which no clone does, so it was not opened. Download the clone again from the owner's link.`,
    );
  }
  const megabytes = Math.ceil(unpacked / MEGABYTE);
  checkLimit('This file unpacks to', megabytes, FILE_LIMITS.unpackedMegabytes, 'MB', USE_THE_ADDON);
}

/** Takes as many bytes as a part claims to have, and throws at the first one more. */
class FixedWriter extends Writer<Uint8Array> {
  readonly bytes: Uint8Array;
  private filled = 0;

  constructor(size: number) {
    super();
    this.bytes = new Uint8Array(size);
  }

  override async writeUint8Array(chunk: Uint8Array): Promise<void> {
    this.bytes.set(chunk, this.filled);
    this.filled += chunk.length;
  }

  override async getData(): Promise<Uint8Array> {
    return this.bytes;
  }
}

async function listParts(bytes: Uint8Array): Promise<FileEntry[]> {
  const zip = new ZipReader(new Uint8ArrayReader(bytes), { useWebWorkers: false, checkSignature: true });
  const parts: FileEntry[] = [];
  try {
    for await (const entry of zip.getEntriesGenerator()) {
      if (!entry.directory) parts.push(entry);
      if (parts.length > FILE_LIMITS.parts) break;
    }
  } catch {
    throw cutOff();
  }
  if (
    parts.length > FILE_LIMITS.parts ||
    !parts.some(({ filename }) => /^xl\/workbook\.xml$/i.test(filename))
  )
    throw new Failure('bad-file', `This file is not an .xlsx workbook. ${DOWNLOAD_AS_XLSX}`);
  return parts;
}

/** The wanted parts of a workbook, by name. Throws `bad-file` or `limit`, before unpacking anything where it can. */
export async function unpack(
  bytes: Uint8Array,
  isWanted: (name: string) => boolean,
): Promise<Map<string, Uint8Array>> {
  checkFileSize(bytes.length);
  checkIsZip(bytes);
  const parts = (await listParts(bytes)).filter(({ filename }) => isWanted(filename));
  checkUnpackedSize(
    parts.reduce((sum, part) => sum + part.uncompressedSize, 0),
    bytes.length,
  );
  const unpacked = new Map<string, Uint8Array>();
  try {
    for (const part of parts)
      unpacked.set(part.filename, await part.getData(new FixedWriter(part.uncompressedSize)));
  } catch {
    throw cutOff();
  }
  return unpacked;
}
