import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bmSecretOf, guessBmValue, openBmCell } from '../../shared/format/bmcrypter.ts';
import { exec, failureOf, script, world } from '../support/addon.ts';
import { bmCrypterClone, SimpleCrypto } from '../support/bmcrypter.ts';
import { editing, shown, spreadsheet, valuesOf } from '../support/sheets.ts';

const KEYS = { Pay: 'AB'.repeat(32), Note: 'two wörds' };
const ROWS = [
  ['Id', 'Pay', 'Note'],
  ['a', 61250.5, '00123'],
  ['b', true, new Date('2020-02-29T00:00:00Z')],
  ['c', 0, '1.2.3'],
];
const LIST = Object.entries(KEYS).map(([columnName, privateKey]) => ({
  id: 'old',
  sheetName: 'S',
  columnName,
  privateKey,
}));
const made = () =>
  world([
    bmCrypterClone('old', ROWS, KEYS),
    spreadsheet('master', {
      T: [
        ['Id', 'Pay'],
        [1, 2],
      ],
    }),
  ]);
const reveal = (google, settings) =>
  script(
    google,
    (settings) => ColumnSeal.newDecrypter().exec({ settings, removeEncrypted: true })[0].getData(),
    settings,
  );

test("any text that bmCrypter's cipher encrypts opens", () => {
  const text = fc.string({ unit: 'grapheme', minLength: 1 });
  fc.assert(
    fc.property(text, text, text, (publicKey, privateKey, plain) => {
      expect(
        openBmCell(
          new SimpleCrypto(publicKey + privateKey).encrypt(plain),
          bmSecretOf(publicKey, privateKey),
        ),
      ).toBe(plain);
    }),
    { numRuns: 30 },
  );
});

test('a kind is guessed only where nothing is lost', () => {
  const texts = [
    '00123',
    '1.2.3',
    '1.50',
    '4111111111111111111',
    '',
    ' 1',
    'TRUE',
    'NaN',
    'Infinity',
    '-0',
    'null',
    '{"a":1}',
    '2020-02-29T00:00:00.000Z',
    '"2021-02-30T00:00:00.000Z"',
  ];
  expect(texts.map(guessBmValue)).toEqual(texts);
  expect(['-12', '1e+21', 'false', '"2020-02-29T00:00:00.000Z"'].map(guessBmValue)).toEqual([
    -12,
    1e21,
    false,
    new Date('2020-02-29'),
  ]);
});

test('a clone opens in scripts and through the sidebar', () => {
  const { google, owner } = made();
  expect(reveal(google, LIST).map(Object.values)).toEqual(JSON.parse(JSON.stringify(ROWS.slice(1))));
  expect(owner.read('old', [KEYS.Note]).cells).toEqual([
    ['Id', 'Note'],
    ['a', '00123'],
    ['b', shown(43_890, 'DATE_TIME', 'yyyy-mm-dd hh:mm:ss')],
    ['c', '1.2.3'],
  ]);
});

test('a wrong key and a damaged cell are told apart', () => {
  const { google } = made();
  expect(failureOf(() => reveal(google, [{ ...LIST[0], privateKey: 'other' }])).code).toBe('wrong-key');
  editing(google, 'old', 'S').set(1, 1, valuesOf(google, 'old', 'S')[1][1].slice(0, -1));
  expect(failureOf(() => reveal(google, LIST))).toMatchObject({
    code: 'damaged',
    message: expect.stringContaining('Cell B2'),
  });
});

test('after one column is written back in place, the other still opens', () => {
  const { google } = made();
  script(
    google,
    (key) =>
      void ColumnSeal.newDecrypter()
        .exec({ settings: [key] })[0]
        .dumpValues(),
    LIST[0],
  );
  expect(reveal(google, [LIST[1]])[0]).toMatchObject({ Pay_decrypted: 61250.5, Note_decrypted: '00123' });
});

test('publishing into such a clone writes the new format, and leaves its other sheets opening', () => {
  const { google } = made();
  const publish = (renameAs) =>
    exec(google, {
      clone: { id: 'old' },
      masters: [{ id: 'master', sheets: [{ name: 'T', copy: ['Id'], encrypt: ['Pay'], renameAs }] }],
    });
  expect(reveal(google, publish('T'))).toEqual([{ Id: 1, Pay_decrypted: 2 }]);
  expect(reveal(google, LIST)).toHaveLength(3);
  expect(reveal(google, publish('S'))).toEqual([{ Id: 1, Pay_decrypted: 2 }]);
  expect(JSON.stringify(google.drive.export('old'))).not.toContain('simple-crypto-encrypted');
});
