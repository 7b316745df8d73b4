import { randomBytes } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { generateKey } from '../../shared/format/keys.ts';
import { findKeys, lacksKey } from '../../shared/keys/pasted.ts';
import { personalLink } from '../../shared/links.ts';

const key = generateKey(randomBytes);
const cloneId = '1aB-3Dx__yZ-2F0123456789abcdefghijKLMNOPQ_r-';
const PAGE = 'https://school.example/marks_2027/';

const safeLinks = (link) =>
  `https://eur01.safelinks.protection.outlook.com/?url=${encodeURIComponent(link)}&data=05%7C02%7C&reserved=0`;
const google = (link) => `https://www.google.com/url?q=${encodeURIComponent(link)}&source=gmail&ust=17`;
const proofpoint2 = (link) =>
  `https://urldefense.proofpoint.com/v2/url?u=${link.replace(/[^a-z0-9./]/gi, (sign) => `-${sign.charCodeAt(0).toString(16).toUpperCase()}`).replaceAll('/', '_')}&d=DwMF&c=x`;
const proofpoint3 = (link) => `https://urldefense.com/v3/__${link.replace('#', '*')}__;Iw!!AbC!dEf$`;

const REWRITES = {
  nothing: (link) => link,
  'Safe Links': safeLinks,
  "Google's redirect": google,
  'Proofpoint 2': proofpoint2,
  'Proofpoint 3': proofpoint3,
  'three scanners': (link) => google(safeLinks(proofpoint2(link))),
  'an encoded #': (link) => link.replace('#', '%23'),
  HTML: (link) => `<a href="${link.replace('&', '&amp;')}">`,
  punctuation: (link) => `(<${link}>).`,
  'a full stop': (link) => `${link}.`,
};

const wrapped = (text, width, lineEnd) => text.match(new RegExp(`.{1,${width}}`, 'g')).join(lineEnd);
const WIDTHS = Array.from({ length: 60 }, (_, index) => 30 + index);

describe.each(Object.entries(REWRITES))('a link after %s', (_, rewrite) => {
  const spellings = (link) =>
    WIDTHS.flatMap((width) => [
      wrapped(rewrite(link), width, '\r\n'),
      wrapped(rewrite(link), width, '\n> '),
      wrapped(rewrite(link).replaceAll('=', '=3D'), width, '=\r\n'),
    ]).map((text) => `Hello\n${text}\nRegards`);

  test('gives its clone and its key, wherever its lines break', () => {
    for (const text of spellings(personalLink(PAGE, cloneId, key)))
      expect(findKeys(text), text).toMatchObject({ cloneId, keys: [key], passwords: [], mistyped: 0 });
  });

  test('with no key gives its clone, and asks for a key', () => {
    for (const text of spellings(personalLink(PAGE, cloneId))) {
      const found = findKeys(text);
      expect([found.cloneId, found.passwords, lacksKey(found)], text).toEqual([cloneId, [], true]);
    }
  });
});

test('a link that was cut short has a mistyped key', () => {
  expect(findKeys(personalLink(PAGE, cloneId, key).slice(0, -9))).toMatchObject({
    cloneId,
    keys: [],
    mistyped: 1,
  });
});

test('a password is not taken for a link', () => {
  expect(findKeys('my#id=4 %41 horse')).toMatchObject({
    cloneId: undefined,
    passwords: ['my#id=4 %41 horse'],
  });
});
