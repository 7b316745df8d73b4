// What is kept about a setup and its clone between runs. It is one thing for all who run the setup.
import { Failure } from '../../shared/failure.ts';
import { deleteRecord, documentStore, readRecord, recordNames, writeRecord } from '../google/properties.ts';
import { countChange, currentTeam, inTurn, openUnder, sealUnder, type Team } from './team.ts';

/** These are followed by a setup's scope. */
const OF_SETUP = [
  'lineage',
  'drafts',
  'status',
  'aside',
  'aliases',
  'mail',
  'stop',
  'job:publish',
  'result',
] as const;
/** These are followed by a clone's id, and maybe by a colon and more. */
const OF_CLONE = ['record', 'withdrawn', 'replaced', 'removed', 'notes', 'sent'] as const;

export type StateName = `${(typeof OF_SETUP | typeof OF_CLONE)[number]}:${string}`;

const prefixOf = ({ id, epoch }: Team) => `${id}.${epoch} `;

export function readState<T>(name: StateName): T | undefined {
  const team = currentTeam();
  if (!team) return readRecord(name);
  const box = documentStore.read<string>(prefixOf(team) + name);
  if (box === undefined && !documentStore.has(prefixOf(team) + name)) return undefined;
  const value = openUnder(team.secret, name, box ?? '');
  // Going on without it could bring back a key that was taken away.
  if (value === undefined)
    throw new Failure('damaged', 'What this setup shares with its deputies could not be read. Try again.');
  return value as T;
}

/** These change at every run, and hold no decision about access. */
const isRoutine = (name: string) => /^(status|job|sent|stop):/.test(name);

export const writeState = (name: StateName, value: unknown): void =>
  inTurn(() => {
    const team = currentTeam();
    if (!team) return writeRecord(name, value);
    documentStore.write(prefixOf(team) + name, sealUnder(team.secret, name, value));
    if (!isRoutine(name)) countChange(team.id);
  });

export const deleteState = (name: StateName): void =>
  inTurn(() => {
    const team = currentTeam();
    if (team) documentStore.delete(prefixOf(team) + name);
    else deleteRecord(name);
  });

/** All of the present team's state. With no team, what the user keeps about this setup and this clone. */
export function stateNames(scope: string, cloneId: string): StateName[] {
  const team = currentTeam();
  const prefix = team && prefixOf(team);
  const names = prefix
    ? documentStore.names().flatMap((name) => (name.startsWith(prefix) ? name.slice(prefix.length) : []))
    : recordNames().filter(
        (name) =>
          OF_SETUP.some((kind) => name === `${kind}:${scope}`) ||
          OF_CLONE.some((kind) => `${name}:`.startsWith(`${kind}:${cloneId}:`)),
      );
  return names as StateName[];
}

/** Deletes all that is kept under one of a team's secrets. */
export function dropState(team: Team): void {
  for (const name of documentStore.names()) if (name.startsWith(prefixOf(team))) documentStore.delete(name);
}
