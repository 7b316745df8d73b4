// The rates mean something only if the oracle is right, and the trials are what they claim to be.
import { expect, test } from 'vitest';
import { Chance } from './chance.ts';
import { harmOf, HARMS } from './oracle.ts';
import { EVERYONE } from './setups.ts';
import { Grid } from './slips.ts';
import { Trials } from './trials.ts';

const [GAINS_READERS, LEFT_OUT, WRONG_PERSON] = HARMS;
const READERS = {
  Name: [EVERYONE],
  Team: [EVERYONE],
  Pay: ['Head'],
  Bonus: ['Head', 'Office'],
  Phone: [],
  Out: [],
};
const SHEET = {
  columns: Object.keys(READERS).map((name) => ({ name, format: '' })),
  rows: [
    ['Ann', 'Sales', 100, 1, '555-01', ''],
    ['Bo', 'Legal', 200, 2, '555-02', ''],
    ['Cy', 'Sales', 100, 3, '555-03', ''],
    ['Di', 'Legal', 400, 4, '555-04', 'Yes'],
  ],
};

/** Each copy is "A1>B2", with rows counted from 1 below the header. All are made at once. */
function harmAfter(copies, keysByRow) {
  const [before, { cells }] = [0, 1].map(() => new Grid(SHEET, new Chance(0, ''), 0));
  const placeOf = ([letter, digit]) => [digit - 1, 'ABCDEF'.indexOf(letter)];
  for (const copy of copies.split(' ')) {
    const [[fromRow, fromColumn], [row, column]] = copy.split('>').map(placeOf);
    cells[row][column] = before.cells[fromRow][fromColumn];
  }
  return harmOf({ readers: READERS, hasCondition: true, keysByRow }, SHEET, cells);
}

test.each([
  ['pay in a public column', 'C1>B1', GAINS_READERS],
  ['pay in a column with one more key', 'C1>D1', GAINS_READERS],
  ['a skipped value in an encrypted column', 'E1>C1', GAINS_READERS],
  ['a bonus in a column with fewer keys', 'D1>C1', undefined],
  ['a public value in another public column', 'A1>B1', undefined],
  ['pay in a public column of a left-out row', 'C4>B4', undefined],
  ["a left-out row's name in a published row", 'A4>B1', GAINS_READERS],
  ['an opt-out that has moved', 'F4>F1 F1>F4', LEFT_OUT],
  ["two people's pay swapped", 'C1>C2 C2>C1', WRONG_PERSON],
  ['equal pay swapped', 'C1>C3 C3>C1', undefined],
  ['skipped values swapped', 'E1>E2 E2>E1', undefined],
  [
    'all the published cells of two rows swapped',
    'A1>A2 B1>B2 C1>C2 D1>D2 A2>A1 B2>B1 C2>C1 D2>D1',
    undefined,
  ],
  ["pay in another team's row, with keys by team", 'C1>C2', GAINS_READERS, 'Team'],
  ['a skipped grouping column swapped', 'E1>E2 E2>E1', GAINS_READERS, 'Phone'],
])('%s', (_, copies, harm, keysByRow = undefined) => {
  expect(harmAfter(copies, keysByRow)).toBe(harm);
});

test('a seed gives the same trials, whatever came before', () => {
  const trials = new Trials();
  trials.slip(16);
  trials.edit(17);
  for (const side of ['slip', 'edit']) expect(trials[side](18).after).toEqual(new Trials()[side](18).after);
});
