import { expect, test } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { playWeek, reportOf } from './simulate.ts';

const WEEKS = 60;

const build = new Google().project;

test.each(Array.from({ length: WEEKS }, (_, index) => index + 1))(
  'in week %i, nobody reads more than was approved, and nothing harmless stops',
  (seed) => {
    const played = playWeek(build, seed);
    expect(played.error, reportOf(played)).toBeUndefined();
    expect(played.counts.publishes).toBeGreaterThan(0);
  },
);
