// The named setups that a user keeps in one spreadsheet. Each has its own records, and its own sealed settings.
import { readRecord, writeRecord } from '../google/properties.ts';
import { actingFor, teamAt } from './team.ts';

export interface Setup {
  hostId: string;
  /** Empty for the first, which every spreadsheet has. */
  id: string;
}

interface Entry {
  id: string;
  name: string;
}

export const firstSetup = (hostId: string): Setup => ({ hostId, id: '' });

/** Identifies a setup among the user's. The first uses the bare spreadsheet id, so that data of version 1 opens. */
export const placeOfSetup = ({ hostId, id }: Setup): string => (id ? `${hostId}/${id}` : hostId);

/** Identifies a setup in the names of its state and in what is sealed. For a deputy, it is what it is for the owner. */
export const scopeOf = (setup: Setup): string =>
  teamAt(placeOfSetup(setup))?.founder.scope ?? placeOfSetup(setup);

/** Runs `action` with this setup's secret and state. */
export const inSetup = <T>(setup: Setup, action: () => T): T =>
  actingFor({ place: placeOfSetup(setup) }, action);

export function setupOf(scope: string): Setup {
  const [hostId = '', id = ''] = scope.split('/');
  return { hostId, id };
}

export const listSetups = (hostId: string): Entry[] =>
  readRecord<Entry[]>(`setups:${hostId}`) ?? [{ id: '', name: 'First setup' }];

export const saveSetups = (hostId: string, entries: Entry[]): void =>
  writeRecord(`setups:${hostId}`, entries);
