import { Uint8ArrayReader, ZipReader } from '@zip.js/zip.js';
import { checkLimit } from '../../shared/limits.ts';

export const MAX_UNPACKED_BYTES = 200_000_000;

const checkUnpacked = (bytes: number) =>
  checkLimit('It unpacks to', bytes, MAX_UNPACKED_BYTES, 'bytes', 'Split it, or save its sheets as CSV.');

const damaged = (cause: unknown): never => {
  throw new Error('It is damaged or cut short. Save or download it again.', { cause });
};

/** Throws unless a zip file is whole and of a bearable size. The workbook reader checks neither. */
export async function checkArchive(bytes: Uint8Array): Promise<void> {
  const zip = new ZipReader(new Uint8ArrayReader(bytes), { useWebWorkers: false, checkSignature: true });
  const entries = await zip.getEntries().catch(damaged);
  checkUnpacked(entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0));
  for (const entry of entries) {
    if (entry.directory) continue;
    let left = entry.uncompressedSize;
    const write = (chunk: Uint8Array) => {
      left -= chunk.length;
      if (left < 0) throw new Error(`${entry.filename} is larger than it claims.`);
    };
    await entry.getData(new WritableStream({ write })).catch(damaged);
  }
}
