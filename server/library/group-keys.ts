// The keys that a script's publish gives to its groups and its people.
import { PEOPLE } from '../../shared/contract/people.ts';
import { Failure } from '../../shared/failure.ts';
import { checkedAddress, encodeKey, generateKey, looksLikeAddress } from '../../shared/format/keys.ts';
import { personalLink } from '../../shared/links.ts';
import type { PlannedSource } from '../../shared/plan/selection.ts';
import { quoted } from '../../shared/wording.ts';
import { random } from '../google/execution.ts';
import { installedReaderUrl } from '../google/installation.ts';
import { GroupSet } from '../memory/groups.ts';
import type { Approved } from '../publish/approve/approve.ts';
import { NOTHING_PUBLISHED } from '../publish/plan/plan.ts';
import { keyFrom, type ScriptSettings } from './script-settings.ts';

/** For each sheet of the clone, its groups' keys by their values. */
export type ScriptGroups = Map<string, string>[];

/** Asks the script for the key of each group of one master sheet. It may have none to give. */
function askerFor({ sheet, grouping }: PlannedSource, given: ScriptSettings, columnKeys: Set<string>) {
  const { given: choice, masterId, place } = sheet;
  const label = grouping?.label ?? '';
  const ask = (group?: string) =>
    keyFrom(
      given.keyMakers.get(choice)?.(masterId, choice.name, label, group),
      `generatePrivateKey, for a group of ${quoted(label)} in ${place},`,
      true,
    );
  let withNoGroup: { key?: string } | undefined;
  return (group: string) => {
    const key = ask(group);
    if (key === undefined) return undefined;
    // A function that ignores its fourth argument, or falls back on a column's key, would let a group read every row.
    if (columnKeys.has(key) || key === (withNoGroup ??= { key: ask() }).key) {
      throw new Failure(
        'bad-settings',
        `generatePrivateKey, for ${place}, gives a group the same key as it gives with no group. Use its fourth argument, the group. ${NOTHING_PUBLISHED}`,
      );
    }
    return looksLikeAddress(key) ? checkedAddress(key, `A group's key in ${place}`) : key;
  };
}

/**
 * A group that the script gives no key gets one made, which sheets with the same `set` share. Settings from the sidebar
 * have `rowKeys`, and their keys are derived, so they are the same at every run. Otherwise the key is new.
 */
export function scriptGroups(
  { plan, sets }: Approved,
  given: ScriptSettings,
  columnKeys: Set<string>,
): ScriptGroups {
  const made = new Map<string, string>();
  return plan.outputs.map(({ sources }) => {
    const groups: ScriptGroups[number] = new Map();
    for (const source of sources) {
      const { grouping, selection, sheet } = source;
      const ask = askerFor(source, given, columnKeys);
      for (const value of new Set(selection.groups)) {
        const group = grouping && value !== undefined && sets.get(grouping.set)?.groups.get(value);
        if (!group || groups.has(value)) continue;
        const [name, cloneId] = [grouping.set + group.id, plan.settings.clone.id];
        const standard = () =>
          sheet.choice.rowKeys && cloneId !== undefined
            ? encodeKey(new GroupSet(cloneId, grouping.set).secretOf(group.id, group.counter))
            : generateKey(random);
        const key = ask(value) ?? made.get(name) ?? made.set(name, standard()).get(name) ?? '';
        groups.set(value, key);
      }
    }
    return groups;
  });
}

/** A person's key is derived, so it is the same at every run. */
export function scriptPeople({ plan, sets }: Approved, id: string): ColumnSeal.PersonKey[] {
  const [stored, readerUrl = installedReaderUrl()] = [
    new GroupSet(id, PEOPLE),
    plan.settings.clone.readerUrl,
  ];
  return [...(sets.get(PEOPLE)?.groups ?? [])].map(([person, key]) => {
    const privateKey = encodeKey(stored.secretOf(key.id, key.counter));
    return { id, person, privateKey, link: readerUrl ? personalLink(readerUrl, id, privateKey) : null };
  });
}
