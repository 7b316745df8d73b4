import { request } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { startPlayground } from '../../local/playground/server.ts';

let playground;

beforeAll(async () => {
  playground = await startPlayground({ port: 0, google: new Google({ code: '' }) });
});
afterAll(() => playground.close());

const statusWith = (headers) =>
  new Promise((resolve, reject) => {
    request(`${playground.url}call/state`, { method: 'POST', headers }, (response) =>
      resolve(response.resume().statusCode),
    )
      .on('error', reject)
      .end('{"user":"owner"}');
  });

async function refusalOf(name, input) {
  const response = await fetch(`${playground.url}call/${name}`, {
    method: 'POST',
    body: JSON.stringify(input),
  });
  return `${response.status} ${await response.text()}`;
}

test('it answers its own page, under either loopback name', async () => {
  const { origin, port, hostname } = new URL(playground.url);
  expect(hostname).toBe('127.0.0.1');
  expect(await statusWith({ origin })).toBe(200);
  expect(await statusWith({ host: `localhost:${port}`, origin: `http://localhost:${port}` })).toBe(200);
});

test.each([
  { host: 'other.example' },
  { origin: 'https://other.example' },
  { origin: 'null' },
  { 'sec-fetch-site': 'cross-site' },
])('it refuses a request with %o', async (headers) => expect(await statusWith(headers)).toBe(403));

test('it refuses unknown calls, bad input, and what the user may not do', async () => {
  const [{ id: fileId }] = playground.google.drive.list('owner');
  playground.google.drive.share(fileId, 'viewer', 'viewer');
  const cell = { fileId, sheetId: 0, row: 0, column: 0 };
  expect(await refusalOf('constructor', {})).toMatch(/^404/);
  expect(await refusalOf('state', { user: 'nobody' })).toMatch(/^400 Invalid type/);
  expect(await refusalOf('tile', { user: 'editor', ...cell })).toMatch('does not have permission');
  expect(await refusalOf('type', { user: 'viewer', ...cell, text: 'x' })).toMatch('does not have permission');
});

test('the Picker needs the token, the key and the app id', async () => {
  const { google } = playground;
  const { PICKER_API_KEY: developerKey, CLOUD_PROJECT_NUMBER: appId } = google.scriptProperties;
  const token = google.runScript('ScriptApp.getOAuthToken()', { user: 'owner' }).result;
  const right = { user: 'owner', token, developerKey, appId };
  expect(await refusalOf('pickable', right)).toMatch(/^200/);
  expect(await refusalOf('pickable', { ...right, user: 'editor' })).toMatch('OAuth token');
  expect(await refusalOf('pickable', { ...right, developerKey: 'x' })).toMatch('developer key');
  expect(await refusalOf('pickable', { ...right, appId: 'x' })).toMatch('app id');
});
