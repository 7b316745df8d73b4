import type { Value } from '../cells.ts';

const INVISIBLE = /[\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]/g;

/** A name as it looks on screen: spacing, invisible marks and Unicode form are evened out. */
export const tidy = (name: string): string =>
  name.normalize('NFKC').replace(INVISIBLE, '').replace(/\s+/g, ' ').trim();

// Planning compares the same names many times over, and conditions see the same values.
const folded = new Map<string, string>();
const MOST_FOLDED = 50_000;

/** As `tidy`, and without case. Going through upper case makes "ß" equal "SS". */
export function fold(name: string): string {
  const known = folded.get(name);
  if (known !== undefined) return known;
  const result = tidy(name)
    .toUpperCase()
    .toLowerCase()
    .replace(/ς/g, 'σ')
    .replace(/i\u0307/g, 'i');
  if (name.length <= 200 && folded.size < MOST_FOLDED) folded.set(name, result);
  return result;
}

const sortKeyOf = (text: string) =>
  text
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/\d+/g, (digits) => digits.padStart(16, '0'));

/** The order in which people expect values: numbers before texts, no regard to case or accents, and "No 9" before "No 10". */
export function compareNaturally(one: Value, other: Value): number {
  if (typeof one !== 'string') return typeof other === 'string' ? -1 : Number(one) - Number(other);
  if (typeof other !== 'string') return 1;
  const [first, second] = [sortKeyOf(one), sortKeyOf(other)];
  return first < second ? -1 : Number(first > second);
}

export const hasWildcard = (pattern: string): boolean => pattern.includes('*');

/** Whether a name fits a pattern in which `*` is any text. Each piece is searched for once, so it never backtracks. */
export function fits(pattern: string, name: string): boolean {
  const [first = '', ...middle] = pattern.split('*');
  const last = middle.pop();
  if (last === undefined) return name === first;
  if (!name.startsWith(first)) return false;
  let position = first.length;
  for (const piece of middle) {
    const found = name.indexOf(piece, position);
    if (found < 0) return false;
    position = found + piece.length;
  }
  return name.length - last.length >= position && name.endsWith(last);
}

/** As `fits`, forgiving case, spacing and Unicode form. It matches all that `fits` does. */
export const fitsLoosely = (pattern: string, name: string): boolean =>
  fits(pattern, name) || fits(fold(pattern), fold(name));

/** Gives each repeat a number, "Pay (2)", that no other name has. */
export function distinctNames(names: string[], key: (name: string) => string = tidy): string[] {
  const taken = new Set(names.map(key));
  const seen = new Set<string>();
  return names.map((name) => {
    let distinct = name;
    if (seen.has(key(name))) {
      for (let count = 2; taken.has(key(distinct)); count++) distinct = `${name.trim()} (${count})`;
      taken.add(key(distinct));
    }
    seen.add(key(name));
    return distinct;
  });
}

/** The item with exactly this name, or else the only one with nearly this name. */
export function findByName<T>(items: T[], name: string, nameOf: (item: T) => string): T | undefined {
  const exact = items.find((item) => nameOf(item) === name);
  if (exact) return exact;
  const near = items.filter((item) => fold(nameOf(item)) === fold(name));
  return near.length === 1 ? near[0] : undefined;
}

/** Groups items by name. An item with several names is in several groups. */
export function groupBy<T>(items: T[], namesOf: (item: T) => string[]): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    for (const name of namesOf(item)) {
      if (!groups.has(name)) groups.set(name, []);
      groups.get(name)?.push(item);
    }
  }
  return groups;
}
