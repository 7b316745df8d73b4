// Base64url for bytes that come in whole groups of three, as those of most cells do. It gives the same text as
// `toBase64` but allocates nothing, which matters at a million cells.
const DIGITS = Uint8Array.from('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_', (digit) =>
  digit.charCodeAt(0),
);
const VALUES = new Int8Array(128).fill(-1);
DIGITS.forEach((code, value) => (VALUES[code] = value));

/** Writes the character codes of the encoding into `codes`, from `start` on. */
export function encodeGroups(bytes: Uint8Array, codes: number[], start: number): void {
  for (let from = 0, to = start, { length } = bytes; from < length;) {
    const group = ((bytes[from++] ?? 0) << 16) | ((bytes[from++] ?? 0) << 8) | (bytes[from++] ?? 0);
    codes[to++] = DIGITS[group >> 18] ?? 0;
    codes[to++] = DIGITS[(group >> 12) & 63] ?? 0;
    codes[to++] = DIGITS[(group >> 6) & 63] ?? 0;
    codes[to++] = DIGITS[group & 63] ?? 0;
  }
}

const cellCodes: number[] = [];

/** The text of one cell of boxes or of the record. */
export function encodeCell(bytes: Uint8Array): string {
  const groups = new Uint8Array(3 * Math.ceil(bytes.length / 3));
  groups.set(bytes);
  encodeGroups(groups, cellCodes, 0);
  cellCodes.length = Math.ceil((bytes.length * 4) / 3);
  return String.fromCharCode.apply(null, cellCodes);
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
