// Decides which key each reader has, whether a person or a group. A reader keeps their key from one publish to the next
// while they are the same people. It is retired when no rule names them, and comes back only with the very same rows.
import { changeOf, type Change } from '../../../shared/check/changes.ts';
import type { Difference } from '../../../shared/check/difference.ts';
import { digestsOfRows, reassignedGroups } from '../../../shared/check/holders.ts';
import { PEOPLE } from '../../../shared/contract/people.ts';
import { at } from '../../../shared/failure.ts';
import { digestOf } from '../../../shared/format/bytes.ts';
import { sumsOf } from '../../../shared/plan/audience.ts';
import { MOST_READERS } from '../../../shared/plan/groups.ts';
import { givesRows } from '../../../shared/plan/joins.ts';
import { peopleNamedIn } from '../../../shared/plan/row-names.ts';
import type { PlannedSource } from '../../../shared/plan/selection.ts';
import { ruleIdsOf } from '../../../shared/reveal/column.ts';
import { counted, quoted } from '../../../shared/wording.ts';
import { groupIdOf, GroupSet, setIdOf } from '../../memory/groups.ts';
import type { GroupKey, GroupKeys } from '../../memory/ledger.ts';
import { replacedBy } from '../plan/destination.ts';
import type { Plan } from '../plan/plan.ts';
import { isPeopleId } from './addresses.ts';

export interface PlannedGroup extends GroupKey {
  id: string;
  /** It has a key that is not in the clone yet. */
  isNew: boolean;
}

export interface PlannedSet {
  /** By the address or the group's value, in the order of their first rows. */
  groups: Map<string, PlannedGroup>;
  /** What the record is to hold: these readers, those of other sheets, and those that left. */
  keys: GroupKeys;
  /** Those who had no working key, and those who will have none. */
  arrived: GroupKey[];
  left: GroupKey[];
  changes: Change[];
}

export interface GroupedSheet {
  source: PlannedSource;
  difference: Difference;
}

/** For each reader of a set, a digest of all the rows that they read, and the sheets that have those. */
function readersIn({ outputs }: Plan, set: string, compared: Map<PlannedSource, Difference>) {
  const found = new Map<string, { rows: number; sheets: Set<string> }>();
  for (const { audience, sources, name } of outputs) {
    const rules = audience?.rules.filter((rule) => rule.set === set) ?? [];
    if (!audience || rules.length === 0) continue;
    const digests = sources.filter(givesRows).flatMap((source) => {
      const difference = compared.get(source);
      return difference ? digestsOfRows(difference, source.selection.rows) : [];
    });
    for (const rule of rules) {
      for (const [reader, rows] of sumsOf(audience, rule, (position) => at(digests, position), true)) {
        const own = found.get(reader) ?? { rows: 0, sheets: new Set() };
        own.rows = (own.rows + rows) >>> 0;
        found.set(reader, { ...own, sheets: own.sheets.add(name.toLowerCase()) });
      }
    }
  }
  return found;
}

/** The values that now stand for other people in some master sheet, and those that stand for the same ones in some. */
function holdersIn(sheets: GroupedSheet[]) {
  const [reassigned, held] = [new Set<string>(), new Set<string>()];
  for (const { source, difference } of sheets) {
    const [passed, earlier] = [reassignedGroups(difference), new Set(difference.before?.groups)];
    source.selection.groups.forEach((value, position) => {
      const digest = difference.present.groups?.[source.selection.rows[position] ?? -1] ?? 0;
      if (value !== undefined && (passed.has(digest) || earlier.has(digest)))
        (passed.has(digest) ? reassigned : held).add(value);
    });
  }
  return { reassigned, held };
}

function planSet(plan: Plan, set: string, all: GroupedSheet[]): PlannedSet {
  const { memory, author, destination, outputs, settings } = plan;
  const stored = new GroupSet(settings.clone.id ?? '', set);
  const [replacements, removed] = [stored.replacements(), new Set(stored.removed())];
  const compared = new Map(all.map(({ source, difference }) => [source, difference]));
  const found = [...readersIn(plan, set, compared)]
    .map(([value, reader]) => ({ value, id: groupIdOf(value), ...reader }))
    .filter(({ id }) => !removed.has(id));
  const sheets = all.filter(({ source }) => source.grouping?.set === set);
  const holders = holdersIn(sheets);
  const names = outputs.flatMap(({ name, rules }) => (rules.some((rule) => rule.set === set) ? name : []));
  const isOfSet = set === PEOPLE ? isPeopleId : (id: string) => id === setIdOf(set);
  const isInClone = [...(destination?.replaced ?? []), ...(destination?.leftOver ?? [])].some((layout) =>
    layout?.encryptedColumns.some((column) => ruleIdsOf(column).some(isOfSet)),
  );
  const before = memory.groupKeys(set, isInClone && set !== PEOPLE ? found.map(({ id }) => id) : []);
  // A reader stays in the sheets that this publish leaves alone, unless it is a setup that has given them up.
  const givenUp = [
    ...outputs.map(({ name }) => name),
    ...(author.setup ? (memory.approval?.grants ?? []) : []).map(({ sheet }) => sheet),
  ];
  const rewritten = new Set(['', ...givenUp.map((name) => name.toLowerCase())]);
  const elsewhere = (key?: GroupKey) => key?.sheets.filter((sheet) => !rewritten.has(sheet)) ?? [];
  const known = set === PEOPLE ? peopleNamedIn(outputs) : undefined;

  const groups = new Map(
    found.map(({ value, id, rows, sheets: own }): [string, PlannedGroup] => {
      const [old, replaced = 0] = [before[id], replacements[id]];
      const hasStayed = old !== undefined && old.sheets.length > 0;
      const keeps =
        old?.replaced === replaced && (hasStayed ? !holders.reassigned.has(value) : old.rows === rows);
      // A note can be copied before its key is published, so a new key is tied to the rows that it is for.
      const lost = memory.isLost && memory.serial;
      const counter = keeps ? old.counter : digestOf(JSON.stringify([old?.counter, replaced, rows, lost]), 8);
      const person = known && { address: value, name: old?.person?.name, ...known.get(value) };
      const sheets = [...elsewhere(old), ...own];
      const stale = keeps ? elsewhere(old).filter((sheet) => old.stale?.includes(sheet)) : elsewhere(old);
      return [
        value,
        {
          id,
          counter,
          replaced,
          rows,
          sheets,
          ...(stale.length > 0 && { stale }),
          person,
          isNew: !(keeps && hasStayed),
        },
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
    ...absent.filter(
      ([id, key], position) => key.sheets.length > 0 || position < MOST_READERS || removed.has(id),
    ),
  ]);

  const place = { sheet: names[0] ?? '' };
  const label = quoted(sheets[0]?.source.grouping?.label ?? '');
  const reassigned = found.filter(({ value }) => holders.reassigned.has(value));
  const shared = reassigned.filter(({ value }) => holders.held.has(value));
  const isDerived = set === PEOPLE || sheets.some(({ source }) => source.sheet.choice.rowKeys);
  const changes = [
    shared.length > 0 &&
      changeOf(
        'content-doubt',
        place,
        [set, shared.map(({ id }) => id)],
        `In ${quoted(place.sheet)}, ${counted(shared.length, 'value')} of ${label} ${shared.length === 1 ? 'stands' : 'stand'} for one person in one master sheet, and for someone else in another. One key would open the rows of both.`,
      ),
    reassigned.length > 0 &&
      changeOf(
        'group-reassigned',
        place,
        [set, reassigned.map(({ id }) => id)],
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
        `The file in which ColumnSeal kept its record of this clone has been deleted or changed, so it cannot tell which ${set === PEOPLE ? "people's keys were retired. Everyone" : `keys for each ${label} were retired. Every group`} would get a new key. To avoid that, restore that file in Drive.`,
      ),
  ];
  const hadKey = (id: string) => (before[id]?.sheets.length ?? 0) > 0;
  return {
    groups,
    keys,
    arrived: [...groups.values()].filter(({ id }) => !hadKey(id)),
    left: absent.flatMap(([id, key]) => (hadKey(id) && key.sheets.length === 0 ? key : [])),
    changes: changes.flatMap((change) => change || []),
  };
}

/** By the name of the set. People are planned even when their last rule has gone, so that their keys are retired. */
export function planGroups(plan: Plan, sheets: GroupedSheet[]): Map<string, PlannedSet> {
  const sets = plan.outputs.flatMap(({ rules }) => rules.map(({ set }) => set));
  if (plan.memory.ledger.groups[PEOPLE]) sets.push(PEOPLE);
  return new Map([...new Set(sets)].map((set) => [set, planSet(plan, set, sheets)]));
}
