// Tells the owner who is new, and who has lost access. A script logs its warnings, so it is not given these.
import { PEOPLE } from '../../../shared/contract/people.ts';
import type { Warning } from '../../../shared/plan/warnings.ts';
import { listed } from '../../../shared/wording.ts';
import type { GroupKey } from '../../memory/ledger.ts';
import type { Plan } from '../plan/plan.ts';
import type { PlannedSet } from './groups.ts';

const MOST_NAMED = 20;

const named = (keys: GroupKey[]) =>
  listed(
    keys.flatMap(({ person }) =>
      person ? (person.name ? `${person.name} (${person.address})` : person.address) : [],
    ),
    MOST_NAMED,
  );

export function peopleNews({ memory }: Plan, sets: Map<string, PlannedSet>): Warning[] {
  const { arrived = [], left = [] } = (memory.ledger.groups[PEOPLE] && sets.get(PEOPLE)) ?? {};
  const messages = [
    arrived.length === 1 && `${named(arrived)} is a new reader, and needs a link.`,
    arrived.length > 1 && `${named(arrived)} are new readers, and need their links.`,
    left.length === 1 && `${named(left)} no longer has access.`,
    left.length > 1 && `${named(left)} no longer have access.`,
  ];
  return messages.flatMap((message) => (message ? { code: 'people', message } : []));
}
