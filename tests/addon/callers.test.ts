import { describe, expect, test } from 'vitest';
import { explainError, explainFailedCall } from '../../shared/platform-errors.ts';
import { failureOf, Sidebar, world } from '../support/addon.ts';
import { openerOf, pageDataOf } from '../support/page-data.ts';

const inClone = { user: 'owner', spreadsheetId: 'clone' };
const request = (name, input = {}, more = {}) => JSON.stringify({ name, input, ...more });

function withSidebar() {
  const { google } = world([]);
  google.run('openSidebar', [], inClone);
  const opener = openerOf(google.ui('owner').sidebar);
  const fromPage = (name, input) =>
    JSON.parse(
      google.run('call', [request(name, input, { opener }), { fromPage: true }], {
        ...inClone,
        fromPage: true,
      }),
    );
  return { google, opener, fromPage };
}

describe('a formula', () => {
  const typed = (google, args) =>
    google.run('call', args, { ...inClone, user: 'editor', context: 'formula' });

  test.each([[[]], [[true]], [['{"fromPage":true}']], [[[['fromPage', true]]]]])(
    'is refused before anything of the owner is read, also when it adds %j',
    (extra) => {
      const { google, opener } = withSidebar();
      const before = { ...google.properties('owner') };
      for (const name of ['start', 'openSample', 'no such call']) {
        expect(failureOf(() => typed(google, [request(name, {}, { opener }), ...extra])).message).toBe(
          'ColumnSeal cannot be used in a formula. Open it from the Extensions menu.',
        );
      }
      expect(google.properties('owner')).toEqual(before);
    },
  );

  test('gets past getUi() on the stand-in, but can show nothing and pass no object', () => {
    const { google } = world([]);
    const open = () => google.run('openSidebar', [], { ...inClone, context: 'formula' });
    expect(failureOf(open).message).toContain('permission to call Ui.showSidebar');
    expect(failureOf(() => typed(google, ['', { fromPage: true }])).message).toContain('can pass only text');
  });
});

describe('a caller that sends only a name and an input', () => {
  test('costs no read of its own', () => {
    const { google, owner } = world([]);
    expect(owner.call('echo', { text: 'a' })).toEqual({ text: 'a' });
    expect(google.traffic.calls).toBe(0);
  });

  test('works without the permission for schedules', () => {
    const { google, owner } = world([]);
    google.withhold('owner', 'script.scriptapp');
    expect(owner.call('start').host.id).toBe('owner-home');
  });
});

describe('with several accounts signed in', () => {
  test.each([
    ['has never used the add-on', () => undefined],
    ['uses the add-on too', (google) => google.run('openSidebar', [], { ...inClone, user: 'editor' })],
  ])('a call is refused and changes nothing, when the other account %s', (_, prepare) => {
    const { google, fromPage } = withSidebar();
    prepare(google);
    const stored = () => [google.drive.export('clone'), { ...google.properties('editor') }];
    const before = stored();
    google.signInFirst('owner', 'editor');
    const draft = { settings: { clone: {}, masters: [] } };
    expect(fromPage('saveDraft', draft).problem).toMatchObject({
      code: 'several-accounts',
      message: expect.stringContaining('browser profile that has only one account'),
    });
    expect(stored()).toEqual(before);
    google.signInFirst('owner', undefined);
    expect(fromPage('saveDraft', draft)).toEqual({ result: { saved: true } });
  });

  test('Google itself stops an account that may not open the file, and the page can tell why', () => {
    const { google, fromPage } = withSidebar();
    google.signInFirst('owner', 'stranger');
    expect(explainFailedCall(failureOf(() => fromPage('start'))).code).toBe('several-accounts');
  });

  test('an earlier page of the same user goes on working', () => {
    const { google, fromPage } = withSidebar();
    google.run('openCheckDialog', [], inClone);
    expect(fromPage('echo', { text: 'a' })).toEqual({ result: { text: 'a' } });
  });
});

test('the sidebar is served with what a call of start would give', () => {
  const { google } = withSidebar();
  expect(pageDataOf(google.ui('owner').sidebar).start).toEqual({
    result: new Sidebar(google, 'owner', 'clone').call('start'),
  });
});

test.each([
  ['https://example.com/reader.html', 'https://example.com/reader.html'],
  ['http://example.com/reader.html', undefined],
  ['javascript:alert(1)', undefined],
])('READER_URL %s reaches the sidebar as %s', (READER_URL, expected) => {
  expect(world([], { scriptProperties: { READER_URL } }).owner.call('start').readerUrl).toBe(expected);
});

test.each([
  ['Authorization is required to perform that action.', 'permission', 'several-accounts'],
  ['Authorisation is required to perform that action.', 'permission', 'several-accounts'],
  ['You do not have permission to access the requested document.', 'unexpected', 'several-accounts'],
  [
    'Erreur lors de la lecture du stockage. Code : PERMISSION_DENIED.',
    'several-accounts',
    'several-accounts',
  ],
  ['Autorisations requises : https://www.googleapis.com/auth/spreadsheets', 'permission', 'permission'],
  ['NetworkError: Échec de la connexion en raison de HTTP 0', 'busy', 'busy'],
  ['Durée d’exécution maximale dépassée', 'unexpected', 'busy'],
])('%j is %s inside a call, and %s when the call itself fails', (message, inside, outside) => {
  expect([explainError(new Error(message)).code, explainFailedCall(new Error(message)).code]).toEqual([
    inside,
    outside,
  ]);
});
