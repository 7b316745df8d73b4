import { expect, test } from 'vitest';
import { settingsFor, world } from '../support/addon.ts';
import { columnOf, shown, spreadsheet, valuesOf } from '../support/sheets.ts';

// Made-up rows. Day 46,112 is 31 March 2026.
const ROWS = Array.from({ length: 240 }, (_, row) => ({
  id: `E${row}`,
  hours: [0.5, 1.5, 15, 1500, 2][row % 5],
  day: 46_100 + (row % 30),
}));
const SHEET = [
  ['Id', 'Hours', 'Rate', 'Day', 'Pay'],
  ...ROWS.map(({ id, hours, day }, row) => [
    id,
    hours,
    shown(hours, 'NUMBER', '#,##0.00'),
    shown(day, 'DATE'),
    70_000 + row,
  ]),
];

test.each([
  ['de_DE', 'Hours', 'is', '1,5', ({ hours }) => hours === 1.5],
  ['de_DE', 'Hours', 'greater', '1,5', ({ hours }) => hours > 1.5],
  ['de_DE', 'Hours', 'contains', ',5', ({ hours }) => hours % 1 > 0],
  ['de_DE', 'Rate', 'is', '1.500', ({ hours }) => hours === 1500],
  ['de_DE', 'Rate', 'isNot', '1,50', ({ hours }) => hours !== 1.5],
  ['de_DE', 'Day', 'less', '01.04.2026', ({ day }) => day < 46_113],
  ['fr_FR', 'Rate', 'is', '1 500,00', ({ hours }) => hours === 1500],
  ['en_GB', 'Day', 'is', '01/04/2026', ({ day }) => day === 46_113],
  ['en_US', 'Day', 'is', '4/1/2026', ({ day }) => day === 46_113],
  ['en_US', 'Rate', 'is', '1,500', ({ hours }) => hours === 1500],
])('in %s, the condition %s %s %s chooses its rows', (locale, column, kind, value, passes) => {
  const { google, owner } = world([spreadsheet('master', { S: SHEET }, { locale })]);
  owner.publish(
    settingsFor({ name: 'S', copy: ['*'], encrypt: ['Pay'], where: [{ column, test: kind, value }] }),
  );
  expect(columnOf(valuesOf(google, 'clone', 'S'), 'Id')).toEqual(ROWS.filter(passes).map(({ id }) => id));
});
