import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toSpreadsheet } from '../../local/sample.ts';
import { mixedGrid } from '../../sample/grid.ts';
import { shuffle, unshuffle } from '../../sample/shuffle.ts';
import { exec, script, settingsFor, Sidebar, world } from '../support/addon.ts';
import {
  cellsOf,
  columnOf,
  day,
  editing,
  formula,
  sheetOf,
  shown,
  spreadsheet,
  titlesOf,
  valuesOf,
} from '../support/sheets.ts';

const AWKWARD = [
  ...[
    '00123',
    '1.2.3',
    'TRUE',
    '4111111111111111111',
    '=1+1',
    '+44 20',
    '-x',
    '@me',
    "'x",
    '1/2',
    'héllo 😀',
    'two\r\nlines',
    ' ',
    '<b>x</b>',
    '#N/A',
  ],
  ...[0, -0.1, 1e21, 5e-324, false, true, ''],
  day(45_000),
  day(-700),
  shown(0.5625, 'TIME', 'h:mm am/pm'),
  shown(2.75, 'TIME', '[h]:mm'),
  shown(45_361.104166666664, 'DATE_TIME', 'd/m/yyyy h:mm'),
  shown(1234.5, 'CURRENCY', '$#,##0.00'),
  shown(1234.5, 'CURRENCY', '[$€]#,##0.00'),
  shown(0.125, 'PERCENT', '0.0%'),
  shown('007', 'TEXT', '@'),
];

test('awkward values come back with their kinds and formats, from a master in Tokyo to a clone in Los Angeles', () => {
  const rows = [['Id', 'Plain', 'Secret'], ...AWKWARD.map((cell, index) => [index, cell, cell])];
  const { google, owner } = world([spreadsheet('master', { S: rows }, { timeZone: 'Asia/Tokyo' })], {
    clone: { timeZone: 'America/Los_Angeles' },
  });
  for (const _ of ['a new sheet', 'a replaced sheet']) {
    owner.publish(settingsFor({ name: 'S', copy: ['*'], encrypt: ['Secret'] }), {
      tick: ['content-doubt', 'key-shut-out'],
    });
    expect(columnOf(cellsOf(google, 'clone', 'S'), 'Plain')).toEqual(AWKWARD);
    expect(new Sidebar(google, 'viewer').read('clone', [owner.keys.Secret])).toMatchObject({
      cells: rows,
      problems: [],
    });
  }
});

test('generated grids survive publishing, shuffling of the rows, and revealing', () => {
  fc.assert(
    fc.property(
      fc.nat(),
      fc.integer({ min: 1, max: 40 }),
      fc.integer({ min: 2, max: 14 }),
      (seed, rows, columns) => {
        const grid = mixedGrid({ seed, rows, columns });
        const { google, owner } = world([toSpreadsheet({ id: 'master', title: 'master', sheets: [grid] })]);
        // The rows are in the order of the first column, which would give it away.
        const secret = grid.headers.filter((_, index) => (seed + index) % 3 !== 0 && index > 0);
        const keys = exec(google, settingsFor({ name: grid.name, copy: ['*'], encrypt: secret })).map(
          ({ privateKey }) => privateKey,
        );
        const source = cellsOf(google, 'master', grid.name).filter((row) => row.some((cell) => cell !== ''));
        expect(owner.read('clone', keys)).toMatchObject({ cells: source, problems: [] });

        editing(google, 'clone', grid.name).write(
          1,
          0,
          shuffle(valuesOf(google, 'clone', grid.name).slice(1), seed),
        );
        const { id, problems } = owner.read('clone', keys);
        expect(problems).toEqual([]);
        expect(unshuffle(valuesOf(google, id, grid.name).slice(1), seed)).toEqual(
          source.slice(1).map((row) => row.map((cell) => cell.value ?? cell)),
        );
      },
    ),
    { numRuns: 12 },
  );
});

test('no secret value, skipped value, key or link to a master is ever written to the clone, or logged', () => {
  const rows = [
    ['Id', 'Pay', 'Private', 'Sum'],
    ...[1, 2, 3].map((id) => [
      id,
      id === 3 ? 'secret-pay' : 918_273_640 + id,
      `skipped-${id}`,
      formula('=A2*2', id * 2),
    ]),
  ];
  const { google, owner } = world([spreadsheet('master', { S: rows })]);
  const settings = settingsFor({ name: 'S', copy: ['Id', 'Sum'], encrypt: ['Pay'] });
  // With the sidebar open in the clone, the saved settings go there too.
  const inClone = new Sidebar(google, 'owner', 'clone');
  inClone.publish(settings);
  inClone.refresh();
  const [{ privateKey }] = exec(google, settings);
  owner.read('clone', [privateKey]);
  const written =
    google.drive.history('clone') + google.logs.join() + JSON.stringify(google.properties('owner'));
  expect(written).toContain('cs1.');
  const address = inClone.call('start').published.keys[0].address;
  expect(
    ['91827364', 'secret-pay', 'skipped-', '=A2', privateKey, inClone.keys.Pay].filter((secret) =>
      written.includes(secret),
    ),
  ).toEqual([]);
  expect([address, 'master'].filter((text) => google.drive.history('clone').includes(text))).toEqual([]);
  expect(columnOf(cellsOf(google, 'clone', 'S'), 'Sum')).toEqual([2, 4, 6]);
});

test('a republished sheet keeps its id and its frozen header, and loses its old rows', () => {
  const { google, owner } = world([
    spreadsheet('master', {
      S: [
        ['Id', 'Pay'],
        [1, 10],
        [2, 20],
      ],
    }),
  ]);
  owner.publish(settingsFor({ name: 'S', copy: ['*'], encrypt: ['Pay'] }));
  const before = sheetOf(google, 'clone', 'S').properties;
  const clone = editing(google, 'clone', 'S');
  clone.send({
    setBasicFilter: {
      filter: { range: { sheetId: clone.sheetId }, criteria: { 0: { hiddenValues: ['1'] } } },
    },
  });
  editing(google, 'master', 'S').deleteRows(1, 1);
  owner.refresh();
  expect(sheetOf(google, 'clone', 'S').properties).toMatchObject({
    sheetId: before.sheetId,
    gridProperties: { frozenRowCount: 1 },
  });
  expect(titlesOf(google, 'clone')).toEqual(['Notes', 'S']);
  expect(owner.read('clone', [owner.keys.Pay]).cells).toEqual([
    ['Id', 'Pay'],
    [2, 20],
  ]);
});

test('publishing one sheet never locks out another', () => {
  const { google, owner } = world([spreadsheet('master', { A: [['Pay'], [1]], B: [['Pay'], [2]] })]);
  const keys = ['A', 'B'].map((name) => exec(google, settingsFor({ name, encrypt: ['Pay'] }))[0].privateKey);
  expect(keys.map((key) => owner.read('clone', [key]).cells[1])).toEqual([[1], [2]]);
});

test('100 encrypted columns with a key each fit one sheet', () => {
  const headers = Array.from({ length: 100 }, (_, index) => `Quarterly figure ${index}`);
  const { google } = world([
    spreadsheet('master', {
      S: [
        ['Id', ...headers],
        ['a', ...headers.map((_, index) => shown(index, 'CURRENCY', '$#,##0.00'))],
      ],
    }),
  ]);
  const keys = exec(google, settingsFor({ name: 'S', copy: ['Id'], encrypt: ['Q*'] }));
  const row = script(
    google,
    (settings) => ColumnSeal.newDecrypter().exec({ settings, removeEncrypted: true })[0].getData()[0],
    keys,
  );
  expect(Object.values(row)).toEqual(['a', ...headers.keys()]);
});
