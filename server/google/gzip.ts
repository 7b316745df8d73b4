// A packed text is gzipped, and then written as base64url.

export const pack = (text: string): string =>
  Utilities.base64EncodeWebSafe(Utilities.gzip(Utilities.newBlob(text)).getBytes());

export const unpack = (packed: string): GoogleAppsScript.Base.Blob =>
  Utilities.ungzip(Utilities.newBlob(Utilities.base64DecodeWebSafe(packed), 'application/x-gzip'));
