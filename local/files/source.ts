import { createReadStream, statSync } from 'node:fs';
import type { Readable } from 'node:stream';

/** The bytes of a file, which need not all be in memory. */
export interface Source {
  size: number;
  open(): Readable;
}

export const sourceAt = (path: string): Source => ({
  size: statSync(path).size,
  open: () => createReadStream(path, { highWaterMark: 500_000 }),
});
