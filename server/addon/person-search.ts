// Finds people by what an owner types: a name, an address, or part of one.
import type { Person } from '../../shared/contract/people.ts';
import { Failure } from '../../shared/failure.ts';
import { fold } from '../../shared/plan/names.ts';
import { peopleNamedIn } from '../../shared/plan/row-names.ts';
import type { PlannedOutput } from '../../shared/plan/selection.ts';
import { listed, quoted } from '../../shared/wording.ts';

const bare = (text: string) => fold(text).normalize('NFD').replace(/\p{M}/gu, '');

/** Finds those who have every word of the search, in any case and with or without accents. */
export function searchFor(search: string) {
  const words = bare(search).split(' ').filter(Boolean);
  return ({ address, name = '', rowNames = [] }: Pick<Person, 'address' | 'name' | 'rowNames'>): boolean =>
    words.every((word) => bare([address, name, ...rowNames].join(' ')).includes(word));
}

/** The address of the one reader whom a name stands for. A whole name goes before a part of a longer one. */
export function addressMeant(typed: string, outputs: PlannedOutput[]): string | undefined {
  const found = [...peopleNamedIn(outputs)]
    .map(([address, known]) => ({ address, ...known }))
    .filter(searchFor(typed));
  const whole = found.filter(({ name = '' }) => bare(name) === bare(typed));
  const addresses = (whole.length > 0 ? whole : found).map(({ address }) => address);
  if (addresses.length <= 1) return addresses[0];
  throw new Failure(
    'bad-call',
    `${quoted(typed)} fits several readers: ${listed(addresses, 4)}. Type the address of the one you mean.`,
  );
}
