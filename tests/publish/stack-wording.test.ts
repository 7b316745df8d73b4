// What the review says of a stack of monthly tabs. All the people are made up.
import { expect, test } from 'vitest';
import { settingsFor, world } from '../support/addon.ts';
import { spreadsheet } from '../support/sheets.ts';

const month = (number) => [
  ['Id', 'Hours', 'Team', 'Pay'],
  ...Array.from({ length: 120 }, (_, row) => [
    `E${row}`,
    100 + (row % 40) + number / 4,
    `Team ${row % 4}`,
    900 + row * 3 + number,
  ]),
];
const stack = (tabs, more = {}) =>
  tabs.map((name) => ({
    name,
    renameAs: 'S',
    stack: true,
    copy: ['Id', 'Hours'],
    encrypt: ['Pay'],
    ...more,
  }));
const started = () => world([spreadsheet('master', { Jan: month(1), Feb: month(2), Mar: month(3) })]).owner;

test('the id is the anchor though it comes in every tab, and the owner is not asked for another', () => {
  const { warnings } = started().call('review', { settings: settingsFor(...stack(['Jan', 'Feb', 'Mar'])) });
  expect(warnings.map(({ message }) => message)).toEqual([
    'In "S", rows are told apart by "Id", and the same one comes in several of its tabs. Readers are not told if private values are swapped between two rows that share it.',
  ]);
});

test.each([
  [['Id', 'Hours'], []],
  [['Id', 'Hours', 'Team'], ['Everyone can now read "Team" in "S".']],
])('a tab that joins with %j is listed as new rows', (copy, more) => {
  const owner = started();
  const settings = structuredClone(owner.publish(settingsFor(...stack(['Jan', 'Feb']))).settings);
  settings.masters[0].sheets.push(...stack(['Mar'], { copy }));
  expect(owner.call('review', { settings }).changes.map(({ message }) => message)).toEqual([
    ...more,
    'The rows of master › Mar join "S", where they have the same readers as the other rows.',
  ]);
});
