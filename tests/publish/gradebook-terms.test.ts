// A gradebook that is stacked from two classes, with the addresses in a joined sheet. All names and marks are made up.
import { expect, test } from 'vitest';
import { settingsFor, Sidebar, world } from '../support/addon.ts';
import { firmRows } from '../support/firm.ts';
import { editing, formula, sheetOf, spreadsheet } from '../support/sheets.ts';

const pupils = firmRows(80).map(([, name], pupil) => ({ id: `pupil${pupil}@School.example`, name, pupil }));
const classOf = (some, points) => [
  ['Marks', 'Printed 3 March'],
  ['Login', 'Pupil', 'Week 1', 'Week 2'],
  ['', 'Total', points, points],
  ...some.map(({ id, name, pupil }) => [id, name, (pupil * 7) % 20, (pupil * 11) % 19]),
  ['', 'Sum', formula('=SUM(C4:C43)', 380), formula('=SUM(D4:D43)', 360)],
];
const HOMES = [
  ['Login', 'Email'],
  ...pupils.map(({ id, pupil }) => [id.toUpperCase(), `home${pupil}@example.org`]),
];

test.each([
  [
    'parents',
    { readers: [{ column: 'Email', opens: ['week*'] }] },
    (owner) =>
      owner.call('listPeople', { search: 'home45@' }).people.map((one) => [one.address, one.privateKey]),
  ],
  [
    'groups',
    { keysByRow: 'Login', rowKeys: { set: 's', opens: ['week*'] } },
    (owner) =>
      owner
        .call('listGroups', { set: 's', beside: 'Email' })
        .groups.filter(({ value }) => value === pupils[45].id)
        .map((one) => [one.beside, one.privateKey]),
  ],
])(
  '%s get their address, a week that one class adds, and the points possible, but no sum',
  (_, rule, readersIn) => {
    const sheets = {
      'Class A': classOf(pupils.slice(0, 40), 20),
      'Class B': classOf(pupils.slice(40), 25),
      Homes: HOMES,
    };
    const { google, owner } = world([spreadsheet('master', sheets)]);
    const marks = { name: 'Class *', stack: true, renameAs: 'Marks', copy: ['Pupil'], encrypt: ['Week*'] };
    owner.publish({
      ...settingsFor(
        { ...marks, ...rule, everyReader: { column: 'Pupil', values: ['total'] } },
        { name: 'Homes', copy: ['Email'], join: { to: 'Marks', on: 'Login', matches: 'Login' } },
      ),
      clone: { id: 'clone', portable: true },
    });
    const master = editing(google, 'master', 'Class B');
    master.write(1, 4, [['WEEK 3'], [10], ...pupils.slice(40).map(({ pupil }) => [(pupil * 3) % 10])]);
    owner.refresh();
    const [[address, privateKey]] = readersIn(owner);
    expect(address).toBe('home45@example.org');
    const page = new Sidebar(google, 'viewer').call('readPage', {
      access: { cloneId: 'clone', keys: [privateKey] },
      sheetId: sheetOf(google, 'clone', 'Marks').properties.sheetId,
    });
    expect([page.problems, page.rows.length]).toEqual([[], 82]);
    const opened = page.rows.filter(({ locked }) => !locked);
    expect(opened.map(({ row }) => row - 2)).toEqual([0, 41, 47]);
    expect(opened.slice(1).map(({ cells }) => cells.slice(1, 4))).toEqual([
      [25, 25, 10],
      [15, 1, 5],
    ]);
  },
);
