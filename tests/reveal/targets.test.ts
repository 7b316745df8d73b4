import { expect, test } from 'vitest';
import { exec, failureOf, settingsFor, Sidebar, world } from '../support/addon.ts';
import { cellsOf, day, editing, spreadsheet, titlesOf, valuesOf } from '../support/sheets.ts';

const ROWS = [
  ['Id', 'Day', 'Note', 'Pay'],
  ['a', day(45_000), '=x', 10],
  ['b', '', '007', 20],
];
const SEALED = expect.stringMatching(/^cs1\./);

function published(rows = ROWS, encrypt = ['Day', 'Note', 'Pay']) {
  const { google } = world([spreadsheet('master', { S: rows })]);
  const settings = settingsFor({ name: 'S', copy: ['*'], encrypt });
  const keys = Object.fromEntries(
    exec(google, settings).map(({ columnName, privateKey }) => [columnName, privateKey]),
  );
  return {
    google,
    keys,
    settings,
    editor: new Sidebar(google, 'editor', 'clone'),
    viewer: new Sidebar(google, 'viewer'),
  };
}

test('beside the encrypted columns, twice, adds each column once and keeps every tag right', () => {
  const { google, keys, editor } = published();
  for (const _ of [1, 2]) editor.reveal('clone', [keys.Day, keys.Pay], 'beside');
  expect(cellsOf(google, 'clone', 'S')).toEqual([
    ['Id', 'Day', 'Day (revealed)', 'Note', 'Pay', 'Pay (revealed)'],
    ['a', SEALED, day(45_000), SEALED, SEALED, 10],
    ['b', SEALED, '', SEALED, SEALED, 20],
  ]);
  const { cells, problems } = editor.read('clone', Object.values(keys));
  expect([cells[1], problems]).toEqual([['a', day(45_000), day(45_000), '=x', 10, 10], []]);
});

test('in place of them leaves the other columns openable, and a cell that does not open as it was', () => {
  const { google, keys, editor } = published();
  editing(google, 'clone', 'S').set(2, 3, 'typed');
  editing(google, 'clone', 'S').insertRows(2, [['']]);
  expect(editor.reveal('clone', [keys.Pay], 'replace').problems).toMatchObject([
    { kind: 'typed-over', cells: ['D4'] },
  ]);
  expect(valuesOf(google, 'clone', 'S').map((row) => row[3])).toEqual(['Pay', 10, '', 'typed']);
  expect(editor.reveal('clone', [keys.Day, keys.Note], 'replace').problems).toEqual([]);
  expect(cellsOf(google, 'clone', 'S')).toEqual([
    ROWS[0],
    ROWS[1],
    ['', '', '', ''],
    ['b', '', '007', 'typed'],
  ]);
  expect(editor.call('start').clone).toBeUndefined();
});

test('on new sheets never replaces one, and a later publish warns of the history', () => {
  const { google, keys, settings, editor } = published();
  for (const _ of [1, 2]) editor.reveal('clone', [keys.Pay], 'sheets');
  expect(titlesOf(google, 'clone')).toEqual(['Notes', 'S', 'S (revealed)', 'S (revealed) (2)']);
  expect(valuesOf(google, 'clone', 'S (revealed)')).toEqual([
    ['Id', 'Pay'],
    ['a', 10],
    ['b', 20],
  ]);
  expect(new Sidebar(google).call('review', { settings }).warnings).toMatchObject([
    { code: 'was-clear', message: expect.stringContaining('"Pay"') },
  ]);
});

test('a view-only reader cannot reveal into the clone', () => {
  const { keys, viewer } = published();
  expect(failureOf(() => viewer.reveal('clone', [keys.Pay], 'beside')).code).toBe('read-only');
});

test('the private view and the selected row write nothing, and store no key', () => {
  const { google, keys, editor, viewer } = published();
  google.trace.length = 0;
  const page = viewer.call('readPage', {
    access: { cloneId: 'clone', keys: [keys.Day] },
    sheetId: editing(google, 'clone', 'S').sheetId,
  });
  expect(page.rows).toEqual([
    { row: 2, cells: ['a', [45_000, 'DATE:yyyy-mm-dd']] },
    { row: 3, cells: ['b', ''] },
  ]);
  google.select('editor', 'clone', editing(google, 'clone', 'S').sheetId, 2, 0);
  const { at, row } = editor.call('readSelectedRow', { keys: [keys.Note], known: '' });
  expect(row.cells).toEqual([
    { name: 'Id', cell: 'b' },
    { name: 'Note', cell: '007' },
  ]);
  const calls = google.trace.length;
  expect(editor.call('readSelectedRow', { keys: [keys.Note], known: at })).toEqual({ at });
  expect(google.trace).toHaveLength(calls);
  expect(new Set(google.trace.map(({ method }) => method))).toEqual(new Set(['sheets.spreadsheets.get']));
  expect(JSON.stringify([google.properties('editor'), google.properties('viewer')])).not.toContain('cskey1');
});

const longRows = [['Id', 'Pay'], ...Array.from({ length: 300 }, (_, id) => [id, 'x'.repeat(8000)])];

test('a private view that overlaps a refresh says so', () => {
  const { google, keys, settings, viewer } = published(longRows, ['Pay']);
  const input = {
    access: { cloneId: 'clone', keys: [keys.Pay] },
    sheetId: editing(google, 'clone', 'S').sheetId,
  };
  const { cursor } = viewer.call('readPage', input);
  exec(google, settings);
  expect(failureOf(() => viewer.call('readPage', { ...input, cursor }))).toMatchObject({
    code: 'changed',
    message: expect.stringContaining('clone › S changed'),
  });
});

test('a reveal that overlaps a refresh says so, and leaves no half-filled spreadsheet', () => {
  const { google, keys, settings, viewer } = published(longRows, ['Pay']);
  google.latency = 20_000;
  viewer.call('reveal', { access: { cloneId: 'clone', keys: [keys.Pay] }, target: 'private' });
  expect(viewer.call('step', { kind: 'reveal', keys: [keys.Pay] }).result).toBeUndefined();
  expect(failureOf(() => viewer.call('step', { kind: 'reveal', keys: [] })).code).toBe('no-key');
  google.latency = 0;
  exec(google, settings);
  expect(failureOf(() => viewer.finish('reveal', [keys.Pay])).code).toBe('changed');
  expect(
    google.drive
      .list('viewer')
      .map(({ id }) => id)
      .sort(),
  ).toEqual(['clone', 'viewer-home']);
});

test('a sort during a reveal in place changes nothing', () => {
  const { google, keys, editor } = published();
  google.onCall = ({ method }) =>
    void (method.endsWith('values.batchUpdate') && editing(google, 'clone', 'S').sort(0));
  expect(failureOf(() => editor.reveal('clone', [keys.Pay], 'replace')).code).toBe('changed');
  expect(valuesOf(google, 'clone', 'S')[1]).toEqual(['b', SEALED, SEALED, SEALED]);
});

test('remembered keys are opt-in, per user, listed without the key, and forgotten on request', () => {
  const { google, keys, editor, viewer } = published();
  const openColumns = (sidebar) =>
    sidebar
      .call('inspectClone', { cloneId: 'clone', keys: [] })
      .sheets[0].columns.filter(({ open }) => open)
      .map(({ name }) => name);
  editor.read('clone', [keys.Pay]);
  expect(openColumns(editor)).toEqual([]);
  const listed = editor.call('rememberKeys', { cloneId: 'clone', keys: [keys.Pay, 'opens nothing'] });
  expect(listed).toEqual([{ id: expect.any(String), label: 'Pay in clone' }]);
  expect([openColumns(editor), openColumns(viewer)]).toEqual([['Pay'], []]);
  expect(editor.call('forgetKeys', { ids: [listed[0].id] })).toEqual([]);
  expect(JSON.stringify(google.properties('editor'))).not.toContain(keys.Pay);
});

test("typed into a cell, the add-on's function gives away nothing of the owner's", () => {
  const { google, keys } = published();
  const [{ id }] = new Sidebar(google).call('rememberKeys', { cloneId: 'clone', keys: [keys.Pay] });
  for (const [name, input] of [
    ['start', {}],
    ['pickerCredentials', {}],
    ['forgetKeys', { ids: [id] }],
  ]) {
    const typed = () =>
      google.run('call', [JSON.stringify({ name, input })], {
        user: 'editor',
        spreadsheetId: 'clone',
        context: 'formula',
      });
    expect(failureOf(typed).message).toContain('formula');
  }
  expect(new Sidebar(google).call('start').rememberedKeys).toHaveLength(1);
});
