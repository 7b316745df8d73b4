// Guesses from a table's first rows, for the owner to confirm: who its readers are, and how sheets belong together.
import { cellOf } from '../../../shared/cells.ts';
import { peopleIn } from '../../../shared/plan/addresses.ts';
import { fitsLoosely, fold } from '../../../shared/plan/names.ts';
import type { ReaderRule } from '../../../shared/settings.ts';

/** A column's name, and the filled cells among its first rows. */
export interface Sampled {
  name: string;
  values: string[];
}

const addressesIn = (text: string) => peopleIn(cellOf(text)).people;

const shareOf = <T>(items: T[], test: (item: T, index: number) => boolean) =>
  items.filter(test).length / Math.max(items.length, 1);

const distinctShare = ({ values }: Sampled) => new Set(values.map(fold)).size / Math.max(values.length, 1);

const overlap = (some: string[], others: string[]) => {
  const known = new Set(others);
  return shareOf([...new Set(some)], (value) => known.has(value));
};

export const holdsAddresses = ({ values }: Sampled): boolean =>
  shareOf(values, (value) => addressesIn(value).length > 0) > 0.5;

const MANAGER = /manager|supervisor|boss|reports to|\b(?:team|line) ?lead/i;
/** These are colleagues too, but their own managers have no claim to the row. */
const OTHER_ROLE = /mentor|buddy|coach|review|partner|assistant|deputy|substitute|\bhr\b|account|project/i;

const peopleOf = ({ values }: Sampled) => values.flatMap(addressesIn);

/**
 * Rules with no columns yet. A row's own person comes first. A rule for managers reaches every level above, so at most
 * one column is taken for theirs, and none where the values leave a choice.
 */
export function proposeReaders(columns: Sampled[]): ReaderRule[] {
  const candidates = columns.filter(holdsAddresses);
  const roles = candidates.filter(({ name }) => !OTHER_ROLE.test(name));
  const titled = roles.filter(({ name }) => MANAGER.test(name));
  const repeating = candidates.filter((column) => titled.includes(column) || distinctShare(column) < 0.9);
  // Of a work address and a private one, managers are known by the first.
  const timesNamed = (column: Sampled) => overlap(repeating.flatMap(peopleOf), peopleOf(column));
  const [own] = candidates
    .filter((column) => !repeating.includes(column))
    .sort((a, b) => timesNamed(b) - timesNamed(a) || distinctShare(b) - distinctShare(a));
  // Managers repeat, and have rows of their own. Those rows may lie beyond the first, so the header counts for more.
  const alike = roles.filter(
    (column) => own && repeating.includes(column) && overlap(peopleOf(column), peopleOf(own)) >= 0.3,
  );
  const [managers, rival] = titled.length > 0 ? titled : alike;
  return [...new Set([...(own ? [own] : []), ...candidates])].map((column) => ({
    column: column.name,
    above: column === managers && !rival ? own?.name : undefined,
    opens: [],
  }));
}

const isRowNumber = ({ values }: Sampled) => shareOf(values, (value, row) => value === String(row + 1)) === 1;

/** Two columns that both sheets have, such as Id and Month, and that only together tell the joined sheet's rows apart. */
function proposePair(joined: Sampled[], target: Sampled[]) {
  const shared = joined.flatMap((on) => {
    const matches = target.find(({ name }) => fold(name) === fold(on.name));
    return matches && overlap(on.values, matches.values) >= 0.2 ? [{ on, matches }] : [];
  });
  const together = (one: Sampled, other: Sampled): Sampled => ({
    name: '',
    values:
      one.values.length === other.values.length
        ? one.values.map((value, row) => `${value} ${other.values[row]}`)
        : [],
  });
  const [pair] = shared.flatMap((first, position) =>
    shared
      .slice(position + 1)
      .flatMap((second) => (distinctShare(together(first.on, second.on)) === 1 ? [[first, second]] : [])),
  );
  return pair && { on: pair.map(({ on }) => on.name), matches: pair.map(({ matches }) => matches.name) };
}

/** The columns most likely to hold the same ids. `joined` may have each id only once. */
export function proposeIds(
  joined: Sampled[],
  target: Sampled[],
): { on: string | string[]; matches: string | string[] } | undefined {
  const pairs = joined
    .filter((column) => distinctShare(column) >= 0.95)
    .flatMap((on) =>
      target.map((matches) => {
        const shared = overlap(on.values, matches.values);
        const isNamesake = fold(on.name) === fold(matches.name);
        // Any two sheets that number their rows have those numbers in common, and figures coincide by chance.
        const isChance = isRowNumber(on) ? !/id\b/i.test(on.name) : shared < 0.2 && !isNamesake;
        const score = isChance ? 0 : 2 * shared + Number(isNamesake) + Number(/id\b/i.test(on.name)) / 2;
        return { on: on.name, matches: matches.name, score };
      }),
    );
  const [best] = pairs.filter(({ score }) => score > 0.5).sort((a, b) => b.score - a.score);
  return best ? { on: best.on, matches: best.matches } : proposePair(joined, target);
}

/** Whether two sheets have so nearly the same headers that their rows belong in one table. */
export function areAlike(one: string[], other: string[]): boolean {
  const [first, second] = [one.map(fold), other.map(fold)];
  return Math.min(overlap(first, second), overlap(second, first)) >= 0.75;
}

/** For numbered columns, such as "Week 1", the pattern that later ones would fit. It fits no other kind of column. */
export function patternFor(name: string, all: string[]): string | undefined {
  const stem = /^([^\d*]+)\d/.exec(name)?.[1];
  if (!stem?.trim()) return undefined;
  const isNumbered = (other: string) => /^\s*\d/.test(other.slice(stem.trimEnd().length));
  return [`${stem.trimEnd()}*`, `${stem}*`].find((pattern) =>
    all.every((other) => !fitsLoosely(pattern, other) || isNumbered(other)),
  );
}

/** "2026-01", "01.2026", and the months in the readers' languages, each with or without a year. */
function monthPattern(): RegExp {
  const names = ['en', 'de', 'fr', 'es'].flatMap((language) =>
    Array.from({ length: 12 }, (_, month) =>
      new Date(2000, month).toLocaleString(language, { month: 'long' }),
    ),
  );
  const [year, month, edge] = ['20\\d\\d', '(?:0[1-9]|1[0-2])', '[\\p{L}\\d]'];
  const forms = [
    `${year}[-_. ]${month}`,
    `${month}[-_. ]${year}`,
    `(?:${year}[-_ ])?(?:${names.join('|')})(?:[-_ ]${year})?`,
  ];
  return new RegExp(`(?<!${edge})(?:${forms.join('|')})(?!${edge})`, 'giu');
}

/** "Provision" for "Provision 2026-01". It gives nothing for a name with no month in it. */
export function withoutMonth(name: string): string | undefined {
  const parts = name.split(monthPattern()).map((part) => part.replace(/^[-_.,\s]+|[-_.,\s]+$/g, ''));
  return parts.length > 1 ? parts.filter(Boolean).join(' ') : undefined;
}
