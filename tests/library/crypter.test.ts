import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { addressOf, generateKey, parseKey } from '../../shared/format/keys.ts';
import { exec, failureOf, script, settingsFor, world } from '../support/addon.ts';
import { spreadsheet, titlesOf, valuesOf } from '../support/sheets.ts';

const ROWS = [
  ['Id', 'Pay', 'Note'],
  ['a', 10, 'x'],
];
const PAY = { name: 'S', copy: ['Id'], encrypt: ['Pay'] };
const BLANK_ID = { column: 'Id', test: 'blank' };
const made = () => world([spreadsheet('master', { S: ROWS })]);

test("a bmCrypter script's getters, functions and notes work under that library's name", () => {
  const { google } = made();
  const run = () => {
    const asked = [];
    const sheet = {
      name: 'S',
      copy: ['Id'],
      encrypt: ['P*', 'Note'],
      get renameAs() {
        return `encrypted-${this.name}`;
      },
      generatePrivateKey: (...place) => (asked.push(place), 'ab'.repeat(32)),
      description: 'a note of my own',
      entry: 'another',
    };
    const settings = {
      scriptId: 'mine',
      clone: { id: 'clone', generatePublicKey: () => (asked.push('public'), 'my public key') },
      masters: [{ id: 'master', sheets: [sheet, { name: 'S', copy: ['Id'], renameAs: null }] }],
    };
    return { keys: bmCrypter.newCrypter({ settings }).exec(), asked };
  };
  const places = [
    ['master', 'S', 'Pay'],
    ['master', 'S', 'Note'],
  ];
  const keys = ['Pay', 'Note'].map((columnName) => ({
    id: 'clone',
    sheetName: 'encrypted-S',
    columnName,
    privateKey: 'ab'.repeat(32),
  }));
  expect(script(google, run)).toEqual({ keys, asked: ['public', ...places] });
  expect(script(google, run)).toEqual({ keys, asked: places });
  expect(titlesOf(google, 'clone')).toEqual(['Notes', 'encrypted-S', 'S']);
  expect(google.drive.export('clone').developerMetadata).toContainEqual(
    expect.objectContaining({ metadataValue: 'my public key' }),
  );
});

test('randomString gives 64 hex digits, never the same', () => {
  const strings = [1, 2].flatMap(() =>
    script(made().google, () => [ColumnSeal.randomString(), ColumnSeal.randomString()]),
  );
  expect(new Set(strings.filter((text) => /^[0-9a-f]{64}$/.test(text))).size).toBe(4);
});

test('a sheet of the same name is replaced, and createIfMissing: false refuses a missing one', () => {
  const { google } = made();
  const strict = (sheet) => ({ ...settingsFor(sheet), clone: { id: 'clone', createIfMissing: false } });
  expect(failureOf(() => exec(google, strict(PAY))).code).toBe('sheet-missing');
  exec(google, strict({ name: 'S', copy: ['*'], renameAs: 'Notes' }));
  expect(valuesOf(google, 'clone', 'Notes')).toEqual(ROWS);
});

test.each([
  [
    settingsFor({ name: 'S', copy: ['*'], encypt: ['Pay'] }),
    'settings.masters[0].sheets[0].encypt is not a known setting',
  ],
  [settingsFor({ name: 'S', copy: ['*'], Encrypted: ['Pay'] }), 'Encrypted is not a known setting'],
  [
    { ...settingsFor({ name: 'S', copy: ['*'] }), encrypt: ['Pay'] },
    'settings.encrypt is not a known setting',
  ],
  [
    settingsFor({ name: 'S', copy: ['*'], columnsToEncrypt: ['Pay'] }),
    'columnsToEncrypt is not a known setting',
  ],
  [settingsFor({ ...PAY, filter: [{ column: 'Id', test: 'blank' }] }), 'filter is not a known setting'],
  [settingsFor({ ...PAY, keyByRow: 'Id' }), 'keyByRow is not a known setting'],
  [settingsFor({ ...PAY, skipHiden: true }), 'skipHiden is not a known setting'],
  [settingsFor({ ...PAY, skipHiddenRows: true }), 'skipHiddenRows is not a known setting'],
  [settingsFor({ ...PAY, wher: BLANK_ID }), 'wher is not a known setting'],
  [settingsFor({ ...PAY, where: [], Conditions: [BLANK_ID] }), 'Conditions is not a known setting'],
  [settingsFor({ ...PAY, where: BLANK_ID }), 'where must be a list'],
  [settingsFor({ ...PAY, skipHidden: 'yes' }), 'skipHidden must be true or false'],
  [settingsFor({ ...PAY, encrypt: true }), 'encrypt must be a list'],
  [settingsFor({ ...PAY, keysByRow: 'Id', rowKeys: 'Pay' }), 'rowKeys must be an object'],
  [settingsFor({ ...PAY, renameAs: true }), 'renameAs must be text'],
  [settingsFor({ ...PAY, rename: { Pay: 1 } }), 'rename must map column names'],
  [settingsFor({ copy: ['*'] }), 'settings.masters[0].sheets[0].name is missing'],
  [settingsFor({ ...PAY, generatePrivateKey: 'two words' }), 'generatePrivateKey must be a function'],
  [{ ...settingsFor(PAY), clone: {} }, 'settings.clone.id is missing'],
  [null, 'These are not ColumnSeal settings'],
])('bad settings are refused by place: %#', (settings, message) => {
  expect(failureOf(() => exec(made().google, settings))).toEqual({
    code: 'bad-settings',
    message: expect.stringContaining(message),
  });
});

test.each([
  [{ keys: { a: 1 } }, {}, 'settings.keys'],
  [{ version: 2 }, {}, 'settings.version'],
  [{ clone: { id: 'clone', createifMissing: false } }, {}, 'settings.clone.createifMissing'],
  [{}, { order: 1 }, 'sheets[0].order'],
  [{}, { stack: 'gas' }, 'sheets[0].stack'],
  [{}, { anchor: true }, 'sheets[0].anchor'],
  [{}, { rename: true }, 'sheets[0].rename'],
  [{}, { join: ['a'] }, 'sheets[0].join'],
  [{}, { rowKeys: 'Id' }, 'sheets[0].rowKeys'],
  [{}, { validations: [BLANK_ID] }, 'sheets[0].validations'],
  [{}, { where: [{ column: 'Id', test: 'notBlank' }], filter: BLANK_ID }, 'sheets[0].filter'],
])("a script's own %j %j is ignored with a warning", (top, own, path) => {
  const { google } = made();
  const run = (settings) => {
    const crypter = ColumnSeal.newCrypter({ settings });
    crypter.exec();
    return crypter.warnings;
  };
  const warnings = script(google, run, { ...settingsFor({ ...PAY, ...own, lastFormat: 'x' }), ...top });
  expect(warnings).toEqual([expect.stringContaining(`${path} was ignored`)]);
  expect(google.logs).toEqual([expect.stringContaining(warnings[0])]);
  expect(valuesOf(google, 'clone', 'S')).toEqual([
    ['Id', 'Pay'],
    ['a', expect.stringMatching(/.{50}/)],
  ]);
});

test('a key function that returns nothing is refused before any write', () => {
  const { google } = made();
  const run = (settings) => (
    (settings.masters[0].sheets[0].generatePrivateKey = () => undefined),
    ColumnSeal.newCrypter({ settings }).exec()
  );
  expect(failureOf(() => script(google, run, settingsFor(PAY))).message).toContain(
    'generatePrivateKey, for "Pay" in master › S, must return text',
  );
  expect(titlesOf(google, 'clone')).toEqual(['Notes']);
});

test("a key function may give a reader's address", () => {
  const { google, owner } = made();
  const key = generateKey(randomBytes);
  const run = ([settings, address]) => (
    (settings.masters[0].sheets[0].generatePrivateKey = () => address),
    ColumnSeal.newCrypter({ settings }).exec()
  );
  expect(script(google, run, [settingsFor(PAY), addressOf(parseKey(key))])[0].privateKey).toBeNull();
  expect(owner.read('clone', [key]).cells[1]).toEqual(['a', 10]);
});

test("the sidebar's exported settings run as data or as text, and readers keep their keys", () => {
  const { google, owner } = made();
  const { settings } = owner.publish(settingsFor(PAY));
  for (const given of [settings, JSON.stringify(settings)]) {
    expect(exec(google, given)).toEqual([
      { id: 'clone', sheetName: 'S', columnName: 'Pay', privateKey: null },
    ]);
    expect(owner.read('clone', [owner.keys.Pay]).cells[1]).toEqual(['a', 10]);
  }
});

test('metaDataSettings choose the metadata keys and their visibility', () => {
  const { google } = made();
  const run = (settings) => {
    const metaDataSettings = {
      keys: { public: 'my-public', encrypted: 'my-tag' },
      visibility: SpreadsheetApp.DeveloperMetadataVisibility.PROJECT,
    };
    const keys = ColumnSeal.newCrypter({ settings, metaDataSettings }).exec();
    ColumnSeal.newDecrypter({ metaDataSettings }).exec({ settings: keys })[0].dumpValues();
    return ColumnSeal.newDecrypter({ metaDataSettings })
      .exec({ settings: keys, removeEncrypted: true })[0]
      .getData();
  };
  expect(script(google, run, settingsFor(PAY))).toEqual([{ Id: 'a', Pay_decrypted: 10 }]);
  const own = JSON.stringify(google.drive.export('clone')).match(
    /"metadataKey":"my-\w+".*?"visibility":"\w+"/g,
  );
  expect(own.map((entry) => entry.replace(/,.*,/, ' '))).toEqual(
    expect.arrayContaining([
      '"metadataKey":"my-public" "visibility":"PROJECT"',
      '"metadataKey":"my-tag" "visibility":"PROJECT"',
    ]),
  );
});
