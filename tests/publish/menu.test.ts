import { expect, test } from 'vitest';
import { failureOf, world } from '../support/addon.ts';

const home = { user: 'owner', spreadsheetId: 'owner-home' };

test.each([
  ['onOpen', 'NONE'],
  ['onInstall', 'FULL'],
])('%s adds the menu in AuthMode.%s', (entryPoint, authMode) => {
  const { google } = world([]);
  google.run(entryPoint, [{ authMode }], { ...home, authMode });
  expect(google.ui('owner').menu.flatMap(({ label }) => label ?? [])).toEqual([
    'Open',
    'Try with sample data',
    'Check this installation',
  ]);
});

test('with a permission withheld, the menu has Google ask again, and a call says what to do', () => {
  const { google, owner } = world([]);
  google.withhold('owner', 'spreadsheets');
  expect(failureOf(() => google.run('openSidebar', [], home)).message).toMatch(/authoriz|permission/i);
  expect(google.ui('owner').sidebar).toBeNull();
  expect(failureOf(() => owner.call('start'))).toMatchObject({
    code: 'permission',
    message: expect.stringContaining('tick every box'),
  });
});

test('the Picker gets a fresh token each time, and none without its key', () => {
  const { owner } = world([], { scriptProperties: { PICKER_API_KEY: 'key', CLOUD_PROJECT_NUMBER: '1' } });
  expect(owner.call('pickerCredentials').token).not.toBe(owner.call('pickerCredentials').token);
  expect(failureOf(() => world([]).owner.call('pickerCredentials')).code).toBe('picker');
});

test('a call with bad input names the place, and does not quote it', () => {
  const { owner } = world([]);
  expect(failureOf(() => owner.call('inspectClone', { cloneId: 'clone', keys: 'cskey1secret' }))).toEqual({
    code: 'bad-call',
    message:
      'ColumnSeal could not understand a request (inspectClone.keys must be a list.). Close the sidebar, and open it again.',
  });
  expect(failureOf(() => owner.call('constructor')).code).toBe('bad-call');
});
