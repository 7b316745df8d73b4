// Which requests open a clone by its link, and what they give. The page's screens are in link-page.test.ts.
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SheetsOverHttp } from '../../local/google/api/http.ts';
import { Google } from '../../local/google/google.ts';
import { SHEETS_API } from '../../shared/contract/reader-page.ts';
import { generateKey } from '../../shared/format/keys.ts';
import { UPDATING_NOTICE } from '../../shared/format/updating.ts';
import { findKeys } from '../../shared/keys/pasted.ts';
import { requestUrl, failureOf } from '../../shared/link/http.ts';
import { LinkedClone } from '../../shared/link/linked-clone.ts';
import { revealSheet } from '../../shared/reveal/workbook.ts';
import { openSheetsOf, unlockWith } from '../../shared/workbook/clone-file.ts';
import { API_KEY } from '../support/hosted-page.ts';
import { exec, Sidebar, world } from '../support/addon.ts';
import { dueTo, EMAIL, firm, firmSettings, MANAGER, NAME } from '../support/firm.ts';
import { editing, merge, sheetOf, spreadsheet, valuesOf } from '../support/sheets.ts';
import { marks, parentOf, publishedClass } from './class.ts';
import { published } from './clones.ts';

/** `before` is given each request's number, from 1. */
async function read(google, text, { id = 'clone', before = (_) => {} } = {}) {
  const api = new SheetsOverHttp(google, { [API_KEY]: {} });
  let requests = 0;
  async function get(query) {
    before(++requests);
    const url = requestUrl(`${SHEETS_API}?key=${API_KEY}`, id, query);
    const { status, body } = api.answer({ method: 'GET', url, headers: {}, from: 'reader' });
    if (status !== 200) throw failureOf(status, body);
    return JSON.parse(body);
  }
  const [linked, pasted] = [await LinkedClone.open(get, id), findKeys(text)];
  const workbook = await linked.read(pasted, []);
  const { view, keys } = await unlockWith(workbook, pasted);
  const sheets = openSheetsOf(view).map(({ sheetId, name }) => ({
    name,
    ...revealSheet(workbook, sheetId, keys).next(Infinity),
  }));
  const own = sheets[0].rows.filter(({ locked }) => !locked);
  return {
    requests,
    sheets,
    isPart: linked.isPart(workbook),
    problems: sheets.flatMap(({ problems }) => problems.map(({ kind }) => kind)),
    numbers: own.map(({ row }) => row),
    values: own.map(({ cells }) => cells.map(({ value }) => value)),
  };
}

const rowsOf = (...pupils) =>
  pupils.map((pupil) => marks(120)[pupil + 1].filter((_, column) => column !== 2));
const edit = (google, ...requests) => google.sheets('owner').Spreadsheets.batchUpdate({ requests }, 'clone');
const marksId = (google) => sheetOf(google, 'clone', 'Marks').properties.sheetId;
const type = (google, range, value) =>
  google
    .sheets('owner')
    .Spreadsheets.Values.update({ values: [[value]] }, 'clone', range, { valueInputOption: 'RAW' });

test("four requests give a parent's two rows, with their row numbers", async () => {
  const { google, keyOf } = publishedClass();
  const found = await read(google, keyOf(parentOf(7)));
  expect(found).toMatchObject({
    requests: 4,
    isPart: true,
    problems: [],
    numbers: [9, 92],
    values: rowsOf(7, 90),
  });
  expect(found.sheets[0].rows).toHaveLength(2);
});

test('someone who reads every row gets the whole sheet, and a stranger does not make it be read', async () => {
  const { google, keyOf } = publishedClass({
    readers: [{ name: 'Head', people: ['head@example.org'], opens: ['*'] }],
  });
  const found = await read(google, keyOf('head@example.org'));
  expect([found.isPart, found.problems, found.values.length]).toEqual([false, [], 120]);
  let requests = 0;
  await expect(
    read(google, generateKey(randomBytes), { before: (count) => (requests = count) }),
  ).rejects.toMatchObject({ code: 'wrong-key' });
  expect(requests).toBe(3);
});

test.each([
  [
    'a row is inserted',
    (sheetId) => ({
      insertDimension: { range: { sheetId, dimension: 'ROWS', startIndex: 50, endIndex: 51 } },
    }),
    [],
  ],
  [
    'a title is put on top',
    (sheetId) => ({ insertDimension: { range: { sheetId, dimension: 'ROWS', startIndex: 0, endIndex: 1 } } }),
    [],
  ],
  [
    'the tab is renamed',
    (sheetId) => ({ updateSheetProperties: { properties: { sheetId, title: 'New' }, fields: 'title' } }),
    [],
  ],
])('when %s, the whole sheet is read and gives the same rows', async (_, request, problems) => {
  const { google, keyOf } = publishedClass();
  edit(google, request(marksId(google)));
  expect(await read(google, keyOf(parentOf(7)))).toMatchObject({
    isPart: false,
    problems,
    values: rowsOf(7, 90),
  });
});

test('a cell that was typed over is reported, and a sheet that is being updated is not shown', async () => {
  const { google, keyOf } = publishedClass();
  type(google, 'Marks!C9', 100);
  const found = await read(google, keyOf(parentOf(7)));
  expect([found.problems, found.values[0][2]]).toEqual([['typed-over'], '#UNREADABLE']);
  type(google, 'Marks!A1', UPDATING_NOTICE);
  await expect(read(google, keyOf(parentOf(8)))).rejects.toMatchObject({ code: 'updating' });
});

test('a refresh before any request gives the new values, with no false alarm', async () => {
  const { google, keyOf, remark } = publishedClass({
    readers: [{ name: 'Head', people: ['head@example.org'], opens: ['*'] }],
  });
  let mark = 40;
  for (const address of [parentOf(7), 'head@example.org'])
    for (const when of [2, 3, 4]) {
      const before = (count) => count === when && remark(7, ++mark);
      const { values, problems } = await read(google, keyOf(address), { before });
      expect([values.find(([pupil]) => pupil === 'Hana 7')[2], problems], `${address} ${when}`).toEqual([
        mark,
        [],
      ]);
    }
});

const fixture = (folder, name) =>
  JSON.parse(readFileSync(new URL(`../fixtures/${folder}/${name}.json`, import.meta.url), 'utf8'));

test.each(['version-1', 'version-2', 'keys-by-row'])(
  'the frozen clone %s gives by link what it gives in the add-on',
  async (folder) => {
    const google = new Google();
    const id = google.drive.add(fixture(folder, 'clone'), { owner: 'owner' });
    google.drive.shareByLink(id, 'viewer');
    const [key] = /cskey1\w+/.exec(JSON.stringify(fixture(folder, 'keys')));
    const { sheets, problems } = await read(google, key, { id });
    const { spreadsheet } = new Sidebar(google).reveal(id, [key]);
    const valuesIn = (rows) =>
      rows.map((cells) => cells.map(({ value }) => value).filter((value) => value !== ''));
    expect([problems, sheets.length > 0]).toEqual([[], true]);
    for (const { name, rows } of sheets)
      expect(
        valuesOf(google, spreadsheet.id, name).map((row) => row.filter((value) => value !== '')),
      ).toEqual(
        expect.arrayContaining(valuesIn(rows.filter(({ locked }) => !locked).map(({ cells }) => cells))),
      );
  },
);

test('a sheet that takes several requests is read whole, and again if it is refreshed between them', async () => {
  const { google, keyOf, remark } = publishedClass({
    readers: [{ name: 'Head', people: ['head@example.org'], opens: ['*'] }],
  });
  // Empty columns make the sheet large at little cost: 100 rows then fill a request.
  edit(google, { appendDimension: { sheetId: marksId(google), dimension: 'COLUMNS', length: 1996 } });
  let last = 0;
  const calm = await read(google, keyOf('head@example.org'), { before: (count) => (last = count) });
  expect([calm.problems, calm.values.length, calm.values[119]]).toEqual([[], 120, rowsOf(119)[0]]);
  const raced = await read(google, keyOf('head@example.org'), {
    before: (count) => count === last - 1 && remark(7, 99),
  });
  expect([raced.problems, raced.values[7][2]]).toEqual([[], 99]);
});

test('managers at every level get exactly their due, without the whole sheet', async () => {
  const { google, rows } = firm(300, { history: false, trace: false });
  const [keys, due] = [exec(google, firmSettings()), dueTo(rows)];
  google.drive.shareByLink('clone', 'viewer');
  for (const address of [2, 10, 40, 299].map((row) => rows[row][MANAGER])) {
    const { sheets, problems, isPart } = await read(
      google,
      keys.find(({ person }) => person === address).privateKey,
    );
    const [{ columns, rows: found }] = sheets;
    const opened = found.flatMap(({ row, cells, locked = [] }) =>
      columns.flatMap(({ name, revealed }, at) =>
        revealed && !locked.includes(at) ? `${row - 2} ${name} ${cells[at].value}` : [],
      ),
    );
    expect([isPart, problems, new Set(opened)], address).toEqual([true, [], due.get(address)]);
  }
});

test("a group's key takes the same four requests", async () => {
  const { google, keys } = published({
    sheets: {
      Marks: {
        rows: marks(120),
        copy: ['Pupil', 'Class'],
        encrypt: ['Mark'],
        keysByRow: 'Class',
      },
    },
  });
  google.drive.shareByLink('clone', 'viewer');
  const { requests, isPart, problems, values } = await read(google, keys['7B']);
  expect([requests, isPart, problems, values.length]).toEqual([4, true, [], 40]);
});

test('a public column that an editor sorted alone is noticed by someone who reads one row', async () => {
  const { google, rows } = firm(120);
  const { privateKey } = exec(google, firmSettings()).find(({ person }) => person === rows[100][EMAIL]);
  google.drive.shareByLink('clone', 'viewer');
  expect(await read(google, privateKey)).toMatchObject({ requests: 4, isPart: true, problems: [] });
  const names = rows.map((row) => [row[NAME]]).sort();
  editing(google, 'clone', 'Staff', 'editor').write(1, NAME, names);
  const { sheets } = await read(google, privateKey);
  expect(sheets[0].problems).toMatchObject([{ kind: 'plain-changed', column: 'Name' }]);
});

test('a reader whose public cell is part of a merge still fetches only their own row', async () => {
  const people = Array.from({ length: 1500 }, (_, row) => [
    `E${row}`,
    row % 10 ? '' : `Team ${row}`,
    `p${row}@example.org`,
    30_000 + ((row * 7919) % 9973),
  ]);
  const merges = Array.from({ length: 150 }, (_, team) => merge(1 + 10 * team, 11 + 10 * team, 1, 2));
  const { google } = world([
    spreadsheet('master', { S: { rows: [['Id', 'Team', 'Email', 'Pay'], ...people], merges } }),
  ]);
  const sheets = [
    { name: 'S', copy: ['Id', 'Team'], encrypt: ['Pay'], readers: [{ column: 'Email', opens: ['Pay'] }] },
  ];
  const keys = exec(google, { clone: { id: 'clone', portable: true }, masters: [{ id: 'master', sheets }] });
  google.drive.shareByLink('clone', 'viewer');
  const { privateKey } = keys.find(({ person }) => person === 'p1355@example.org');
  expect(await read(google, privateKey)).toMatchObject({ isPart: true, problems: [] });
});
