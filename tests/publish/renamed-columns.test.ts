// Whatever the settings use a column for, they follow it to its new header. All names and figures are made up.
import { describe, expect, test } from 'vitest';
import { replaceMissing } from '../../client/sidebar/publish/sheet-edits.ts';
import { renamedUses } from '../../shared/plan/column-uses.ts';
import { SheetChoice } from '../../shared/settings.ts';
import { settingsFor, world } from '../support/addon.ts';
import { EMAIL, firmRows, keysByAddress, MANAGER, NAME, opener, SALARY } from '../support/firm.ts';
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
  replaceMissing(choice, 'Pay', 'Wage');
  expect(choice).toEqual({
    name: 'S',
    columns: [{ name: 'Wage', action: 'encrypt', keys: ['HR'] }],
    ...usingPay('Wage'),
  });
});

test('each setting of a sheet is either known to name no column, or follows a rename', () => {
  const others =
    'name sheetId renameAs headerRow headerRows copy encrypt columns stack pattern originColumn originHolds checkboxes skipHidden skipTotals';
  expect(Object.keys(SheetChoice.entries).sort()).toEqual(
    [...others.split(' '), ...Object.keys(renamedUses({ name: 'S' }, String))].sort(),
  );
});
