import { closeSync, openSync, readSync, statSync } from 'node:fs';

const CHUNK_BYTES = 500_000;

/** The bytes of a file, which need not all be in memory. */
export interface Source {
  size: number;
  read(start: number, end: number): Buffer;
}

export function sourceOf(data: Uint8Array): Source {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  return { size: bytes.length, read: (start, end) => bytes.subarray(start, end) };
}

/** Reading throws once the file has changed, as its parts would no longer belong together. */
export function sourceAt(path: string): Source {
  const { size, mtimeMs } = statSync(path);
  function read(start: number, end: number): Buffer {
    const bytes = Buffer.alloc(Math.max(0, Math.min(end, size) - start));
    const descriptor = openSync(path, 'r');
    const length = readSync(descriptor, bytes, 0, bytes.length, start);
    closeSync(descriptor);
    if (length === bytes.length && statSync(path).mtimeMs === mtimeMs) return bytes;
    throw new Error('It changed while it was being read. Run the command again.');
  }
  return { size, read };
}

/** The whole of a source, in chunks that never end inside a UTF-8 character. */
export function* chunksOf(source: Source): Generator<Buffer> {
  for (let offset = 0; offset < source.size;) {
    const bytes = source.read(offset, offset + CHUNK_BYTES + 3);
    let length = Math.min(CHUNK_BYTES, bytes.length);
    while (((bytes[length] ?? 0) & 0xc0) === 0x80) length += 1;
    yield bytes.subarray(0, length);
    offset += length;
  }
}
