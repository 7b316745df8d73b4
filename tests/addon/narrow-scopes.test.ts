import { expect, test } from 'vitest';
import { listingManifest } from '../../local/build/manifest.ts';
import { HOUR } from '../../local/google/clock.ts';
import { CHECK_GROUPS } from '../../shared/self-check.ts';
import { failureOf, settingsFor, Sidebar, world } from '../support/addon.ts';
import { pageDataOf } from '../support/page-data.ts';
import { spreadsheet } from '../support/sheets.ts';

const ROWS = [
  ['Name', 'Pay'],
  ['Al', 10],
  ['Bo', 20],
];
const SETTINGS = settingsFor({ name: 'People', copy: ['Name'], encrypt: ['Pay'] });
const home = { user: 'owner', spreadsheetId: 'owner-home' };

function listed(...picked) {
  const made = world([spreadsheet('master', { People: ROWS })], { manifest: listingManifest() });
  for (const id of picked) made.google.drive.grant('owner', id);
  return made;
}

function toConfirm(action) {
  try {
    action();
  } catch (error) {
    expect(error).toMatchObject({ code: 'not-found', message: expect.stringContaining('Drive picker') });
    return error.confirm;
  }
  throw new Error('It did not fail.');
}

test('the sidebar opens in a spreadsheet that was never picked, and says that it needs confirming', () => {
  const { google, owner } = listed();
  google.run('openSidebar', [], home);
  expect(pageDataOf(google.ui('owner').sidebar).start.result).toMatchObject({
    host: { id: 'owner-home', title: 'owner-home' },
    hostUnconfirmed: true,
  });
  expect(toConfirm(() => owner.call('confirmHost'))).toEqual(['owner-home']);
  google.drive.grant('owner', 'owner-home');
  expect(owner.call('confirmHost').hostUnconfirmed).toBeUndefined();
});

test.each(['spreadsheets.currentonly', 'drive.file'])(
  'without %s, the menu has Google ask again',
  (scope) => {
    const { google } = listed();
    google.withhold('owner', scope);
    expect(failureOf(() => google.run('openSidebar', [], home)).message).toContain(
      'Authorization is required',
    );
  },
);

test('a review names all the files that were not picked, at once', () => {
  const { owner } = listed('clone');
  expect(toConfirm(() => owner.call('review', { settings: SETTINGS }))).toEqual(['owner-home', 'master']);
});

test('picked files are published, refreshed on a schedule, and read by a viewer who picks the clone alone', () => {
  const { google, owner } = listed('owner-home', 'master', 'clone');
  owner.publish(SETTINGS);
  owner.call('setSchedule', { every: 'hourly' });
  google
    .sheets('owner')
    .Spreadsheets.Values.update({ values: [[11]] }, 'master', 'People!B2', { valueInputOption: 'RAW' });
  google.clock.advance(HOUR);
  google.fireTriggers();

  const viewer = new Sidebar(google, 'viewer');
  expect(toConfirm(() => viewer.read('clone', [owner.keys.Pay]))).toEqual(['clone']);
  google.drive.grant('viewer', 'clone');
  expect(viewer.read('clone', [owner.keys.Pay]).cells).toEqual([ROWS[0], ['Al', 11], ROWS[2]]);
});

test('a file is looked for once, and again when its grant has gone', () => {
  const { google, owner } = listed('owner-home', 'master', 'clone');
  const reads = () => {
    const before = google.traffic.calls;
    owner.call('listSheets', { id: 'master' });
    return google.traffic.calls - before;
  };
  expect(reads() - reads()).toBe(1);
  owner.publish(SETTINGS);
  google.drive.item('master').grants.clear();
  expect(toConfirm(() => owner.call('refresh'))).toEqual(['master']);
});

test('the installation check passes with no file picked', () => {
  const { owner } = listed();
  const findings = CHECK_GROUPS.flatMap((group) => owner.call('runCheck', { group }));
  expect(findings.length).toBeGreaterThan(20);
  expect(findings.filter(({ passed }) => !passed)).toEqual([]);
});

test('with no Picker key, confirming says who must set it up', () => {
  const confirm = () => listed().owner.call('openPicker', { kind: 'spreadsheet', fileIds: ['master'] });
  expect(failureOf(confirm)).toMatchObject({
    code: 'picker',
    message: expect.stringContaining('Ask its publisher'),
  });
});

test('an own copy never asks for a file to be confirmed', () => {
  const { owner } = world([]);
  expect(() => owner.call('listSheets', { id: 'gone' })).toThrow('It may have been deleted');
});
