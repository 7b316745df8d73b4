// The people of a setup's clone, as the record has them. The masters are not read, so a slip there changes nothing here.
import type { FileRef, Handlers } from '../../shared/contract.ts';
import { PEOPLE, PEOPLE_A_PAGE, type PEOPLE_INPUTS, type Person } from '../../shared/contract/people.ts';
import { digestOf } from '../../shared/format/bytes.ts';
import { encodeKey } from '../../shared/format/keys.ts';
import { personalLink } from '../../shared/links.ts';
import { readsOf } from '../../shared/plan/audience.ts';
import { installedReaderUrl } from '../google/installation.ts';
import { exclusively } from '../jobs/lock.ts';
import { GroupSet } from '../memory/groups.ts';
import type { GroupKey } from '../memory/ledger.ts';
import { readRevision } from '../memory/record.ts';
import type { Setup } from '../memory/setups.ts';
import { updateStatus } from '../memory/status.ts';
import { endJob } from './jobs.ts';
import { searchFor } from './person-search.ts';
import { refuseWhileUnfinished, savedSettings } from './publishing.ts';

export interface KeyHolder extends Omit<Person, 'reads'> {
  /** Changes with the key, and gives nothing of it away. */
  keyId: string;
  /** Changes when the values that they read in their own rows do. */
  content: number;
}

export const contentOf = ({ contents = {} }: GroupKey): number =>
  Object.values(contents).reduce((sum, digest) => (sum + digest) >>> 0, 0);

function recallPeople(setup: Setup) {
  const { id: cloneId = '', title = '', readerUrl = installedReaderUrl() } = savedSettings(setup).clone;
  const { ledger, audiences = {} } = readRevision(cloneId);
  const stored = new GroupSet(cloneId, PEOPLE);
  const [removed, replacements, isHandedOut] = [
    new Set(stored.removed()),
    stored.replacements(),
    stored.handedOut(),
  ];
  const all = Object.entries(ledger.groups[PEOPLE] ?? {}).flatMap(([id, key]) =>
    key.person && (key.sheets.length > 0 || removed.has(id)) ? { id, key, ...key.person } : [],
  );
  function stateOf(id: string, { sheets, replaced, stale }: GroupKey): Person['state'] {
    if (sheets.length === 0) return 'removed';
    return stale || (replacements[id] ?? 0) > replaced ? 'pending' : 'active';
  }
  function holderOf({ id, key, ...person }: (typeof all)[number]): KeyHolder {
    const state = stateOf(id, key);
    const privateKey = state === 'active' ? encodeKey(stored.secretOf(id, key.counter)) : undefined;
    return {
      id,
      ...person,
      state,
      isRemoved: removed.has(id),
      isNew: state === 'active' && !isHandedOut(id, key.counter),
      privateKey,
      link: privateKey && readerUrl && personalLink(readerUrl, cloneId, privateKey),
      keyId: digestOf(id + key.counter, 6),
      content: contentOf(key),
    };
  }
  return { clone: { id: cloneId, title }, all, holderOf, audiences: Object.values(audiences) };
}

export function peopleOf(setup: Setup): { clone: FileRef; people: KeyHolder[] } {
  const { clone, all, holderOf } = recallPeople(setup);
  return { clone, people: all.map(holderOf) };
}

/** Makes a change to one set's keys, which the next publish or refresh puts into effect. */
export function changeKeys(setup: Setup, set: string, change: (stored: GroupSet) => void): void {
  exclusively(() => {
    // A job that is under way would publish for the old key once more.
    refuseWhileUnfinished(setup);
    endJob(setup, 'publish');
    updateStatus(setup, { isBehind: true });
    change(new GroupSet(savedSettings(setup).clone.id ?? '', set));
  });
}

export const peopleHandlers: Handlers<keyof typeof PEOPLE_INPUTS, Setup> = {
  listPeople({ search = '', from = 0 }, setup) {
    const { all, holderOf, audiences } = recallPeople(setup);
    const found = all
      .filter(searchFor(search))
      .map((person) => ({
        person,
        order: (person.name ?? person.rowNames?.[0] ?? person.address).toLowerCase(),
      }))
      .sort((a, b) => (a.order < b.order ? -1 : 1));
    const people = found.slice(from, from + PEOPLE_A_PAGE).map(({ person }): Person => {
      const { keyId: _, content: __, ...holder } = holderOf(person);
      const isIn = (sheet: string) => person.key.sheets.includes(sheet.toLowerCase());
      const reads = audiences.flatMap((one) => (isIn(one.sheet) ? readsOf(one, PEOPLE, person.address) : []));
      return { ...holder, reads };
    });
    return { people, total: found.length };
  },
  removeAccess: ({ id }, setup) => changeKeys(setup, PEOPLE, (stored) => stored.setRemoved(id, true)),
  restoreAccess: ({ id }, setup) => changeKeys(setup, PEOPLE, (stored) => stored.setRemoved(id, false)),
};
