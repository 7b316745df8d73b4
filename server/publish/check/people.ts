// Tells the owner who is new, who has lost access, who has it still, and who reads more. A script logs its warnings, so
// it is not given these.
import { PEOPLE } from '../../../shared/contract/people.ts';
import { cellsOf } from '../../../shared/plan/reader-findings.ts';
import { rowsNamed, unnamedPositions, unnamedRows } from '../../../shared/plan/rule-problems.ts';
import type { PlannedSource } from '../../../shared/plan/selection.ts';
import type { Warning } from '../../../shared/plan/warnings.ts';
import { counted, figure, listed } from '../../../shared/wording.ts';
import type { GroupKey, Revision } from '../../memory/ledger.ts';
import type { Plan, PlannedSheet } from '../plan/plan.ts';
import { gainsIn, type Gain } from './gains.ts';
import type { PlannedSet } from './groups.ts';
import type { Lineup } from './hidden-rows.ts';

const MOST_NAMED = 20;
/** So many sentences fit into a stored message. */
const MOST_GAINS = 4;

type Lineups = Map<PlannedSource, Lineup>;

const named = (keys: GroupKey[]) =>
  listed(
    keys.flatMap(({ person }) =>
      person ? (person.name ? `${person.name} (${person.address})` : person.address) : [],
    ),
    MOST_NAMED,
  );

function gainSentence(key: GroupKey, { subjects }: Gain): string {
  const count = subjects.length;
  return subjects.every((subject) => typeof subject === 'string')
    ? `${named([key])} now reads the rows of ${figure(count)} more ${count === 1 ? 'person' : 'people'}.`
    : `${named([key])} now reads ${counted(count, 'more row')}.`;
}

/** Those who had no team come first, since a slip is likeliest there. Each person is named once, for their largest gain. */
function gainNews({ memory, outputs }: Plan, people: PlannedSet | undefined, lineups: Lineups): string {
  const gains = outputs
    .flatMap((output) => {
      const before = memory.audiences?.[output.name.toLowerCase()];
      return before && people ? gainsIn(output, before, memory.baselines, lineups) : [];
    })
    .sort((a, b) => Number(b.isFirst) - Number(a.isFirst) || b.subjects.length - a.subjects.length);
  const sentences = new Map<GroupKey, string>();
  for (const gain of gains) {
    const key = people?.groups.get(gain.reader);
    if (key && !sentences.has(key)) sentences.set(key, gainSentence(key, gain));
  }
  const told = [...sentences.values()].slice(0, MOST_GAINS);
  const rest = sentences.size - told.length;
  if (rest > 0)
    told.push(`${figure(rest)} ${rest === 1 ? 'other person reads' : 'other people read'} more rows too.`);
  return told.join(' ');
}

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

export function peopleNews(plan: Plan, sets: Map<string, PlannedSet>, lineups: Lineups): Warning[] {
  const { memory, outputs } = plan;
  const { arrived = [], left = [] } = (memory.ledger.groups[PEOPLE] && sets.get(PEOPLE)) ?? {};
  const messages = [
    arrived.length === 1 && `${named(arrived)} is a new reader.`,
    arrived.length > 1 && `${named(arrived)} are new readers.`,
    left.length === 1 && `${named(left)} no longer has access.`,
    left.length > 1 && `${named(left)} no longer have access.`,
    gainNews(plan, sets.get(PEOPLE), lineups),
    ...outputs.flatMap((output) => newFaults(output, memory, sets.get(PEOPLE))),
  ];
  return messages.flatMap((message) => (message ? { code: 'people', message } : []));
}
