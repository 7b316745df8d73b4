import { expect, test } from 'vitest';
import { failureOf, settingsFor, Sidebar, world } from '../support/addon.ts';
import { editing, spreadsheet } from '../support/sheets.ts';

const PLAIN = settingsFor({ name: 'S', copy: ['*'] });
const SECRET = settingsFor({ name: 'S', copy: ['*'], encrypt: ['Pay'] });

function inClone(
  rows = [
    ['Id', 'Pay'],
    [1, 10],
  ],
) {
  const { google } = world([spreadsheet('master', { S: rows })]);
  const entries = (prefix = 'columnseal-published') =>
    google.drive
      .export('clone')
      .developerMetadata.filter(({ metadataKey }) => metadataKey.startsWith(prefix));
  const overwrite = ({ metadataKey }, metadataValue) => {
    const clone = editing(google, 'clone', 'Notes', 'editor');
    clone.deleteMetadata(metadataKey);
    clone.send({
      createDeveloperMetadata: {
        developerMetadata: {
          metadataKey,
          metadataValue,
          location: { spreadsheet: true },
          visibility: 'DOCUMENT',
        },
      },
    });
  };
  return { google, entries, overwrite, owner: new Sidebar(google, 'owner', 'clone') };
}

test('one call restores the published settings and the draft, and saves do not pile up', () => {
  const { owner, entries } = inClone();
  const folder = { id: 'f', name: 'Folder' };
  const { settings } = owner.publish({ ...SECRET, clone: { id: 'clone', folder } });
  expect(settings).toMatchObject({
    clone: { id: 'clone', folder },
    keys: [{ name: 'Pay' }],
    masters: [
      { sheets: [{ sheetId: 0, columns: [{ action: 'copy' }, { action: 'encrypt', keys: ['Pay'] }] }] },
    ],
  });
  owner.call('saveDraft', { settings: SECRET });
  const count = entries('').length;
  for (const _ of [1, 2, 3]) {
    owner.publish(settings);
    owner.call('saveDraft', { settings: PLAIN });
  }
  expect(owner.call('start')).toMatchObject({ published: settings, draft: PLAIN, rejected: false });
  expect(entries('')).toHaveLength(count);
  owner.call('saveDraft', { settings: null });
  expect(owner.call('start').draft).toBeUndefined();
});

test('settings that were changed are never run', () => {
  const { owner, entries, overwrite } = inClone();
  owner.publish(SECRET);
  const [entry] = entries();
  overwrite(entry, `AAAA${entry.metadataValue.slice(4)}`);
  expect(owner.call('start')).toMatchObject({ rejected: true });
  expect(failureOf(() => owner.refresh())).toMatchObject({
    code: 'not-saved',
    message: expect.stringContaining('changed by someone else'),
  });
});

test('older settings that an editor puts back are never run', () => {
  const { owner, entries, overwrite } = inClone();
  owner.publish(PLAIN);
  const [older] = entries();
  owner.publish(SECRET);
  overwrite(older, older.metadataValue);
  expect(failureOf(() => owner.refresh()).code).toBe('not-saved');
});

test('a draft cannot be passed off as published settings', () => {
  const { owner, entries, overwrite } = inClone();
  owner.publish(SECRET);
  owner.call('saveDraft', { settings: PLAIN });
  overwrite(entries()[0], entries('columnseal-draft')[0].metadataValue);
  expect(failureOf(() => owner.refresh()).code).toBe('not-saved');
});

test("another user's settings, and those in a copy of the file, are never run", () => {
  const { google, owner } = inClone();
  owner.publish(SECRET);
  for (const sidebar of [
    new Sidebar(google, 'editor', 'clone'),
    new Sidebar(google, 'owner', google.drive.copy('clone', 'owner')),
  ]) {
    expect(sidebar.call('start').published).toBeUndefined();
    expect(failureOf(() => sidebar.refresh()).code).toBe('not-saved');
  }
});

test('settings past the metadata limit are kept in the record, and refresh', () => {
  const headers = Array.from({ length: 300 }, (_, index) => `A rather long column header, number ${index}`);
  const { owner } = inClone([
    ['Id', 'Pay', ...headers],
    [1, 10],
  ]);
  const small = settingsFor({ name: 'S', columns: [{ name: 'Pay', action: 'copy' }] });
  owner.call('publish', { settings: small, publicKey: 'p', replace: [], newKeys: [] });
  expect(owner.finish('publish').warnings).toEqual([]);
  const { warnings, settings } = owner.publish(SECRET);
  expect(warnings).toEqual([]);
  expect(owner.read('clone', [owner.keys.Pay]).cells[1].slice(0, 2)).toEqual([1, 10]);
  expect(owner.call('saveDraft', { settings })).toEqual({ saved: true });
  expect(owner.call('start').published).toEqual(settings);
  owner.refresh();
  expect(owner.read('clone', [owner.keys.Pay]).cells[1].slice(0, 2)).toEqual([1, 10]);
});

test('the last-used cell follows its row and column', () => {
  const { google, owner } = inClone();
  google.select('owner', 'clone', 0, 2, 1);
  owner.call('saveDraft', { settings: PLAIN });
  const notes = editing(google, 'clone', 'Notes');
  notes.insertRows(0, [['x']]);
  notes.insertColumn(0);
  expect(owner.call('start').lastCell).toBe('Notes C4');
  google.select('owner', 'clone', 0, 0, 0);
  owner.call('goToLastCell');
  expect(google.selection('owner', 'clone')).toEqual({ sheetId: 0, row: 3, column: 2 });
  notes.deleteColumn(2);
  expect(owner.call('start').lastCell).toBeUndefined();
});

test('keys that were never confirmed as saved are pointed out, and the result survives a lost reply', () => {
  const { owner } = inClone();
  const result = owner.publish(SECRET);
  expect(owner.finish('publish')).toEqual(result);
  expect(owner.call('start').unsavedKeys).toEqual(['Pay']);
  owner.call('confirmKeysSaved', { names: ['Pay'] });
  expect(owner.call('start').unsavedKeys).toEqual([]);
});

test('an older draft that an editor puts back is refused', () => {
  const { owner, entries, overwrite } = inClone();
  owner.call('saveDraft', { settings: PLAIN });
  const [older] = entries('columnseal-draft');
  owner.call('saveDraft', { settings: SECRET });
  overwrite(older, older.metadataValue);
  const { draft, rejected } = owner.call('start');
  expect([draft, rejected]).toEqual([undefined, true]);
});
