// The tabs that a pattern stacks. All names and figures are made up.
import { describe, expect, test } from 'vitest';
import { differ, repeatEdit } from '../../client/sidebar/publish/pattern-edits.ts';
import { replaceMissing } from '../../client/sidebar/publish/missing-edits.ts';
import { setAction, setRename } from '../../client/sidebar/publish/sheet-edits.ts';
import { failureOf, settingsFor, world } from '../support/addon.ts';
import { editing, spreadsheet, valuesOf } from '../support/sheets.ts';
import { staffRows } from '../support/staff.ts';

test('a tab that fits a published pattern joins its stack, and later tabs may use either header', () => {
  const month = (seed, pay) => [
    ['Id', 'Team', pay],
    ...staffRows(100, ['Id', 'Team', 'Salary'], seed).slice(1),
  ];
  const { google, owner } = world([spreadsheet('master', { M1: month(1, 'Salary') })]);
  function addTab(sheetId, pay) {
    editing(google, 'master', 'M1').send({ addSheet: { properties: { title: `M${sheetId}`, sheetId } } });
    editing(google, 'master', `M${sheetId}`).write(0, 0, month(sheetId, pay));
  }
  const { settings } = owner.publish(
    settingsFor({ name: 'M*', stack: true, renameAs: 'Pay', copy: ['*'], encrypt: ['Salary'] }),
  );
  addTab(2, 'Gross');
  expect(failureOf(() => owner.refresh()).code).toBe('column-missing');
  const { choice } = owner.call('describeSheet', { masterId: 'master', choice: { name: 'M2', sheetId: 2 } });
  expect(choice).toMatchObject({
    stack: true,
    pattern: 'M*',
    renameAs: 'Pay',
    columns: [{ action: 'copy' }, { action: 'copy' }, { name: 'Gross', action: 'skip' }, { name: 'Salary' }],
  });
  replaceMissing([choice], choice, 'Salary', 'Gross');
  settings.masters[0].sheets.push(choice);
  owner.publish(settings);
  addTab(3, 'Salary');
  addTab(4, 'Gross');
  owner.refresh();
  expect(
    valuesOf(google, 'clone', 'Pay')
      .slice(1)
      .filter((row) => !/^cs1\./.test(row[2])),
  ).toEqual([]);
  expect(owner.read('clone', [owner.keys.Salary]).cells).toEqual([
    ['Id', 'Team', 'Salary'],
    ...[1, 2, 3, 4].flatMap((seed) => month(seed).slice(1)),
  ]);
});

describe("an edit of one tab's choices", () => {
  const tab = (pay, more) => ({
    columns: ['Id', 'Office', pay].map((name) => ({ name, action: name === pay ? 'encrypt' : 'copy' })),
    ...more,
  });
  const OPEN = { column: 'Office', test: 'notBlank' };
  const over = (column, value) => ({ column, test: 'greater', value });
  function repeated(before, other, change) {
    const edited = structuredClone(before);
    change(edited);
    repeatEdit(other, edited, before);
    return other;
  }

  test('finds the column in a tab that has another header for it', () => {
    const other = repeated(tab('Salary'), tab('Gross', { rename: { Gross: 'Salary' } }), (choice) => {
      setAction(choice, 'Salary', 'skip');
      setRename(choice, 'Salary', 'Paid');
      choice.where = [over('Salary', 5)];
    });
    expect([other.columns[2], other.rename, other.where]).toEqual([
      { name: 'Gross', action: 'skip' },
      { Gross: 'Paid' },
      [over('Gross', 5)],
    ]);
  });

  test('leaves what only the other tab withholds, until the owner asks for the same in all', () => {
    const own = tab('Salary', { where: [over('Salary', 5)] });
    const other = tab('Salary', { where: [OPEN, { ...over('Salary', 5), decimalMark: '.' }] });
    setAction(other, 'Office', 'skip');
    repeated(own, other, (choice) => (choice.where = [over('Salary', 9)]));
    expect([other.columns[1].action, other.where]).toEqual(['skip', [over('Salary', 9), OPEN]]);
    expect(differ(own, other)).toBe(true);
    repeatEdit(other, own);
    expect([other.columns, other.where, differ(own, other)]).toEqual([own.columns, own.where, false]);
  });
});
