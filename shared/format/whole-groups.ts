// Base64url for bytes that come in whole groups of three, as those of most cells do. It gives the same text as
// `toBase64` but allocates nothing, which matters at a million cells.
const DIGITS = Uint8Array.from('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_', (digit) =>
  digit.charCodeAt(0),
);
const VALUES = new Int8Array(128).fill(-1);
DIGITS.forEach((code, value) => (VALUES[code] = value));

/** Writes the character codes of the encoding into `codes`, from `start` on. */
export function encodeGroups(bytes: Uint8Array, codes: number[], start: number): void {
  for (let from = 0, to = start, { length } = bytes; from < length; from += 3, to += 4) {
    const group = ((bytes[from] ?? 0) << 16) | ((bytes[from + 1] ?? 0) << 8) | (bytes[from + 2] ?? 0);
    codes[to] = DIGITS[group >> 18] ?? 0;
    codes[to + 1] = DIGITS[(group >> 12) & 63] ?? 0;
    codes[to + 2] = DIGITS[(group >> 6) & 63] ?? 0;
    codes[to + 3] = DIGITS[group & 63] ?? 0;
  }
}

/** Fills `bytes` from the text after `start`. Returns whether every character was valid. */
export function decodeGroups(text: string, start: number, bytes: Uint8Array): boolean {
  for (let from = start, to = 0, { length } = bytes; to < length; from += 4, to += 3) {
    const group =
      ((VALUES[text.charCodeAt(from)] ?? -1) << 18) |
      ((VALUES[text.charCodeAt(from + 1)] ?? -1) << 12) |
      ((VALUES[text.charCodeAt(from + 2)] ?? -1) << 6) |
      (VALUES[text.charCodeAt(from + 3)] ?? -1);
    if (group < 0) return false;
    bytes[to] = group >> 16;
    bytes[to + 1] = group >> 8;
    bytes[to + 2] = group;
  }
  return true;
}
