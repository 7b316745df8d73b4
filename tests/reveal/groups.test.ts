// Reading with groups' keys: in the add-on, in a download and in a script.
import { describe, expect, test } from 'vitest';
import { exportXlsx } from '../../local/files/export.ts';
import { packCell } from '../../shared/cells.ts';
import { parseKey } from '../../shared/format/keys.ts';
import { openWorkbook, revealSheet } from '../../shared/reveal/workbook.ts';
import { readWorkbook } from '../../shared/workbook/read.ts';
import { exec, failureOf, script, Sidebar, world } from '../support/addon.ts';
import { readBoxedColumn, readPortableColumn } from '../support/independent-reader.ts';
import { columnOf, day, editing, sheetOf, spreadsheet, valuesOf } from '../support/sheets.ts';

const ABOUT = 'About this clone';
const ROWS = [
  ['Id', 'Team', 'Pay', 'Note'],
  ['a', 'Red', 10, 'x'],
  ['b', 'Blue', 20, 'y'],
  ['c', 'Red', 30, day(45_000)],
  ['d', '', 40, 'w'],
  ['e', 'Red', 50, 'v'],
];

const { google } = world([spreadsheet('master', { S: ROWS })], { history: false, trace: false });
const reader = new Sidebar(google);
const ENTRIES = exec(google, {
  clone: { id: 'clone', portable: true },
  masters: [
    { id: 'master', sheets: [{ name: 'S', copy: ['*'], encrypt: ['Pay', 'Note'], keysByRow: 'Team' }] },
  ],
});
const entryOf = (name) => ENTRIES.find(({ group, columnName }) => (group ?? columnName) === name);
const keysOf = (...names) => names.map((name) => entryOf(name).privateKey);

function copy() {
  const id = google.drive.copy('clone', 'owner');
  return { id, sheet: editing(google, id, 'S'), cells: valuesOf(google, id, 'S') };
}

function view(cloneId, ...names) {
  const { sheetId } = sheetOf(google, cloneId, 'S').properties;
  return reader.call('readPage', { access: { cloneId, keys: keysOf(...names) }, sheetId });
}

const ownIds = ({ rows }) => rows.filter(({ locked }) => !locked).map(({ cells }) => cells[0]);
const reported = ({ problems }) => problems.map(({ kind, cells }) => [kind, ...cells].join(' '));

describe('the private view', () => {
  test("opens a group's rows, and leaves the others blank and locked", () => {
    const { rows, problems } = view('clone', 'Blue');
    expect(rows.slice(0, 2)).toEqual([
      { row: 2, cells: ['a', 'Red', '', ''], locked: [2, 3] },
      { row: 3, cells: ['b', 'Blue', 20, 'y'] },
    ]);
    expect(problems).toEqual([]);
  });

  test.each([
    [['Red'], 'ace', [true, true]],
    [['Red', 'Blue'], 'abce', [true, true]],
    [['Blue', 'Pay'], 'b', [undefined, true]],
    [['Red', 'Pay', 'Note'], 'abcde', [undefined, undefined]],
  ])('with the keys %j', (names, own, ownRows) => {
    const page = view('clone', ...names);
    expect([ownIds(page).join(''), page.problems]).toEqual([own, []]);
    const { sheets, used } = reader.call('inspectClone', { cloneId: 'clone', keys: keysOf(...names) });
    expect(sheets[0].columns.map((column) => column.ownRows)).toEqual(ownRows);
    expect(used).not.toContain(false);
  });

  test('is the same in a download', async () => {
    const workbook = openWorkbook(
      'clone',
      await readWorkbook(await exportXlsx(google.drive.export('clone'))),
    );
    const { rows, problems } = revealSheet(workbook, workbook.layouts[0].sheet.sheetId, keysOf('Red')).next(
      9,
    );
    const packed = rows.map((row) => ({ ...row, cells: row.cells.map(packCell) }));
    expect([packed, problems]).toEqual([view('clone', 'Red').rows, []]);
  });
});

describe('an edited clone', () => {
  const setRow = (sheet, row, values) => values.forEach((value, column) => sheet.set(row, column, value));
  test.each([
    [
      'rows change places',
      (sheet, cells) => [setRow(sheet, 1, cells[5]), setRow(sheet, 5, cells[1])],
      [],
      [],
    ],
    ["a row's team is changed", (sheet) => sheet.set(2, 1, 'Red'), ['plain-changed'], ['plain-changed']],
    [
      "another group's cell is copied into a row",
      (sheet, cells) => sheet.set(1, 2, cells[2][2]),
      ['moved C2'],
      ['moved C2', 'row-copied'],
    ],
    ['a cell is typed over', (sheet) => sheet.set(1, 2, 99), ['typed-over C2'], []],
    ['a cell is cut short', (sheet, cells) => sheet.set(2, 2, cells[2][2].slice(0, -4)), [], ['damaged C3']],
    [
      "a row's cells are cleared",
      (sheet) => setRow(sheet, 2, ['b', 'Blue', '', '']),
      [],
      ['row-count C3 D3'],
    ],
    ['a row is emptied', (sheet) => setRow(sheet, 3, ['', '', '', '']), ['row-count'], []],
    [
      'a row is put in place of another of its group',
      (sheet, cells) => setRow(sheet, 3, cells[1]),
      ['row-copied'],
      [],
    ],
    [
      "a row is put in place of another group's",
      (sheet, cells) => setRow(sheet, 1, cells[2]),
      ['row-count'],
      ['row-copied'],
    ],
    [
      'two groups swap a cell',
      (sheet, cells) => [sheet.set(1, 2, cells[2][2]), sheet.set(2, 2, cells[1][2])],
      ['moved C2 C3'],
      ['moved C2 C3'],
    ],
  ])('tells only those concerned when %s', (_, edit, red, blue) => {
    const { id, sheet, cells } = copy();
    edit(sheet, cells);
    const pages = [view(id, 'Red'), view(id, 'Blue')];
    expect(pages.map(reported)).toEqual([red, blue]);
    const pay = pages.map(({ rows }) => rows.map((row) => row.cells[2]));
    expect(pay[0]).not.toContain(20);
    expect(pay[1].filter((value) => typeof value === 'number' && value !== 20)).toEqual([]);
  });

  test('shows a swap between two rows that have the same anchor', () => {
    const id = google.drive.copy('clone', 'owner');
    const sheets = [{ name: 'S', copy: ['Team'], encrypt: ['Id', 'Pay'], keysByRow: 'Team' }];
    const entries = exec(google, { clone: { id, portable: true }, masters: [{ id: 'master', sheets }] });
    const [sheet, cells] = [editing(google, id, 'S'), valuesOf(google, id, 'S')];
    sheet.set(1, 2, cells[3][2]);
    sheet.set(3, 2, cells[1][2]);
    for (const held of [({ group }) => group === 'Red', ({ columnName }) => columnName]) {
      const access = { cloneId: id, keys: entries.filter(held).map(({ privateKey }) => privateKey) };
      expect(reported(reader.call('readPage', { access, sheetId: sheet.sheetId }))).toEqual([
        'moved A2 A4 C2 C4',
      ]);
    }
  });

  test("that has lost the record of its boxes says so, and still opens for a column's key", () => {
    const { id } = copy();
    const row = valuesOf(google, id, ABOUT).findIndex(([text]) =>
      String(text).startsWith('columnseal:2:boxes:'),
    );
    editing(google, id, ABOUT).set(row, 0, '');
    const { sheets } = reader.call('inspectClone', { cloneId: id, keys: keysOf('Red') });
    expect(sheets[0].columns.map(({ problem }) => problem.code)).toEqual(['damaged', 'damaged']);
    expect(ownIds(view(id, 'Red', 'Pay'))).toHaveLength(5);
  });
});

describe('a reveal that writes', () => {
  test("leaves other groups' cells empty in a new spreadsheet", () => {
    const { id, problems } = reader.read('clone', keysOf('Red'));
    expect([columnOf(valuesOf(google, id, 'S'), 'Pay'), problems]).toEqual([[10, '', 30, '', 50], []]);
  });

  test('goes beside the column even when asked to replace it, since others still need it', () => {
    const { id } = copy();
    expect(reader.reveal(id, keysOf('Red'), 'replace').problems).toEqual([]);
    expect(columnOf(valuesOf(google, id, 'S'), 'Pay (revealed)')).toEqual([10, '', 30, '', 50]);
    const page = view(id, 'Blue');
    expect([ownIds(page), page.problems]).toEqual([['b'], []]);
  });

  test('goes on only with all the keys that it began with', () => {
    const keys = keysOf('Red', 'Blue');
    reader.call('reveal', { access: { cloneId: 'clone', keys }, target: 'private' });
    expect(failureOf(() => reader.finish('reveal', keysOf('Red'))).code).toBe('no-key');
    expect(reader.finish('reveal', keys).problems).toEqual([]);
  });
});

test("a group's key can be remembered, and opens the selected row if that is its own", () => {
  const { id, sheet } = copy();
  const sidebar = new Sidebar(google, 'owner', id);
  const [{ id: keyId }] = sidebar.call('rememberKeys', { cloneId: id, keys: keysOf('Blue') });
  const [other, own] = [1, 2].map((row) => {
    google.select('owner', id, sheet.sheetId, row, 0);
    return sidebar.call('readSelectedRow', { keys: [], known: '' }).row.cells[1];
  });
  sidebar.call('forgetKeys', { ids: [keyId] });
  expect(own).toEqual({ name: 'Pay', cell: 20 });
  expect(other).toEqual({ name: 'Pay', cell: '', locked: true });
});

describe('the decrypter', () => {
  const decrypted = (settings) =>
    script(
      google,
      '(settings) => ColumnSeal.newDecrypter().exec({ settings })[0].getData().map((row) => row.Pay_decrypted)',
      settings,
    );

  test("takes groups' entries, alone or with the columns'", () => {
    expect(decrypted([entryOf('Blue')])).toEqual(['', 20, '', '', '']);
    expect(decrypted([entryOf('Blue'), entryOf('Red')])).toEqual([10, 20, 30, '', 50]);
    expect(decrypted(ENTRIES.toReversed())).toEqual([10, 20, 30, 40, 50]);
  });

  test("refuses a wrong key, and a group's key given as a column's", () => {
    expect(() => decrypted([entryOf('Red'), { ...entryOf('Blue'), privateKey: 'ab'.repeat(32) }])).toThrow(
      'The key given for the group "Blue"',
    );
    expect(() => decrypted([{ ...entryOf('Pay'), privateKey: keysOf('Red')[0] }])).toThrow(
      "opens one group's rows",
    );
  });
});

test('a reader built from the specification alone opens a group, and the whole column', async () => {
  const given = (name) => ({
    about: valuesOf(google, 'clone', ABOUT).flat(),
    rows: valuesOf(google, 'clone', 'S'),
    header: 'Note',
    sheetNamed: (title) => valuesOf(google, 'clone', title),
    secretFor: () => parseKey(keysOf(name)[0]),
  });
  const notes = view('clone', 'Note').rows.map(({ cells }) => cells[2]);
  expect((await readPortableColumn(given('Note'))).map(packCell)).toEqual(notes);
  expect((await readBoxedColumn(given('Red'))).map((cell) => cell && packCell(cell))).toEqual(
    notes.with(1, null).with(3, null),
  );
});

test('among a thousand groups, a page takes four reads, and a job stores no box', () => {
  const rows = Array.from({ length: 1_000 }, (_, index) => [`r${index}`, `Team ${index}`, index, 'x']);
  const many = world([spreadsheet('master', { S: [ROWS[0], ...rows] })], { history: false });
  const sheets = [{ name: 'S', copy: ['*'], encrypt: ['Pay', 'Note'], keysByRow: 'Team' }];
  const entries = exec(many.google, {
    clone: { id: 'clone', portable: true },
    masters: [{ id: 'master', sheets }],
  });
  const keys = [entries.find(({ group }) => group === 'Team 777').privateKey];
  const { sheetId } = sheetOf(many.google, 'clone', 'S').properties;
  const before = many.google.traffic.calls;
  const page = many.owner.call('readPage', { access: { cloneId: 'clone', keys }, sheetId });
  expect([ownIds(page), many.google.traffic.calls - before]).toEqual([['r777'], 4]);
  many.owner.call('reveal', { access: { cloneId: 'clone', keys }, target: 'private' });
  const job = Object.entries(many.google.properties('owner')).filter(([name]) =>
    name.startsWith('job:reveal'),
  );
  expect(job).toHaveLength(1);
});
