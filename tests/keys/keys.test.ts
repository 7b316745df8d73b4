import { randomBytes, scryptSync } from 'node:crypto';
import { x25519 } from '@noble/curves/ed25519.js';
import { bech32m } from '@scure/base';
import { describe, expect, test } from 'vitest';
import {
  addressOf,
  checkedAddress,
  generateKey,
  parseAddress,
  parseKey,
  secretOf,
  secretOfAsync,
} from '../../shared/format/keys.ts';
import { keyFileFor, noteFor } from '../../shared/keys/note.ts';
import { weaknessOf } from '../../shared/keys/password.ts';
import { findKeys } from '../../shared/keys/pasted.ts';
import { spellingsOf } from '../../shared/keys/spellings.ts';
import { failureOf } from '../support/addon.ts';

const [one, two] = [generateKey(randomBytes), generateKey(randomBytes)];
const clone = { id: 'clone-id', title: 'Team' };
const notes = [one, two].map((privateKey, index) => ({
  name: `Group ${index}`,
  kind: 'generated',
  privateKey,
  columns: ['Pay'],
}));
const typo = (key, at) => key.slice(0, at) + (key[at] === 'q' ? 'p' : 'q') + key.slice(at + 1);

describe('private keys', () => {
  test('64 hex digits are the raw key', () => {
    expect(secretOf(Buffer.from(parseKey(one)).toString('hex').toUpperCase(), 'any')).toEqual(parseKey(one));
  });

  test('a password is NFKC, then scrypt salted with the public key', async () => {
    const expected = new Uint8Array(
      scryptSync('café fi', 'public', 32, { N: 2 ** 15, r: 8, p: 3, maxmem: 2 ** 27 }),
    );
    expect(secretOf('cafe\u0301 \ufb01', 'public')).toEqual(expected);
    expect(await secretOfAsync('café fi', 'public')).toEqual(expected);
  });

  test('a mistyped key is never taken for a password', () => {
    expect(failureOf(() => secretOf(typo(one, 20), 'public')).code).toBe('mistyped-key');
  });

  test('a private key given as an address is refused as such', () => {
    expect(failureOf(() => parseAddress(one)).message).toContain('That is a private key');
  });
});

describe('addresses', () => {
  const PRIME = 2n ** 255n - 19n;
  const bytesOf = (point) => Buffer.from(point.toString(16).padStart(64, '0'), 'hex').reverse();
  const spelled = (point) => bech32m.encode('cspub', bech32m.toWords(bytesOf(point)));
  const sound = addressOf(parseKey(one));
  const soundPoint = BigInt(`0x${Buffer.from(parseAddress(sound)).reverse().toString('hex')}`);
  const LOW_ORDER = [
    0n,
    1n,
    PRIME - 1n,
    325606250916557431795983626356110631294008115727848805560023387167927233504n,
    39382357235489614581723060781553021112529911719440698176882885853963445705823n,
  ];

  test.each(LOW_ORDER)('the low-order point %s is refused, as noble would refuse it later', (point) => {
    expect(() => x25519.getSharedSecret(parseKey(one), bytesOf(point))).toThrow('invalid');
    expect(failureOf(() => parseAddress(spelled(point)))).toMatchObject({
      code: 'mistyped-key',
      message: expect.stringContaining('not safe to use'),
    });
  });

  test('a second spelling of a point is refused', () => {
    const topBitSet = [soundPoint, ...LOW_ORDER].map((point) => point + 2n ** 255n);
    const overPrime = Array.from({ length: 19 }, (_, point) => PRIME + BigInt(point));
    for (const point of [...topBitSet, ...overPrime])
      expect(failureOf(() => parseAddress(spelled(point))).message).toContain('not safe to use');
  });

  test('a sound address comes back in one spelling, and an unsound one is named by its place', () => {
    expect(checkedAddress(` ${sound.toUpperCase()}\n`)).toBe(spelled(soundPoint));
    expect(failureOf(() => checkedAddress(spelled(1n), 'The key "HR"')).message).toMatch(
      /^The key "HR": That address/,
    );
  });
});

describe('pasted text', () => {
  test.each([
    ['several keys', `${one}, ${two}`],
    ['keys run together', one + two],
    ['the key file', keyFileFor(notes, clone)],
    [
      'invisible marks',
      `${one.slice(0, 3)}\u200e${one.slice(3, 40)}\u2060${one.slice(40)}\n\u202a${two.split('').join('\u00ad\u200d\ufeff')}`,
    ],
    ['upper case', `${one}\n${two}`.toUpperCase()],
    [
      'a quoted, wrapped e-mail',
      `Hi,\r\n\r\n> Key: ${one.slice(0, 30)}\r\n> ${one.slice(30)}\r\n> and "${two}".\r\nA key starts with cskey1 and is long.`,
    ],
    [
      "a script's list",
      JSON.stringify(
        [one, two].map((privateKey) => ({ id: 'c', sheetName: 's', columnName: 'x', privateKey })),
      ),
    ],
  ])('%s', (_, text) => {
    expect(findKeys(text)).toMatchObject({ keys: [one, two], mistyped: 0 });
  });

  test('a typo anywhere in a key is counted, and does not hide the other key', () => {
    for (let at = 0; at < one.length; at++)
      expect(findKeys(`${typo(one, at)}\n${two}`), `at ${at}`).toMatchObject({ keys: [two], mistyped: 1 });
    expect(findKeys(one.slice(0, 40)).mistyped).toBe(1);
  });

  test('a password is found alone, beside a key, after a label, or in a list', () => {
    const letter = `${'A line of a long letter.\n'.repeat(9)}Password: two words\nRegards`;
    for (const text of ['two words\n', `${one}\ntwo words`, letter, '[{"privateKey":"two words"}]'])
      expect(findKeys(text).passwords).toEqual(['two words']);
  });

  test('a note names its clone and holds only its own key', () => {
    expect(findKeys(noteFor(notes[0], clone))).toMatchObject({
      keys: [one],
      passwords: [],
      cloneId: 'clone-id',
    });
  });

  test('an address is no key', () => {
    expect(findKeys(addressOf(parseKey(one)))).toMatchObject({
      keys: [],
      passwords: [],
      mistyped: 0,
      hasAddress: true,
    });
  });

  test('too much text is refused with the numbers', () => {
    expect(failureOf(() => findKeys('x'.repeat(200_001)))).toMatchObject({
      code: 'limit',
      message: expect.stringMatching(/200,001 .* 200,000/),
    });
  });
});

describe('passwords', () => {
  test.each([
    ["it's", 'it’s'],
    ['it’s', "it's"],
    ['say "hi"', 'say „hi“'],
    ['a-b--c', 'a–b—c'],
    ['two words', 'two\u200e words'],
  ])('%j is among the spellings of %j', (owners, arrived) => expect(spellingsOf(arrived)).toContain(owners));

  test('most have one spelling', () => expect(spellingsOf('dune kilt moss vet')).toHaveLength(1));

  test.each(['', 'Tr0ub4dor&3'])('%j is too short', (password) =>
    expect(weaknessOf(password)).toContain('too short'),
  );

  test.each([
    'aaaaaaaaaaaaaaaaaaaa',
    '31415926535897932384',
    'qwertyuiopasdfghjkl',
    'abcdefghijklmnop1234',
    'P@ssw0rd-Summer-2026!',
    'blue horse blue horse',
    'correct horse battery staple',
    'Correct-Horse-Battery-Staple',
    'Manchester United 1999',
    'internationalization',
    'one two three four five',
    'let me in please now',
    'Christopher Johnson',
  ])('%j is too easy', (password) => expect(weaknessOf(password)).toContain('too easy'));

  test('names that a reader can see count for little', () => {
    const password = 'Zyqorvex Kuldrimba 7';
    expect(weaknessOf(password)).toBeUndefined();
    expect(weaknessOf(password, ['Zyqorvex Kuldrimba'])).toContain('too easy');
  });

  test.each(['walnut ferry orbit candle', 'dune kilt moss vet', 'x7#Lq9!vTz2&Rm4p', 'Käse Fähre Wolke Zaun'])(
    '%j will do',
    (password) => expect(weaknessOf(password)).toBeUndefined(),
  );
});
