// This file imports about 1.5 MB of word lists. Only client/password-judge may import it, since the sidebar fetches
// that script on demand.
import { ZxcvbnFactory } from '@zxcvbn-ts/core';
import * as common from '@zxcvbn-ts/language-common';
import * as english from '@zxcvbn-ts/language-en';

const LEAST_CHARACTERS = 16;
/** zxcvbn gives four unrelated words at least this many. Each guess at a clone's password costs a run of scrypt. */
const LEAST_GUESSES = 1e12;
/** zxcvbn's time grows quickly with length, and the start of a longer password is enough to judge it by. */
const JUDGED_CHARACTERS = 64;
const CURE = 'Use four or more unrelated words.';

/** What a guesser would try that zxcvbn's lists lack, without separators. */
const WELL_KNOWN = [
  'columnseal',
  'correcthorsebatterystaple',
  'thequickbrownfox',
  'jumpsoverthelazydog',
  'tobeornottobe',
  'maytheforcebewithyou',
  'loremipsumdolorsitamet',
];

const zxcvbn = new ZxcvbnFactory({
  dictionary: { ...common.dictionary, ...english.dictionary, wellKnown: WELL_KNOWN },
  graphs: common.adjacencyGraphs,
});

const withoutSeparators = (text: string) => text.replace(/[\s_.,-]/g, '');

/**
 * Why a password is too weak, or nothing if it will do. Anyone with the clone can guess passwords without limit.
 * `names` are what such a person can see or would try first, such as the clone's title and its headers.
 */
export function weaknessOf(password: string, names: string[] = []): string | undefined {
  const text = password.normalize('NFKC');
  if ([...text].length < LEAST_CHARACTERS)
    return `This password is too short: it needs ${LEAST_CHARACTERS} characters. ${CURE}`;
  const known = names.flatMap((name) => [withoutSeparators(name), ...name.split(/\s+/)]).filter(Boolean);
  // zxcvbn counts each space as a part to guess, which would make "let me in please now" strong. So the password is
  // judged both with and without its separators.
  const isGuessable = [withoutSeparators(text), text].some(
    (form) => zxcvbn.check(form.slice(0, JUDGED_CHARACTERS), known).guesses < LEAST_GUESSES,
  );
  // zxcvbn takes digits for random, but a long number that someone remembers is a phone number or pi.
  return isGuessable || !/\p{L}/u.test(text) ? `This password is too easy to guess. ${CURE}` : undefined;
}
