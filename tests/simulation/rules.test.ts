import { expect, test } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { WEEKS_BY_RULE } from './rules.ts';
import { playWeek, reportOf } from './simulate.ts';

const build = new Google().project;
const rulesOf = (week: number) => WEEKS_BY_RULE.filter(([, seed]) => seed === week).map(([rule]) => rule);
const WEEKS = [...new Set(WEEKS_BY_RULE.map(([, seed]) => seed))].map((seed) => [
  seed,
  rulesOf(seed).join('; '),
]);

test.each(WEEKS)('week %i has no finding: %s', (seed) => {
  const played = playWeek(build, seed);
  expect(played.error, reportOf(played)).toBeUndefined();
  expect(played.counts.publishes).toBeGreaterThan(0);
});
