import { expect, test } from 'vitest';
import { SheetsOverHttp } from '../../local/google/api/http.ts';
import { Google } from '../../local/google/google.ts';
import { SHEETS_API } from '../../shared/contract/reader-page.ts';
import { spreadsheet } from '../support/sheets.ts';

const ORIGIN = 'https://reader.example';

function served() {
  const google = new Google();
  for (const id of ['open', 'private', 'locked'])
    google.drive.add(spreadsheet(id, { S: [['a', 1]] }), { owner: 'owner', viewers: ['viewer'] });
  for (const id of ['open', 'locked']) google.drive.shareByLink(id, 'viewer');
  google.drive.item('locked').noDownload = 'viewers';
  const api = new SheetsOverHttp(google, {
    good: {},
    off: { isApiOff: true },
    site: { referrers: [`${ORIGIN}/*`] },
  });
  const ask = (path, { method = 'GET', from = 'a', headers = {} } = {}) =>
    api.answer({ method, from, url: SHEETS_API + path, headers: { origin: ORIGIN, ...headers } });
  return { google, ask };
}

test('an API key reads a file that is shared by link, from any origin', () => {
  const { ask } = served();
  const reply = ask('open/values/S?key=site&valueRenderOption=UNFORMATTED_VALUE', {
    headers: { referer: `${ORIGIN}/` },
  });
  expect([reply.headers['Access-Control-Allow-Origin'], JSON.parse(reply.body).values]).toEqual([
    ORIGIN,
    [['a', 1]],
  ]);
  expect(ask('open?key=good&fields=properties.title&prettyPrint=false').body).toBe(
    '{"properties":{"title":"open"}}',
  );
});

test.each([
  ['open', 403, undefined],
  ['open?key=bad', 400, 'API_KEY_INVALID'],
  ['open?key=off', 403, 'SERVICE_DISABLED'],
  ['open?key=site', 403, 'API_KEY_HTTP_REFERRER_BLOCKED'],
  ['private?key=good', 403, undefined],
  ['locked?key=good', 403, undefined],
  ['none?key=good', 404, undefined],
  ['open?key=good&ranges=Other!A1', 400, undefined],
  ['open?key=good&ranges=S!A9999', 400, undefined],
])('%s gives %i, which the page may read', (path, code, reason) => {
  const { status, headers, body } = served().ask(path);
  const { error } = JSON.parse(body);
  expect([status, error.code, error.details?.[0].reason]).toEqual([code, code, reason]);
  expect(headers['Access-Control-Allow-Origin']).toBe(ORIGIN);
});

test('it writes nothing, and refuses a long address', () => {
  const { ask } = served();
  expect(ask('open:batchUpdate?key=good', { method: 'POST' }).status).toBe(401);
  expect(ask(`open?key=good${'&ranges=S!A1'.repeat(200)}`).status).toBe(400);
});

test("it does not show the metadata that is private to the add-on's project", () => {
  const { google, ask } = served();
  const requests = ['DOCUMENT', 'PROJECT'].map((visibility) => ({
    createDeveloperMetadata: {
      developerMetadata: { metadataKey: visibility, visibility, location: { spreadsheet: true } },
    },
  }));
  google.sheets('owner').Spreadsheets.batchUpdate({ requests }, 'open');
  expect(JSON.parse(ask('open?key=good&fields=developerMetadata.metadataKey').body)).toEqual({
    developerMetadata: [{ metadataKey: 'DOCUMENT' }],
  });
});

test('one caller has 60 reads a minute, and all together have 300', () => {
  const { google, ask } = served();
  const allowed = (from) =>
    Array.from({ length: 61 }, () => ask('open?key=good', { from }).status).filter((status) => status !== 429)
      .length;
  expect([...'abcdef'].map(allowed)).toEqual([60, 60, 60, 60, 60, 0]);
  google.clock.advance(60_000);
  expect(allowed('f')).toBe(60);
});
