import { expect, test } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { WEEKS_BY_RULE } from './rules.ts';
import { FIRST_WEEKS, playWeek, reportOf } from './simulate.ts';

const seedsFrom = (first: number, length: number) => Array.from({ length }, (_, index) => first + index);
const ORDINARY_WEEKS = seedsFrom(1, 65);
const FURTHER_WEEKS = Object.values(FIRST_WEEKS).flatMap((first) => seedsFrom(first, 6));
/** Rare coincidences: a sort that leaves a column as it was, and one doubt in a sheet that is published twice. */
const RARE_WEEKS = [100_066, 200_045];

const isPlayedForARule = (week: number) => WEEKS_BY_RULE.some(([, seed]) => seed === week);
const build = new Google().project;

test.each([...ORDINARY_WEEKS, ...FURTHER_WEEKS, ...RARE_WEEKS].filter((week) => !isPlayedForARule(week)))(
  'in week %i, nobody reads more than was approved, and nothing harmless stops',
  (seed) => {
    const played = playWeek(build, seed);
    expect(played.error, reportOf(played)).toBeUndefined();
    expect(played.counts.publishes).toBeGreaterThan(0);
  },
);
