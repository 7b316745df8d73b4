// Readers' copies of a withdrawn column go in any shape, and their own entries stay. All the people are made up.
import { expect, test } from 'vitest';
import { Chance } from '../slips/chance.ts';
import { settingsFor, world } from '../support/addon.ts';
import { columnOf, editing, spreadsheet, valuesOf } from '../support/sheets.ts';
import { keptIn, nameAt, pastesIn } from './clones.ts';

const TOWNS = ['Aberdeen', 'Bath', 'Coventry', 'Dunstable', 'York'];
const REMARKS = ['done', 'call back', 'ask Dana', '', 'Yes', 'open', ''];
/** Readers draw their own entries in the same way, with another seed. */
function staff(seed) {
  const chance = new Chance(seed, 'staff');
  return Array.from({ length: 240 }, (_, row) => ({
    Id: `E${1000 + row}`,
    Name: nameAt(row),
    Phone: `07700 9${chance.between(10_000, 99_999)}`,
    Pay: chance.between(30_000, 70_000),
    Band: 500 * chance.between(60, 140),
    Start: chance.between(44_000, 45_000),
    Town: chance.pick(TOWNS),
    Hours: chance.between(20, 40),
    Union: chance.pick(['Yes', 'No']),
    Place: row + 1,
  }));
}
const STAFF = staff(1);
const HEADERS = Object.keys(STAFF[0]);
const all = (header, rows = STAFF) => rows.map((row) => row[header]);
const remarks = () => STAFF.map((_, row) => REMARKS[row % REMARKS.length]);

function published() {
  const { google, owner } = world([spreadsheet('master', { S: [HEADERS, ...STAFF.map(Object.values)] })]);
  const { settings } = owner.publish(settingsFor({ name: 'S', copy: HEADERS }));
  const clone = editing(google, 'clone', 'S', 'editor');
  const without = (...headers) => {
    const changed = structuredClone(settings);
    for (const column of changed.masters[0].sheets[0].columns)
      if (headers.includes(column.name)) column.action = 'skip';
    return changed;
  };
  function addSheet(title, rows) {
    const gridProperties = {
      rowCount: rows.length + 1,
      columnCount: Math.max(...rows.map(({ length }) => length)),
    };
    clone.send({ addSheet: { properties: { title, gridProperties } } });
    editing(google, 'clone', title, 'editor').write(0, 0, rows);
  }
  return { google, owner, clone, without, addSheet, master: editing(google, 'master', 'S') };
}

const few = [STAFF[90], STAFF[7], STAFF[201], STAFF[33]];
const some = STAFF.filter((_, row) => row % 8 === 3).toReversed();
const blank = (cells) => cells.map(() => '');
/** Each gives a sheet's rows, with the copied cells passed through `copy`. */
const SHAPES = {
  'phones across a row': (copy) => [
    ['Ring', ...copy(all('Phone')), 'by Friday'],
    ['mine', 12],
  ],
  'towns across a row': (copy) => [['Title'], ['Where', ...copy(all('Town'))], ['', 'see me']],
  'yes and no across a row': (copy) => [['Title'], ['Member', ...copy(all('Union'))]],
  'a part of the hours across a row': (copy) => [['Week 3', ...copy(all('Hours').slice(50, 70)), 'total']],
  'one phone number among remarks': (copy) => [
    ['to do'],
    ['ring', ...copy([STAFF[9].Phone])],
    ['done', 'no'],
  ],
  'four salaries among remarks': (copy) => [['top'], ...copy(all('Pay', few)).map((pay) => [pay]), ['check']],
  'one salary beside its name': (copy) => [
    ['Rise for', STAFF[5].Name, ...copy([STAFF[5].Pay])],
    ['Budget', '', 48_250],
  ],
  'round amounts under their names': (copy) => [all('Name', few), copy(all('Band', few))],
  'towns beside some of the ids': (copy) => some.map(({ Id, Town }) => [Id, ...copy([Town]), 'seen']),
  'salaries on a diagonal': (copy) =>
    some.slice(0, 8).map(({ Pay }, row) => [...Array(row).fill('-'), ...copy([Pay])]),
};
const PRIVATE = ['Phone', 'Pay', 'Band', 'Start', 'Town', 'Hours', 'Union', 'Place'];
const trimmed = (rows) =>
  rows
    .map((row) => row.join('|').replace(/\|+$/, ''))
    .join('\n')
    .trimEnd();

test('copies of any shape leave other sheets, and are kept for the owner', () => {
  const { google, owner, without, addSheet } = published();
  const copied = [];
  for (const [title, shape] of Object.entries(SHAPES))
    addSheet(
      title,
      shape((cells) => (copied.push(...cells), cells)),
    );
  const settings = without(...PRIVATE);
  expect(owner.call('review', { settings }).warnings).toContainEqual({
    code: 'copies',
    message: expect.stringContaining(`into ${copied.length} cells of "phones across a row"`),
  });
  owner.publish(settings);
  for (const [title, shape] of Object.entries(SHAPES))
    expect.soft(trimmed(valuesOf(google, 'clone', title)), title).toBe(trimmed(shape(blank)));
  expect(
    keptIn(google)
      .rows.map((row) => row[3])
      .toSorted(),
  ).toEqual(copied.toSorted());
});

test.each([false, true])(
  'single copies leave a column whose other entries follow their rows (in batches: %s)',
  (isBig) => {
    const { google, owner, clone, master, without } = published();
    const mixed = (header, rows, copy, own = remarks()) =>
      own.map((cell, row) => (rows.includes(row) ? copy(STAFF[row][header]) : cell));
    const columns = (copy) => ({
      A1: mixed('Pay', [17], copy),
      B1: mixed('Phone', [0, 100], copy),
      C1: mixed('Town', [4, 80, 81, 150], copy),
      D1: mixed('Pay', [10, 95, 200], copy, all('Pay', staff(2))),
    });
    for (const [header, cells] of Object.entries(columns((cell) => cell)))
      clone.insertColumn(10, [header, ...cells]);
    master.sort(0);
    if (isBig) google.limits.rows = 300;
    google.trace.length = 0;
    owner.publish(without(...PRIVATE));
    const rows = valuesOf(google, 'clone', 'S');
    for (const [header, cells] of Object.entries(columns(() => '')))
      expect(columnOf(rows, header), header).toEqual(cells.toReversed());
    expect([
      keptIn(google).rows.length,
      google.trace.filter((call) => pastesIn(call).length > 0).length > 1,
    ]).toEqual([10, isBig]);
  },
);

test.each([2, 3, 4])("readers' own entries of the same kinds stay, as drawn with seed %i", (seed) => {
  const { google, owner, clone, without, addSheet } = published();
  const own = staff(seed);
  const kinds = PRIVATE.filter((header) => header !== 'Place');
  for (const header of kinds) clone.insertColumn(10, [`My ${header}`, ...all(header, own)]);
  clone.insertColumn(10, ['Remarks', ...remarks()]);
  addSheet(
    'Survey',
    own.map((row) => [row.Name, ...kinds.map((header) => row[header])]),
  );
  addSheet(
    'Steps',
    own.slice(0, 30).map(({ Hours }, row) => [row + 1, 'Yes', Hours, 500 * row]),
  );
  owner.publish(without(...PRIVATE));
  // A phone number that two draws happen to share is that person's all the same.
  expect(keptIn(google).rows.filter((row) => !all('Phone').includes(row[3]))).toEqual([]);
});

test('a copy goes whole though a third of it is out of date, and with no record', () => {
  const { google, owner, clone, without, addSheet } = published();
  const older = staff(2);
  const stale = (header) => STAFF.map((row, index) => (index % 3 === 0 ? older[index] : row)[header]);
  for (const header of ['Pay', 'Band', 'Town']) clone.insertColumn(10, ['Old', ...stale(header)]);
  addSheet('Across', [stale('Pay'), stale('Phone')]);
  google.drive.remove(google.drive.list('owner').find(({ title }) => title.includes('record')).id);
  owner.publish(without(...PRIVATE));
  expect([valuesOf(google, 'clone', 'S')[0], valuesOf(google, 'clone', 'Across')]).toEqual([
    ['Id', 'Name'],
    [],
  ]);
});

test('the review tells of a copy in the published sheet, but not if its column is only renamed', () => {
  const { owner, clone, without } = published();
  clone.insertColumn(10, ['Mine', ...all('Town')]);
  const told = (settings) =>
    owner
      .call('review', { settings })
      .warnings.flatMap(({ code, message }) => (code === 'copies' ? message : []));
  const renamed = without();
  renamed.masters[0].sheets[0].rename = { Town: 'City' };
  expect([told(renamed), told(without('Pay')), told(without('Town'))]).toEqual([
    [],
    [],
    [expect.stringContaining('240 cells of "S"')],
  ]);
});

test('a copy does not come back with its row', () => {
  const { google, owner, clone, master, without } = published();
  clone.insertColumn(10, ['Mine', STAFF[0].Phone, 'done']);
  master.deleteRows(1, 2);
  owner.refresh();
  owner.publish(without('Phone'));
  master.insertRows(1, STAFF.slice(0, 2).map(Object.values));
  owner.refresh();
  expect(columnOf(valuesOf(google, 'clone', 'S'), 'Mine').slice(0, 2)).toEqual(['', 'done']);
});

test('a right guess at an encrypted value is treated like a wrong one', () => {
  const { google, owner } = world([spreadsheet('master', { S: [HEADERS, ...STAFF.map(Object.values)] })]);
  owner.publish(settingsFor({ name: 'S', copy: ['Id'], encrypt: ['Pay'] }));
  const guesses = remarks()
    .with(3, STAFF[3].Pay)
    .with(4, STAFF[4].Pay + 1);
  editing(google, 'clone', 'S', 'editor').insertColumn(2, ['Guess', ...guesses]);
  owner.refresh();
  expect(columnOf(valuesOf(google, 'clone', 'S'), 'Guess')).toEqual(guesses);
});
