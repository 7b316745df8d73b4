import { test } from 'vitest';
import { expectWithinBar, IS_LONG, TIME_ALLOWED } from './bars.ts';

test.runIf(IS_LONG)(
  'of 1,000 or more harmful slips, at most 2% get through',
  () => expectWithinBar('slips'),
  TIME_ALLOWED,
);
