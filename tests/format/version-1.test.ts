// What version 1 stored must open in every later release. The fixture is frozen.
import { scryptSync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { exec, script, Sidebar } from '../support/addon.ts';
import { readColumn } from '../support/independent-reader.ts';
import { cellsOf, columnOf, editing, sheetOf, valuesOf } from '../support/sheets.ts';

const fixture = (name) =>
  JSON.parse(readFileSync(new URL(`../fixtures/version-1/${name}.json`, import.meta.url), 'utf8'));
const keys = fixture('keys');
const REVEALED = fixture('revealed');

function restored() {
  const google = new Google();
  for (const name of ['master', 'clone'])
    google.drive.add(fixture(name), { owner: 'owner', viewers: ['viewer'] });
  Object.assign(google.properties('owner'), fixture('user-properties'));
  return { google, owner: new Sidebar(google, 'owner', 'clone') };
}

function expectToOpen(google) {
  const { spreadsheet, problems } = new Sidebar(google, 'viewer').reveal('clone', [keys.generated, keys.hex]);
  expect(problems).toEqual([]);
  for (const [title, cells] of Object.entries(REVEALED))
    expect(cellsOf(google, spreadsheet.id, title)).toEqual(cells);
}

test('the clone opens with its generated key and its hex key', () => expectToOpen(restored().google));

test('the clone opens with its password', () => {
  const settings = [{ id: 'clone', sheetName: 'People', columnName: 'Pay', privateKey: keys.password }];
  const pay = script(
    restored().google,
    (settings) =>
      ColumnSeal.newDecrypter()
        .exec({ settings })[0]
        .getData()
        .map((row) => row.Pay_decrypted),
    settings,
  );
  expect(pay).toEqual(columnOf(REVEALED.People, 'Pay').map(({ value }) => value));
});

test('the saved settings, draft, schedule and remembered key are restored, and a refresh keeps the keys', () => {
  const { google, owner } = restored();
  expect(owner.call('start')).toMatchObject({
    published: fixture('settings'),
    draft: { masters: [] },
    schedule: 'weekly',
    rememberedKeys: [{ label: 'Pay in clone' }],
  });
  editing(google, 'master', 'People').set(0, 2, 'Renamed');
  owner.refresh();
  expectToOpen(google);
});

test('the exported settings run', () => {
  const { google } = restored();
  exec(google, fixture('settings'));
  expectToOpen(google);
});

test.each(['frozen', 'written now'])(
  'a reader built from the specification alone opens what is %s',
  async (which) => {
    const { google, owner } = restored();
    if (which !== 'frozen') owner.refresh();
    const publicKey = google.drive
      .export('clone')
      .developerMetadata.find(({ metadataKey }) => metadataKey === 'columnseal-public').metadataValue;
    const stored = valuesOf(google, 'clone', 'People');
    const opened = await readColumn({
      publicKey,
      tag: sheetOf(google, 'clone', 'People').data[0].columnMetadata[1].developerMetadata[0].metadataValue,
      secret: scryptSync(keys.password.normalize('NFKC'), publicKey, 32, {
        N: 2 ** 15,
        r: 8,
        p: 3,
        maxmem: 2 ** 27,
      }),
      anchorHeader: 'Id',
      anchors: columnOf(stored, 'Id'),
      cells: columnOf(stored, 'Made-up value'),
    });
    const expected = columnOf(REVEALED.People, 'Made-up value');
    expect(opened.map(({ value }) => value)).toEqual(expected.map((cell) => cell.value ?? cell));
    expect(opened.map(({ format }) => format)).toEqual(
      expected.map(({ numberFormat }) =>
        numberFormat ? `${numberFormat.type}:${numberFormat.pattern}` : '',
      ),
    );
    expect(opened.slice(-9).map(({ kind }) => kind)).toEqual([
      'number',
      'number',
      'boolean',
      'boolean',
      'blank',
      'date',
      'time',
      'datetime',
      'error',
    ]);
  },
);
