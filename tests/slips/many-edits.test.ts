import { test } from 'vitest';
import { expectWithinBar, IS_LONG, TIME_ALLOWED } from './bars.ts';

test.runIf(IS_LONG)(
  'of 1,000 or more ordinary edits, at most 1% stop',
  () => expectWithinBar('edits'),
  TIME_ALLOWED,
);
