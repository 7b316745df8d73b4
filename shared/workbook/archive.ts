// Unzips a workbook. This is not left to the workbook library, which checks neither sizes nor checksums.
import { Writer, ZipReader, Uint8ArrayReader, type FileEntry } from '@zip.js/zip.js/lib/zip-core-custom.js';
import { Failure } from '../failure.ts';
import { refusals } from '../language/words.ts';
import { checkFileSize, FILE_LIMITS, MEGABYTE } from './file-limits.ts';

export const cutOff = (): Failure => new Failure('bad-file', refusals.cutOff);

const wrongKind = (kind: keyof typeof refusals.fileKinds) =>
  new Failure('bad-file', `${refusals.fileKinds[kind]} ${refusals.downloadAsXlsx}`);

const startsWith = (bytes: Uint8Array, signature: string) =>
  [...signature].every((character, index) => bytes[index] === character.charCodeAt(0));

function checkIsZip(bytes: Uint8Array): void {
  if (bytes.length === 0) throw new Failure('bad-file', refusals.emptyFile);
  if (startsWith(bytes, 'PK')) return;
  const start = String.fromCharCode(...bytes.subarray(0, 500));
  if (startsWith(bytes, '\xd0\xcf\x11\xe0')) throw wrongKind('xls');
  if (/<!doctype html|<html/i.test(start)) throw wrongKind('webPage');
  throw wrongKind(/^[^\0\r\n]*[,;\t][^\0]*$/.test(start) && !startsWith(bytes, '%PDF') ? 'csv' : 'other');
}

function checkUnpackedSize(unpacked: number, packed: number): void {
  if (unpacked > FILE_LIMITS.harmlessMegabytes * MEGABYTE && unpacked > FILE_LIMITS.ratio * packed)
    throw new Failure('bad-file', refusals.overPacked(FILE_LIMITS.ratio));
  const megabytes = Math.ceil(unpacked / MEGABYTE);
  if (megabytes > FILE_LIMITS.unpackedMegabytes)
    throw new Failure('limit', refusals.unpacksTooLarge(megabytes, FILE_LIMITS.unpackedMegabytes));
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
    throw wrongKind('other');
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
