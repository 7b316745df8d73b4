import { expect, test } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { RULES } from './rules.ts';
import { FIRST_WEEKS, firstFinding, playWeek, reportOf } from './simulate.ts';
import { buildWithout } from './switching.ts';

const seedsFrom = (first: number, length: number) => Array.from({ length }, (_, index) => first + index);
const ORDINARY_WEEKS = seedsFrom(1, 65);
const FURTHER_WEEKS = Object.values(FIRST_WEEKS).flatMap((first) => seedsFrom(first, 6));

const build = new Google().project;

test.each([...ORDINARY_WEEKS, ...FURTHER_WEEKS])(
  'in week %i, nobody reads more than was approved, and nothing harmless stops',
  (seed) => {
    const played = playWeek(build, seed);
    expect(played.error, reportOf(played)).toBeUndefined();
    expect(played.counts.publishes).toBeGreaterThan(0);
  },
);

test('those weeks find a leak when a rule is switched off', async () => {
  const played = firstFinding(await buildWithout(RULES['a sheet is known by its id']), ORDINARY_WEEKS);
  expect(played?.error.message).toMatch(/^leak: everyone can read/);
});
