// Shows that the simulation needs each rule. A change to its commands changes what a seed plays, and then
// `main.ts --without WORDS` finds a new week for the rule.
import { expect, test } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { RULES } from './rules.ts';
import { playWeek, reportOf } from './simulate.ts';
import { buildWithout } from './switching.ts';

const WEEKS = [
  ['public, and approved as encrypted', 18, 'leak'],
  ['public, and encrypted in the clone now', 99, 'leak'],
  ['public, and encrypted when it was last published', 52, 'leak'],
  ['a retired key works again', 206, 'leak'],
  ['old settings give a key more than it has now', 426, 'leak'],
  ['working keys are shut out without having been edited', 86, 'lockout'],
  ["a stack gives one sheet's values to another sheet's key", 41, 'leak'],
  ['a new header needs its values to prove the rename', 37, 'leak'],
  ['a header without its marker needs its values to prove the move', 128, 'leak'],
  ['a column holds what a column with fewer readers held', 58, 'leak'],
  ["a column's values have gone to a column with fewer readers", 2, 'leak'],
  ['a header was a value before', 9, 'leak'],
  ['a cell repeats an encrypted header', 18, 'leak'],
  ['a plain column equals an encrypted one', 18, 'leak'],
  ['content is checked again in each piece', 481, 'leak'],
  ['rows that were read before must be unchanged', 562, 'leak'],
  ['a sheet is known by its id', 1, 'leak'],
  ['a refresh does not undo a newer publish', 54, 'leak'],
  ['a paused job checks the clone again', 11, 'leak'],
  ['the origin column has the reviewed name', 30, 'leak'],
  ['another row could be the header', 8, 'leak'],
  ["a script's unknown property names a copied column", 87, 'leak'],
  ['a message quotes no header that may be a value', 76, 'quoted'],
  ['a column has one stored length', 1, 'length'],
  ["a new column in a stack is kept from other sheets' keys", 85, 'needless-stop'],
  ['no header is as in the clone, and they look like a row of data', 400004, 'leak'],
  ['the header is read again with each piece', 400005, 'leak'],
  ['a value that outgrows its column stops the job', 400001, 'length'],
  ['a column that chooses rows, or gives them their keys, holds what another column held', 400003, 'leak'],
  ['most rows have another group beside the same encrypted values', 100022, 'leak'],
  ['almost every header is new', 400021, 'leak'],
  ["a plain header over a hidden column's marker is not followed", 400181, 'leak'],
  ['a published column has another header and other values than at the last run', 400004, 'leak'],
  ['a few cells have slid out of an encrypted column', 400019, 'leak'],
  ["a column holds another's values in other rows", 400004, 'leak'],
  ['with no sketch, the clone is compared', 400004, 'leak'],
  ['a figure has slid into a column of texts', 400002, 'leak'],
];

// Each rule takes a build of its own, so `npm test` tries only one.
const TRIED = WEEKS.filter(
  ([rule]) => process.env.COLUMNSEAL_LONG === '1' || rule === 'a sheet is known by its id',
);

test('every rule has a week', () => {
  expect(WEEKS.map(([rule]) => rule).sort()).toEqual(Object.keys(RULES).sort());
});

test.each(TRIED)('without "%s", week %i has the finding %s', async (rule, seed, kind) => {
  const whole = playWeek(new Google().project, seed);
  expect(whole.error, reportOf(whole)).toBeUndefined();
  const played = playWeek(await buildWithout(RULES[rule]), seed);
  expect(played.error?.kind, reportOf(played)).toBe(kind);
});
