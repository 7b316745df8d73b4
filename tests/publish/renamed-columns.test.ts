// Whatever the settings use a column for, they follow it to its new header. All names and figures are made up.
import { describe, expect, test } from 'vitest';
import { replaceMissing } from '../../client/sidebar/publish/missing-edits.ts';
import { renamedUses } from '../../shared/plan/column-uses.ts';
import { SheetChoice } from '../../shared/settings.ts';
import { settingsFor, world } from '../support/addon.ts';
import { EMAIL, firmRows, HR, keysByAddress, MANAGER, NAME, opener, SALARY } from '../support/firm.ts';
import { editing, spreadsheet, valuesOf } from '../support/sheets.ts';

const people = firmRows(240);
const TABS = {
  Staff: [
    ['Id', 'Name', 'Email', 'Kind', 'Left', 'Salary'],
    ...people.map((row, n) => [
      row[0],
      row[NAME],
      row[EMAIL],
      'Staff',
      n % 9 === 4 ? 'Yes' : '',
      row[SALARY],
    ]),
  ],
  Reviews: [
    ['Staff id', 'Reviewer', 'Score one', 'Remark'],
    ...people.map((row, n) => [row[0], row[MANAGER], (n * 37) % 101, `Remark ${(n * 53) % 241}`]).reverse(),
  ],
};
const SHEETS = [
  {
    name: 'Staff',
    copy: ['Id', 'Name'],
    encrypt: ['Salary'],
    rename: { Id: 'Number' },
    order: ['Name', 'Id'],
    anchor: 'Id',
    lastFor: 'Id',
    where: [{ column: 'Left', test: 'isNot', value: 'Yes' }],
    everyReader: { column: 'Kind', values: ['Notice'] },
    readers: [
      { column: 'Email', opens: ['Salary', 'Score*'] },
      { column: 'Reviewer', opens: ['Score one', 'Remark'] },
    ],
  },
  { name: 'Reviews', encrypt: ['Score one', 'Remark'], join: { to: 'Staff', on: 'Staff id', matches: 'Id' } },
];

function published() {
  const { google, owner } = world([spreadsheet('master', TABS)]);
  owner.publish(settingsFor(...SHEETS));
  const keys = keysByAddress(owner);
  /** The public cells, and what each first key opens, whatever the headers are. */
  function state() {
    const [headers, ...rows] = valuesOf(google, 'clone', 'Staff');
    const open = opener(google);
    const unnamed = (text) => headers.reduce((now, header, n) => now.replace(` ${header} `, ` #${n} `), text);
    return [
      rows.map((row) => row.slice(0, 2)),
      [...keys].filter((_, n) => n % 6 === 0).map(([to, key]) => [to, [...open(key)].map(unnamed)]),
    ];
  }
  return { google, owner, state };
}

describe.each(Object.keys(TABS))('when every header of %s has changed but the first', (tab) => {
  function renamed() {
    const made = published();
    const before = made.state();
    expect(before[1].length).toBeGreaterThan(30);
    editing(made.google, 'master', tab).write(0, 1, [TABS[tab][0].slice(1).map((header) => `New ${header}`)]);
    return { ...made, before };
  }

  test('a refresh, a reviewed publish and its refresh give everyone what they had', () => {
    const { owner, state, before } = renamed();
    owner.refresh();
    expect(state()).toEqual(before);
    owner.publish(owner.call('start').published);
    expect(state()).toEqual(before);
    owner.refresh();
    expect(state()).toEqual(before);
  });
});

test("a joined sheet's column that is renamed and refilled takes a tick, and the rules then name it", () => {
  const { google, owner } = published();
  const values = people.map((_, n) => [`mentor${n % 20}@example.org`, 200 + ((n * 41) % 97)]);
  editing(google, 'master', 'Reviews').write(0, 1, [['Mentor', 'Points'], ...values]);
  const settings = owner.call('start').published;
  owner.publish(settings, { tick: owner.call('review', { settings }).changes.map(({ kind }) => kind) });
  expect(owner.call('start').published.masters[0].sheets[0].readers).toEqual([
    { column: 'Email', opens: ['Salary', 'Score*', 'Points'] },
    { column: 'Mentor', opens: ['Points', 'Remark'] },
  ]);
  owner.refresh();
  const opened = [...opener(google)(keysByAddress(owner).get('mentor0@example.org'))];
  expect(new Set(opened.map((text) => text.split(' ')[1]))).toEqual(new Set(['Points', 'Remark']));
});

describe('where joined sheets have the same headers', () => {
  const reviewer = (n) => `reviewer${n % 3}@example.org`;
  function joined(rule, headers, rename = undefined) {
    const { google, owner } = world([
      spreadsheet('master', {
        Staff: [['Id', 'Email', 'Amount'], ...people.map((row) => [row[0], row[EMAIL], row[SALARY]])],
        Reviews: [['Id', ...headers], ...people.map(([id], n) => [id, reviewer(n), (n * 37) % 101])],
      }),
    ]);
    const join = { to: 'Staff', on: 'Id', matches: 'Id' };
    owner.publish(
      settingsFor(
        { name: 'Staff', copy: ['Id'], encrypt: ['Amount'], readers: [rule, { people: [HR], opens: ['*'] }] },
        { name: 'Reviews', encrypt: headers, rename, join },
      ),
    );
    /** The columns that someone reads, if they have a key. */
    function readBy(address) {
      const key = keysByAddress(owner).get(address);
      return key && [...new Set([...opener(google)(key)].map((text) => text.split(' ')[1]))];
    }
    return { google, owner, readBy };
  }

  test('a rule goes on meaning the columns that it named by their names in the clone', () => {
    const rule = { column: 'Reviewer', opens: ['Bonus'] };
    const { owner, readBy } = joined(rule, ['Email', 'Amount'], { Email: 'Reviewer', Amount: 'Bonus' });
    owner.refresh();
    expect([readBy(reviewer(0)), readBy(people[5][EMAIL])]).toEqual([['Bonus'], undefined]);
  });

  test.each([
    ['Reviewer', 1, 'Email'],
    ['Bonus', 2, 'Amount'],
  ])('a review says that %s can no longer be told apart, and a refresh goes on', (name, column, header) => {
    const { google, owner, readBy } = joined({ column: 'Reviewer', opens: ['Bonus'] }, ['Reviewer', 'Bonus']);
    editing(google, 'master', 'Reviews').set(0, column, header);
    expect(owner.call('review', { settings: owner.call('start').published }).problems).toEqual([
      { code: 'bad-settings', message: expect.stringContaining(`"${name}" now has the same header`) },
    ]);
    owner.refresh();
    expect([readBy(reviewer(0)), readBy(people[5][EMAIL])]).toEqual([['Bonus'], undefined]);
  });
});

test.each(['Id', 'Number'])('a join to a stack by "%s" holds when one tab renames that column', (matches) => {
  const tab = (start) => [
    ['Id', 'Pay'],
    ...people.slice(start, start + 120).map((row) => [row[0], row[SALARY]]),
  ];
  const { google, owner } = world([spreadsheet('master', { A: tab(0), B: tab(120), Reviews: TABS.Reviews })]);
  const stacked = { stack: true, renameAs: 'All', copy: ['Id'], encrypt: ['Pay'], rename: { Id: 'Number' } };
  const join = { to: 'All', on: 'Staff id', matches };
  owner.publish(
    settingsFor(
      { name: 'A', ...stacked },
      { name: 'B', ...stacked },
      { name: 'Reviews', copy: ['Remark'], join },
    ),
  );
  const remarks = () => valuesOf(google, 'clone', 'All').map((row) => row[2]);
  const before = remarks();
  editing(google, 'master', 'B').set(0, 0, 'Staff no');
  owner.publish(owner.call('start').published);
  owner.refresh();
  expect([remarks(), before.includes('')]).toEqual([before, false]);
});

test('a column called "Price*" that has gone does not turn into a pattern', () => {
  const rows = people.map((row) => [row[0], row[EMAIL], row[SALARY]]);
  const { owner } = world([spreadsheet('master', { S: [['Id', 'Email', 'Price paid'], ...rows] })]);
  const columns = ['Id', 'Email', 'Price*', 'Price paid'].map((name) => ({ name, action: 'encrypt' }));
  const readers = [{ column: 'Email', opens: ['Price*'] }];
  const { choice } = owner.call('describeSheet', {
    masterId: 'master',
    choice: { name: 'S', columns, readers },
  });
  expect(choice.readers).toEqual(readers);
});

const usingPay = (name) => ({
  rename: { [name]: 'Gross' },
  order: [name],
  links: [name],
  anchor: name,
  where: [{ column: name, test: 'notBlank' }],
  lastFor: name,
  join: { to: 'Other', on: [name], matches: ['Pay'] },
  keysByRow: name,
  rowKeys: { set: 'a', opens: [name] },
  readers: [{ column: name, above: name, opens: [name] }],
  everyReader: { column: name, values: ['Pay'] },
});

test('the column that replaces a missing one takes over all that the settings say of it', () => {
  const columns = [
    { name: 'Pay', action: 'encrypt', keys: ['HR'] },
    { name: 'Wage', action: 'skip' },
  ];
  const choice = { name: 'S', columns, ...usingPay('Pay') };
  replaceMissing([choice], choice, 'Pay', 'Wage');
  expect(choice).toEqual({
    name: 'S',
    columns: [{ name: 'Wage', action: 'encrypt', keys: ['HR'] }],
    ...usingPay('Wage'),
  });
});

test.each([
  ['Wage', ['Advice', 'Wage']],
  ['Advice', ['Advice']],
  ['Notes', ['Advice']],
  [undefined, ['Advice']],
])("when %s replaces a joined sheet's column, the other sheet's rule opens %j", (successor, opens) => {
  const columnsOf = (...names) => names.map((name) => ({ name, action: 'encrypt' }));
  const staff = {
    name: 'Staff',
    columns: columnsOf('Advice', 'Notes'),
    readers: [{ people: [HR], opens: ['Advice', 'Pay'] }],
  };
  const join = { to: 'Staff', on: 'Id', matches: 'Id' };
  const pay = { name: 'Pay', columns: columnsOf('Pay', 'Wage', 'Advice', 'Notes'), join };
  replaceMissing([staff, pay], pay, 'Pay', successor);
  expect(staff.readers).toEqual([{ people: [HR], opens }]);
});

test('a join and its rule follow the column that replaces a missing one in the other sheet', () => {
  const columns = ['Email', 'Mail'].map((name) => ({ name, action: 'encrypt' }));
  const staff = { name: 'Staff', columns };
  const using = (name) => ({
    join: { to: 'Staff', on: 'Who', matches: name },
    readers: [{ column: name, opens: ['Pay'] }],
  });
  const pay = { name: 'Pay', ...using('Email') };
  replaceMissing([staff, pay], staff, 'Email', 'Mail');
  expect(pay).toEqual({ name: 'Pay', ...using('Mail') });
});

test('each setting of a sheet is either known to name no column, or follows a rename', () => {
  const others =
    'name sheetId renameAs headerRow headerRows copy encrypt columns stack pattern originColumn originHolds checkboxes skipHidden skipTotals';
  expect(Object.keys(SheetChoice.entries).sort()).toEqual(
    [...others.split(' '), ...Object.keys(renamedUses({ name: 'S' }, String))].sort(),
  );
});
