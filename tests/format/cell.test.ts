import fc from 'fast-check';
import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { BLANK, cellOf } from '../../shared/cells.ts';
import { hashAnchor } from '../../shared/format/anchor.ts';
import { CellCipher, emptyTally, MAX_TEXT_BYTES } from '../../shared/format/cell.ts';
import { decodeGroups, encodeCell, encodeGroups } from '../../shared/format/whole-groups.ts';
import { randomFrom } from '../../shared/format/random.ts';

const dataKey = randomBytes(32);
const cipher = new CellCipher('cs1.abcdefgh.', dataKey, emptyTally());
const anchor = hashAnchor('row');
const seal = (cell) => cipher.seal(cell, 0, anchor, randomBytes);

const cells = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 300 }).map((text) => cellOf(text)),
  fc.boolean().map((value) => cellOf(value)),
  fc
    .tuple(
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.constantFrom('', 'DATE:d', 'TIME:h', 'DATE_TIME:d h'),
    )
    .map(([value, format]) => cellOf(value, format)),
  fc.constant({ kind: 'error', value: '#N/A', format: '' }),
);

test('every value comes back exactly, with its kind', () => {
  fc.assert(
    fc.property(cells, fc.nat(255), (cell, formatNumber) => {
      expect(cipher.open(cipher.seal(cell, formatNumber, anchor, randomBytes), anchor)).toEqual({
        kind: cell.kind,
        value: cell.value,
        formatNumber,
        moved: false,
        ordinal: expect.any(Number),
      });
    }),
    { numRuns: 1000 },
  );
});

test('blanks, numbers, dates and texts up to 20 bytes look alike, in under 100 characters', () => {
  const lengths = [
    BLANK,
    cellOf(0),
    cellOf(1e300),
    cellOf(true),
    cellOf(45000, 'DATE:d'),
    cellOf('x'.repeat(20)),
  ].map((cell) => seal(cell).length);
  expect(new Set(lengths)).toEqual(new Set([93]));
  expect(seal(cellOf('x'.repeat(21))).length).toBe(seal(cellOf('x'.repeat(52))).length);
});

test('the same value never gives the same cell', () => {
  const random = randomFrom('a seed');
  expect(new Set(Array.from({ length: 5000 }, () => cipher.seal(cellOf(1), 0, anchor, random))).size).toBe(
    5000,
  );
});

test('the longest text fills a cell, and one more byte is refused', () => {
  const longest = 'x'.repeat(MAX_TEXT_BYTES);
  expect(seal(cellOf(longest))).toHaveLength(50_000);
  expect(cipher.open(seal(cellOf(longest)), anchor).value).toBe(longest);
  expect(seal(cellOf(`${longest}x`))).toBeUndefined();
});

test('a cell beside another anchor opens, and is marked as moved', () => {
  expect(cipher.open(seal(cellOf(7)), hashAnchor('other'))).toMatchObject({ value: 7, moved: true });
  expect(hashAnchor(1)).not.toEqual(hashAnchor('1'));
});

test('a cell does not open under another column id, even with the same data key', () => {
  const relabelled = seal(cellOf(7)).replace('abcdefgh', 'hgfedcba');
  expect(new CellCipher('cs1.hgfedcba.', dataKey, emptyTally()).open(relabelled, anchor)).toBeUndefined();
});

test("the quick base64url agrees with Node's, both ways", () => {
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 60, maxLength: 60 }), (bytes) => {
      const [codes, decoded] = [[], new Uint8Array(60)];
      encodeGroups(bytes, codes, 0);
      expect(String.fromCharCode(...codes)).toBe(Buffer.from(bytes).toString('base64url'));
      expect([decodeGroups(String.fromCharCode(...codes), 0, decoded), decoded]).toEqual([true, bytes]);
    }),
  );
});

test("a long cell's text agrees with Node's, whatever is left of its last group", () => {
  for (const length of [0, 1, 2, 3, 36_027, 36_028, 36_029]) {
    const bytes = randomBytes(length);
    expect(encodeCell(bytes)).toBe(bytes.toString('base64url'));
  }
});

test('each size of cell is plain base64url, and opens with no other last character', () => {
  const digits = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';
  for (const length of [244, 20, 21, 245, 52, 53, 116, 117, 1]) {
    const text = seal(cellOf('a'.repeat(length)));
    const body = text.slice('cs1.abcdefgh.'.length);
    expect(Buffer.from(body, 'base64url').toString('base64url')).toBe(body);
    const opening = [...digits].filter((last) => cipher.open(text.slice(0, -1) + last, anchor));
    expect(opening).toEqual([text.at(-1)]);
  }
});
