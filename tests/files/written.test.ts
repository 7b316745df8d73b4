import { expect, test } from 'vitest';
import { parseMoment } from '../../shared/parse/dates.ts';
import { parseNumber, shownNumber } from '../../shared/parse/numbers.ts';

test('a number is taken apart as it was written', () => {
  expect(parseNumber('-R$ 1.500,25', ',')).toEqual({
    value: -1500.25,
    before: '-R$ ',
    whole: '1.500',
    fraction: '25',
    exponent: '',
    after: '',
  });
});

test.each([
  ['7.1%', '.', 0.071],
  ['(12.50)', '.', -12.5],
  ['12,34,567', '.', 1_234_567],
  ['\u200f１２ EUR', ',', 12],
  ['1,5', '.', undefined],
  ['1.2.3', '.', undefined],
  ['12 apples', '.', undefined],
  ['0E8', '.', undefined],
])('%s with the mark %s shows %s', (text, mark, value) => expect(shownNumber(text, mark)).toBe(value));

test.each([
  ['2026-03-31', undefined, { serial: 46_112, isWholeDay: true }],
  ['31 MÄR 2026 6:00 PM', undefined, { serial: 46_112.75, isWholeDay: false }],
  ['03/31/2026', 'md', { serial: 46_112, isWholeDay: true }],
  ['03/31/2026', 'dm', undefined],
  ['01/02/2026', undefined, undefined],
  ['', 'dm', undefined],
])('%j in the order %s is %j', (text, order, moment) => expect(parseMoment(text, order)).toEqual(moment));
