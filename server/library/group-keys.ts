// The keys that a script's publish gives to its groups.
import { at, Failure } from '../../shared/failure.ts';
import {
  checkedAddress,
  encodeKey,
  generateKey,
  looksLikeAddress,
  parseAddress,
  secretOf,
} from '../../shared/format/keys.ts';
import { givesRows } from '../../shared/plan/joins.ts';
import { quoted } from '../../shared/wording.ts';
import { random } from '../google/execution.ts';
import { GroupSet } from '../memory/groups.ts';
import type { GroupKeys } from '../publish/groups.ts';
import type { PublishJob } from '../publish/job.ts';
import { NOTHING_PUBLISHED, type Plan } from '../publish/plan.ts';
import { keyFrom, type ScriptSettings } from './script-settings.ts';

export class ScriptGroupKeys implements GroupKeys {
  /** For each sheet of the clone, its groups' values and keys, by the digest of the value. */
  readonly groups: Map<string, { value: string; key: string }>[];
  private readonly made = new Map<string, string>();
  private readonly withNoGroup = new Map<number, string | undefined>();
  private readonly sets = new Map<string, GroupSet>();
  private readonly sources: Plan['outputs'][number]['sources'];
  private readonly job: PublishJob;
  private readonly given: ScriptSettings;
  private readonly columnKeys: Set<string>;

  constructor(job: PublishJob, plan: Plan, given: ScriptSettings, columnKeys: Set<string>) {
    this.groups = job.sheets.map(() => new Map());
    this.sources = plan.outputs.flatMap(({ sources }) => sources.filter(givesRows));
    this.job = job;
    this.given = given;
    this.columnKeys = columnKeys;
  }

  meet(scan: number, digest: string, value: string): void {
    const { sheet, grouping } = at(this.sources, scan);
    const { given: choice, masterId, place } = sheet;
    const { label = '', set = '' } = grouping ?? {};
    const own = at(this.groups, at(this.job.mappings, scan).sheet);
    const make = this.given.keyMakers.get(choice);
    const asked = (group?: string) =>
      keyFrom(
        make?.(masterId, choice.name, label, group),
        `generatePrivateKey, for a group of ${quoted(label)} in ${place},`,
        true,
      );
    if (own.has(digest)) return;
    const chosen = asked(value);
    // If the script gives no key, we make one. Sheets with the same `set` get the same key for the same group.
    const key =
      chosen ?? this.made.get(set + digest) ?? this.standardKey(set, digest, choice.rowKeys !== undefined);
    if (chosen !== undefined && !this.withNoGroup.has(scan)) this.withNoGroup.set(scan, asked());
    // A function that ignores its fourth argument, or falls back on a column's key, would let a group read every row.
    if (chosen !== undefined && (this.columnKeys.has(chosen) || chosen === this.withNoGroup.get(scan))) {
      throw new Failure(
        'bad-settings',
        `generatePrivateKey, for ${place}, gives a group the same key as it gives with no group. Use its fourth argument, the group. ${NOTHING_PUBLISHED}`,
      );
    }
    if (chosen === undefined) this.made.set(set + digest, key);
    own.set(digest, {
      value,
      key: looksLikeAddress(key) ? checkedAddress(key, `A group's key in ${place}`) : key,
    });
  }

  keyOf(sheet: number, digest: string): ReturnType<GroupKeys['keyOf']> {
    const key = at(this.groups, sheet).get(digest)?.key;
    if (key === undefined) throw new RangeError('A group was counted that no scan has met.');
    return looksLikeAddress(key)
      ? { address: parseAddress(key) }
      : { secret: secretOf(key, this.job.publicKey) };
  }

  /**
   * The key for a group that the script gave none. Settings from the sidebar have `rowKeys`, and their keys are derived
   * from a stored secret, so they are the same at every run. Otherwise the key is new.
   */
  private standardKey(set: string, digest: string, isDerived: boolean): string {
    if (!isDerived) return generateKey(random);
    const stored = this.sets.get(set) ?? new GroupSet(this.job.staging.file.id, set);
    this.sets.set(set, stored);
    return encodeKey(stored.secretOf(digest));
  }
}
