import { expect, test } from 'vitest';
import { failureOf, settingsFor, Sidebar, world } from '../support/addon.ts';
import { editing, failing, shown, spreadsheet, titlesOf, valuesOf } from '../support/sheets.ts';

const ROWS = [
  ['Id', 'Score', 'Pay'],
  [1, shown(0.5, 'PERCENT', '0%'), 10],
  [2, 1, 20],
];
const PAY = { name: 'S', copy: ['*'], encrypt: ['Pay'] };
const made = (sheet = ROWS) => world([spreadsheet('master', { S: sheet })]);
const warningsOf = (sidebar, settings) =>
  sidebar.call('review', { settings }).warnings.map(({ code }) => code);

test('the review shows the first rows as a person without keys will see them, and writes nothing', () => {
  const { google, owner } = made();
  const { sheets } = owner.call('review', { settings: settingsFor(PAY) });
  expect(sheets[0].preview).toEqual([
    ['1', '50%', null],
    ['2', '1', null],
  ]);
  expect(google.trace.filter(({ method }) => !/(get|list)$/i.test(method))).toEqual([]);
});

test.each([
  ['annualSalary', 1, 'pay'],
  ['D.O.B.', 1, 'birth dates'],
  ['Ref', '078-05-1120', 'national ids'],
  ['Ref', 'GB82 WEST 1234 5698 7654 32', 'bank details'],
  ['Ref', '4111 1111 1111 1111', 'card numbers'],
  ['Contact', 'someone@example.com', 'e-mail addresses'],
  ['Ref', '4111 1111 1111 1112', undefined],
  ['Paypal fan', 'yes', undefined],
])('a plain column %j holding %j is flagged as %j', (header, value, sensitive) => {
  const { sheets } = made([[header], [value]]).owner.call('review', {
    settings: settingsFor({ name: 'S', copy: ['*'] }),
  });
  expect(sheets[0].columns[0].sensitive).toBe(sensitive);
});

test('a sheet that the add-on did not make is replaced only when confirmed', () => {
  const { google, owner } = made();
  const settings = settingsFor({ ...PAY, renameAs: 'Notes' });
  expect(owner.call('review', { settings }).sheets[0].replaces).toEqual({ sheetId: 0, ours: false });
  expect(failureOf(() => owner.publish(settings)).code).toBe('unconfirmed');
  expect(valuesOf(google, 'clone', 'Notes')).toEqual([]);
  owner.publish(settings, { replace: [0] });
  expect(owner.call('review', { settings }).sheets[0].replaces.ours).toBe(true);
});

test('settings that skipped the review are not published', () => {
  const input = { settings: settingsFor(PAY), publicKey: 'x', replace: [], newKeys: [] };
  expect(failureOf(() => made().owner.call('publish', input)).code).toBe('unconfirmed');
});

test('a destination that holds a master warns', () => {
  expect(
    warningsOf(made().owner, { ...settingsFor({ ...PAY, renameAs: 'Out' }), clone: { id: 'master' } }),
  ).toEqual(['holds-master']);
});

test('a destination that the user may only view is refused', () => {
  const { google } = made();
  google.drive.share('master', 'viewer', 'viewer');
  expect(failureOf(() => new Sidebar(google, 'viewer').publish(settingsFor(PAY))).code).toBe('read-only');
});

test('encrypting a column that the clone once held in clear warns, even after it was dropped and renamed', () => {
  const { owner } = made();
  owner.publish(settingsFor({ name: 'S', copy: ['*'] }));
  owner.publish(settingsFor({ name: 'S', copy: ['Id'] }));
  const settings = settingsFor({ ...PAY, rename: { Pay: 'Figure' } });
  expect(warningsOf(owner, settings)).toEqual(['was-clear']);
  expect(warningsOf(owner, { ...settings, clone: {} })).toEqual(['replaces-settings']);
});

test('a column that is secret on one sheet and plain on another warns', () => {
  expect(warningsOf(made().owner, settingsFor(PAY, { name: 'S', renameAs: 'Open', copy: ['*'] }))).toEqual([
    'secret-elsewhere',
  ]);
});

test('a sheet from an earlier publish that is no longer chosen is pointed out', () => {
  const { owner } = made();
  const { settings } = owner.publish(settingsFor(PAY));
  settings.masters[0].sheets[0].renameAs = 'Other';
  expect(warningsOf(owner, settings)).toEqual(['left-over']);
});

test('cells that show errors or are still loading are counted over the whole sheet', () => {
  const rows = [
    ROWS[0],
    ...Array.from({ length: 80 }, (_, id) => [id, 1, 1]),
    [98, failing('=X', 'LOADING'), 'Loading...'],
    [99, failing('=1/0', 'DIVIDE_BY_ZERO'), 1],
  ];
  const { google, owner } = made(rows);
  expect(owner.publish(settingsFor(PAY)).warnings).toEqual([
    { code: 'error-cells', message: expect.stringMatching(/^3 cells /) },
  ]);
  expect(
    valuesOf(google, 'clone', 'S')
      .slice(-2)
      .map((row) => row[1]),
  ).toEqual(['Loading...', '#DIV/0!']);
});

test.each(['S', 'Sheet1'])('a new spreadsheet has only the published sheet %s', (renameAs) => {
  const { google, owner } = made();
  const { clone } = owner.publish({ ...settingsFor({ ...PAY, renameAs }), clone: { title: 'Fresh' } });
  expect([clone.title, titlesOf(google, clone.id)]).toEqual(['Fresh', [renameAs]]);
  editing(google, 'master', 'S').set(1, 2, 11);
  expect(owner.refresh().clone).toEqual(clone);
  expect(owner.read(clone.id, [owner.keys.Pay]).cells[1][2]).toBe(11);
});
