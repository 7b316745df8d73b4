// What version 2 stored must open in every later release. The fixture is frozen.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { packCell } from '../../shared/cells.ts';
import { findKeys } from '../../shared/keys/pasted.ts';
import { viewOf } from '../../shared/reveal/clone.ts';
import { keysFrom } from '../../shared/reveal/pasted-keys.ts';
import { openWorkbook, revealSheet } from '../../shared/reveal/workbook.ts';
import { readWorkbook } from '../../shared/workbook/read.ts';
import { exec, Sidebar } from '../support/addon.ts';
import { readAbout, readPortableColumn } from '../support/independent-reader.ts';
import { valuesOf } from '../support/sheets.ts';

const file = (name) => readFileSync(new URL(`../fixtures/version-2/${name}`, import.meta.url));
const fixture = (name, reviver) => JSON.parse(file(`${name}.json`).toString(), reviver);
const withoutMetadata = (key, value) => (key === 'developerMetadata' ? undefined : value);
const keys = fixture('keys');
const REVEALED = fixture('revealed');

function restored(reviver) {
  const google = new Google();
  google.drive.add(fixture('master'), { owner: 'owner' });
  google.drive.add(fixture('clone', reviver), { owner: 'owner', viewers: ['viewer'] });
  return google;
}

function expectToOpen(google) {
  const viewer = new Sidebar(google, 'viewer');
  const access = { cloneId: 'clone', keys: [keys.generated, keys.hex] };
  const opened = viewer.call('inspectClone', access).sheets.map(({ sheetId, name }) => {
    const { rows, problems } = viewer.call('readPage', { access, sheetId });
    expect(problems).toEqual([]);
    return [name, rows.map(({ cells }) => cells)];
  });
  expect(Object.fromEntries(opened)).toEqual(REVEALED);
}

test('the clone opens in the add-on', () => expectToOpen(restored()));

test('the clone opens in the add-on with all its metadata gone', () =>
  expectToOpen(restored(withoutMetadata)));

test('its download opens with the password, and says when it was published', async () => {
  const workbook = openWorkbook('clone', await readWorkbook(file('clone.xlsx')));
  const tried = await keysFrom(findKeys(keys.password), viewOf(workbook, []));
  const [{ sheetId, freshness }] = viewOf(workbook, tried).sheets;
  const { rows, problems } = revealSheet(workbook, sheetId, tried).next(100);
  expect([rows.map(({ cells }) => cells.map(packCell)), problems]).toEqual([REVEALED.People, []]);
  expect(freshness).toEqual(fixture('freshness'));
});

test('a publish over the clone with its metadata gone keeps the public key, and so the password', () => {
  const google = restored(withoutMetadata);
  const publicKeys = () =>
    readAbout(valuesOf(google, 'clone', 'About this clone').flat()).map(({ publicKey }) => publicKey);
  const before = publicKeys();
  exec(google, fixture('settings'));
  expect(publicKeys()).toEqual(before);
  expectToOpen(google);
});

test.each(['frozen', 'written now'])(
  'a reader built from the specification alone opens what is %s',
  async (which) => {
    const google = restored();
    if (which !== 'frozen') exec(google, fixture('settings'));
    const rows = valuesOf(google, 'clone', 'People');
    const opened = await readPortableColumn({
      about: valuesOf(google, 'clone', 'About this clone').flat(),
      rows,
      header: 'Made-up value',
      secretFor: () => Buffer.from(keys.hex, 'hex'),
    });
    expect(opened.map(packCell)).toEqual(REVEALED.People.map(([, value]) => value));
  },
);
