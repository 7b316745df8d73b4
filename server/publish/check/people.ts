// Tells the owner who is new, who has lost access, and who has it still. A script logs its warnings, so it is not given these.
import { PEOPLE } from '../../../shared/contract/people.ts';
import { cellsOf } from '../../../shared/plan/reader-findings.ts';
import { rowsNamed, unnamedPositions, unnamedRows } from '../../../shared/plan/rule-problems.ts';
import type { Warning } from '../../../shared/plan/warnings.ts';
import { listed } from '../../../shared/wording.ts';
import type { GroupKey, Revision } from '../../memory/ledger.ts';
import type { Plan, PlannedSheet } from '../plan/plan.ts';
import type { PlannedSet } from './groups.ts';

const MOST_NAMED = 20;

const named = (keys: GroupKey[]) =>
  listed(
    keys.flatMap(({ person }) =>
      person ? (person.name ? `${person.name} (${person.address})` : person.address) : [],
    ),
    MOST_NAMED,
  );

/** What has gone wrong in a sheet since the last publish. A review reports it for as long as it lasts. */
function newFaults(output: PlannedSheet, { audiences }: Revision, people: PlannedSet | undefined): string[] {
  const before = audiences?.[output.name.toLowerCase()];
  if (!before) return [];
  const known = new Set(before.rules.flatMap(({ notFound = [] }) => notFound));
  const lost = (output.findings?.ofKind('not-found') ?? []).filter(({ person = '' }) => !known.has(person));
  const managers = lost.flatMap(({ person = '' }) => people?.groups.get(person) ?? []);
  const unnamed = unnamedRows(output);
  return [
    managers.length > 0 &&
      `${named(managers)} ${managers.length === 1 ? 'has no row, but is' : 'have no rows, but are'} still named as manager in ${cellsOf(lost.map(({ spot }) => spot))}. They read that team, and nobody above them does. If they have left, name the new manager, or choose Remove access.`,
    unnamed.length > unnamedPositions(before).length &&
      `No reader is named in ${rowsNamed(output, unnamed)}.`,
  ].flatMap((message) => message || []);
}

export function peopleNews({ memory, outputs }: Plan, sets: Map<string, PlannedSet>): Warning[] {
  const { arrived = [], left = [] } = (memory.ledger.groups[PEOPLE] && sets.get(PEOPLE)) ?? {};
  const messages = [
    arrived.length === 1 && `${named(arrived)} is a new reader.`,
    arrived.length > 1 && `${named(arrived)} are new readers.`,
    left.length === 1 && `${named(left)} no longer has access.`,
    left.length > 1 && `${named(left)} no longer have access.`,
    ...outputs.flatMap((output) => newFaults(output, memory, sets.get(PEOPLE))),
  ];
  return messages.flatMap((message) => (message ? { code: 'people', message } : []));
}
