import { demand, type Field } from '../field.ts';
import { anyOf } from '../stream.ts';
import { integer } from './numbers.ts';

const CLASSES = {
  lower: 'abcdefghijklmnopqrstuvwxyz',
  upper: 'ABCDEFGHIJKLMNOPQRSTUVWXYZ',
  digits: '0123456789',
  hex: '0123456789abcdef',
  symbols: '!"#$%&\'()*+,-./:;<=>?@[\\]^_`{|}~',
  space: ' ',
};

export interface Alphabet {
  classes?: (keyof typeof CLASSES)[];
  /** The characters of a string, or the items of a list. One that is given twice is twice as likely. */
  list?: string | string[];
  /** Matches one character, such as `/[a-fα-ω]/`. */
  pattern?: RegExp;
}

function matching({ source, flags }: RegExp): string[] {
  const whole = new RegExp(`^(?:${source})$`, flags.replace(/[gy]/g, ''));
  return Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code)).filter(
    (character) => whole.test(character) && !/\p{C}/u.test(character),
  );
}

function lettersOf({ classes = [], list = [], pattern }: Alphabet): string[] {
  const known = classes.every((name) => Object.hasOwn(CLASSES, name));
  demand(known, 'characters', `classes out of ${Object.keys(CLASSES).join(', ')}`);
  const ofClasses = classes.flatMap((name) => [...CLASSES[name]]);
  // A character is more likely only if `list` repeats it. Being in two classes, such as hex and digits, does not count.
  const weights = new Map<string, number>();
  for (const letter of list) weights.set(letter, (weights.get(letter) ?? 0) + 1);
  const letters = new Set([...ofClasses, ...list, ...(pattern ? matching(pattern) : [])]);
  return [...letters].flatMap((letter) => Array<string>(weights.get(letter) ?? 1).fill(letter));
}

/** A string of a fixed length, or of one from `[shortest, longest]`. */
export function characters(
  length: number | [number, number],
  alphabet: Alphabet = { classes: ['lower', 'upper', 'digits'] },
): Field<string> {
  const [shortest, longest] = Array.isArray(length) ? length : [length, length];
  demand(
    [shortest, longest].every(Number.isInteger) && shortest >= 0 && shortest <= longest,
    'characters',
    'a length, or [shortest, longest]',
  );
  const letters = lettersOf(alphabet);
  demand(letters.length > 0, 'characters', 'classes, a list or a pattern that gives at least one character');
  const size = integer(shortest, longest);
  return (draw) => Array.from({ length: size(draw) }, () => anyOf(draw.random, letters)).join('');
}

const PLACEHOLDERS = new Map([
  ['#', [...CLASSES.digits]],
  ['A', [...CLASSES.upper]],
  ['a', [...CLASSES.lower]],
]);

/** `#` is a digit, `A` a capital and `a` a small letter. Others, and any after a backslash, stand for themselves. */
export function template(shape: string): Field<string> {
  const places = (shape.match(/\\?./gsu) ?? []).map(
    (part) => PLACEHOLDERS.get(part) ?? [part.replace(/^\\/, '')],
  );
  return ({ random }) => places.map((letters) => anyOf(random, letters)).join('');
}
