// A reveal that takes several steps, while others go on using the sheet.
import { expect, test } from 'vitest';
import { UPDATING_NOTICE } from '../../shared/format/updating.ts';
import { exec, failureOf, settingsFor, Sidebar, world } from '../support/addon.ts';
import { pageDataOf } from '../support/page-data.ts';
import { columnOf, editing, spreadsheet, titlesOf, valuesOf } from '../support/sheets.ts';

const PAY = Array.from({ length: 40 }, (_, row) => 1000 + row);
const ROWS = [['Id', 'Pay', 'Note'], ...PAY.map((pay, row) => [`E${row}`, pay, `n${row}`])];

const { google } = world([spreadsheet('master', { S: ROWS })], { history: false, trace: false });
const keys = exec(google, settingsFor({ name: 'S', copy: ['*'], encrypt: ['Pay', 'Note'] })).map(
  ({ privateKey }) => privateKey,
);

function copy() {
  const id = google.drive.copy('clone', 'owner');
  return { id, sheet: editing(google, id, 'S'), reader: new Sidebar(google, 'owner', id) };
}

/** Makes the change once every row has been read, when the revealed values are sent to the hidden sheet. */
function revealWhile({ id, reader }, target, change) {
  let changed;
  google.onCall = ({ method }) => {
    if (changed || !method.endsWith('values.batchUpdate')) return;
    change();
    changed = valuesOf(google, id, 'S');
  };
  try {
    return { changed: () => changed, result: reader.reveal(id, keys, target) };
  } catch (error) {
    return { changed: () => changed, error };
  } finally {
    google.onCall = undefined;
  }
}

const dragRow = ({ sheetId, send }) =>
  send({
    moveDimension: {
      source: { sheetId, dimension: 'ROWS', startIndex: 30, endIndex: 31 },
      destinationIndex: 36,
    },
  });

test.each([
  ['replace', 'a row is dragged', dragRow],
  ['beside', 'a row is dragged', dragRow],
  ['replace', 'a cell is typed over', (sheet) => sheet.set(30, 1, 5)],
  ['replace', 'a cell under the table is filled', (sheet) => sheet.set(41, 2, 'mine')],
])('%s stops, with nothing overwritten, when %s', (target, _, change) => {
  const clone = copy();
  clone.sheet.send({ appendDimension: { sheetId: clone.sheet.sheetId, dimension: 'ROWS', length: 2 } });
  const { changed, error } = revealWhile(clone, target, () => change(clone.sheet));
  expect(error).toMatchObject({ code: 'changed' });
  expect(valuesOf(google, clone.id, 'S')).toEqual(changed());
  expect(titlesOf(google, clone.id)).toEqual(['Notes', 'S']);
});

test('what is typed meanwhile into an earlier revealed copy is not overwritten', () => {
  const clone = copy();
  clone.reader.reveal(clone.id, keys, 'beside');
  const { error } = revealWhile(clone, 'beside', () => clone.sheet.set(30, 2, 'mine'));
  expect([error.code, valuesOf(google, clone.id, 'S')[30][2]]).toEqual(['changed', 'mine']);
});

test('a column that is revealed in place keeps its bold header', () => {
  const { id, reader } = copy();
  reader.reveal(id, keys, 'replace');
  const fields = 'sheets.data.rowData.values.userEnteredFormat.textFormat.bold';
  const [{ data }] = google.sheets('owner').Spreadsheets.get(id, { ranges: ['S!B1'], fields }).sheets;
  expect(data[0].rowData[0].values).toEqual([{ userEnteredFormat: { textFormat: { bold: true } } }]);
});

test('a change to a cell that it does not touch lets it finish', () => {
  const clone = copy();
  const { result } = revealWhile(clone, 'replace', () => clone.sheet.set(30, 0, 'Renamed'));
  expect(result.problems).toEqual([]);
  expect(columnOf(valuesOf(google, clone.id, 'S'), 'Pay')).toEqual(PAY);
});

test('a sheet that is being updated is shown to nobody, by any way in', () => {
  const { id, sheet, reader } = copy();
  const access = { cloneId: id, keys };
  sheet.set(0, 0, UPDATING_NOTICE);
  google.select('owner', id, sheet.sheetId, 2, 1);
  const codes = [
    ['inspectClone', access],
    ['readPage', { access, sheetId: sheet.sheetId }],
    ['readSelectedRow', { keys, known: '' }],
    ['reveal', { access, target: 'private' }],
  ].map(([name, input]) => failureOf(() => reader.call(name, input)).code);
  expect(codes).toEqual(Array(4).fill('updating'));
  expect(reader.call('start').clone.sheets).toMatchObject([{ columns: [], problem: { code: 'updating' } }]);
});

test('Selected row reports swapped headers', () => {
  const { id, sheet, reader } = copy();
  sheet.write(0, 1, [['Note', 'Pay']]);
  google.select('owner', id, sheet.sheetId, 2, 1);
  expect(reader.call('readSelectedRow', { keys, known: '' }).row.cells.slice(1)).toEqual([
    { name: 'Note (published as Pay)', cell: 1001, note: expect.stringContaining("another column's header") },
    { name: 'Pay (published as Note)', cell: 'n1', note: expect.stringContaining("another column's header") },
  ]);
});

test('Unlock and the first page take three reads, and a view opened before an update says so', () => {
  const { id, sheet, reader } = copy();
  const before = google.traffic.calls;
  reader.call('unlock', { cloneId: id, keys, held: [], remember: false });
  const { first, view: _, ...access } = pageDataOf(google.ui('owner').dialog);
  expect(reader.call('readPage', { access, ...first }).rows).toHaveLength(40);
  expect(google.traffic.calls - before).toBe(3);
  sheet.set(0, 0, UPDATING_NOTICE);
  expect(failureOf(() => reader.call('readPage', { access, ...first })).code).toBe('updating');
});
