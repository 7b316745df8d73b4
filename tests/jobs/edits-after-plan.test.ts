// A master that is edited after its plan, and before the job copies it. All names and figures are made up.
import { expect, test } from 'vitest';
import { published, staff, STAFF } from '../publish/slip-tables.ts';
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
  expect(stopped()).toContain('its formula uses the encrypted "Salary"');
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
