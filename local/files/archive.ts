import { Uint8ArrayReader, Uint8ArrayWriter, ZipReader, ZipWriter, type FileEntry } from '@zip.js/zip.js';
import { checkLimit } from '../../shared/limits.ts';
import { checkMemory } from './memory.ts';
import { preparePart } from './parts.ts';

export const MAX_UNPACKED_BYTES = 150_000_000;

const checkUnpacked = (bytes: number) =>
  checkLimit('It unpacks to', bytes, MAX_UNPACKED_BYTES, 'bytes', 'Split it, or save its sheets as CSV.');

const damaged = (cause: unknown): never => {
  throw new Error('It is damaged or cut short. Save or download it again.', { cause });
};

/**
 * Counts a sheet's cells by their closing tags, `</c>` or `</x:c>`, so that we can check the memory before the workbook
 * library makes an object of each.
 */
function cellsIn(part: Buffer): number {
  let count = 0;
  for (let at = part.indexOf('c>'); at > 0; at = part.indexOf('c>', at + 2))
    if ('/:'.includes(part.toString('latin1', at - 1, at))) count += 1;
  return count;
}

async function unpack(entry: FileEntry): Promise<Buffer> {
  const bytes = Buffer.alloc(entry.uncompressedSize);
  let length = 0;
  // This throws as soon as an entry grows past the size that it claims.
  const write = (chunk: Uint8Array) => {
    bytes.set(chunk, length);
    length += chunk.length;
  };
  await entry.getData(new WritableStream({ write }));
  return preparePart(entry.filename, bytes);
}

/**
 * Rewrites a workbook as an uncompressed zip file, because the workbook library cannot open some that were written as a
 * stream. Throws if the file is damaged or too large, which that library does not check.
 */
export async function repack(bytes: Uint8Array): Promise<Uint8Array> {
  const zip = new ZipReader(new Uint8ArrayReader(bytes), { useWebWorkers: false, checkSignature: true });
  const entries = await zip.getEntries().catch(damaged);
  checkUnpacked(entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0));
  const plain = new ZipWriter(new Uint8ArrayWriter(), {
    useWebWorkers: false,
    level: 0,
    dataDescriptor: false,
  });
  let cells = 0;
  for (const entry of entries) {
    if (entry.directory) continue;
    const content = await unpack(entry).catch(damaged);
    cells += cellsIn(content);
    await plain.add(entry.filename, new Uint8ArrayReader(content)).catch(damaged);
  }
  checkMemory(cells);
  return plain.close();
}
