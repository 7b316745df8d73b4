// The groups of a publish that has keys by row.
import { at, collecting, type Problem } from '../../shared/failure.ts';
import { digestOf } from '../../shared/format/bytes.ts';
import { groupSlotLength, NO_GROUP } from '../../shared/format/groups.ts';
import { checkLimit } from '../../shared/limits.ts';
import { MOST_GROUPS } from '../../shared/plan/groups.ts';
import { givesRows } from '../../shared/plan/joins.ts';
import { fold } from '../../shared/plan/names.ts';
import type { Output } from '../../shared/plan/outputs.ts';
import type { Warning } from '../../shared/plan/warnings.ts';
import { counted, listed, quoted } from '../../shared/wording.ts';
import { groupDigest, GroupSet } from '../memory/groups.ts';
import type { PublishJob } from './job.ts';
import type { Surveys } from './survey.ts';

/** What a job keeps of one sheet's groups. It holds no value and no key of a group. */
export interface Groups {
  set: string;
  /** The grouping column's name. */
  column: string;
  /** Makes the groups' ids in the cells differ from one publish to the next. */
  salt: string;
  /** The rows so far, by the group's digest. */
  rows: Record<string, number>;
  /** The rows so far that belong to no group. */
  ungrouped?: number;
}

/** Where the groups' keys come from. */
export interface GroupKeys {
  /** Told of each group as a scan first meets it. */
  meet?(scan: number, digest: string, value: string): void;
  keyOf(sheet: number, digest: string): { secret: Uint8Array } | { address: Uint8Array };
}

export function derivedKeys({ staging, sheets }: PublishJob): GroupKeys {
  const sets: GroupSet[] = [];
  return {
    keyOf: (sheet, digest) => ({
      secret: (sets[sheet] ??= new GroupSet(staging.file.id, at(sheets, sheet).groups?.set ?? '')).secretOf(
        digest,
      ),
    }),
  };
}

/** A workbook program would read "_x41_" as one character, so an id has no underscore. */
export const groupIdOf = ({ salt }: Groups, digest: string): string =>
  digestOf(salt + digest, 12).replace(/_/g, '-');

const checkCount = (count: number) =>
  checkLimit(
    'Keys by row would make at least',
    count,
    MOST_GROUPS,
    'groups',
    'Choose a column with fewer values, or split the rows over several clones.',
  );

/** Gives each row its group's id and its number within that group, and counts it. */
export function groupCounter(
  job: PublishJob,
  scan: number,
  keys: GroupKeys,
): (value: string | undefined) => { id: string; ordinal: number } {
  const { groups } = at(job.sheets, at(job.mappings, scan).sheet);
  const met = new Map<string, { digest: string; id: string }>();
  let total = job.sheets.reduce((sum, sheet) => sum + Object.keys(sheet.groups?.rows ?? {}).length, 0);
  return (value) => {
    if (!groups) return { id: NO_GROUP, ordinal: 0 };
    if (value === undefined) {
      groups.ungrouped = (groups.ungrouped ?? 0) + 1;
      return { id: NO_GROUP, ordinal: groups.ungrouped - 1 };
    }
    let group = met.get(value);
    if (!group) {
      const digest = groupDigest(value);
      met.set(value, (group = { digest, id: groupIdOf(groups, digest) }));
      if (groups.rows[digest] === undefined) checkCount((total += 1));
      keys.meet?.(scan, digest, value);
    }
    const ordinal = groups.rows[group.digest] ?? 0;
    groups.rows[group.digest] = ordinal + 1;
    return { id: group.id, ordinal };
  };
}

const leavesRowsOut = ({ conditions, sheet: { choice } }: Output['sources'][number]) =>
  conditions.length > 0 || choice.skipHidden || choice.lastFor !== undefined;

export const valuesIn = ({ sources }: Output, surveys: Surveys | undefined): string[] => [
  ...new Set(sources.flatMap(({ sheet }) => [...(surveys?.get(sheet.table)?.groups ?? [])])),
];

/**
 * Estimates from the survey how many characters each sheet's group slots need, and adds a problem if there are too many
 * groups. A sheet that leaves rows out counts as having none, since its groups are not known yet.
 */
export function groupRoom(outputs: Output[], surveys: Surveys | undefined, problems: Problem[]): number[] {
  const counts = outputs.map((output) =>
    output.sources.some(leavesRowsOut) ? 0 : valuesIn(output, surveys).length,
  );
  collecting(problems, () => checkCount(counts.reduce((sum, count) => sum + count, 0)));
  return outputs.map(
    ({ columns }, index) =>
      at(counts, index) * groupSlotLength(columns.filter(({ rowSet }) => rowSet !== undefined).length),
  );
}

export function groupWarnings(output: Output, surveys: Surveys | undefined): Warning[] {
  const { name, sources } = output;
  const label = sources.find(({ grouping }) => grouping)?.grouping?.label;
  if (label === undefined) return [];
  const skipped = sources.filter(
    ({ grouping, picks }) => grouping && !picks.some(({ column }) => column.index === grouping.index),
  );
  const ungrouped = sources
    .filter((source) => givesRows(source) && !source.grouping)
    .map(({ sheet }) => sheet.place);
  const spellings = new Map<string, string>();
  const twins = valuesIn(output, surveys).flatMap((value) => {
    const first = spellings.get(fold(value));
    spellings.set(fold(value), first ?? value);
    return first === undefined ? [] : [`${quoted(first)} and ${quoted(value)}`];
  });
  // Scripts log these messages, so an example is given only if the grouping column is not skipped and no row is left
  // out.
  const examples = skipped.length > 0 || sources.some(leavesRowsOut) ? '' : `, such as ${twins[0]}`;
  const messages = [
    ...(skipped.length > 0
      ? [
          `${quoted(label)} is skipped in ${quoted(name)}, but everyone can still tell which rows share its value, since they share a key.`,
        ]
      : []),
    ...(twins.length > 0
      ? [
          `${quoted(label)} in ${quoted(name)} has ${counted(twins.length, 'value')} that only case or spacing tells from another${examples}. Each gets its own key. If they are one group, spell them alike.`,
        ]
      : []),
    ...(ungrouped.length > 0
      ? [`The rows of ${listed(ungrouped)} belong to no group, so only keys for whole columns open them.`]
      : []),
  ];
  return messages.map((message) => ({ code: 'groups', message }));
}

/** Records the groups that a job has published. The owner is told of those whose notes are still to be handed out. */
export function recordGroups(
  cloneId: string,
  sheets: { groups?: Groups }[],
): { set: string; column: string; count: number; waiting: number }[] {
  const all = sheets.flatMap(({ groups }) => groups ?? []);
  return [...new Map(all.map(({ set, column }) => [set, column]))].map(([set, column]) => {
    const digests = [
      ...new Set(all.flatMap((groups) => (groups.set === set ? Object.keys(groups.rows) : []))),
    ];
    return { set, column, count: digests.length, waiting: new GroupSet(cloneId, set).published(digests) };
  });
}
