// Decides which key each group has. A group keeps its key from one publish to the next while it is the same people. The
// key is retired when the group leaves, and comes back only with the very same rows.
import { changeOf, type Change } from '../../../shared/check/changes.ts';
import type { Difference } from '../../../shared/check/difference.ts';
import { reassignedGroups, rowsByGroup } from '../../../shared/check/holders.ts';
import { digestOf } from '../../../shared/format/bytes.ts';
import { MOST_GROUPS } from '../../../shared/plan/groups.ts';
import { groupBy } from '../../../shared/plan/names.ts';
import type { PlannedSource } from '../../../shared/plan/selection.ts';
import { tagOf } from '../../../shared/reveal/column.ts';
import { counted, quoted } from '../../../shared/wording.ts';
import { groupIdOf, GroupSet, setIdOf } from '../../memory/groups.ts';
import type { GroupKey, GroupKeys } from '../../memory/ledger.ts';
import { replacedBy } from '../plan/destination.ts';
import type { Plan } from '../plan/plan.ts';

export interface PlannedGroup extends GroupKey {
  id: string;
  /** It has a key that is not in the clone yet. */
  isNew: boolean;
}

export interface PlannedSet {
  /** By the group's value, in the order of their first rows. */
  groups: Map<string, PlannedGroup>;
  /** What the record is to hold: these groups, those of other sheets, and those that left. */
  keys: GroupKeys;
  changes: Change[];
}

export interface GroupedSheet {
  source: PlannedSource;
  difference: Difference;
}

function groupsIn(sheets: GroupedSheet[]) {
  const found = new Map<
    string,
    { rows: number; sheets: Set<string>; isReassigned: boolean; isStillHeld: boolean }
  >();
  for (const { source, difference } of sheets) {
    const [reassigned, digests] = [reassignedGroups(difference), rowsByGroup(difference)];
    const earlier = new Set(difference.before?.groups);
    const firstRows = new Map<string | undefined, number>();
    source.selection.groups.forEach(
      (value, position) => firstRows.has(value) || firstRows.set(value, position),
    );
    for (const [value, position] of firstRows) {
      if (value === undefined) continue;
      const digest = difference.present.groups?.[source.selection.rows[position] ?? -1] ?? 0;
      const group = found.get(value) ?? {
        rows: 0,
        sheets: new Set(),
        isReassigned: false,
        isStillHeld: false,
      };
      group.rows = (group.rows + (digests.get(digest) ?? 0)) >>> 0;
      group.sheets.add(difference.present.sheet.toLowerCase());
      group.isReassigned ||= reassigned.has(digest);
      group.isStillHeld ||= !reassigned.has(digest) && earlier.has(digest);
      found.set(value, group);
    }
  }
  return found;
}

function planSet(plan: Plan, set: string, sheets: GroupedSheet[]): PlannedSet {
  const { memory, author, destination, outputs, settings } = plan;
  const found = [...groupsIn(sheets)].map(([value, group]) => ({ value, id: groupIdOf(value), ...group }));
  const names = [...new Set(sheets.map(({ difference }) => difference.present.sheet))];
  const layouts = [...(destination?.replaced ?? []), ...(destination?.leftOver ?? [])];
  const isInClone = layouts.some((layout) =>
    layout?.encryptedColumns.some((column) => tagOf(column)?.keyedBy === setIdOf(set)),
  );
  const before = memory.groupKeys(set, isInClone ? found.map(({ id }) => id) : []);
  const replacements = new GroupSet(settings.clone.id ?? '', set).replacements();
  // A group stays in the sheets that this publish leaves alone, unless it is a setup that has given them up.
  const givenUp = [
    ...outputs.map(({ name }) => name),
    ...(author.setup ? (memory.approval?.grants ?? []) : []).map(({ sheet }) => sheet),
  ];
  const rewritten = new Set(['', ...givenUp.map((name) => name.toLowerCase())]);
  const elsewhere = (key?: GroupKey) => key?.sheets.filter((sheet) => !rewritten.has(sheet)) ?? [];

  const groups = new Map(
    found.map(({ value, id, rows, sheets: own, isReassigned }): [string, PlannedGroup] => {
      const [old, replaced = 0] = [before[id], replacements[id]];
      const hasStayed = old !== undefined && old.sheets.length > 0;
      const keeps = old?.replaced === replaced && (hasStayed ? !isReassigned : old.rows === rows);
      // A note can be copied before its key is published, so a new key is tied to the rows that it is for.
      const lost = memory.isLost && memory.serial;
      const counter = keeps ? old.counter : digestOf(JSON.stringify([old?.counter, replaced, rows, lost]), 8);
      return [
        value,
        { id, counter, replaced, rows, sheets: [...elsewhere(old), ...own], isNew: !(keeps && hasStayed) },
      ];
    }),
  );
  const ids = new Set(found.map(({ id }) => id));
  const absent = Object.entries(before).flatMap(([id, key]) =>
    ids.has(id) ? [] : [[id, { ...key, sheets: elsewhere(key) }] as const],
  );
  const keys = Object.fromEntries([
    ...[...groups.values()].map(({ id, isNew: _, ...key }) => [id, key] as const),
    // Those that left longest ago are forgotten. They would get new keys in any case but an undo.
    ...absent.filter(([, key], position) => key.sheets.length > 0 || position < MOST_GROUPS),
  ]);

  const place = { sheet: names[0] ?? '' };
  const label = quoted(sheets[0]?.source.grouping?.label ?? '');
  const reassigned = found.filter(({ isReassigned }) => isReassigned).map(({ id }) => id);
  const isDerived = sheets.some(({ source }) => source.sheet.choice.rowKeys);
  const shared = found
    .filter(({ isReassigned, isStillHeld }) => isReassigned && isStillHeld)
    .map(({ id }) => id);
  const changes = [
    shared.length > 0 &&
      changeOf(
        'content-doubt',
        place,
        [set, shared],
        `In ${quoted(place.sheet)}, ${counted(shared.length, 'value')} of ${label} ${shared.length === 1 ? 'stands' : 'stand'} for one person in one master sheet, and for someone else in another. One key would open the rows of both.`,
      ),
    reassigned.length > 0 &&
      changeOf(
        'group-reassigned',
        place,
        [set, reassigned],
        `In ${quoted(place.sheet)}, ${counted(reassigned.length, 'value')} of ${label} now ${reassigned.length === 1 ? 'stands' : 'stand'} for other people, who must not be read with the earlier keys.`,
      ),
    memory.isLost &&
      isDerived &&
      names.some((name) => replacedBy(destination, name)) &&
      isInClone &&
      changeOf(
        'groups-rekeyed',
        place,
        [set],
        `The file in which ColumnSeal kept its record of this clone has been deleted or changed, so it cannot tell which keys for each ${label} were retired. Every group would get a new key. To avoid that, restore that file in Drive.`,
      ),
  ];
  return { groups, keys, changes: changes.flatMap((change) => change || []) };
}

/** By the name of the set. */
export const planGroups = (plan: Plan, sheets: GroupedSheet[]): Map<string, PlannedSet> =>
  new Map(
    [...groupBy(sheets, ({ source }) => (source.grouping ? [source.grouping.set] : []))].map(([set, own]) => [
      set,
      planSet(plan, set, own),
    ]),
  );
