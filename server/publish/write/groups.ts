// The groups of a job that has keys by row.
import { at } from '../../../shared/failure.ts';
import { digestOf } from '../../../shared/format/bytes.ts';
import { NO_GROUP } from '../../../shared/format/groups.ts';
import { changedWhileReading } from '../../google/book.ts';
import { groupIdOf, GroupSet } from '../../memory/groups.ts';
import type { Groups, PublishJob } from './job.ts';

/** Gives the key of a group in one of the job's sheets. */
export type KeyOfGroup = (sheet: number, id: string) => { secret: Uint8Array } | { address: Uint8Array };

export const derivedKeys =
  ({ staging, sheets }: PublishJob): KeyOfGroup =>
  (sheet, id) => {
    const { set = '', members } = at(sheets, sheet).groups ?? {};
    return { secret: new GroupSet(staging.file.id, set).secretOf(id, at(members?.[id] ?? [], 1)) };
  };

/** How a group's cells name it. A workbook program would read "_x41_" as one character, so there is no underscore. */
export const idInCells = ({ salt }: Groups, id: string): string => digestOf(salt + id, 12).replace(/_/g, '-');

/** Gives each row its group's id in the cells and its number within that group, and counts it. */
export function groupCounter(
  groups: Groups | undefined,
  place: string,
): (value: string | undefined) => { id: string; ordinal: number } {
  const met = new Map<string, { member: Groups['members'][string]; id: string }>();
  return (value) => {
    if (!groups) return { id: NO_GROUP, ordinal: 0 };
    if (value === undefined) {
      groups.ungrouped = (groups.ungrouped ?? 0) + 1;
      return { id: NO_GROUP, ordinal: groups.ungrouped - 1 };
    }
    let group = met.get(value);
    if (!group) {
      const id = groupIdOf(value);
      const member = groups.members[id];
      // Only a plan can give a group its key.
      if (!member) throw changedWhileReading(place);
      met.set(value, (group = { member, id: idInCells(groups, id) }));
    }
    return { id: group.id, ordinal: group.member[0]++ };
  };
}
