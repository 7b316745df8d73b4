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
