// Each parser, fed mutated input, gives the right value or a coded error.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellOf } from '../../shared/cells.ts';
import { Failure } from '../../shared/failure.ts';
import { hashAnchor } from '../../shared/format/anchor.ts';
import { bmSecretOf, openBmCell } from '../../shared/format/bmcrypter.ts';
import { CellCipher, emptyTally } from '../../shared/format/cell.ts';
import { keyPairOf } from '../../shared/format/hpke.ts';
import { addressOf, generateKey, parseAddress, parseKey } from '../../shared/format/keys.ts';
import { randomFrom } from '../../shared/format/random.ts';
import { openTag, parseTag, sealTag } from '../../shared/format/tag.ts';
import { findKeys } from '../../shared/keys/pasted.ts';
import { parseLink } from '../../shared/links.ts';
import { parseSettings } from '../../shared/settings.ts';
import { SimpleCrypto } from '../support/bmcrypter.ts';

const random = randomFrom('mutations');
const insertions = fc.oneof(
  fc.string({ maxLength: 3 }),
  fc.string({ unit: 'binary', maxLength: 2 }),
  fc.constantFrom('.', ']', '"', '\\', 'null', '-1', '1e999', '\ud800', '2'),
);

const mutationsOf = (text) =>
  fc
    .array(fc.tuple(fc.nat(text.length), fc.oneof(fc.nat(2), fc.nat(text.length)), insertions), {
      minLength: 1,
      maxLength: 3,
    })
    .map((edits) =>
      edits.reduce(
        (result, [at, cut, inserted]) => result.slice(0, at) + inserted + result.slice(at + cut),
        text,
      ),
    )
    .filter((mutated) => mutated !== text);

/** Gives the kinds of outcome that came, having checked every value that came out. */
function sweep(text, parse, check, codes, numRuns = 1000) {
  const outcomes = new Set();
  fc.assert(
    fc.property(mutationsOf(text), (mutated) => {
      let value;
      try {
        value = parse(mutated);
      } catch (error) {
        expect(error).toBeInstanceOf(Failure);
        expect(codes).toContain(error.code);
        return void outcomes.add(error.code);
      }
      outcomes.add(value === undefined ? 'nothing' : 'value');
      if (value !== undefined) check(value, mutated);
    }),
    { numRuns },
  );
  return outcomes;
}

const never = (value) => expect(value).toBeUndefined();

test('cells', () => {
  const cipher = new CellCipher('cs1.abcdefgh.', random(32), emptyTally());
  const sealed = cipher.seal(cellOf('hidden'), 0, hashAnchor(''), random);
  expect(cipher.open(sealed, undefined).value).toBe('hidden');
  expect(sweep(sealed, (text) => cipher.open(text, undefined), never, [])).toEqual(new Set(['nothing']));
});

test('tags', () => {
  const [key, other, dataKey] = [keyPairOf(random(32)), keyPairOf(random(32)), random(32)];
  const facts = {
    id: 'abcdefgh',
    header: 'Pay ]."',
    tally: [3, 1, 2, 3],
    formats: ['NUMBER:0', 'DATE:d'],
    anchor: 'anchorid',
  };
  const text = sealTag(facts, dataKey, 'public', [key.address, other.address], random);
  const open = (mutated) => {
    const tag = parseTag(mutated, 'it');
    const opened = openTag(tag, 'public', key, 'it');
    return opened && { dataKey: opened.dataKey, formats: opened.formats, header: tag.header, rows: tag.rows };
  };
  const right = (opened) =>
    expect(opened).toEqual({ dataKey, formats: facts.formats, header: facts.header, rows: 3 });
  right(open(text));
  const outcomes = sweep(text, open, right, ['damaged', 'newer-version'], 400);
  expect([...outcomes]).toEqual(expect.arrayContaining(['damaged', 'value']));
});

test('keys and addresses', () => {
  const key = generateKey(random);
  const address = addressOf(parseKey(key));
  expect(sweep(key, parseKey, (secret) => expect(secret).toEqual(parseKey(key)), ['mistyped-key'])).toContain(
    'mistyped-key',
  );
  expect(
    sweep(address, parseAddress, (bytes) => expect(bytes).toEqual(parseAddress(address)), ['mistyped-key']),
  ).toContain('mistyped-key');
});

test('pasted text', () => {
  const keys = [generateKey(random), generateKey(random)];
  const listed = (key) => JSON.stringify({ id: 'x', privateKey: key });
  for (const [text, formOf] of [
    [`Hello,\n> ${keys[0]}\nand ${keys[1]}.`, (key) => key],
    [`[${keys.map(listed)}]`, listed],
  ]) {
    // A key that the edits left whole must be found, and nothing but the real keys may be.
    const everyWholeKey = (found, mutated) => {
      expect(keys).toEqual(expect.arrayContaining(found.keys));
      expect(found.keys).toEqual(expect.arrayContaining(keys.filter((key) => mutated.includes(formOf(key)))));
    };
    expect(findKeys(text).keys).toEqual(keys);
    expect(sweep(text, findKeys, everyWholeKey, [])).toEqual(new Set(['value']));
  }
});

test('settings', () => {
  const sheet = {
    name: 'S',
    headerRow: 2,
    copy: ['*'],
    encrypt: ['Pay'],
    rename: { A: 'B' },
    where: [{ column: 'A', test: 'is', value: 1 }],
  };
  const text = JSON.stringify({ version: 1, clone: { id: 'c' }, masters: [{ id: 'm', sheets: [sheet] }] });
  const asWritten = (settings, mutated) => expect(settings).toEqual(JSON.parse(mutated));
  expect(sweep(text, parseSettings, asWritten, ['bad-settings', 'newer-version'], 3000)).toContain('value');
});

test('links', () => {
  const link = 'https://docs.google.com/spreadsheets/u/1/d/abc_-1/edit#gid=7';
  expect(parseLink(link).id).toBe('abc_-1');
  // The id is a whole word of the text, and it is the right one while the link up to its end is untouched.
  const wholeId = ({ id }, mutated) => {
    expect(mutated.match(/[\w%.-]+/g)).toContain(id);
    if (mutated.startsWith(link.slice(0, link.indexOf('edit')))) expect(id).toBe('abc_-1');
  };
  expect(sweep(link, parseLink, wholeId, ['bad-link'])).toEqual(new Set(['value', 'bad-link']));
});

test("bmCrypter's cells", () => {
  const text = new SimpleCrypto('publicprivate').encrypt('secret');
  const secret = bmSecretOf('public', 'private');
  expect(openBmCell(text, secret)).toBe('secret');
  expect(sweep(text, (mutated) => openBmCell(mutated, secret), never, [], 500)).toEqual(new Set(['nothing']));
});
