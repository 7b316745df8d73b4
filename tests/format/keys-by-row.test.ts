// What was stored with keys by row must open in every later release. The fixture is frozen.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { packCell } from '../../shared/cells.ts';
import { encodeKey, parseKey, secretOf } from '../../shared/format/keys.ts';
import { viewOf } from '../../shared/reveal/clone.ts';
import { openWorkbook, revealSheet } from '../../shared/reveal/workbook.ts';
import { readWorkbook } from '../../shared/workbook/read.ts';
import { Sidebar } from '../support/addon.ts';
import { readGroupColumn, readPortableColumn } from '../support/independent-reader.ts';
import { sheetOf, valuesOf } from '../support/sheets.ts';

const file = (name) => readFileSync(new URL(`../fixtures/keys-by-row/${name}`, import.meta.url));
const fixture = (name) => JSON.parse(file(`${name}.json`).toString());
const keys = fixture('keys');
const DATE = [45_000, 'DATE:yyyy-mm-dd'];
const OWN_ROWS = {
  Red: [
    ['a', 'Red', 1000, 'stay'],
    ['c', 'Red', 3000, DATE],
  ],
  Blue: [['b', 'Blue', 2000.5, true]],
  Green: [['e', 'Green', -5, '']],
};

function restored() {
  const google = new Google();
  for (const name of ['master', 'clone'])
    google.drive.add(fixture(name), { owner: 'owner', viewers: ['viewer'] });
  Object.assign(google.properties('owner'), fixture('user-properties'));
  return google;
}

function expectSidebarKeysToOpen(google) {
  const { sheetId } = sheetOf(google, 'clone', 'Sidebar').properties;
  for (const [group, own] of Object.entries(OWN_ROWS)) {
    const access = { cloneId: 'clone', keys: [keys.Sidebar[group]] };
    const { rows, problems } = new Sidebar(google, 'viewer').call('readPage', { access, sheetId });
    expect([rows.filter(({ locked }) => !locked).map(({ cells }) => cells), problems]).toEqual([own, []]);
  }
}

test("each group's key opens its rows in the add-on, and still does after the owner refreshes", () => {
  const google = restored();
  expectSidebarKeysToOpen(google);
  new Sidebar(google, 'owner', 'master').refresh();
  expectSidebarKeysToOpen(google);
});

test('the download opens with a hex key, the key of an address, and a password', async () => {
  const workbook = openWorkbook('clone', await readWorkbook(file('clone.xlsx')));
  const { sheets, salts } = viewOf(workbook, []);
  const { sheetId } = sheets.find(({ name }) => name === 'Script');
  for (const [group, own] of Object.entries(OWN_ROWS)) {
    const key = encodeKey(secretOf(keys.Script[group], salts[0]));
    const { rows, problems } = revealSheet(workbook, sheetId, [key]).next(100);
    const opened = rows.filter(({ locked }) => !locked).map(({ cells }) => cells.map(packCell));
    expect([opened, problems]).toEqual([own, []]);
  }
});

test('a reader built from the specification alone opens both kinds of slot, and the whole column', async () => {
  const google = restored();
  async function read(reader, name) {
    const cells = await reader({
      about: valuesOf(google, 'clone', 'About this clone').flat(),
      rows: valuesOf(google, 'clone', 'Script'),
      header: 'Made-up note',
      secretFor: () => parseKey(keys.Script[name]),
    });
    return cells.map((cell) => cell && packCell(cell));
  }
  expect(await read(readGroupColumn, 'Red')).toEqual(['stay', null, DATE, null, null]);
  expect(await read(readGroupColumn, 'Blue')).toEqual([null, true, null, null, null]);
  expect(await read(readPortableColumn, 'all')).toEqual(['stay', true, DATE, 'é', '']);
});
