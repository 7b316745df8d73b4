import { describe, expect, it } from 'vitest';
import * as f from '../../sample/fields.ts';
import { shuffle } from '../../sample/shuffle.ts';
import { generate } from '../../sample/table.ts';
import { valuesOf } from './values.ts';

// Each tolerance is about four standard errors at this size.
const COUNT = 40_000;

const meanOf = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;
const shareOf = <T>(values: T[], holds: (value: T) => boolean) => values.filter(holds).length / values.length;

function momentsOf(values: number[]) {
  const mean = meanOf(values);
  const central = (power: number) => meanOf(values.map((value) => (value - mean) ** power));
  const deviation = Math.sqrt(central(2));
  return { mean, deviation, skewness: central(3) / deviation ** 3, kurtosis: central(4) / deviation ** 4 };
}

function expectNear(actual: number, expected: number, tolerance: number) {
  expect(actual).toBeGreaterThan(expected - tolerance);
  expect(actual).toBeLessThan(expected + tolerance);
}

describe('distributions', () => {
  it('normal has its mean, deviation and bell shape', () => {
    const { mean, deviation, skewness, kurtosis } = momentsOf(valuesOf(f.normal(100, 15), COUNT));
    expectNear(mean, 100, 0.3);
    expectNear(deviation, 15, 0.22);
    expectNear(skewness, 0, 0.05);
    expectNear(kurtosis, 3, 0.1);
  });

  it.each([1.16, 3])('pareto with the shape %d has that tail', (shape) => {
    const values = valuesOf(f.pareto(shape, 10), COUNT);
    expect(shareOf(values, (value) => value < 10)).toBe(0);
    expectNear(1 / meanOf(values.map((value) => Math.log(value / 10))), shape, shape * 0.02);
    expectNear(
      shareOf(values, (value) => value > 20),
      2 ** -shape,
      0.01,
    );
  });

  it.each([-4, 0, 4])('skewed by %d has the moments of the skew-normal', (skew) => {
    const { mean, deviation, skewness } = momentsOf(valuesOf(f.skewed(skew, 50, 10), COUNT));
    const shift = (skew / Math.sqrt(1 + skew ** 2)) * Math.sqrt(2 / Math.PI);
    const spread = Math.sqrt(1 - shift ** 2);
    expectNear(mean, 50 + 10 * shift, 0.2);
    expectNear(deviation, 10 * spread, 0.15);
    expectNear(skewness, ((4 - Math.PI) / 2) * (shift / spread) ** 3, 0.06);
  });

  it.each([
    ['normal', f.normal(7, 3), 0],
    ['pareto', f.pareto(), 1],
    ['right-skewed', f.skewed(5), 1],
    ['left-skewed', f.skewed(-5), -1],
  ])('scaled %s fills its range, keeps its lean and piles nothing on the ends', (_, source, lean) => {
    const values = valuesOf(f.scaled(source, 20, 60), COUNT);
    expect(shareOf(values, (value) => value <= 20 || value >= 60)).toBe(0);
    expect(Math.min(...values)).toBeLessThan(23);
    expect(Math.max(...values)).toBeGreaterThan(57);
    expect(Math.sign(Math.round(momentsOf(values).skewness)) + 0).toBe(lean);
    expect(
      shareOf(valuesOf(source, COUNT), (value) => value < source.span[0] || value > source.span[1]),
    ).toBeLessThan(0.0017);
  });
});

describe('chances', () => {
  it('give each whole number an equal share, the ends included', () => {
    const values = valuesOf(f.integer(1, 5), COUNT);
    for (const face of [1, 2, 3, 4, 5])
      expectNear(
        shareOf(values, (value) => value === face),
        0.2,
        0.008,
      );
  });

  it('follow weights', () => {
    const values = valuesOf(f.pick(['a', 'never', 'b'], [3, 0, 1]), COUNT);
    expectNear(
      shareOf(values, (value) => value === 'a'),
      0.75,
      0.009,
    );
    expect(values).not.toContain('never');
  });

  it('follow one in N, and the chance of a boolean', () => {
    expectNear(
      shareOf(valuesOf(f.oneIn(20, 'rare'), COUNT), (value) => value === 'rare'),
      0.05,
      0.0045,
    );
    expectNear(shareOf(valuesOf(f.boolean(0.3), COUNT), Boolean), 0.3, 0.01);
  });

  it('are unrelated between two columns of one field', () => {
    const field = f.normal();
    const { rows } = generate('Test', { A: field, B: field }, { seed: 1, rows: COUNT });
    expectNear(meanOf(rows.map(([a, b]) => Number(a) * Number(b))), 0, 0.02);
  });

  it('make every order of a shuffle equally likely', () => {
    const orders = Array.from({ length: 3000 }, (_, seed) => shuffle(['a', 'b', 'c'], seed).join(''));
    for (const order of ['abc', 'acb', 'bac', 'bca', 'cab', 'cba'])
      expectNear(
        shareOf(orders, (other) => other === order),
        1 / 6,
        0.028,
      );
  });
});

describe('a list of characters', () => {
  it.each([['eeeeeeeeez'], [[...'eeeezeeeee']]])('is weighted by its repeats: %j', (list) => {
    const letters = valuesOf(f.characters(1, { list }), COUNT);
    expect(Math.abs(shareOf(letters, (letter) => letter === 'e') - 0.9)).toBeLessThan(0.006);
  });

  it('is not weighted by an overlap with a class, or by repeats that are all alike', () => {
    const hex = valuesOf(f.characters(4, { classes: ['hex'] }));
    expect(valuesOf(f.characters(4, { classes: ['hex', 'digits'], list: 'a', pattern: /[b]/ }))).toEqual(hex);
    expect(valuesOf(f.characters(4, { list: 'abab' }))).toEqual(valuesOf(f.characters(4, { list: 'ab' })));
  });
});
