import { randomBytes } from 'node:crypto';
import { afterEach, expect, test } from 'vitest';
import { generateKey } from '../../shared/format/keys.ts';
import { noteFor } from '../../shared/keys/note.ts';
import { findKeys, lacksKey } from '../../shared/keys/pasted.ts';
import { catalogueFor, CATALOGUES } from '../../shared/language/catalogues.ts';
import { speak } from '../../shared/language/words.ts';
import { explainError } from '../../shared/platform-errors.ts';

const privateKey = generateKey(randomBytes);
const key = { name: 'HR', kind: 'generated', privateKey, columns: ['Pay'] };
const clone = { id: 'clone-id', title: 'Staff' };
const readerUrl = 'https://example.com/reader.html';
const stepsOf = (note) => note.match(/^\d\. .*/gm);

const link = `${readerUrl}#id=clone-id&key=${privateKey}`;

test('with a hosted page, a note leads with the link, which holds a generated key and no other', () => {
  const hosted = { ...clone, portable: true, readerUrl };
  const note = noteFor(key, hosted);
  expect(note.split('\n')[1]).toBe(link);
  expect(findKeys(note)).toMatchObject({
    keys: [privateKey],
    passwords: [],
    mistyped: 0,
    cloneId: 'clone-id',
  });
  const forPassword = noteFor({ ...key, kind: 'password', privateKey: undefined }, hosted);
  expect(forPassword.split('\n')[1]).toBe(`${readerUrl}#id=clone-id`);
  expect(forPassword).not.toContain('holds your key');
});

test('with no hosted page, a note says that a computer is needed, and leads to the attached page', () => {
  const note = noteFor(key, { ...clone, portable: true });
  expect(note).toContain('you need a computer');
  expect(stepsOf(note).slice(0, 3)).toEqual([
    expect.stringContaining('"ColumnSeal reader.html"'),
    expect.stringMatching(/^2\. Paste/),
    expect.stringMatching(/^3\. Download/),
  ]);
  expect(findKeys(note)).toMatchObject({
    keys: [privateKey],
    passwords: [],
    mistyped: 0,
    cloneId: 'clone-id',
  });
});

test("another clone's note leads to the add-on, and to the Marketplace only in a listed copy", () => {
  const note = noteFor(key, { ...clone, readerUrl });
  expect(note).not.toMatch(/reader|example\.com|Get add-ons/);
  expect(stepsOf(note)).toHaveLength(3);
  expect(stepsOf(noteFor(key, { ...clone, listed: true }))[0]).toContain('Get add-ons');
});

afterEach(() => speak(catalogueFor(['en'])));

test.each([...CATALOGUES.keys()])(
  'in %s, a note gives its key, and no line of it is taken for a password',
  (code) => {
    speak(catalogueFor([code]));
    const portable = { ...clone, portable: true };
    expect(findKeys(`${noteFor(key, portable)}\nRegards`)).toMatchObject({
      keys: [privateKey],
      passwords: [],
      mistyped: 0,
      cloneId: 'clone-id',
    });
    for (const kind of ['password', 'address', 'generated']) {
      const note = noteFor({ ...key, kind, privateKey: undefined }, portable);
      const [keyLine, lastLine] = [note.split('\n\n')[2], note.split('\n').at(-1)];
      for (const part of [note, keyLine, lastLine, note.replace(/(.{40}\S*) /g, '$1\n> ')]) {
        const found = findKeys(`${part}\n\nSent from my phone`);
        expect([found.passwords, lacksKey(found)], part).toEqual([[], true]);
      }
      expect(findKeys(`${note}\n${CATALOGUES.get(code).notes.passwordLabel}: two words`).passwords).toEqual([
        'two words',
      ]);
    }
  },
);

test("the language is the first of the browser's that has a catalogue", () => {
  const chosen = [['nl', 'fr-CA', 'de'], ['ES-419'], ['ja'], []].map(
    (tags) => catalogueFor(tags).labels.language,
  );
  expect(chosen).toEqual(['fr', 'es', 'en-GB', 'en-GB']);
  speak(catalogueFor(['de']));
  expect(noteFor(key, clone)).toMatch(/^Der Schlüssel „HR“ öffnet „Pay“ in „Staff“:/);
});

test("a group's note names its rows", () => {
  const note = noteFor({ ...key, group: { column: 'Team', value: 'Sales' } }, { ...clone, portable: true });
  expect(note.split('\n')[0]).toBe('Your key opens "Pay" in "Staff", in the rows where Team is "Sales":');
  expect(findKeys(note)).toMatchObject({ keys: [privateKey], passwords: [], cloneId: 'clone-id' });
});

test("an unexpected error is told in the page's language", () => {
  speak(catalogueFor(['de']));
  expect(explainError(new Error('Out of memory')).message).toMatch(
    /^Etwas ist schiefgegangen.*Out of memory$/,
  );
});
