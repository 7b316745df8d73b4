import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellOf } from '../../shared/cells.ts';
import { hashAnchor } from '../../shared/format/anchor.ts';
import { hashBeforeSaving } from '../../shared/reveal/anchors.ts';

const DATE = 'DATE:yyyy-mm-dd';
const recognised = (published, now, format) =>
  hashBeforeSaving(cellOf(now, format), hashAnchor(published).subarray(0, 8)) !== undefined;

test('any number is recognised after it was rounded to 15 digits', () => {
  const numbers = fc
    .double({ min: -1e300, max: 1e300, noNaN: true })
    .filter((value) => Math.abs(value) > 1e-300);
  fc.assert(
    fc.property(fc.oneof(numbers, fc.double({ min: 1, max: 60_000, noNaN: true })), (value) => {
      const saved = Number(value.toPrecision(15));
      return saved === value || recognised(value, saved);
    }),
    { numRuns: 2000 },
  );
});

test.each([
  ['a sum', 0.1 + 0.2, 0.3],
  ['a date and time', 45351.354166666664, 45351.3541666667],
  ['an id of 16 digits', 1234567890123456, 1234567890123460],
  ['Windows line ends', 'a\r\nb', 'a\nb'],
  ['line ends that were made Windows ones', 'a\nb', 'a\r\nb'],
  ['mixed line ends', 'a\rb\r\nc\nd\n\re', 'a\nb\nc\nd\ne'],
  ['many lines', 'a\r\n'.repeat(30), 'a\n'.repeat(30)],
  ['a day in January 1900', 20, 21, DATE],
])('%s is the same anchor after saving', (_, published, now, format) => {
  expect(recognised(published, now, format)).toBe(true);
});

test.each([
  ['the next id of 15 digits', 123456789012345, 123456789012346],
  ['the next id of 16 digits, where none was rounded', 1234567890123456, 1234567890123457],
  ['the next day', 45_000, 45_001, DATE],
  ['the next small number', 20, 21],
  ['a number as text', 1, '1'],
  ['a space for a line end', 'a\nb', 'a b'],
])('%s is another anchor', (_, published, now, format) => {
  expect(recognised(published, now, format)).toBe(false);
});
