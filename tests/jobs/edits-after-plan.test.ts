// A master that is edited after its plan, and before the job copies it. All names and figures are made up.
import { describe, expect, test } from 'vitest';
import { published, staff, STAFF } from '../publish/slip-tables.ts';
import { failureOf } from '../support/addon.ts';
import { columnOf, formula, valuesOf } from '../support/sheets.ts';

const [HEADERS, ...PEOPLE] = staff(1_200);
const [OFFICE, SALARY, BUDGET] = [HEADERS.indexOf('Office'), HEADERS.indexOf('Salary'), HEADERS.length];
const CHOICE = { ...STAFF, copy: [...STAFF.copy, 'Budget'] };
const budgetOf = (row) => 2_000 + ((row * 7_919) % 9_000);

function planned(cellAt) {
  const rows = [[...HEADERS, 'Budget'], ...PEOPLE.map((person, row) => [...person, cellAt(row)])];
  const made = published({ S: rows }, CHOICE);
  made.owner.call('refresh');
  const { contents } = made.google.drive.spreadsheet('master').sheets[0].columns[BUDGET];
  // The stand-in does not calculate, so a formula is put into it together with its result.
  return { ...made, calculate: (row, text, value) => (contents[row] = { formula: text, value }) };
}

test.each([100, 1_100])("a formula that gives away row %d's salary stops the job", (first) => {
  const { owner, calculate, stopped } = planned(budgetOf);
  for (let row = first; row < first + 8; row++)
    calculate(row, `=H${row + 1}/12`, PEOPLE[row - 1][SALARY] / 12);
  expect(stopped(() => owner.finish('publish'), 'changed')).toContain('changed while it was being read');
  expect(stopped()).toContain('its formula uses the private "Salary"');
});

test('so does one in the header that fills the column', () => {
  const { owner, calculate, fill, stopped } = planned(budgetOf);
  calculate(0, '={"Budget"; ARRAYFORMULA(H2:H/12)}', 'Budget');
  fill(2, BUDGET, [PEOPLE[0][SALARY] / 12]);
  stopped(() => owner.finish('publish'), 'changed');
});

test('a new result of a formula that the plan saw goes through', () => {
  const { google, owner, calculate } = planned((row) => formula(`=TODAY()-F${row + 2}`, budgetOf(row)));
  for (const row of [50, 1_150]) calculate(row, `=TODAY()-F${row + 1}`, budgetOf(row - 1) + 1);
  owner.finish('publish');
  const budgets = columnOf(valuesOf(google, 'clone', 'S'), 'Budget');
  expect([budgets[49], budgets[1_149]]).toEqual([budgetOf(49) + 1, budgetOf(1_149) + 1]);
});

test('an ordinary edit in the first rows goes through', () => {
  const { google, owner, fill } = planned(budgetOf);
  fill(3, OFFICE, ['Lisbon']);
  owner.finish('publish');
  expect(columnOf(valuesOf(google, 'clone', 'S'), 'Office')[1]).toBe('Lisbon');
});

test('a formula that fills the column from a piece that was copied already stops the job', () => {
  const people = staff(9_000).slice(1);
  const rows = people.map((person, row) => [...person, formula(`=TODAY()-F${row + 2}`, budgetOf(row))]);
  const { google, owner, stopped } = published({ S: [[...HEADERS, 'Budget'], ...rows] }, CHOICE);
  owner.call('refresh');
  google.latency = 16_000;
  const { done, total } = owner.call('step', { kind: 'publish', keys: [] }).progress;
  expect([done > 0, done < total]).toEqual([true, true]);
  google.latency = 0;
  const { contents } = google.drive.spreadsheet('master').sheets[0].columns[BUDGET];
  people.forEach((person, row) => (contents[row + 1] = person[SALARY] / 12));
  contents[1] = { formula: '=ARRAYFORMULA(H2:H/12)', value: contents[1] };
  expect(failureOf(() => owner.finish('publish')).code).toBe('changed');
  expect(stopped()).toContain('"Budget"');
});

test('a text that starts with = in a skipped column is no formula', () => {
  const notes = (row) => (row % 100 === 0 ? '=> ask HR' : '');
  const rows = [[...HEADERS, 'Notes'], ...PEOPLE.map((person, row) => [...person, notes(row)])];
  const { google, owner, fill } = published({ S: rows }, STAFF);
  owner.call('refresh');
  fill(90, OFFICE, ['Lisbon']);
  owner.finish('publish');
  expect(columnOf(valuesOf(google, 'clone', 'S'), 'Office')[88]).toBe('Lisbon');
});

const FEW = PEOPLE.slice(0, 300);
const bySalary = (rows) => rows.toSorted((one, other) => one[SALARY] - other[SALARY]);
const raisedAndSorted = (rows) =>
  bySalary(rows).map((row, place) => rows[place].with(SALARY, row[SALARY] + 1_001));

describe.each([0, 25])('below the first %d rows', (kept) => {
  test.each([
    ['a sort by Salary', bySalary],
    ['a raise and a sort of Salary alone', raisedAndSorted],
    ['a longer table', (rows) => [...PEOPLE.slice(300, 330), ...rows]],
  ])('%s stops the job', (_, edit) => {
    const sheet = { rows: [HEADERS, ...FEW], rowCount: 1_000 };
    const { google, owner, master } = published({ S: sheet }, STAFF);
    const before = valuesOf(google, 'clone', 'S');
    owner.call('refresh');
    master.write(1 + kept, 0, edit(FEW.slice(kept)));
    expect(failureOf(() => owner.finish('publish')).message).toMatch(
      /changed while it was being read|sorted or shifted/,
    );
    expect(valuesOf(google, 'clone', 'S')).toEqual(before);
  });
});
