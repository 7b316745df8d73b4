import { Failure } from '../failure.ts';
import { refusals } from '../language/words.ts';

export const MEGABYTE = 1_000_000;

export const FILE_LIMITS = {
  megabytes: 100,
  unpackedMegabytes: 250,
  parts: 5_000,
  /** A sheet packs to about a tenth of its size, and encrypted cells hardly pack at all. */
  ratio: 100,
  /** A file this small when unpacked is harmless, however well it packs. */
  harmlessMegabytes: 10,
} as const;

/** Throws `limit`. Call it before reading a file into memory. */
export function checkFileSize(bytes: number): void {
  const megabytes = Math.ceil(bytes / MEGABYTE);
  if (megabytes > FILE_LIMITS.megabytes)
    throw new Failure('limit', refusals.fileTooLarge(megabytes, FILE_LIMITS.megabytes));
}
