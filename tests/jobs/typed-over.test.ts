// Nothing that a person typed is erased unasked. All the people are made up.
import { expect, test } from 'vitest';
import { settingsFor, Sidebar, world } from '../support/addon.ts';
import { editing, sheetOf, spreadsheet, valuesOf } from '../support/sheets.ts';
import { keptIn } from './clones.ts';
import { PEOPLE, workedClone } from './worked-clone.ts';

const kept = (google) =>
  keptIn(google)
    .rows.map(([, , , entry, note]) => entry || note)
    .toSorted();
const putNote = (sheet, rowIndex, columnIndex, note) =>
  sheet.send({
    updateCells: {
      start: { sheetId: sheet.sheetId, rowIndex, columnIndex },
      rows: [{ values: [{ note }] }],
      fields: 'note',
    },
  });
const loseRecord = (google) =>
  google.drive.remove(google.drive.list('owner').find(({ title }) => title.includes('record')).id);

test.each([
  ['replace', 'S', 2],
  ['beside', 'S', 3],
  ['sheets', 'S (revealed)', 2],
])('text typed over a revealed cell is kept, and no revealed value is (%s)', (target, title, column) => {
  const { google, owner, clone } = workedClone();
  clone.insertColumn(5, ['Comment', 'stays']);
  putNote(clone, 9, 2, 'too low?');
  putNote(clone, 0, 2, 'gross?');
  new Sidebar(google, 'editor').reveal('clone', [owner.keys.Pay], target);
  const sheet = editing(google, 'clone', title, 'editor');
  sheet.set(5, column, 'should be 61,000');
  sheet.set(6, column, PEOPLE[20][2]);
  sheet.sort(0);
  owner.refresh();
  expect(kept(google)).toEqual([PEOPLE[20][2], 'should be 61,000']);
  expect(JSON.stringify(sheetOf(google, 'clone', 'S'))).toMatch(/gross\?.*too low\?/);
});

test('a second reveal leaves what was typed beside the first', () => {
  const { google, owner, clone } = workedClone();
  const reveal = () => new Sidebar(google, 'editor').reveal('clone', [owner.keys.Pay], 'beside');
  reveal();
  clone.set(5, 3, 'should be 61,000');
  reveal();
  expect(valuesOf(google, 'clone', 'S')[5].slice(3, 5)).toEqual([PEOPLE[5][2], 'should be 61,000']);
  owner.refresh();
  expect([valuesOf(google, 'clone', 'S')[0], kept(google)]).toEqual([PEOPLE[0], ['should be 61,000']]);
});

test('text typed over a header is kept, and so is a cell of a left-over sheet that is removed', () => {
  const { google, owner, clone } = workedClone();
  clone.set(0, 1, 'Team (old names!)');
  owner.refresh();
  expect([valuesOf(google, 'clone', 'S')[0], kept(google)]).toEqual([PEOPLE[0], ['Team (old names!)']]);
  clone.set(7, 3, 'moved to Ely');
  const settings = structuredClone(owner.call('start', {}).published);
  settings.masters[0].sheets[0].renameAs = 'New';
  owner.publish(settings, { remove: [clone.sheetId] });
  expect(kept(google)).toEqual(['Team (old names!)', 'moved to Ely']);
});

test('a note on a header stays, or is kept for the owner once its column stops being public', () => {
  const { google, owner, clone, sheet, republish } = workedClone();
  const notes = () => sheet().data[0].rowData[0].values.map(({ note }) => note);
  const own = notes()[2];
  ['full name', 'as of May', 'gross?', 'York is head office', 'a week'].forEach((note, column) =>
    putNote(clone, 0, column, note),
  );
  owner.refresh();
  owner.refresh();
  expect([notes()[2], kept(google)]).toEqual([`${own}\n\ngross?`, []]);
  republish({ Pay: 'copy', Town: 'encrypt', Hours: 'skip' });
  expect([notes(), kept(google)]).toEqual([
    ['full name', 'as of May', 'gross?', own],
    ['York is head office', 'a week'],
  ]);
});

test("with no record, a plain cell that was typed over is kept, and the master's changes to other columns are not", () => {
  const { google, owner, clone, master } = workedClone();
  clone.set(3, 3, 'Moved to Ely');
  master.set(9, 1, 'Finance');
  loseRecord(google);
  owner.refresh();
  expect(kept(google)).toEqual(['Moved to Ely']);
});

test('with neither a record nor checksums, every cell that the master replaces is kept', () => {
  const { google, owner } = world([spreadsheet('master', { S: PEOPLE })]);
  owner.publish(settingsFor({ name: 'S', copy: ['*'] }));
  editing(google, 'clone', 'S', 'editor').set(3, 3, 'Moved to Ely');
  editing(google, 'master', 'S').set(9, 1, 'Finance');
  loseRecord(google);
  owner.refresh();
  expect(kept(google)).toEqual(['Moved to Ely', 'Ops']);
});

test("what the file's owner types after the commit has read the sheet is not lost", () => {
  for (const [edit, expected] of [
    [(sheet) => sheet.set(3, 3, 'typed late'), 'kept'],
    [(sheet) => putNote(sheet, 3, 3, 'typed late'), 'Person 002'],
  ]) {
    const { google, owner, master, sheet } = workedClone();
    master.sort(0);
    let step = 0;
    google.onCall = (call) => {
      // The call after the one that reads notes and colours.
      if (step === 1 && step++) edit(editing(google, 'clone', 'S'));
      if (step === 0 && JSON.stringify(call).includes('strikethrough')) step = 1;
    };
    owner.refresh();
    const row = sheet().data[0].rowData.find((one) => JSON.stringify(one).includes('typed late'));
    expect(row?.values[0].userEnteredValue.stringValue ?? (kept(google)[0] === 'typed late' && 'kept')).toBe(
      expected,
    );
  }
});
