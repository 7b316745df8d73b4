import { expect, test } from 'vitest';
import { exec, failureOf, script, settingsFor, world } from '../support/addon.ts';
import { bmCrypterClone } from '../support/bmcrypter.ts';
import { day, editing, spreadsheet, valuesOf } from '../support/sheets.ts';

const ROWS = [
  ['Id', 'Pay', 'Note'],
  ['a', 10, 'x'],
];
const KEYS = { Pay: 'pay words', Note: 'note words' };

/** The clone `old` is in bmCrypter's format, and `clone` in ColumnSeal's. */
function clones({ portable = false } = {}) {
  const { google } = world([spreadsheet('master', { S: ROWS }), bmCrypterClone('old', ROWS, KEYS)]);
  const settings = settingsFor({ name: 'S', copy: ['Id'], encrypt: ['Pay', 'Note'] });
  const keys = exec(google, { ...settings, clone: { id: 'clone', portable } });
  return {
    google,
    keys: { old: KEYS, clone: Object.fromEntries(keys.map((key) => [key.columnName, key.privateKey])) },
  };
}

const listColumns = (id) =>
  SpreadsheetApp.openById(id)
    .getSheets()
    .flatMap((sheet) => bmCrypter.newDecrypter().unraveller({ sheet, complain: false }))
    .map(({ value, column, a1 }) => [value, column, a1]);

test.each(['old', 'clone'])(
  'an add-on lists the columns of %s, reveals one in place, and lists the rest',
  (id) => {
    const { google, keys } = clones();
    expect(script(google, listColumns, id)).toEqual([
      ['Pay', 2, 'B:B'],
      ['Note', 3, 'C:C'],
    ]);
    const revealPay = (key) => {
      const decrypter = bmCrypter.newDecrypter();
      for (const fiddler of decrypter.exec({ settings: [key], removeEncrypted: true }))
        decrypter.repairMetaData({ fiddler }).dumpValues();
    };
    script(google, revealPay, { id, sheetName: 'S', columnName: 'Pay', privateKey: keys[id].Pay });
    expect(valuesOf(google, id, 'S')[1].slice(0, 2)).toEqual(['a', 10]);
    expect(script(google, listColumns, id)).toEqual([['Note', 3, 'C:C']]);
  },
);

test("the decrypter's and CrypterMeta's finders agree", () => {
  const { google } = clones();
  const run = () => {
    const { CrypterMeta } = bmCrypter;
    const decrypter = bmCrypter.newDecrypter();
    const fiddler = bmPreFiddler.PreFiddler().getFiddler({ id: 'clone', sheetName: 'S' });
    const sheet = fiddler.getSheet();
    const spreadsheet = sheet.getParent();
    const [{ metaData, unravelled }] = decrypter.getSheetMeta({ sheet });
    const firsts = [
      decrypter.findMeta({ sheet }),
      decrypter.findSheetMeta({ sheet }),
      decrypter.findMetaById({ sheet, metaDataId: unravelled.id }),
      CrypterMeta.findMetaData({ fiddler, metaDataSettings: CrypterMeta.defaultMeta }),
      CrypterMeta.getAllMetaData({ spreadsheet }).filter((entry) => entry.getId() === metaData.getId()),
    ].map(([entry]) => decrypter.unravelMeta(entry));
    const publicKey = CrypterMeta.findSpreadsheetMetaData({ spreadsheet }).map(CrypterMeta.unravelMeta);
    return {
      unravelled,
      firsts: [...firsts, decrypter.getUnravel({ fiddler })[0]],
      publicKey,
      names: decrypter.metaDataSettings,
    };
  };
  const { unravelled, firsts, publicKey, names } = script(google, run);
  expect(unravelled).toMatchObject({
    value: 'Pay',
    key: 'columnseal-encrypted',
    type: 'COLUMN',
    visibility: 'DOCUMENT',
  });
  expect(firsts).toEqual(Array(6).fill(unravelled));
  expect(publicKey).toMatchObject([{ key: names.keys.public, type: 'SPREADSHEET', spreadsheetId: 'clone' }]);
});

test('a renamed column is listed by its header now, and one with no metadata from the About sheet', () => {
  const { google } = clones({ portable: true });
  editing(google, 'clone', 'S').set(0, 1, 'Wage');
  const expected = [
    ['Wage', 2, 'B:B'],
    ['Note', 3, 'C:C'],
  ];
  expect(script(google, listColumns, 'clone')).toEqual(expected);
  script(
    google,
    () => void bmCrypter.CrypterMeta.clearAllMetaData({ spreadsheet: SpreadsheetApp.openById('clone') }),
  );
  expect(script(google, listColumns, 'clone')).toEqual(expected);
  const complain = () =>
    bmCrypter.newDecrypter().findSheetMeta({ sheet: SpreadsheetApp.openById('clone').getSheetByName('S') });
  expect(failureOf(() => script(google, complain)).code).toBe('not-a-clone');
});

test("single values open in bmCrypter's format, and are never written in it", () => {
  const { google } = clones();
  const open = ([id, privateKey]) => {
    const spreadsheet = SpreadsheetApp.openById(id);
    const publicKey = bmCrypter.CrypterMeta.findSpreadsheetMetaData({ spreadsheet })[0].getValue();
    const item = spreadsheet.getSheetByName('S').getRange('B2').getValue();
    return [
      bmCrypter.CrypterMeta.decrypt({ publicKey, privateKey, item }),
      bmCrypter.GasCrypt.newCrypto(publicKey + privateKey).decrypt(item),
      bmCrypter.GasCrypt.newCrypto(publicKey + privateKey).decryptObject(item),
    ];
  };
  const failure = (...input) => failureOf(() => script(google, ...input));
  expect(script(google, open, ['old', KEYS.Pay])).toEqual([10, 10, 10]);
  expect(failure(open, ['old', KEYS.Note]).code).toBe('wrong-key');
  expect(failure(open, ['clone', KEYS.Pay]).message).toContain('use newDecrypter().exec');
  expect(failure(() => bmCrypter.CrypterMeta.encrypt({ item: 1 })).message).toContain('Use newCrypter');
});

test("GasCrypt's randomString takes a number of bits, and the library's own stays at full length", () => {
  const { google } = world([]);
  const run = () => [
    ...[undefined, 128, 512, 12].map((bits) => bmCrypter.GasCrypt.randomString(bits)),
    ColumnSeal.randomString(16),
    ColumnSeal.randomString('master', 'S', 'Pay'),
  ];
  expect(script(google, run).map((text) => /^[0-9a-f]+$/.exec(text)[0].length)).toEqual([
    64, 32, 128, 4, 64, 64,
  ]);
  expect(google.logs).toEqual([expect.stringContaining('use GasCrypt.randomString(bits)')]);
  for (const bits of [0, 'master', 1e9])
    expect(
      failureOf(() => script(google, (given) => bmCrypter.GasCrypt.randomString(given), bits)).message,
    ).toContain('randomString(bits) must be');
});

test("GasCrypt's other members work, or throw a message that names them", () => {
  const { google } = world([]);
  expect(script(google, () => bmCrypter.GasCrypt.getVersion())).toBe('simple-crypto 2.5.0');
  for (const method of ['encrypt', 'encryptObject', 'append', 'update', 'setEncoder', 'setSecret'])
    expect(
      failureOf(() => script(google, (name) => bmCrypter.GasCrypt.newCrypto('key')[name]('x'), method)),
    ).toEqual({ code: 'bad-call', message: expect.stringContaining(method) });
});

test("repairMetaData follows another library's headers when some are dates or true", () => {
  const { google } = clones();
  const clone = editing(google, 'clone', 'S');
  clone.set(0, 1, day(45_000));
  clone.set(0, 0, true);
  const swap = () => {
    const sheet = SpreadsheetApp.openById('clone').getSheetByName('S');
    const [id, date, note] = sheet.getDataRange().getValues()[0];
    const decrypter = bmCrypter.newDecrypter();
    decrypter.repairMetaData({ fiddler: { getSheet: () => sheet, getHeaders: () => [id, note, date] } });
    return decrypter
      .unraveller({ sheet })
      .map(({ value, column }) => [value, column])
      .sort();
  };
  expect(script(google, swap)).toEqual([
    ['Note', 2],
    ['Pay', 3],
  ]);
});
