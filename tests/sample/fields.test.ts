import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import type { Field } from '../../sample/field.ts';
import * as f from '../../sample/fields.ts';
import { LOCALES } from '../../sample/masters.ts';
import { generate } from '../../sample/table.ts';
import { distinct, valuesOf } from './values.ts';

describe('a field', () => {
  it.each<[string, Field<unknown>, unknown[]]>([
    ['decimal', f.decimal(1.1, 1.13), [1.1, 1.11, 1.12, 1.13]],
    ['digits', f.digits(1), [1, 2, 3, 4, 5, 6, 7, 8, 9]],
    [
      'date',
      f.map(f.date('2024-02-28', '2024-03-01'), f.isoDate),
      ['2024-02-28', '2024-02-29', '2024-03-01'],
    ],
    ['time', f.time('06:00', '06:00:01'), [0.25, 21_601 / 86_400]],
    ['dateTime', f.map(f.dateTime('2024-02-29', '2024-02-29'), Math.floor), [45_351]],
    ['oneIn', f.oneIn(3, f.integer(1, 2), 0), [0, 1, 2]],
    ['characters of a list', f.characters([0, 1], { list: 'a😀' }), ['', 'a', '😀']],
    ['characters of a pattern', f.characters(1, { pattern: /[α-γ]/g }), ['α', 'β', 'γ']],
  ])('%s gives all of its values and no other', (_, field, expected) => {
    expect(distinct(valuesOf(field))).toEqual(expected);
  });

  it.each<[Field<unknown>, RegExp]>([
    [f.digits(15), /^[1-9]\d{14}$/],
    [f.digits(3, 2), /^[1-9]\d\d(\.\d\d?)?$/],
    [f.characters(6, { classes: ['upper', 'digits'] }), /^[A-Z\d]{6}$/],
    [f.template('Aa-##\\#\\A'), /^[A-Z][a-z]-\d\d#A$/],
    [f.uuid(), /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/],
    [f.accountNumber(), /^\d{8}$/],
    [f.sortCode(), /^\d\d-\d\d-\d\d$/],
  ])('number %# has its shape', (field, shape) => {
    for (const value of valuesOf(field)) expect(String(value)).toMatch(shape);
  });

  it('can count and go round', () => {
    expect(valuesOf(f.sequence(10, -5), 3)).toEqual([10, 5, 0]);
    expect(valuesOf(f.serialId('E', 3), 2)).toEqual(['E001', 'E002']);
    expect(valuesOf(f.cycle(['a', 'b']), 3)).toEqual(['a', 'b', 'a']);
  });

  it('can be unique, until its values run out', () => {
    const field = f.unique(f.integer(1, 50));
    expect(distinct(valuesOf(field, 50))).toHaveLength(50);
    expect(() => valuesOf(field, 51)).toThrow('"Value" failed in row 51: unique() found no new value');
  });

  it('can digest other fields', () => {
    const definition = {
      A: () => 'x',
      B: () => 2,
      Digest: f.digest<{ A: string; B: number }>(['A', 'B'], 12),
    };
    const expected = createHash('sha256').update('["x",2]').digest('hex').slice(0, 12);
    expect(generate('Test', definition, { seed: 1, rows: 1 }).rows).toEqual([['x', 2, expected]]);
  });

  it('gives each currency one rate', () => {
    const definition = { Currency: f.currency(), Rate: f.rate<{ Currency: string }>('Currency') };
    const pairs = distinct(generate('Test', definition, { seed: 1, rows: 500 }).rows.map(String));
    expect(pairs).toHaveLength(8);
    expect(pairs).toContain('USD,1');
  });

  it.each(LOCALES)('makes people and places in $label', ({ code }) => {
    const makers = [
      f.firstName,
      f.lastName,
      f.fullName,
      f.streetAddress,
      f.city,
      f.postcode,
      f.company,
      f.phone,
    ];
    for (const make of makers) expect(distinct(valuesOf(make(), 30, code)).length).toBeGreaterThan(10);
    for (const address of valuesOf(f.email(), 300, code))
      expect(address).toMatch(/^[a-z]+(\.[a-z]+)*\d+@example\.(com|net|org)$/);
  });

  it.each<[() => unknown, string]>([
    [() => f.integer(5, 1), 'integer() needs two whole numbers, the lower first'],
    [() => f.decimal(0.11, 0.19, 1), 'decimal() needs a range'],
    [() => f.digits(16), 'digits() needs from 1 to 15 digits'],
    [() => f.date('2023-02-30'), '"2023-02-30" is not a day'],
    [() => f.time('25:00'), 'time() needs times written as hh:mm'],
    [() => f.normal(0, -1), 'normal() needs a mean and a deviation above 0'],
    [() => f.pick([]), 'pick() needs a list'],
    [() => f.pick(['a', 'b'], [1]), 'pick() needs one weight for each item'],
    [() => f.characters(3, { pattern: /ab/ }), 'gives at least one character'],
    [() => f.lookUp({ a: 1 }, 'toString'), 'lookUp() needs an entry for "toString"'],
  ])('refuses bad arguments: %#', (define, message) => {
    expect(define).toThrow(message);
  });
});

it('rounds without leaving binary dust, and joins without gaps', () => {
  expect([f.round(0.29, 0.1), f.round(1249, 100), f.round(2.5)]).toEqual([0.3, 1200, 3]);
  expect(f.join(['a', '', 0], '-')).toBe('a-0');
});

describe('a locale', () => {
  it.each(['de-AT', 'DE_ch', 'de_DE.UTF-8', 'de-Latn-DE'])('is taken for its language: %s', (locale) => {
    expect(valuesOf(f.city(), 5, locale)).toEqual(valuesOf(f.city(), 5, 'de'));
  });

  it.each(['xx', 'en-XX', 'de_ZZ', 'en-klingon', 'fr_', ''])(
    'is an error wherever it is unknown: %j',
    (locale) => {
      const message = `There is no sample data for the locale "${locale}"`;
      expect(() => valuesOf(f.city(), 1, locale)).toThrow(message);
      expect(() => f.city({ locale })).toThrow(message);
      expect(() => f.fullName(locale)).toThrow(message);
      expect(() => f.column(f.email(), { locale })).toThrow(message);
    },
  );

  it('can be set for one field, also inside another', () => {
    expect(valuesOf(f.fullName({ locale: 'ja' }), 5)).toEqual(valuesOf(f.fullName(), 5, 'ja'));
    expect(valuesOf(f.oneIn(2, f.city('de')), 9)).toEqual(valuesOf(f.oneIn(2, f.city()), 9, 'de'));
  });
});
