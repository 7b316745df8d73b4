// What readers wrote stays with its row. All the people are made up.
import { expect, test } from 'vitest';
import { failureOf, settingsFor, Sidebar, world } from '../support/addon.ts';
import { columnOf, editing, sheetOf, spreadsheet, valuesOf } from '../support/sheets.ts';
import { keptIn, nameAt } from './clones.ts';
import { PEOPLE, workedClone } from './worked-clone.ts';

const JOINER = [['A joiner', 'Ops', 40_000, 'Ely', 30]];
const YELLOW = { red: 1, green: 1 };
const rowsFor = (count, rowAt) => Array.from({ length: count }, (_, row) => rowAt(row));
const commentOnAll = (clone, column, names) =>
  clone.insertColumn(column, ['Comment', ...names.map((name) => `on ${name}`)]);
const isCommit = ({ body }) => JSON.stringify(body ?? '').includes('columnseal-done');

/** The rows whose comment is not their own. */
function strays(google, header = 'Name') {
  const rows = valuesOf(google, 'clone', 'S');
  const comments = columnOf(rows, 'Comment');
  return columnOf(rows, header).filter((name, row) => comments[row] !== `on ${name}`);
}

test.each([
  ['plain', { copy: ['No.', 'Name', 'Team'], encrypt: ['Pay'] }],
  ['encrypted', { copy: ['No.', 'Team'], encrypt: ['Name', 'Pay'] }],
])('a running number does not say who is in a row, with %s names', (_, choice) => {
  const people = rowsFor(300, (row) => [row + 1, nameAt(row), `Team ${row % 5}`, 50_000 + row * 13]);
  const { google, owner } = world([
    spreadsheet('master', { S: [['No.', 'Name', 'Team', 'Pay'], ...people] }),
  ]);
  owner.publish(settingsFor({ name: 'S', ...choice }));
  const names = people.map(([, name]) => name);
  commentOnAll(editing(google, 'clone', 'S', 'editor'), 4, names);
  const master = editing(google, 'master', 'S');
  master.insertRows(11, [[0, 'Zed Joiner', 'Team 1', 41_234]]);
  master.write(
    1,
    0,
    rowsFor(301, (row) => [row + 1]),
  );
  owner.refresh();
  expect(columnOf(valuesOf(google, 'clone', 'S'), 'Comment')).toEqual(
    names.map((name) => `on ${name}`).toSpliced(10, 0, ''),
  );
});

test('in a stack, the id and the tab identify a row', () => {
  const month = (shift) => [
    ['Id', 'Hours', 'Pay'],
    ...rowsFor(100, (row) => [`E${row}`, 100 + ((row * 7 + shift) % 100) / 4, 900 + row]),
  ];
  const { google, owner } = world([spreadsheet('master', { Jan: month(0), Feb: month(0), Mar: month(3) })]);
  const tabs = ['Jan', 'Feb', 'Mar'];
  owner.publish(
    settingsFor(
      ...tabs.map((name) => ({ name, renameAs: 'S', stack: true, copy: ['Id', 'Hours'], encrypt: ['Pay'] })),
    ),
  );
  const comments = tabs.flatMap((tab) => rowsFor(100, (row) => `E${row} in ${tab}`));
  const clone = editing(google, 'clone', 'S', 'editor');
  clone.insertColumn(3, ['Comment', ...comments]);
  clone.sort(3);
  editing(google, 'master', 'Jan').deleteRows(6, 1);
  editing(google, 'master', 'Feb').set(3, 1, month(0)[9][1]);
  owner.refresh();
  expect(columnOf(valuesOf(google, 'clone', 'S'), 'Comment')).toEqual(comments.toSpliced(5, 1));
  expect(keptIn(google).rows.map((row) => row[3])).toEqual(['E5 in Jan']);
});

test('a note or a colour on a published cell follows its row, leaves with it, and comes back', () => {
  const { google, owner, clone, master, sheet, columns } = workedClone();
  const mark = (row, range, cell, fields) =>
    clone.send({
      repeatCell: { range: { ...range, startRowIndex: row, endRowIndex: row + 1 }, cell, fields },
    });
  mark(
    5,
    columns(0, 5),
    { userEnteredFormat: { backgroundColor: YELLOW } },
    'userEnteredFormat.backgroundColor',
  );
  mark(300, columns(2), { note: 'too low?' }, 'note');
  const marked = () =>
    sheet()
      .data[0].rowData.slice(1)
      .flatMap(({ values = [] }) =>
        values.flatMap(({ note, userEnteredFormat }, column) =>
          note || userEnteredFormat?.backgroundColor
            ? `${values[0].userEnteredValue?.stringValue} ${column} ${note ?? 'yellow'}`
            : [],
        ),
      );
  const before = marked();
  master.insertRows(1, JOINER);
  owner.refresh();
  expect([marked(), before.length]).toEqual([before, 6]);
  master.deleteRows(301, 1);
  master.deleteRows(6, 1);
  owner.refresh();
  expect([marked(), keptIn(google).rows]).toEqual([[], [['S', 'Person 299, Ops', 'Pay', '', 'too low?']]]);
  master.insertRows(50, [PEOPLE[5], PEOPLE[300]]);
  owner.refresh();
  expect(marked()).toEqual(before);
});

test('an entry returns with its row, even if that has changed meanwhile, and only once', () => {
  const { google, owner, clone, master } = workedClone();
  commentOnAll(clone, 5, columnOf(PEOPLE, 'Name'));
  master.deleteRows(20, 2);
  owner.refresh();
  master.insertRows(1, JOINER);
  owner.refresh();
  master.insertRows(200, [PEOPLE[20].with(3, 'Hull')]);
  owner.refresh();
  expect(strays(google)).toEqual(['A joiner']);
  clone.set(200, 5, '');
  owner.refresh();
  expect(strays(google)).toEqual(['A joiner', 'Person 019']);
});

test('a formula that points at no cell returns with its row', () => {
  const { owner, clone, master, sheet, columns } = workedClone();
  const userEnteredValue = { formulaValue: '=HYPERLINK("https://example.org/A1","file")' };
  commentOnAll(clone, 5, columnOf(PEOPLE, 'Name'));
  clone.send({
    repeatCell: {
      range: { ...columns(5), endRowIndex: 2 },
      cell: { userEnteredValue },
      fields: 'userEnteredValue',
    },
  });
  master.deleteRows(1, 1);
  owner.refresh();
  master.insertRows(9, [PEOPLE[1]]);
  owner.refresh();
  expect(sheet().data[0].rowData[9].values[5].userEnteredValue).toEqual(userEnteredValue);
});

test('what is typed over a published cell is kept for the owner, who is told', () => {
  const { google, owner, clone, master } = workedClone();
  clone.set(3, 3, 'Moved to Ely');
  clone.set(4, 2, 61_000);
  clone.set(7, 0, '=not a formula');
  clone.sort(4);
  master.set(9, 3, 'Hull');
  const { warnings } = owner.refresh();
  expect(warnings).toEqual([
    { code: 'set-aside', message: expect.stringMatching(/^3 cells .* typed over a published cell/) },
  ]);
  expect(keptIn(google).rows.map(([, row, column, entry]) => [row.split(',')[0], column, entry])).toEqual([
    ['=not a formula', 'Name', '=not a formula'],
    ['Person 003', 'Pay', 61_000],
    ['Person 002', 'Town', 'Moved to Ely'],
  ]);
  expect(owner.refresh().warnings).toEqual([]);
});

test('a sort, a reveal, and a master that is edited while it is copied are not taken for typing', () => {
  const { google, owner, clone, master } = workedClone();
  owner.call('refresh');
  master.set(100, 3, 'Hull');
  owner.finish('publish');
  clone.sort(4);
  new Sidebar(google, 'editor').reveal('clone', [owner.keys.Pay], 'replace');
  expect([owner.refresh().warnings, keptIn(google).rows]).toEqual([[], []]);
});

test("the commit starts over if the file's owner, whom no hold binds, sorts during it", () => {
  const { google, owner, clone, master } = workedClone();
  commentOnAll(clone, 5, columnOf(PEOPLE, 'Name'));
  master.insertRows(1, JOINER);
  let sorts = 0;
  google.onCall = (call) => {
    if (JSON.stringify(call).includes('strikethrough') && sorts++ === 0)
      editing(google, 'clone', 'S').sort(4);
  };
  owner.refresh();
  expect([strays(google), sorts > 0]).toEqual([['A joiner'], true]);
});

test('the hold ends with the commit, and with a job that fails or is discarded', () => {
  const { google, owner, clone } = workedClone();
  const holds = () => (sheetOf(google, 'clone', 'S').protectedRanges ?? []).length;
  const die = () => {
    google.onCall = (call) => (isCommit(call) ? 'kill' : undefined);
    expect(failureOf(() => owner.refresh()).message).toMatch(/killed/);
    google.onCall = undefined;
    expect(() => clone.sort(0)).toThrow(/protected/);
  };
  die();
  owner.finish('publish');
  expect(holds()).toBe(0);
  die();
  owner.call('cancel', { kind: 'publish' });
  expect(holds()).toBe(0);
});
