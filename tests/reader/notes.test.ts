import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { generateKey } from '../../shared/format/keys.ts';
import { noteFor } from '../../shared/keys/note.ts';
import { findKeys } from '../../shared/keys/pasted.ts';

const privateKey = generateKey(randomBytes);
const key = { name: 'HR', kind: 'generated', privateKey, columns: ['Pay'] };
const clone = { id: 'clone-id', title: 'Staff' };
const readerUrl = 'https://example.com/reader.html';
const stepsOf = (note) => note.match(/^\d\. .*/gm);

test.each([
  ['hosted', readerUrl, readerUrl],
  ['attached', undefined, '"ColumnSeal reader.html"'],
])("a portable clone's note leads with the %s page, in three steps", (_, readerUrl, where) => {
  const note = noteFor(key, { ...clone, portable: true, readerUrl });
  expect(stepsOf(note).slice(0, 4)).toEqual([
    expect.stringContaining(where),
    expect.stringMatching(/^2\. Paste/),
    expect.stringMatching(/^3\. Download/),
    expect.stringMatching(/^1\. .*Get add-ons/),
  ]);
  expect(findKeys(note)).toMatchObject({
    keys: [privateKey],
    passwords: [],
    mistyped: 0,
    cloneId: 'clone-id',
  });
  expect(note.match(/https:\S+/g).filter((link) => link.includes('cskey1'))).toEqual([]);
});

test("another clone's note does not lead to the page, and says how to get the add-on", () => {
  const note = noteFor(key, { ...clone, readerUrl });
  expect(note).not.toMatch(/reader|example\.com/);
  expect(stepsOf(note)).toHaveLength(3);
  expect(stepsOf(note)[0]).toContain('Get add-ons');
});

test('a password may be added under its note, and a greeting under a key is no password', () => {
  const note = noteFor({ ...key, kind: 'password', privateKey: undefined }, { ...clone, portable: true });
  expect(findKeys(note).passwords).toEqual([]);
  expect(findKeys(`${note}\n\ntwo words\n`).passwords).toEqual(['two words']);
  expect(findKeys(`${noteFor(key, clone)}\nRegards`).passwords).toEqual([]);
});

test("a group's note names its rows", () => {
  const note = noteFor({ ...key, group: { column: 'Team', value: 'Sales' } }, { ...clone, portable: true });
  expect(note.split('\n')[0]).toBe('Your key opens "Pay" in "Staff", in the rows where Team is "Sales":');
  expect(findKeys(note)).toMatchObject({ keys: [privateKey], passwords: [], cloneId: 'clone-id' });
});
