import { describe, expect, test } from 'vitest';
import { exec, settingsFor, world } from '../support/addon.ts';
import { spreadsheet, valuesOf } from '../support/sheets.ts';

/** Rows 20 to 29 are empty, so the first 50 are halved in the middle of a gap. */
const ROWS = [
  ['Id', 'Essay'],
  ...Array.from({ length: 45 }, (_, row) => (row >= 19 && row < 29 ? [] : [`E${row}`, 'x'.repeat(2_000)])),
];
const IDS = ROWS.flatMap((row) => row.slice(0, 1));
const idsIn = (google, title) => valuesOf(google, 'clone', title).flat().filter(Boolean);

describe('first rows that are too large for one reply', () => {
  test.each([
    ['sheet by sheet', 200_000],
    ['in parts of a sheet', 60_000],
  ])('are read %s', (_, replyBytes) => {
    const names = ['A', 'B', 'C'];
    const { google, owner } = world([spreadsheet('master', { A: ROWS, B: ROWS, C: ROWS })]);
    google.limits.replyBytes = replyBytes;
    owner.publish(settingsFor(...names.map((name) => ({ name, copy: ['Id'] }))));
    expect(names.map((name) => idsIn(google, name))).toEqual([IDS, IDS, IDS]);
  });

  test('are read for a script with many masters', () => {
    const ids = Array.from({ length: 11 }, (_, index) => `m${index}`);
    const { google } = world(ids.map((id) => spreadsheet(id, { S: id === 'm3' ? ROWS : [['Id'], ['a']] })));
    google.limits.replyBytes = 60_000;
    const masters = ids.map((id) => ({ id, sheets: [{ name: 'S', renameAs: id, copy: ['Id'] }] }));
    exec(google, { clone: { id: 'clone' }, masters });
    expect(idsIn(google, 'm3')).toEqual(IDS);
  });

  test('stop the publish when one row alone is too large', () => {
    const { google, owner } = world([spreadsheet('master', { S: ROWS })]);
    const { settings } = owner.publish(settingsFor({ name: 'S', copy: ['Id'] }));
    google.limits.replyBytes = 4_000;
    expect(owner.call('review', { settings }).problems[0].code).toBe('too-large');
  });
});
