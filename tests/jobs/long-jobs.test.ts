import { describe, expect, test } from 'vitest';
import { fits } from '../../shared/plan/names.ts';
import { exec, failureOf, settingsFor, Sidebar, world } from '../support/addon.ts';
import { editing, formula, spreadsheet, titlesOf, valuesOf } from '../support/sheets.ts';

const MINUTE = 60_000;
const SETTINGS = settingsFor({ name: 'S', copy: ['Id', 'Text'], encrypt: ['Pay'] });
// Long texts make a few hundred rows into several pieces.
const ROWS = [
  ['Id', 'Text', 'Pay', 'Private'],
  ...Array.from({ length: 600 }, (_, id) => [
    id,
    'x'.repeat(9000),
    `pay-secret-${id}`,
    `skipped-secret-${id}`,
  ]),
];
const PUBLISHED = ROWS.map((row) => row.slice(0, 3));

/** A publish that has done its first piece. */
function underWay(settings = SETTINGS, rows = ROWS) {
  const { google, owner } = world([spreadsheet('master', { S: rows })]);
  google.drive.share('master', 'editor', 'viewer');
  google.latency = 10_000;
  owner.begin(settings);
  const { progress, result } = owner.call('step', { kind: 'publish', keys: [] });
  expect(result).toBeUndefined();
  return { google, owner, progress, editor: new Sidebar(google, 'editor') };
}

test('a job reports its progress, and another sidebar can resume it', () => {
  const { google, owner, progress } = underWay();
  expect(progress).toEqual({
    done: expect.toSatisfy((done) => done > 0 && done < 600),
    total: 600,
    secondsLeft: expect.toSatisfy((seconds) => seconds > 0),
  });
  const reopened = new Sidebar(google);
  expect(reopened.call('start').jobs).toEqual([{ kind: 'publish', progress }]);
  expect(reopened.finish('publish').sheets).toEqual([{ name: 'S', rows: 600 }]);
  expect(owner.read('clone', [owner.keys.Pay])).toMatchObject({ cells: PUBLISHED, problems: [] });
  expect(google.traffic.largestBody).toBeLessThanOrEqual(2 * 1024 * 1024);
});

test('cancelling leaves nothing behind, not even a new spreadsheet or a data key', () => {
  for (const clone of [{ id: 'clone' }, { title: 'New' }]) {
    const { google, owner } = underWay({ ...SETTINGS, clone });
    expect(owner.call('cancel', { kind: 'publish' })).toEqual({});
    expect([titlesOf(google, 'clone'), google.drive.list('owner').length]).toEqual([['Notes'], 3]);
    expect(JSON.stringify(google.properties('owner'))).not.toContain('dataKey');
  }
});

test('the spreadsheet of an abandoned job is kept when the next publish chooses it', () => {
  const { google, owner } = underWay({ ...SETTINGS, clone: { title: 'New' } });
  const { id } = google.drive.list('owner').find(({ title }) => title === 'New');
  owner.publish({ ...SETTINGS, clone: { id } });
  expect([google.drive.list('owner').some((file) => file.id === id), titlesOf(google, id)]).toEqual([
    true,
    ['Sheet1', 'S'],
  ]);
});

describe('the lease', () => {
  test("keeps out another user's publish, for as long as the job goes on", () => {
    const { google, owner, editor } = underWay();
    google.clock.advance(8 * MINUTE);
    owner.call('step', { kind: 'publish', keys: [] });
    google.clock.advance(8 * MINUTE);
    google.latency = 0;
    expect(failureOf(() => editor.publish(SETTINGS)).code).toBe('leased');
  });

  test('decides between two publishes that were both planned before either began', () => {
    const { google, owner } = world([spreadsheet('master', { S: ROWS })]);
    google.drive.share('master', 'editor', 'viewer');
    const editor = new Sidebar(google, 'editor');
    for (const sidebar of [owner, editor]) sidebar.begin(SETTINGS);
    google.latency = 10_000;
    owner.call('step', { kind: 'publish', keys: [] });
    expect(failureOf(() => editor.finish('publish')).code).toBe('leased');
    owner.finish('publish');
    expect(owner.read('clone', [owner.keys.Pay]).cells).toEqual(PUBLISHED);
  });

  test('runs out, and then the abandoned sheets are cleaned up and their job cannot commit', () => {
    const { google, owner, editor } = underWay();
    google.clock.advance(11 * MINUTE);
    editor.publish(SETTINGS);
    expect(titlesOf(google, 'clone')).toEqual(['Notes', 'S']);
    expect(failureOf(() => owner.finish('publish')).code).toBe('superseded');
    expect(editor.read('clone', [editor.keys.Pay])).toMatchObject({ cells: PUBLISHED, problems: [] });
  });
});

describe('a master that shifts during the run', () => {
  test.each([
    ['a column is inserted', (master) => master.insertColumn(0, ['New'])],
    ['an encrypted column moves into the place of a plain column', (master) => master.moveColumn(2, 1)],
    ['a row is inserted', (master) => master.insertRows(1, [['new']])],
    ['rows are deleted', (master) => master.deleteRows(1, 500)],
    [
      'a row is deleted above and one added below',
      (master) => (master.deleteRows(1, 1), master.insertRows(600, [['new']])),
    ],
    ['the rows are sorted', (master) => master.sort(0)],
    ['the sheet is renamed', (master) => master.rename('Other')],
  ])('is noticed when %s', (_, shift) => {
    const { google, owner } = underWay();
    shift(editing(google, 'master', 'S'));
    expect(failureOf(() => owner.finish('publish'))).toMatchObject({
      code: 'changed',
      message: expect.stringContaining('master › S changed'),
    });
    expect(titlesOf(google, 'clone')).toEqual(['Notes']);
    expect(google.drive.history('clone')).not.toContain('-secret-');
  });

  test('is noticed when two unheaded columns swap between the plan and the first read', () => {
    const { google, owner } = world([
      spreadsheet('master', {
        S: [
          ['Id', 'Name', 'Town', '', ''],
          [1, 'n', 't', 'open', 'pay-secret-1'],
        ],
      }),
    ]);
    owner.begin(settingsFor({ name: 'S', copy: ['Id', 'D'] }));
    editing(google, 'master', 'S').moveColumn(4, 3);
    expect(failureOf(() => owner.finish('publish')).code).toBe('changed');
  });

  test('is noticed when rows that only formulas tell apart are sorted', () => {
    const { google, owner } = underWay(
      SETTINGS,
      ROWS.map((row, index) =>
        index === 0 ? row : [formula('=Other!A1', row[0]), row[1], formula('=Other!B1', row[2])],
      ),
    );
    editing(google, 'master', 'S').sort(0);
    expect(failureOf(() => owner.finish('publish')).code).toBe('changed');
  });

  test('is not confused with a formula that changes by itself', () => {
    const { google, owner } = underWay(
      SETTINGS,
      ROWS.map((row, index) => (index === 0 ? row : [row[0], row[1], formula('=RAND()', 0.5)])),
    );
    editing(google, 'master', 'S').write(
      1,
      2,
      ROWS.slice(1).map(() => [0.25]),
    );
    expect(owner.finish('publish').sheets[0].rows).toBe(600);
  });
});

describe('quota and server errors', () => {
  const small = () => world([spreadsheet('master', { S: ROWS.slice(0, 3) })]);

  test('are waited out for more than a minute', () => {
    const { google } = small();
    const until = google.clock.now() + 65_000;
    google.onCall = ({ service }) => (service === 'Sheets' && google.clock.now() < until ? 429 : undefined);
    expect(exec(google, SETTINGS)).toHaveLength(1);
  });

  test('after a commit whose reply was lost do not cost a script its keys', () => {
    const { google, owner } = small();
    let committed = false;
    google.onCall = ({ body }) =>
      JSON.stringify(body ?? '').includes('columnseal-done')
        ? committed
          ? 429
          : ((committed = true), 'lost')
        : undefined;
    const [{ privateKey }] = exec(google, SETTINGS);
    google.onCall = undefined;
    expect(owner.read('clone', [privateKey]).cells).toEqual(PUBLISHED.slice(0, 3));
  });

  test('that do not pass leave a job that can be resumed', () => {
    const { google, owner } = small();
    owner.begin(SETTINGS);
    google.onCall = ({ method }) => (method.endsWith('values.batchUpdate') ? 500 : undefined);
    expect(failureOf(() => owner.finish('publish')).code).toBe('busy');
    google.onCall = undefined;
    expect(owner.finish('publish').sheets[0].rows).toBe(2);
  });
});

test("a script's exec stops cleanly before the time limit, and says what to do", () => {
  const { google } = world([spreadsheet('master', { S: ROWS })]);
  google.latency = 24_000;
  expect(failureOf(() => exec(google, SETTINGS))).toMatchObject({
    code: 'out-of-time',
    message: expect.stringMatching(/Stopped after \d+ of 600 rows.*use the sidebar/),
  });
  expect(titlesOf(google, 'clone')).toEqual(['Notes']);
});

test('a row too large for one request is split', () => {
  const rows = [
    Array.from({ length: 30 }, (_, index) => `H${index}`),
    Array.from({ length: 30 }, (_, index) => `${index}${'語'.repeat(40_000)}`),
  ];
  const { google } = world([spreadsheet('master', { S: rows })]);
  exec(google, settingsFor({ name: 'S', copy: ['*'] }));
  expect(valuesOf(google, 'clone', 'S')).toEqual(rows);
  expect(google.traffic.largestBody).toBeLessThanOrEqual(2 * 1024 * 1024);
});

describe('Sheets calls', () => {
  const rows = (count) => [
    ['Id', 'Private', 'Pay'],
    ...Array.from({ length: count }, (_, id) => [id, 'skipped', id]),
  ];
  const choice = (name) => ({ name, copy: ['Id'], encrypt: ['Pay'] });

  test('three small sheets from two masters take at most 21, the first time and again', () => {
    const sheet = { rows: rows(80), rowCount: 1000, columnCount: 26 };
    const { google } = world([spreadsheet('one', { A: sheet, B: sheet }), spreadsheet('two', { C: sheet })]);
    for (const _ of [1, 2]) {
      const before = google.traffic.calls;
      exec(google, {
        clone: { id: 'clone' },
        masters: [
          { id: 'one', sheets: [choice('A'), choice('B')] },
          { id: 'two', sheets: [choice('C')] },
        ],
      });
      expect(google.traffic.calls - before).toBeLessThanOrEqual(21);
    }
  });

  test('200 columns that lie apart are read in few ranges, and those between them are not published', () => {
    const wide = (prefix) =>
      Array.from({ length: 400 }, (_, index) => `${index % 2 ? 'skipped' : prefix} ${index}`);
    const { google } = world([spreadsheet('master', { S: [wide('Kept'), wide('value')] })]);
    exec(google, settingsFor({ name: 'S', copy: ['Kept*'] }));
    expect(Math.max(...google.trace.map(({ params }) => params.ranges?.length ?? 0))).toBe(41);
    expect(valuesOf(google, 'clone', 'S')[1]).toEqual(wide('value').filter((_, index) => index % 2 === 0));
  });

  test('a skipped column is fetched to be compared, and not again to be copied', () => {
    const { google } = world([spreadsheet('master', { S: rows(500) })]);
    exec(google, settingsFor(choice('S')));
    const ranges = google.trace
      .filter(({ params }) => params.spreadsheetId === 'master')
      .flatMap(({ params }) => params.ranges ?? []);
    expect(ranges).toEqual(["'S'!1:506", "'S'!1:1", "'S'!A2:A501", "'S'!C2:C501"]);
  });
});

describe('limits are checked first, and refused with the numbers', () => {
  function refusal(masters, settings, clone) {
    const { google } = world(masters);
    if (clone)
      google
        .sheets('owner')
        .Spreadsheets.batchUpdate({ requests: [{ addSheet: { properties: clone } }] }, 'clone');
    const failure = failureOf(() => exec(google, settings));
    expect([failure.code, google.trace.filter(({ method }) => /update/i.test(method))]).toEqual([
      'limit',
      [],
    ]);
    return failure.message;
  }

  test('cells, with the staging counted', () => {
    const master = spreadsheet('master', { S: ROWS });
    const big = { title: 'Big', gridProperties: { rowCount: 1_999_900, columnCount: 10 } };
    expect(refusal([master], SETTINGS, big)).toContain(
      'would need 20,000,814 cells, and the limit is 20,000,000',
    );
  });

  test('columns', () => {
    const wide = (prefix) => ({
      rows: [Array.from({ length: 9500 }, (_, index) => prefix + index)],
      rowCount: 2,
      columnCount: 9500,
    });
    const stacked = ['A', 'B'].map((name) => ({ name, renameAs: 'All', stack: true, copy: ['*'] }));
    expect(
      refusal([spreadsheet('master', { A: wide('a'), B: wide('b') })], settingsFor(...stacked)),
    ).toContain('19,000 columns, and the limit is 18,278');
  });

  test('metadata', () => {
    const master = spreadsheet('master', { S: [Array.from({ length: 200 }, (_, index) => `H${index}`)] });
    expect(refusal([master], settingsFor({ name: 'S', encrypt: ['*'] }))).toMatch(
      /would take 3\d,\d{3} characters, and the limit is 30,000/,
    );
  });

  test('the size of the settings', () => {
    expect(refusal([], settingsFor({ name: 'S', copy: ['x'.repeat(150_000)] }))).toMatch(
      /150,0\d\d characters, and the limit is 150,000/,
    );
  });
});

test('a wildcard that would make a backtracking matcher run for ever gives its answer', () => {
  expect(fits(`${'a*'.repeat(200)}b`, 'a'.repeat(50_000))).toBe(false);
  expect([
    fits('a*a', 'a'),
    fits('a*a', 'aa'),
    fits('*', ''),
    fits('a.c', 'abc'),
    fits('n*m*', 'name'),
  ]).toEqual([false, true, true, false, true]);
});
