import { describe, expect, test } from 'vitest';
import { BUDGET, cutsOf, noLoad, weighRow } from '../../server/jobs/budget.ts';
import { exec, failureOf, script, settingsFor, Sidebar, world } from '../support/addon.ts';
import { columnOf, editing, sheetOf, spreadsheet, titlesOf, valuesOf } from '../support/sheets.ts';
import { interrupted, isUpdating, pastesIn, staff, STAFF, viewed } from './clones.ts';

const SETTINGS = settingsFor(STAFF);
const [OLD, NEW] = [staff(250, 'old'), staff(240, 'new')];

/** The master has changed since it was published, and Google now turns down more than 130 rows at once. */
function published() {
  const { google, owner } = world([spreadsheet('master', { S: OLD })]);
  google.drive.share('master', 'editor', 'viewer');
  owner.publish(SETTINGS);
  const master = editing(google, 'master', 'S');
  master.deleteRows(1, 10);
  master.write(0, 0, NEW);
  google.limits.rows = 130;
  google.trace.length = 0;
  return { google, owner, keys: [owner.keys.Pay], clone: editing(google, 'clone', 'S', 'editor') };
}

const pastedRows = (google) =>
  google.trace
    .map(pastesIn)
    .filter((pastes) => pastes.length > 0)
    .map((pastes) => pastes.reduce((sum, { source }) => sum + source.endRowIndex - source.startRowIndex, 0));

test.each([
  ['rows', { cells: 1, long: 0, bytes: 5 }, 1],
  ['rows, when pasted as three strips', { cells: 3, long: 0, bytes: 15 }, 3],
  ['rows, when pasted as forty strips', { cells: 4, long: 0, bytes: 15 }, 40],
  ['cells', { cells: 30, long: 0, bytes: 90 }, 1],
  ['long cells', { cells: 10, long: 3, bytes: 300 }, 1],
  ['bytes', { cells: 2, long: 1, bytes: 5_000 }, 1],
])('no batch goes over the budget of %s', (_, row, strips) => {
  const parts = [];
  for (let count = 0; count < 250_000; count++) weighRow(parts, { ...noLoad(), ...row, rows: 1 });
  const cuts = cutsOf(parts, strips);
  const tallest = Math.max(...cuts.map((cut, index) => cut - (cuts[index - 1] ?? 0)));
  const shares = Object.entries({ ...row, rows: strips }).map(
    ([name, size]) => (size * tallest) / BUDGET[name],
  );
  expect([cuts.at(-1), Math.max(...shares)]).toEqual([
    250_000,
    expect.toSatisfy((share) => share > 0.7 && share <= 1),
  ]);
});

test('a sheet over the budget of long cells is replaced in batches within it, and one under it in one', () => {
  const table = (rows) => [
    Array.from({ length: 100 }, (_, column) => `H${column}`),
    ...Array.from({ length: rows }, (_, row) => Array(100).fill(`${row}`.padEnd(64, 'x'))),
  ];
  const { google } = world([spreadsheet('master', { Notes: table(1_010) })], { history: false });
  google.limits.longCells = BUDGET.long;
  const { sheetId } = sheetOf(google, 'clone', 'Notes').properties;
  const settings = settingsFor({ name: 'Notes', copy: ['*'] });
  exec(google, settings);
  expect(pastedRows(google)).toEqual([1, 1_000, 11]);
  expect(sheetOf(google, 'clone', 'Notes').properties.sheetId).toBe(sheetId);
  expect(columnOf(valuesOf(google, 'clone', 'Notes'), 'H0')).toEqual(columnOf(table(1_010), 'H0'));
  editing(google, 'master', 'Notes').deleteRows(1, 10);
  google.trace.length = 0;
  exec(google, settings);
  expect(pastedRows(google)).toEqual([1_001]);
});

test('a batch that gets a 500 is halved, not sent again', () => {
  const { google, owner, keys } = published();
  google.limits.rows = 100;
  owner.refresh();
  expect(pastedRows(google)).toEqual([241, 1, 120, 60, 60, 60, 61]);
  expect([viewed(google, 'S', keys), titlesOf(google, 'clone')]).toEqual([
    { rows: NEW, problems: [] },
    ['Notes', 'S'],
  ]);
});

test('a first publish of a tab named Sheet1 pastes nothing', () => {
  const { google, owner } = world([spreadsheet('master', { Sheet1: NEW })]);
  const { clone } = owner.publish({ ...settingsFor({ ...STAFF, name: 'Sheet1' }), clone: { title: 'New' } });
  expect([pastedRows(google), titlesOf(google, clone.id)]).toEqual([[], ['Sheet1']]);
});

describe('an interrupted update', () => {
  test.each([
    ['Resume', ({ owner }) => owner.finish('publish')],
    ['Discard', ({ owner }) => expect(owner.call('cancel', { kind: 'publish' }).result.kind).toBe('publish')],
    ['the next refresh', ({ owner }) => owner.refresh()],
    [
      "another user's publish of another sheet",
      ({ google }) => new Sidebar(google, 'editor').publish(settingsFor({ ...STAFF, renameAs: 'Other' })),
    ],
    [
      "a script's dumpValues to another sheet",
      ({ google }) =>
        script(
          google,
          `() => void ColumnSeal.PreFiddler().getFiddler({ id: 'clone', sheetName: 'Notes' }).setData([{ a: 1 }]).dumpValues()`,
        ),
    ],
  ])('is completed by %s', (_, complete) => {
    const state = published();
    const { google, owner, keys } = state;
    interrupted(google, () => owner.refresh());
    expect(failureOf(() => viewed(google, 'S', keys)).code).toBe('updating');
    complete(state);
    expect(viewed(google, 'S', keys)).toEqual({ rows: NEW, problems: [] });
    expect(titlesOf(google, 'clone').join()).not.toContain('ColumnSeal');
  });

  test.each([
    ['inserts a row', (clone) => clone.insertRows(5, [['']])],
    ['deletes rows', (clone) => clone.deleteRows(5, 50)],
    ['sorts', (clone) => clone.sort(2)],
    ['moves a column', (clone) => clone.moveColumn(2, 0)],
    ['inserts a column', (clone) => clone.insertColumn(1, ['Mine'])],
    [
      'sets a filter',
      ({ send, sheetId }) =>
        send({ setBasicFilter: { filter: { range: { sheetId }, criteria: { 0: { hiddenValues: [''] } } } } }),
    ],
  ])('loses no row when someone %s meanwhile', (_, change) => {
    const { google, owner, keys, clone } = published();
    interrupted(google, () => owner.refresh());
    change(clone);
    owner.finish('publish');
    const { rows, problems } = viewed(google, 'S', keys);
    const people = rows.slice(1).map((row) => NEW[0].map((header) => row[rows[0].indexOf(header)]));
    expect([people.sort(), problems]).toEqual([NEW.slice(1).sort(), []]);
  });

  test('of a sheet that is then deleted leaves nothing behind', () => {
    const { google, owner, clone } = published();
    interrupted(google, () => owner.refresh());
    clone.send({ deleteSheet: { sheetId: clone.sheetId } });
    owner.finish('publish');
    expect(titlesOf(google, 'clone')).toEqual(['Notes']);
  });
});

test.each(['beside', 'replace'])(
  'a paused reveal (%s) puts no value by the wrong row after a sort',
  (target) => {
    const { google, owner, keys, clone } = published();
    interrupted(google, () => owner.reveal('clone', keys, target));
    clone.sort(0);
    expect(failureOf(() => owner.finish('reveal', keys))).toMatchObject({
      code: 'changed',
      message: expect.stringContaining('in the sheet "S (revealed)"'),
    });
    expect([isUpdating(google), valuesOf(google, 'clone', 'S').flat().join()]).toEqual([
      false,
      expect.not.stringContaining('pay old'),
    ]);
    expect(valuesOf(google, 'clone', 'S (revealed)').slice(1)).toEqual(OLD.slice(1).map(([, pay]) => [pay]));
  },
);

test('a script that an outage stops in the middle of a paste still returns its keys, and says so', () => {
  const { google } = published();
  google.onCall = (call) => (pastesIn(call).some(({ source }) => source.startRowIndex > 1) ? 429 : undefined);
  const { keys, warnings } = script(
    google,
    '(settings) => { const crypter = ColumnSeal.newCrypter({ settings }); return { keys: crypter.exec(), warnings: crypter.warnings }; }',
    SETTINGS,
  );
  google.onCall = undefined;
  expect([isUpdating(google), warnings.join()]).toEqual([
    true,
    expect.stringContaining('Not all rows have reached'),
  ]);
  exec(google, settingsFor({ ...STAFF, renameAs: 'Other' }));
  expect(viewed(google, 'S', [keys[0].privateKey])).toEqual({ rows: NEW, problems: [] });
});

test('a schedule that pauses in the middle of a paste does not say that the clone is unchanged', () => {
  const { google, owner } = published();
  owner.call('setSchedule', { every: 'hourly' });
  google.limits.rows = 100;
  google.onCall = (call) => {
    if (pastesIn(call).length > 0 && isUpdating(google)) google.latency = 150_000;
  };
  google.clock.advance(3_600_000);
  google.fireTriggers();
  [google.latency, google.onCall] = [0, undefined];
  expect([isUpdating(google), owner.call('start').lastRun]).toMatchObject([
    true,
    { outcome: 'paused', messages: [expect.stringContaining('has only some of its new rows')] },
  ]);
});
