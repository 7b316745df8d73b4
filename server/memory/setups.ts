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

/**
 * Identifies a setup in record names and in what is sealed. The first setup uses the bare spreadsheet id, so that data
 * from the first release still opens.
 */
export const scopeOf = ({ hostId, id }: Setup): string => (id ? `${hostId}/${id}` : hostId);

export function setupOf(scope: string): Setup {
  const [hostId = '', id = ''] = scope.split('/');
  return { hostId, id };
}

export const listSetups = (hostId: string): Entry[] =>
  readRecord<Entry[]>(`setups:${hostId}`) ?? [{ id: '', name: 'First setup' }];

export const saveSetups = (hostId: string, entries: Entry[]): void =>
  writeRecord(`setups:${hostId}`, entries);
