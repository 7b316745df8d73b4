// A portable clone, in the add-on and as a download.
import { describe, expect, test } from 'vitest';
import { exportXlsx } from '../../local/files/export.ts';
import { viewOf } from '../../shared/reveal/clone.ts';
import { openWorkbook, revealSheet } from '../../shared/reveal/workbook.ts';
import { packCell } from '../../shared/cells.ts';
import { readWorkbook } from '../../shared/workbook/read.ts';
import { exec, failureOf, script, Sidebar, world } from '../support/addon.ts';
import { readAbout } from '../support/independent-reader.ts';
import { day, editing, sheetOf, spreadsheet, titlesOf, valuesOf } from '../support/sheets.ts';

const ABOUT = 'About this clone';
const ROWS = [
  ['Id', 'Pay', 'Note'],
  ['a', 10, 'x'],
  ['b', 20, day(45_000)],
  ['c', 30, 'z'],
];

const { google } = world([spreadsheet('master', { S: ROWS, T: ROWS, Empty: [ROWS[0]] })], {
  history: false,
  trace: false,
});
const reader = new Sidebar(google);

const publish = (id, names, { portable = true, encrypt = ['Pay', 'Note'] } = {}) =>
  exec(google, {
    clone: { id, portable },
    masters: [{ id: 'master', sheets: names.map((name) => ({ name, copy: ['*'], encrypt })) }],
  }).map(({ privateKey }) => privateKey);

const KEYS = publish('clone', ['S', 'T', 'Empty']);

function copy() {
  const id = google.drive.copy('clone', 'owner');
  return {
    id,
    sheet: editing(google, id, 'S'),
    about: editing(google, id, ABOUT),
    cells: valuesOf(google, id, 'S'),
  };
}

/** A copy with all its metadata gone, as after a download and an upload. */
const stripped = (id) =>
  google.drive.add(
    JSON.parse(
      JSON.stringify(google.drive.export(id), (key, value) =>
        key === 'developerMetadata' || key === 'spreadsheetId' ? undefined : value,
      ),
    ),
    { owner: 'owner' },
  );

function inAddon(cloneId, keys = KEYS, name = 'S') {
  const { sheetId } = sheetOf(google, cloneId, name).properties;
  const { columns, rows, problems } = reader.call('readPage', { access: { cloneId, keys }, sheetId });
  return { columns, rows, problems };
}

const downloaded = async (id) =>
  openWorkbook(
    google.drive.export(id).properties.title,
    await readWorkbook(await exportXlsx(google.drive.export(id))),
  );

/** Two rows at a time. */
async function inDownload(id, keys = KEYS, name = 'S') {
  const workbook = await downloaded(id);
  const { sheetId } = viewOf(workbook, keys).sheets.find((sheet) => sheet.name === name);
  const revealing = revealSheet(workbook, sheetId, keys);
  const slices = [revealing.next(2)];
  while (!slices.at(-1).finished) slices.push(revealing.next(2));
  const rows = slices
    .flatMap((slice) => slice.rows)
    .map((row) => ({ ...row, cells: row.cells.map(packCell) }));
  return { columns: slices[0].columns, rows, problems: slices.at(-1).problems };
}

const recordsIn = (id) => readAbout(valuesOf(google, id, ABOUT).flat());
const kinds = ({ problems }) => problems.map(({ kind }) => kind);

test('the About sheet says in plain words what the file is, and folds its records away', () => {
  const rows = valuesOf(google, 'clone', ABOUT);
  const time = expect.stringMatching(/^\d{4}-\d\d-\d\d \d\d:\d\d$/);
  expect(titlesOf(google, 'clone')).toEqual(['Notes', 'S', 'T', 'Empty', ABOUT]);
  expect(rows.find(([name]) => name === 'T').slice(0, 5)).toEqual([
    'T',
    'Pay and Note',
    time,
    time,
    'by hand',
  ]);
  expect(rows.join()).not.toMatch(/https?:/);
  const hidden = sheetOf(google, 'clone', ABOUT).data[0].rowMetadata.map((row) => Boolean(row.hiddenByUser));
  expect(hidden).toEqual(rows.map(([text]) => text.startsWith('columnseal:')));
});

describe('a download gives the same values, formats and reports as the add-on', () => {
  test.each([
    ['untouched', () => {}, []],
    ['sorted, with a column moved', ({ sheet }) => (sheet.sort(0), sheet.moveColumn(2, 0)), []],
    ['a renamed anchor and column', ({ sheet }) => sheet.write(0, 0, [['Code', 'Wage']]), []],
    ['a sorted, renamed About sheet', ({ about }) => (about.sort(0), about.rename('Mine')), []],
    ['swapped values', ({ sheet, cells }) => sheet.write(1, 1, [[cells[2][1]], [cells[1][1]]]), ['moved']],
    [
      'swapped headers',
      ({ sheet }) => sheet.write(0, 1, [['Note', 'Pay']]),
      ['header-swapped', 'header-swapped'],
    ],
    ['a column typed over', ({ sheet }) => sheet.write(1, 1, [[1], [2], [3]]), ['typed-over']],
    [
      'a column from another sheet',
      ({ id, sheet }) =>
        sheet.write(
          0,
          1,
          valuesOf(google, id, 'T').map((row) => [row[1]]),
        ),
      ['foreign'],
    ],
    ['all rows cleared', ({ sheet }) => sheet.write(1, 0, Array(3).fill(['', '', ''])), ['row-count']],
    ['a deleted anchor', ({ sheet }) => sheet.deleteColumn(0), ['anchor-lost']],
  ])('%s', async (_, change, expected) => {
    const clone = copy();
    change(clone);
    const shown = inAddon(clone.id);
    expect(kinds(shown)).toEqual(expected);
    expect(await inDownload(clone.id)).toEqual(shown);
  });

  test('a sheet with no rows', async () => {
    expect(await inDownload('clone', KEYS, 'Empty')).toEqual(inAddon('clone', KEYS, 'Empty'));
  });
});

test('it opens in the add-on with all metadata gone and every tab renamed', () => {
  const id = stripped('clone');
  const about = editing(google, id, ABOUT);
  about.rename('Mine');
  // This takes the records out of the first rows, as many published sheets would.
  about.insertRows(2, Array(25).fill(['']));
  const sheet = editing(google, id, 'S');
  sheet.rename('New');
  expect(inAddon(id, KEYS, 'New')).toEqual(inAddon('clone'));
  google.select('owner', id, sheet.sheetId, 1, 1);
  const { row } = new Sidebar(google, 'owner', id).call('readSelectedRow', { keys: KEYS, known: '' });
  expect(row.cells.map(({ cell }) => cell)).toEqual(ROWS[1]);
});

test('a publish changes the records of its own sheets only, in the batch that changes their data', async () => {
  const { id } = copy();
  const before = recordsIn(id);
  const torn = [];
  google.onCall = () => {
    const [, columnId] = valuesOf(google, id, 'S')[1][1].split('.');
    if (!JSON.stringify(recordsIn(id)).includes(columnId)) torn.push(columnId);
  };
  const keys = publish(id, ['S']);
  google.onCall = undefined;
  expect(torn).toEqual([]);
  expect(recordsIn(id).map(({ name }) => name)).toEqual(['T', 'Empty', 'S']);
  expect(recordsIn(id).slice(0, 2)).toEqual(before.slice(1));
  expect(await inDownload(id, keys)).toEqual(inAddon('clone'));
});

describe('records that are out of date mislead nobody', () => {
  test('a publish that is not portable removes its records, and with the last of them the sheet', () => {
    const { id } = copy();
    publish(id, ['S'], { portable: false });
    expect(recordsIn(id).map(({ name }) => name)).toEqual(['T', 'Empty']);
    publish(id, ['T', 'Empty'], { portable: false });
    expect(titlesOf(google, id)).not.toContain(ABOUT);
  });

  test('a publish that leaves the About sheet as it was, as older releases do', async () => {
    const { id, about } = copy();
    const old = valuesOf(google, id, ABOUT);
    const keys = publish(id, ['S', 'T', 'Empty'], { encrypt: ['Pay'] });
    about.write(0, 0, old);
    const { columns, freshness } = reader.call('inspectClone', { cloneId: id, keys }).sheets[0];
    expect([columns, freshness]).toEqual([[{ name: 'Pay', open: true }], undefined]);
    editing(google, id, 'Empty').set(0, 0, 'Other');
    await expect(downloaded(id)).rejects.toMatchObject({
      code: 'not-portable',
      message: expect.stringContaining('is out of date'),
    });
  });

  const dumpInClear = (id) =>
    script(
      google,
      (settings) =>
        void ColumnSeal.newDecrypter()
          .exec({ settings, removeEncrypted: true })[0]
          .mapRows(({ Id, Pay_decrypted, Note }) => ({ Id, Pay: Pay_decrypted, Note }))
          .dumpValues(),
      [{ id, sheetName: 'S', columnName: 'Pay', privateKey: KEYS[0] }],
    );

  test.each([
    ['a reveal in place', (id) => new Sidebar(google, 'owner', id).reveal(id, [KEYS[0]], 'replace')],
    ['dumpValues', dumpInClear],
  ])('%s leaves a plain column', async (_, revealPay) => {
    const { id } = copy();
    revealPay(id);
    const shown = await inDownload(id);
    const pay = shown.columns.findIndex(({ name }) => name === 'Pay');
    expect(shown.columns.filter(({ revealed }) => revealed)).toEqual([{ name: 'Note', revealed: true }]);
    expect([shown.rows.map(({ cells }) => cells[pay]), shown.problems]).toEqual([[10, 20, 30], []]);
    expect(valuesOf(google, id, ABOUT).find(([name]) => name === 'S')[1]).toBe('Note');
  });
});

test.each([
  ['damaged', (text) => text.slice(0, -30)],
  ['newer-version', (text) => text.replace('columnseal:2:', 'columnseal:3:')],
])('records that cannot be read: %s', async (code, change) => {
  const { id, about } = copy();
  const rows = valuesOf(google, id, ABOUT);
  about.write(
    0,
    0,
    rows.map((row) => row.map((text) => (text.startsWith('columnseal:') ? change(text) : text))),
  );
  await expect(downloaded(id)).rejects.toMatchObject({ code });
  expect(inAddon(id)).toMatchObject({ rows: inAddon('clone').rows, problems: [] });
});

test("an owner's own sheet of that name is left alone", () => {
  const id = google.drive.add(spreadsheet('own', { [ABOUT]: [['Mine']] }), { owner: 'owner' });
  const keys = publish(id, ['S']);
  expect([titlesOf(google, id), valuesOf(google, id, ABOUT)]).toEqual([
    [ABOUT, 'S', `${ABOUT} (2)`],
    [['Mine']],
  ]);
  expect(inAddon(stripped(id), keys).rows).toEqual(inAddon('clone').rows);
});

test('tags that the metadata has no room for need a portable clone', async () => {
  const headers = Array.from({ length: 30 }, (_, index) => `Column ${index}`);
  const names = Array.from({ length: 9 }, (_, index) => `Key ${index}`);
  google.drive.add(
    spreadsheet('wide', {
      S: [
        ['Id', ...headers],
        ['a', ...headers.keys()],
      ],
    }),
    { owner: 'owner' },
  );
  const columns = [
    { name: 'Id', action: 'copy' },
    ...headers.map((name) => ({ name, action: 'encrypt', keys: names })),
  ];
  const settings = (portable) => ({
    clone: { title: 'Wide', portable },
    masters: [{ id: 'wide', sheets: [{ name: 'S', columns }] }],
    keys: names.map((name) => ({ name, kind: 'generated' })),
  });
  expect(failureOf(() => reader.publish(settings(false))).code).toBe('limit');
  const { id } = reader.publish(settings(true)).clone;
  const shown = inAddon(id, [reader.keys['Key 8']]);
  expect([shown.rows[0].cells, shown.problems]).toEqual([['a', ...headers.keys()], []]);
  expect(await inDownload(id, [reader.keys['Key 0']])).toEqual(shown);
});
