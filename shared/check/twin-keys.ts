import type { Problem } from '../failure.ts';
import { groupBy } from '../plan/names.ts';
import type { Settings } from '../settings.ts';
import { listedNames } from '../wording.ts';

/** Keys with one password or one address are one key, which would open the columns of all their names. */
export const twinKeyProblems = ({ keys = [] }: Settings, used: string[]): Problem[] =>
  [
    ...groupBy(keys, ({ name, address }) =>
      address !== undefined && used.includes(name) ? [address] : [],
    ).values(),
  ]
    .filter((twins) => twins.length > 1)
    .map((twins) => ({
      code: 'bad-settings',
      message: `The keys ${listedNames(twins.map(({ name }) => name))} have the same password or address, so each would open the columns of the others too. Under Who sees what, replace all but one.`,
    }));
