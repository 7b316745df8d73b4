import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { DIST } from '../../local/build/dist.ts';
import { exec, failureOf, settingsFor, Sidebar, world } from '../support/addon.ts';
import { editing, sheetOf, spreadsheet, titlesOf, valuesOf } from '../support/sheets.ts';
import { pastesIn, staff, STAFF, viewed } from './clones.ts';

const SETTINGS = settingsFor(STAFF);
const ROWS = staff(4, 'old');
const small = (options) => world([spreadsheet('master', { S: ROWS })], options);
const writesIn = (google) => google.trace.filter(({ method }) => /update/i.test(method));

test.each(['Réponse vierge', 'Respuesta vacía', 'Empty response'])(
  '"%s" is tried a few times, and the job and its new clone are kept',
  (message) => {
    const { google, owner } = small();
    owner.begin({ ...SETTINGS, clone: { title: 'New' } });
    let tries = 0;
    google.onCall = ({ method }) =>
      method.endsWith('values.batchUpdate') ? (tries++, { message }) : undefined;
    expect(failureOf(() => owner.finish('publish'))).toEqual({
      code: 'busy',
      message: expect.stringContaining(message),
    });
    google.onCall = undefined;
    expect([tries, owner.finish('publish').sheets]).toEqual([6, [{ name: 'S', rows: 4 }]]);
  },
);

test('a full Drive is named', () => {
  const { google, owner } = small();
  google.limits.fullDrives.add('owner');
  for (const clone of [{ title: 'New' }, { id: 'clone' }]) {
    expect(failureOf(() => owner.publish({ ...SETTINGS, clone }))).toEqual({
      code: 'drive-full',
      message: expect.stringContaining('storage is full'),
    });
  }
});

describe('a filter', () => {
  const filterOn = ({ send, sheetId }, more) =>
    send({
      setBasicFilter: { filter: { range: { sheetId }, criteria: { 0: { hiddenValues: ['E1'] } }, ...more } },
    });

  function published() {
    const { google, owner } = small();
    owner.publish(SETTINGS);
    editing(google, 'master', 'S').write(0, 0, staff(6, 'new'));
    return { google, owner, clone: editing(google, 'clone', 'S', 'editor') };
  }

  test('that is set while a job runs is put back, over the new rows and without sorting them', () => {
    const { google, owner, clone } = published();
    owner.call('refresh');
    filterOn(clone, { sortSpecs: [{ dimensionIndex: 0, sortOrder: 'DESCENDING' }] });
    owner.finish('publish');
    expect(viewed(google, 'S', [owner.keys.Pay])).toEqual({ rows: staff(6, 'new'), problems: [] });
    expect(sheetOf(google, 'clone', 'S').basicFilter).toMatchObject({
      range: { endRowIndex: 7 },
      criteria: { 0: { hiddenValues: ['E1'] } },
    });
  });

  test('that is set at the very moment of the commit spoils nothing', () => {
    const { google, owner } = published();
    google.onCall = (call) => void (pastesIn(call).length > 0 && filterOn(editing(google, 'clone', 'S')));
    owner.refresh();
    expect(viewed(google, 'S', [owner.keys.Pay])).toEqual({ rows: staff(6, 'new'), problems: [] });
  });

  test('keeps its column when a reveal inserts one before it', () => {
    const { google, owner, clone } = published();
    filterOn(clone, { criteria: { 2: { hiddenValues: ['team old 1'] } } });
    owner.reveal('clone', [owner.keys.Pay], 'beside');
    expect(valuesOf(google, 'clone', 'S')[2][2]).toBe('pay old 1');
    expect(Object.keys(sheetOf(google, 'clone', 'S').basicFilter.criteria)).toEqual(['3']);
  });
});

describe.each([
  [
    'the Table "People"',
    (sheetId) => ({
      addTable: {
        table: {
          name: 'People',
          range: { sheetId, startRowIndex: 0, endRowIndex: 5, startColumnIndex: 0, endColumnIndex: 3 },
        },
      },
    }),
  ],
  [
    'clone › S is protected',
    (sheetId) => ({
      addProtectedRange: { protectedRange: { range: { sheetId }, editors: { users: ['owner'] } } },
    }),
  ],
])('%s', (words, request) => {
  const IN_THE_WAY = { code: 'in-the-way', message: expect.stringContaining(words) };

  function prepared() {
    const { google } = small();
    google.drive.share('master', 'editor', 'viewer');
    const editor = new Sidebar(google, 'editor');
    const { settings } = editor.publish(SETTINGS);
    const { send, sheetId } = editing(google, 'clone', 'S');
    return { google, editor, settings, obstruct: () => send(request(sheetId)) };
  }

  test('is named before any work', () => {
    const { google, editor, settings, obstruct } = prepared();
    obstruct();
    google.trace.length = 0;
    expect(editor.call('review', { settings }).problems).toEqual([IN_THE_WAY]);
    expect(failureOf(() => editor.refresh())).toEqual(IN_THE_WAY);
    expect(failureOf(() => editor.reveal('clone', [editor.keys.Pay], 'beside'))).toEqual(IN_THE_WAY);
    expect(writesIn(google)).toEqual([]);
  });

  test('is named when it appears during a job', () => {
    const { google, editor, obstruct } = prepared();
    editor.call('refresh');
    obstruct();
    expect([failureOf(() => editor.finish('publish')), titlesOf(google, 'clone')]).toEqual([
      IN_THE_WAY,
      ['Notes', 'S'],
    ]);
  });
});

describe('an address of 2,000 characters is enough', () => {
  const wide = (prefix) =>
    Array.from({ length: 60 }, (_, index) => `${index % 2 ? 'skipped' : prefix} ${index}`);

  test.each([
    ['Сотрудники отдела продаж', 'in one call', 1],
    ['語'.repeat(100), 'between two reads of the header', 3],
  ])('for columns that lie apart in "%s", which are read %s', (name, _, calls) => {
    const { google } = world([spreadsheet('master', { [name]: [wide('Kept'), wide('value')] })]);
    google.limits.addressCharacters = 2_000;
    exec(google, settingsFor({ name, copy: ['Kept*'] }));
    expect(valuesOf(google, 'clone', name)[1]).toEqual(wide('value').filter((_, index) => index % 2 === 0));
    const opened = google.trace.findIndex(({ method }) => method.endsWith('spreadsheets.batchUpdate'));
    expect(google.trace.slice(opened).filter(({ params }) => params.spreadsheetId === 'master')).toHaveLength(
      calls,
    );
  });

  test('for many sheets with long names', () => {
    const names = Array.from({ length: 12 }, (_, index) => `${index} ${'é'.repeat(60)}`);
    const { google } = world([
      spreadsheet('master', Object.fromEntries(names.map((name) => [name, [['Id'], [name]]]))),
    ]);
    google.limits.addressCharacters = 2_000;
    exec(google, settingsFor(...names.map((name) => ({ name, copy: ['Id'] }))));
    expect(names.map((name) => valuesOf(google, 'clone', name)[1][0])).toEqual(names);
  });
});

test("were Google's UUIDs predictable, the user's secret would still keep keys apart", () => {
  const code = `${readFileSync(join(DIST, 'Code.js'), 'utf8')}
    Utilities = Object.create(Utilities, { getUuid: { value: function () { return 'same'; } } });`;
  const firstCell = (secret) => {
    const { google, owner } = small({ code });
    google.properties('owner').secret = `1:"${secret}"`;
    owner.publish(SETTINGS);
    return valuesOf(google, 'clone', 'S')[1][1];
  };
  expect(new Set(['one', 'one', 'other'].map(firstCell)).size).toBe(2);
});
