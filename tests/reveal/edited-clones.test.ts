// Ordinary edits to a clone, as the add-on and a download report them.
import { describe, expect, test } from 'vitest';
import { exportXlsx } from '../../local/files/export.ts';
import { packCell } from '../../shared/cells.ts';
import { findKeys } from '../../shared/keys/pasted.ts';
import { revealSheet } from '../../shared/reveal/workbook.ts';
import { openCloneFile, unlockWith } from '../../shared/workbook/clone-file.ts';
import { readWorkbook } from '../../shared/workbook/read.ts';
import { dmy, execInAnyOrder, nameOf, NEW_YEAR_2026, publishedAs } from '../reader/statements.ts';
import { failureOf, script, settingsFor, Sidebar, world } from '../support/addon.ts';
import { columnOf, editing, sheetOf, spreadsheet, valuesOf } from '../support/sheets.ts';

const SECRET = ['Pay', ...'ABCDEFGH'].map((name, index) => (index === 0 ? name : `Part ${name}`));
const ROWS = [
  ['Id', 'Name', 'Team', 'Joined', ...SECRET],
  ...Array.from({ length: 200 }, (_, row) => [
    `E${row}`,
    nameOf(row),
    row % 9 === 8 ? '' : ['Sales', 'Legal'][row % 2],
    dmy(NEW_YEAR_2026 - row * 7),
    ...SECRET.map((_, column) => 1000 * (column + 1) + row),
  ]),
];
const PAY = 4;
const whole = publishedAs({ rows: ROWS, encrypt: SECRET, more: { T: ROWS.slice(0, 4) } });
const keyed = publishedAs({ rows: ROWS.map((row) => row.slice(0, 5)), encrypt: ['Pay'], keysByRow: 'Team' });

function copyOf({ google, list }) {
  const id = google.drive.copy('clone', 'owner');
  const keysOf = (team) => list.filter(({ group }) => group === team).map(({ privateKey }) => privateKey);
  return { google, id, keysOf, sheet: editing(google, id, 'S'), reader: new Sidebar(google, 'owner', id) };
}

async function inDownload({ google, id }, keys) {
  const file = google.drive.export(id);
  const workbook = openCloneFile(file.properties.title, await readWorkbook(await exportXlsx(file)));
  const { view } = await unlockWith(workbook, findKeys(keys.join('\n')));
  const { columns, rows, problems } = revealSheet(workbook, view.sheets[0].sheetId, keys).next(Infinity);
  return { view, columns, problems, rows: rows.map((row) => ({ ...row, cells: row.cells.map(packCell) })) };
}

/** Reads the clone in both ways, which must agree. */
async function read(clone, team = undefined) {
  const keys = clone.keysOf(team);
  const access = { cloneId: clone.id, keys };
  const view = clone.reader.call('inspectClone', access);
  const { columns, rows, problems } = clone.reader.call('readPage', {
    access,
    sheetId: view.sheets[0].sheetId,
  });
  const downloaded = await inDownload(clone, keys);
  expect(downloaded).toMatchObject({ columns, rows, problems, view: { deleted: view.deleted } });
  const values = [columns.map(({ name }) => name), ...rows.map(({ cells }) => cells)];
  return { values, rows, deleted: view.deleted, messages: problems.map(({ message }) => message) };
}

const blank = (rows, columns) => Array(rows).fill(Array(columns).fill(''));
const sortAlone = ({ sheetId, send }, column) =>
  send({
    sortRange: {
      range: { sheetId, startRowIndex: 1, startColumnIndex: column, endColumnIndex: column + 1 },
      sortSpecs: [{ dimensionIndex: column, sortOrder: 'ASCENDING' }],
    },
  });

describe('cleared cells at the top', () => {
  test.each([20, 150, 200])('%d of them hide no good value, and are one warning', async (count) => {
    const clone = copyOf(whole);
    clone.sheet.write(1, PAY, blank(count, 9));
    const { values, messages } = await read(clone);
    expect(columnOf(values, 'Pay')).toEqual(
      columnOf(ROWS, 'Pay').map((pay, row) => (row < count ? '#UNREADABLE' : pay)),
    );
    expect(messages).toEqual([
      expect.stringMatching(/^In rows 2, 3, .* the cells of "Pay", .* were cleared/),
    ]);
  });

  test.each([20, 150])('%d of them do not hide a sheet that was also renamed', async (count) => {
    const clone = copyOf(whole);
    clone.sheet.write(1, PAY, blank(count, 9));
    clone.sheet.rename('Ours');
    expect(columnOf((await read(clone)).values, 'Pay').at(-1)).toBe(1199);
  });

  test("leave a team's other rows readable", async () => {
    const clone = copyOf(keyed);
    clone.sheet.write(1, PAY, blank(20, 1));
    const { values, messages } = await read(clone, 'Sales');
    expect(columnOf(values, 'Pay')[20]).toBe(1020);
    expect(messages).toEqual([expect.stringMatching(/^9 of your rows .* Look at E2, E3/)]);
  });
});

describe('what was deleted is named', () => {
  test('a column', async () => {
    const clone = copyOf(whole);
    clone.sheet.deleteColumn(PAY);
    expect((await read(clone)).messages).toEqual([
      expect.stringMatching(/^The encrypted column "Pay" was deleted from .* › S\./),
    ]);
    await expect(inDownload(clone, clone.keysOf().slice(0, 1))).rejects.toThrow('"Pay" was deleted');
  });

  test('a sheet', async () => {
    const clone = copyOf(whole);
    clone.sheet.send({ deleteSheet: { sheetId: sheetOf(clone.google, clone.id, 'T').properties.sheetId } });
    const message = expect.stringContaining('The sheet "T" was deleted');
    expect(await read(clone)).toMatchObject({ messages: [], deleted: [{ message, isYours: true }] });
    expect(clone.reader.reveal(clone.id, clone.keysOf()).problems).toMatchObject([
      { kind: 'deleted', message },
    ]);
  });

  test('the only encrypted column', async () => {
    const clone = copyOf(keyed);
    clone.sheet.deleteColumn(PAY);
    const keys = clone.keysOf('Sales');
    expect(failureOf(() => clone.reader.call('inspectClone', { cloneId: clone.id, keys })).message).toContain(
      '"Pay" was deleted',
    );
    await expect(inDownload(clone, keys)).rejects.toThrow('"Pay" was deleted');
  });

  test('but not a column that was revealed in place', async () => {
    const clone = copyOf(whole);
    clone.reader.reveal(clone.id, clone.keysOf().slice(0, 1), 'replace');
    expect(await read(clone)).toMatchObject({ messages: [], deleted: [] });
  });
});

describe('a clone with no About sheet', () => {
  function edited(change) {
    const { google, owner } = world([spreadsheet('master', { S: ROWS, T: ROWS.slice(0, 4) })]);
    const settings = settingsFor(...['S', 'T'].map((name) => ({ name, copy: ['*'], encrypt: SECRET })));
    const list = execInAnyOrder(google, settings);
    change(editing(google, 'clone', 'S'), google);
    const problems = (keys = list) =>
      owner.reveal(
        'clone',
        keys.map(({ privateKey }) => privateKey),
      ).problems;
    return { google, list, problems, again: () => execInAnyOrder(google, settings) };
  }

  test.each([
    ['a deleted column', (sheet) => sheet.deleteColumn(PAY), 'The encrypted column "Pay" was deleted'],
    [
      'a deleted sheet',
      (sheet) => sheet.send({ deleteSheet: { sheetId: sheet.sheetId } }),
      'The sheet "S" was deleted',
    ],
    ['a plain column that was sorted alone', (sheet) => sortAlone(sheet, 1), '"Name" in "S" was sorted'],
  ])('names %s, until the next publish', (_, change, words) => {
    const { problems, again } = edited(change);
    expect(problems()).toMatchObject([{ message: expect.stringContaining(words) }]);
    expect(problems(again())).toEqual([]);
  });

  test('lets a script read on after a plain cell was edited', () => {
    const { google, list } = edited((sheet) => sheet.set(77, 2, 'Marketing'));
    const read = (settings) => ColumnSeal.newDecrypter().exec({ settings })[0].getData().length;
    expect(script(google, read, list)).toBe(200);
  });
});

describe('under a title', () => {
  function titled() {
    const clone = copyOf(whole);
    clone.sheet.insertRows(0, [['Pay', '', 'as of March'], ['']]);
    return clone;
  }

  test('the table is as published, with the rows numbered as in the sheet', async () => {
    const clone = titled();
    const { values, rows, messages } = await read(clone);
    expect([values, messages]).toEqual([(await read(copyOf(whole))).values, []]);
    expect(rows[0].row).toBe(4);
    expect(clone.reader.read(clone.id, clone.keysOf()).cells).toEqual(ROWS);
  });

  test('the selected row has its headers, and the header is no row', () => {
    const { google, id, sheet, reader, keysOf } = titled();
    const rowAt = (row) => {
      google.select('owner', id, sheet.sheetId, row, 1);
      return reader.call('readSelectedRow', { keys: keysOf(), known: '' }).row;
    };
    expect(rowAt(3).cells.slice(0, 2)).toEqual([
      { name: 'Id', cell: 'E0' },
      { name: 'Pay', cell: 1000 },
    ]);
    expect(rowAt(2)).toBeUndefined();
  });

  test('a reveal does not write over it', () => {
    const { google, id, reader, keysOf } = titled();
    const before = valuesOf(google, id, 'S');
    expect(failureOf(() => reader.reveal(id, keysOf(), 'replace')).message).toContain(
      'has rows above its header',
    );
    expect(valuesOf(google, id, 'S')).toEqual(before);
  });
});

test('one changed id is one warning, with nine encrypted columns', async () => {
  const clone = copyOf(whole);
  clone.sheet.set(5, 0, 'E4 (left)');
  const { messages, rows } = await read(clone);
  expect(messages).toEqual([
    expect.stringMatching(/^In row 6 of .* "Pay", .* the row's own label was changed/),
  ]);
  expect(rows[4].flagged).toHaveLength(9);
});

test('the selected row is read again when someone else is in it, and only then', () => {
  const { google, id, sheet, reader, keysOf } = copyOf(whole);
  const ask = (known) => reader.call('readSelectedRow', { keys: keysOf(), known });
  google.select('owner', id, sheet.sheetId, 1, 1);
  const { at } = ask('');
  const calls = google.traffic.calls;
  expect([ask(at), google.traffic.calls]).toEqual([{ at }, calls]);
  sheet.sort(0);
  expect(
    ask(at)
      .row.cells.slice(0, 2)
      .map(({ cell }) => cell),
  ).toEqual(['E99', 1099]);
});

describe('a plain column', () => {
  const changed = (names) =>
    expect.stringMatching(`^${names} in "S" (was|were) sorted or edited after the publish`);

  test.each([
    ['sorted alone is named', (sheet) => sortAlone(sheet, 1), [changed('"Name"')]],
    ['typed over in one cell is named', (sheet) => sheet.set(77, 2, 'Marketing'), [changed('"Team"')]],
    [
      'sorted alone is named though a row was deleted too',
      (sheet) => (sortAlone(sheet, 1), sheet.deleteRows(9, 1)),
      [expect.stringContaining('1 row was deleted'), changed('"Name"')],
    ],
    [
      'that tells rows apart, sorted alone, is named and blames no other',
      (sheet) => sortAlone(sheet, 0),
      [expect.stringContaining('moved from another row'), changed('"Id"')],
    ],
    [
      'sorted with its rows, moved, or beside a new one is no change',
      (sheet) => (sheet.sort(1), sheet.moveColumn(1, 6), sheet.insertColumn(2, ['Mine', 'x'])),
      [],
    ],
  ])('%s', async (_, change, expected) => {
    const clone = copyOf(whole);
    change(clone.sheet);
    expect((await read(clone)).messages).toEqual(expected);
  });

  test.each([
    ['is named at the end of a wide sheet', 70, [changed('"Name"')]],
    [
      'that tells rows apart is named beside columns that never vary',
      0,
      [expect.stringContaining('moved from another row'), changed('"Id"')],
    ],
  ])('sorted alone %s', async (_, column, expected) => {
    const rows = ROWS.slice(0, 41).map(([id, name, , , pay], row) => [
      id,
      ...Array.from({ length: 69 }, (_, week) => (row === 0 ? `Week ${week}` : 'Leeds')),
      name,
      pay,
    ]);
    const clone = copyOf(publishedAs({ rows, encrypt: ['Pay'] }));
    sortAlone(clone.sheet, column);
    expect((await read(clone)).messages).toEqual(expected);
  });

  test("sorted alone is named to a team's reader too", async () => {
    const clone = copyOf(keyed);
    sortAlone(clone.sheet, 1);
    expect((await read(clone, 'Legal')).messages).toEqual([changed('"Name"')]);
  });
});

test.each(['beside', 'replace'])('when two teams reveal %s, no reader loses anything', async (target) => {
  const clone = copyOf(keyed);
  const stored = columnOf(valuesOf(clone.google, clone.id, 'S'), 'Pay');
  for (const team of ['Sales', 'Legal']) clone.reader.reveal(clone.id, clone.keysOf(team), target);
  const after = valuesOf(clone.google, clone.id, 'S');
  expect(columnOf(after, 'Pay')).toEqual(stored);
  expect(columnOf(after, 'Pay (revealed)')).toEqual(
    ROWS.slice(1).map((row) => (row[2] === '' ? '' : row[PAY])),
  );
  const { values, messages } = await read(clone);
  expect([columnOf(values, 'Pay'), messages]).toEqual([columnOf(ROWS, 'Pay'), []]);
});

test('a statement reaches the clone without the name of a column that is not in it', () => {
  const statement = { title: 'Pay', totals: ['pay', 'Part A'], groupBy: 'Team' };
  const { google } = publishedAs({ rows: ROWS.slice(0, 9), copy: ['Id'], encrypt: ['Pay'], statement });
  const { sheets } = new Sidebar(google).call('inspectClone', { cloneId: 'clone', keys: [] });
  expect(sheets[0].statement).toEqual({ title: 'Pay', totals: ['Pay'] });
  expect(JSON.stringify(google.drive.export('clone'))).not.toMatch(/"Team|Part\\*(u0020| )A/);
  const { warnings } = new Sidebar(google).call('review', {
    settings: {
      ...settingsFor({ name: 'S', copy: ['Id'], encrypt: ['Pay'] }),
      clone: { title: 'Second', portable: true, statement },
    },
  });
  expect(warnings.map(({ message }) => message)).toContainEqual(
    expect.stringContaining('The statement names "Part A" and "Team"'),
  );
});
