// What people do to a clone while a job waits.
import { describe, expect, test } from 'vitest';
import { exec, failureOf, settingsFor, Sidebar, world } from '../support/addon.ts';
import { editing, spreadsheet, titlesOf, valuesOf } from '../support/sheets.ts';
import { staff, STAFF, viewed } from './clones.ts';

const SETTINGS = settingsFor(STAFF);
const ROWS = staff(3, 'old');
const MOMENTS = { 'before its first write': 'addSheet', 'before its commit': 'columnseal-done' };

/** Runs a job that has begun up to the write that holds `text`, where its execution dies. */
function pauseAt(sidebar, text, kind = 'publish', keys = []) {
  const { google } = sidebar;
  google.onCall = ({ service, body }) =>
    service === 'Sheets' && JSON.stringify(body ?? '').includes(text) ? 'kill' : undefined;
  expect(() => sidebar.finish(kind, keys)).toThrow('killed');
  google.onCall = undefined;
}

describe.each(Object.entries(MOMENTS))('a refresh that waits %s', (_, moment) => {
  function paused() {
    const { google, owner } = world([spreadsheet('master', { S: ROWS })]);
    owner.publish(SETTINGS);
    editing(google, 'master', 'S').set(1, 2, 'newer');
    owner.call('refresh');
    pauseAt(owner, moment);
    return { google, owner, clone: editing(google, 'clone', 'S', 'editor') };
  }

  test('does not undo a publish that encrypted more', () => {
    const { google, owner } = paused();
    google.clock.advance(3_600_000);
    const keys = exec(google, settingsFor({ ...STAFF, copy: ['Id'], encrypt: ['Pay', 'Team'] }));
    google.trace.length = 0;
    expect(failureOf(() => owner.finish('publish')).code).toBe('superseded');
    expect(JSON.stringify(google.trace)).not.toContain('newer');
    expect(
      viewed(
        google,
        'S',
        keys.map(({ privateKey }) => privateKey),
      ).problems,
    ).toEqual([]);
  });

  test.each([
    ['renamed to "Mine"', (clone) => clone.rename('Mine'), ['Notes', 'Mine']],
    [
      'deleted or replaced',
      ({ send, sheetId }) => send({ deleteSheet: { sheetId } }, { addSheet: { properties: { title: 'S' } } }),
      ['Notes', 'S'],
    ],
  ])('stops when its sheet was %s', (what, change, titles) => {
    const { google, owner } = paused();
    change(editing(google, 'clone', 'S'));
    const before = valuesOf(google, 'clone', titles[1]);
    expect(failureOf(() => owner.finish('publish'))).toEqual({
      code: 'changed',
      message: expect.stringContaining(`clone › S was ${what}`),
    });
    expect([titlesOf(google, 'clone'), valuesOf(google, 'clone', titles[1])]).toEqual([titles, before]);
  });
});

describe.each(['publish', 'reveal'])('the new file of a paused %s', (kind) => {
  function paused(name) {
    const { google, owner } = world([spreadsheet('master', { [name]: ROWS })]);
    const settings = settingsFor({ ...STAFF, name });
    const keys = kind === 'reveal' ? exec(google, settings).map(({ privateKey }) => privateKey) : [];
    const known = google.drive.list('owner').map(({ id }) => id);
    if (kind === 'reveal') owner.call('reveal', { access: { cloneId: 'clone', keys }, target: 'private' });
    else owner.begin({ ...settings, clone: { title: 'New' } });
    pauseAt(owner, 'columnseal-done', kind, keys);
    const { id } = google.drive.list('owner').find((file) => !known.includes(file.id));
    return { google, owner, keys, id, first: editing(google, id, 'Sheet1') };
  }

  test.each([
    ['S', ['Sheet1', 'S']],
    ['Sheet1', ['Sheet1 (2)', 'Sheet1']],
  ])('keeps what was typed in it when a sheet %s is resumed', (name, titles) => {
    const { google, owner, keys, id, first } = paused(name);
    first.set(700, 20, 'typed');
    owner.finish(kind, keys);
    expect([titlesOf(google, id), valuesOf(google, id, titles[0])[700][20]]).toEqual([titles, 'typed']);
  });

  test.each([
    ['typed in', (first) => first.set(0, 0, 'typed'), ['Sheet1']],
    [
      'given a sheet',
      ({ send }) => send({ addSheet: { properties: { title: 'Mine' } } }),
      ['Sheet1', 'Mine'],
    ],
    ['renamed its sheet', (first) => first.rename('Mine'), ['Mine']],
  ])('is kept by Discard once someone has %s', (_, change, titles) => {
    const { google, owner, id, first } = paused('S');
    change(first);
    owner.call('cancel', { kind });
    expect([google.drive.list('owner').some((file) => file.id === id), titlesOf(google, id)]).toEqual([
      true,
      titles,
    ]);
  });
});

test('a publish that committed unheard is still finished after another has committed', () => {
  const { google, owner } = world([spreadsheet('master', { S: ROWS })]);
  google.drive.share('master', 'editor', 'viewer');
  owner.begin(SETTINGS);
  google.onCall = () => (titlesOf(google, 'clone').includes('S') ? 'kill' : undefined);
  expect(() => owner.finish('publish')).toThrow('killed');
  google.onCall = undefined;
  new Sidebar(google, 'editor').publish(settingsFor({ ...STAFF, renameAs: 'Other' }));
  expect(owner.finish('publish').unsavedKeys).toEqual(['Pay']);
});
