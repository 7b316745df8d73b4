import { expect, test } from 'vitest';
import { exec, failureOf, settingsFor, world } from '../support/addon.ts';
import { editing, spreadsheet, valuesOf } from '../support/sheets.ts';

const NAMES = ['Ann', 'Bo', 'Cy', 'Di', 'Ed', 'Flo', 'Gus'].flatMap((first) =>
  ['Lee', 'Fox', 'Wu', 'Diaz', 'Roy'].map((last) => `${first} ${last}`),
);
const team = (row) => ['Ops', 'Dev', 'Legal'][row % 3];
const pay = (row) => 40_000 + ((row * 7919) % 997) * 10;
const staff = NAMES.map((name, row) => [`E${100 + row}`, name, team(row), pay(row)]);
const quarters = NAMES.map((name, row) => [name, 30 + (row % 7), pay(row), 31 + (row % 5), pay(row + 50)]);
const words = NAMES.map((name, row) => [
  name,
  team(row),
  ['Bonn', 'Ulm'][row % 2],
  ['good', 'fair'][row % 2],
]);

/** Takes a sheet through the sidebar's first steps, with its second column public. */
function added(rows, more = {}) {
  const { google, owner } = world([spreadsheet('master', { S: rows })]);
  const { choice } = owner.call('describeSheet', { masterId: 'master', choice: { name: 'S', ...more } });
  choice.columns[1].action = 'copy';
  const settings = settingsFor(choice);
  const { problems } = owner.call('review', { settings });
  return { google, owner, settings, problems, names: choice.columns.map(({ name }) => name) };
}

test.each([
  ['Id,Name,Team,Pay', [['Staff list', 'Printed 3 March'], ['Id', 'Name', 'Team', 'Pay'], ...staff]],
  ['Id,Name,Team,Pay', [['Staff list', '', '', 46_084], ['By HR'], ['Id', 'Name', 'Team', 'Pay'], ...staff]],
  [
    'Name,Q1 Hours,Q1 Pay,Q2 Hours,Q2 Pay',
    [['Name', 'Q1', '', 'Q2'], ['', 'Hours', 'Pay', 'Hours', 'Pay'], ...quarters],
  ],
  [
    'Name,Q1 Hours,Q1 Pay,Q2 Hours,Q2 Pay',
    [['', 'Q1', '', 'Q2'], ['Name', 'Hours', 'Pay', 'Hours', 'Pay'], ...quarters],
  ],
  ['Name,1,2,3,4', [['Name', 1, 2, 3, 4], ...quarters]],
  ['Name,2023,2024,2025,2026', [['Name', 2023, 2024, 2025, 2026], ...quarters]],
  ['Id,Name,Team,Pay', [['Id', 'Name', 'Team', 'Pay'], ['E99', 'Al Day', 'Board', 'n/a'], ...staff]],
  ['A,Jan,Feb,Mar,Apr', [['', 'Jan', 'Feb', 'Mar', 'Apr'], ...quarters]],
  [
    'Name,2025,2026',
    [['Name', 2025, 2026], ...NAMES.map((name, row) => [name, pay(row) / 22, pay(row + 1) / 22])],
  ],
  ['Full name,Team,Town,Rating', [['Full name', 'Team', 'Town', 'Rating'], ...words]],
  ['A,Team', [['', 'Team'], ...words.map((row) => row.slice(0, 2))]],
])('the header %s is found, with no question', (names, rows) => {
  const found = added(rows);
  expect([found.names.join(), found.problems]).toEqual([names, []]);
});

test.each([
  [[['Staff list', 'Printed 3 March'], ['Name', 'Team', 'Town', 'Rating'], ...words]],
  [[['Staff list', 'Printed 3 March'], ['Name', 'Days'], ...staff.map((row) => [row[1], row[3]])]],
  [[['Name', 'Q1', 'Q1', 'Q2', 'Q2'], ['', 'Hours', 'Pay', 'Hours', 'Pay'], ...quarters]],
  [[['Who', 'Q1', '', 'Q2'], ['Name', 'Hours', 'Pay', 'Hours', 'Pay'], ...quarters]],
])('where two rows could be the header, the owner is asked (%#)', (rows) => {
  expect(added(rows).problems).toEqual([
    {
      code: 'header-row',
      message: expect.stringContaining('Is the header of master › S row 1, row 2, or both?'),
    },
  ]);
  expect(added(rows, { headerRow: 1, headerRows: 2 }).problems).toEqual([]);
});

test.each([
  [staff],
  [quarters],
  [words],
  [NAMES.map((name, row) => [name, `Works well with ${NAMES.at(-row)}`])],
  [NAMES.map((name, row) => [name, `p${row}@example.org`])],
  [NAMES.slice(0, 6).map((name, row) => [name, `Works well with ${NAMES.at(-row)}`])],
  [NAMES.map((name, row) => [name, 7 - (row % 4), 8 - (row % 5)])],
  [NAMES.map((name, row) => [name, 7 - (row % 4), 8 - (row % 5), 9 - (row % 3)])],
  [NAMES.map((name, row) => [name, row ? Math.round(pay(row) / 22) : 2030])],
  [NAMES.map((name, row) => [name, row ? ['Asthma', 'None', 'Nut allergy'][row % 3] : 'Epilepsy'])],
])('a table with no header never has its first row published as one (%#)', (rows) => {
  const { google, problems } = added(rows);
  expect(problems[0].message).toMatch(/^Is row 1 of master › S its header\?/);
  expect(failureOf(() => exec(google, settingsFor({ name: 'S', encrypt: ['*'] }))).message).toContain(
    'Is row 1 of master › S its header?',
  );
});

test('a table that is said to have no header is published whole, and refreshed', () => {
  const { google, owner, settings } = added(staff, { headerRows: 0 });
  settings.masters[0].sheets[0].columns[0].action = 'copy';
  owner.publish(settings);
  editing(google, 'master', 'S').set(0, 1, 'Ann Roe');
  owner.refresh();
  const [header, ...rows] = valuesOf(google, 'clone', 'S');
  expect(header).toEqual(['A', 'B', 'C', 'D']);
  expect(rows.map((row) => row[1])).toEqual(['Ann Roe', ...NAMES.slice(1)]);
  expect(owner.read('clone', Object.values(owner.keys)).cells[1][3]).toBe(pay(0));
});

test('a column with values and no header is offered like any other', () => {
  const { settings } = added([['', 'Jan', 'Feb', 'Mar', 'Apr'], ...quarters]);
  expect(settings.masters[0].sheets[0].columns[0]).toEqual({ name: 'A', header: '', action: 'encrypt' });
});
