import { gunzipSync, gzipSync } from 'node:zlib';
import { Refusal } from '../errors.ts';

export interface Blob {
  getBytes(): number[];
  getDataAsString(): string;
  getName(): string | null;
  getContentType(): string | null;
  setName(name: string): Blob;
  setContentType(type: string): Blob;
}

function blobOf(bytes: Buffer, type: string | null, name: string | null): Blob {
  const blob: Blob = {
    getBytes: () => [...Int8Array.from(bytes)],
    getDataAsString: () => bytes.toString(),
    getName: () => name,
    getContentType: () => type,
    setName: (given) => ((name = given), blob),
    setContentType: (given) => ((type = given), blob),
  };
  return blob;
}

/** The methods of `Utilities` that make blobs, and their bytes. */
export const blobUtilities = {
  base64DecodeWebSafe(text: string): number[] {
    if (!/^[\w-]*={0,2}$/.test(text)) throw new Refusal('Could not decode string.');
    return [...Int8Array.from(Buffer.from(text, 'base64url'))];
  },
  newBlob: (data: string | number[], type?: string, name?: string): Blob =>
    blobOf(Buffer.from(data), type ?? null, name ?? null),
  gzip: (blob: Blob): Blob =>
    blobOf(gzipSync(Buffer.from(blob.getBytes())), 'application/x-gzip', 'archive.gz'),
  ungzip(blob: Blob): Blob {
    if (blob.getContentType() === null)
      throw new Refusal('Blob object must have non-null content type for this operation.');
    return blobOf(gunzipSync(Buffer.from(blob.getBytes())), null, null);
  },
};
