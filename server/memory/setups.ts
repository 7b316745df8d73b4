// The named setups that a user keeps in one spreadsheet. Each has its own records, and its own sealed settings.
import { readRecord, writeRecord } from '../google/properties.ts';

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

/** Stands for a setup in record names and seals. The first has the bare spreadsheet id, as in the first release. */
export const scopeOf = ({ hostId, id }: Setup): string => (id ? `${hostId}/${id}` : hostId);

export function setupOf(scope: string): Setup {
  const [hostId = '', id = ''] = scope.split('/');
  return { hostId, id };
}

export const listSetups = (hostId: string): Entry[] =>
  readRecord<Entry[]>(`setups:${hostId}`) ?? [{ id: '', name: 'First setup' }];

export const saveSetups = (hostId: string, entries: Entry[]): void =>
  writeRecord(`setups:${hostId}`, entries);
