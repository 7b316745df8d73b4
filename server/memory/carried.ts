// A setup gets a new secret with its first deputy, and whenever one is removed. Readers keep their keys, so those that
// came from an earlier secret are carried in the record, with the ids that their groups had.
import { digestOf } from '../../shared/format/bytes.ts';
import { RecordFile } from './record-file.ts';
import { currentTeam } from './team.ts';

export interface CarriedKeys {
  /** A group's id from before the first deputy, by the id that its value would get now. */
  ids: Record<string, string>;
  /** In base64, by `carriedName`. */
  keys: Record<string, string>;
  /** How often all the keys of a set were replaced at once, by `carriedName` of the clone and set, and the group's id. */
  replaced: Record<string, Record<string, number>>;
}

export const CARRIED = 'carried';

export const carriedName = (...parts: unknown[]): string => digestOf(JSON.stringify(parts), 12);

const NOTHING: CarriedKeys = { ids: {}, keys: {}, replaced: {} };
const known = new Map<string, CarriedKeys>();

/** It is written once for each secret, so an execution reads it once. */
export function carried(): CarriedKeys {
  const team = currentTeam();
  if (team?.carriedIn === undefined) return NOTHING;
  const read =
    known.get(team.secret) ?? new RecordFile(team.carriedIn).readJson<CarriedKeys>(CARRIED) ?? NOTHING;
  known.set(team.secret, read);
  return read;
}
