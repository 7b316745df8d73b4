// Work that may look like a slip, or is merely big, and must go through. All names and figures are made up.
import { expect, test } from 'vitest';
import { world } from '../support/addon.ts';
import { opened } from '../support/opened.ts';
import { columnOf, editing, spreadsheet, valuesOf } from '../support/sheets.ts';
import { keyedBy, MARKS, published, pupils, staff, STAFF } from './slip-tables.ts';

const ROWS = staff();
const [HEADERS, ...PEOPLE] = ROWS;
const [TEAM, OFFICE, SALARY] = ['Team', 'Office', 'Salary'].map((header) => HEADERS.indexOf(header));

test('ids come back as text, and each pupil keeps their key', () => {
  const rows = pupils();
  const { google, owner, fill, groups } = published({ S: rows }, keyedBy('Pupil', MARKS, ['Mark']));
  const keys = () => Object.fromEntries(groups().map(({ value, privateKey }) => [value, privateKey]));
  const before = keys();
  fill(2, 0, columnOf(rows, 'Pupil').map(String));
  owner.refresh();
  expect(keys()).toEqual(before);
  expect(opened(google, 'clone', 'S', before[rows[9][0]])).toEqual({ Mark: [columnOf(rows, 'Mark')[8]] });
});

test('a reorganisation moves 60% of the rows to other teams', () => {
  const { google, owner, fill, groups } = published({ S: ROWS }, keyedBy('Team', STAFF, ['Salary']));
  const { privateKey } = groups().find(({ value }) => value === 'Sales');
  const names = [...new Set(columnOf(ROWS, 'Team'))];
  const teams = columnOf(ROWS, 'Team').map((team, row) =>
    row % 5 < 3 ? names.filter((other) => other !== team)[Math.floor(row / 5) % (names.length - 1)] : team,
  );
  fill(2, TEAM, teams);
  owner.refresh();
  expect(opened(google, 'clone', 'S', privateKey).Salary).toEqual(
    columnOf(ROWS, 'Salary').filter((_, row) => teams[row] === 'Sales'),
  );
});

/** Six columns of the staff, dealt out to `count` branches. */
function branches(count, rowsEach) {
  const [headers, ...people] = staff(count * rowsEach).map((row) => [...row.slice(0, 5), row[SALARY]]);
  return Array.from({ length: count }, (_, branch) => ({
    rows: [headers, ...people.filter((_, row) => row % count === branch)],
    choice: { name: `Branch ${branch + 1}`, copy: headers.slice(0, 5), encrypt: ['Salary'] },
  }));
}

test('100 sheets of six columns are published, and then refreshed', () => {
  const all = branches(100, 5);
  const { google, owner } = world([
    spreadsheet('master', Object.fromEntries(all.map(({ choice, rows }) => [choice.name, rows]))),
  ]);
  const sheets = all.map(({ choice }) => choice);
  owner.publish(
    { clone: { id: 'clone', portable: true }, masters: [{ id: 'master', sheets }] },
    { tick: [] },
  );
  editing(google, 'master', 'Branch 100').set(1, OFFICE, 'Lisbon');
  expect(owner.refresh().sheets).toHaveLength(100);
  expect(valuesOf(google, 'clone', 'Branch 100')[1][OFFICE]).toBe('Lisbon');
});

test('130 masters are reviewed at one second a call', () => {
  const all = branches(130, 300);
  const { google, owner } = world(
    all.map(({ choice, rows }, index) => spreadsheet(`m${index}`, { [choice.name]: rows })),
  );
  const masters = all.map(({ choice }, index) => ({
    id: `m${index}`,
    sheets: [{ ...choice, renameAs: 'All', stack: true }],
  }));
  google.latency = 1000;
  const { problems, changes, sheets } = owner.send('review', {
    settings: { clone: { id: 'clone' }, masters },
  }).result;
  expect([problems, changes.filter(({ needsTick }) => needsTick)]).toEqual([[], []]);
  expect(sheets[0].columns.find(({ name }) => name === 'Salary').from).toHaveLength(130);
});

test("the groups' notes can be had while a refresh is stopped for another reason", () => {
  const { fill, groups, stopped } = published({ S: ROWS }, keyedBy('Id', STAFF, ['Salary']));
  const before = groups('Email');
  fill(2, OFFICE, columnOf(ROWS, 'Salary'));
  stopped();
  expect(groups('Email')).toEqual(before);
  expect(before.map(({ beside }) => beside).sort()).toEqual(PEOPLE.map((row) => row[4]).sort());
});
