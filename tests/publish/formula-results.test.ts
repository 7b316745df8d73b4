// Formulas that go beyond the chosen sheets are judged by their results. All names and figures are made up.
import { expect, test } from 'vitest';
import { follows } from '../../shared/check/following.ts';
import { Chance } from '../slips/chance.ts';
import { failing, formula } from '../support/sheets.ts';
import { office } from './slip-tables.ts';

const chance = new Chance(1, 'results');
const times = (length, make) => Array.from({ length }, (_, row) => make(row));
const PAY = times(300, () => 10 * chance.between(3_000, 9_000));
const MARKS = times(30, () => chance.between(55, 99));
const RATINGS = times(300, () => chance.between(0, 3));

const worked = (row, value) => formula(`=Workings!B${row + 2}`, value);
const twelfth = (row) => worked(row, PAY[row] / 12);
const CHOICE = { name: 'S', copy: ['*'], encrypt: ['Secret'] };
const table = (length, secretAt, resultAt, from = 0) => [
  ['Id', 'Secret', 'Result'],
  ...times(length, (row) => [`E${from + row}`, secretAt(from + row), resultAt(from + row)]),
];
const payAt = (row) => PAY[row];
const [HEADER, ...MONTHLY] = table(300, payAt, twelfth);
const withGaps = (gap) => table(300, payAt, (row) => (row % 10 === 3 ? gap(row) : twelfth(row)));
const graded = (grade) =>
  table(
    30,
    (row) => MARKS[row],
    (row) => worked(row, grade(MARKS[row])),
  );

test.each([
  ['eight rows', { S: table(8, payAt, twelfth) }],
  ['two rows for each person', { S: [HEADER, ...MONTHLY, ...MONTHLY] }],
  [
    'mostly blank rows',
    {
      S: table(
        300,
        (row) => (row % 5 < 2 ? PAY[row] : ''),
        (row) => (row % 5 < 2 ? twelfth(row) : worked(row, '')),
      ),
    },
  ],
  [
    'errors in a tenth of the rows',
    { S: withGaps((row) => failing(`=Workings!B${row + 2}`, 'N_A', 'None')) },
  ],
  ['zeros in a tenth of the rows', { S: withGaps((row) => worked(row, 0)) }],
  ['dashes in a tenth of the rows', { S: withGaps((row) => worked(row, '-')) }],
  [
    'four grades in one class',
    { S: graded((mark) => ['Fail', 'Pass', 'Merit', 'Top'][Math.floor((mark - 55) / 12)]) },
  ],
  [
    'nine grades in one class',
    { S: graded((mark) => 'DCBAA'[Math.floor((mark - 55) / 10)] + (mark % 10 < 5 ? '+' : '')) },
  ],
  [
    'a bonus for each rating',
    {
      S: table(
        300,
        (row) => ['Poor', 'Fair', 'Good', 'Top'][RATINGS[row]],
        (row) => worked(row, RATINGS[row] / 20),
      ),
    },
  ],
  [
    'a stack of short tabs',
    Object.fromEntries(times(6, (tab) => [tab ? `S${tab}` : 'S', table(5, payAt, twelfth, 5 * tab)])),
    [{ ...CHOICE, name: 'S*', stack: true, renameAs: 'All' }],
  ],
  [
    'a stack that the secret is joined to',
    {
      S: [HEADER, ...MONTHLY].map((row) => row.toSpliced(1, 1)),
      P: [HEADER, ...MONTHLY].map((row) => row.slice(0, 2)),
    },
    [
      { name: 'S*', stack: true, renameAs: 'All', copy: ['*'] },
      { name: 'P', encrypt: ['Secret'], join: { to: 'All', on: 'Id', matches: 'Id' } },
    ],
  ],
])('results that follow an encrypted column need a tick, with %s', (_, sheets, choices = [CHOICE]) => {
  expect(office(sheets, ...choices).asked()).toMatchObject([
    { kind: 'giveaway', column: 'Result', message: expect.stringContaining('follow the private "Secret"') },
  ]);
});

test.each([
  ['ratings', (row) => RATINGS[row]],
  ['absences', (row) => Number(RATINGS[row] === 0)],
  ['zeros', () => 0],
])('numbers in order that a formula fetches tell nothing of %s', (_, secretAt) => {
  const { accept, asked, fill, owner } = office(
    {
      S: table(
        300,
        () => '',
        (row) => worked(row, 1000 + row),
      ),
    },
    CHOICE,
  );
  accept([]);
  fill(2, 1, times(300, secretAt));
  expect([asked(), owner.refresh().sheets[0].rows]).toEqual([[], 300]);
});

test('of 3,000 pairs of unrelated columns, none is taken for a giveaway', () => {
  const draw = (length, write = (number) => number) => {
    const most = chance.pick([2, 3, 5, 12, 100, 50_000]);
    return times(length, () => write(chance.between(1, most)));
  };
  const results = [
    draw,
    (length) => draw(length, (number) => `T${number}`),
    (length) => times(length, Number),
  ];
  const lengths = times(3_000, () => chance.pick([5, 8, 12, 30, 120, 400]));
  const alarms = lengths.filter((length) => follows(chance.pick(results)(length), draw(length)));
  expect(alarms).toEqual([]);
});
