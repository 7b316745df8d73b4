// Who each encrypted column is encrypted to.
import type { KeysOfColumn } from '../../../shared/check/grants.ts';
import { keyNamedIn, UNMADE } from '../../../shared/check/grants.ts';
import type { Problem } from '../../../shared/failure.ts';
import { parseAddress } from '../../../shared/format/keys.ts';
import { fingerprintOf } from '../../../shared/format/tag.ts';
import { keysUsed, type Output, type OutputColumn } from '../../../shared/plan/outputs.ts';
import { isPeopleKey, setOfKey } from '../../../shared/plan/stated-rules.ts';
import { quoted } from '../../../shared/wording.ts';
import { publicKeyOf, randomHex } from '../../clone/metadata.ts';
import { groupIdOf, setIdOf } from '../../memory/groups.ts';
import type { Plan } from '../plan/plan.ts';

/** Starts the public id of a rule that names people. */
const PEOPLE_ID = '@';
export const isPeopleId = (id: string): boolean => id.startsWith(PEOPLE_ID);

/** What a caller brings besides the keys in the settings. */
export interface OwnKeys {
  /** The names of the keys that were made for this publish. */
  newKeys?: string[];
  /** Asked only when the clone has no public key. */
  newPublicKey?: () => string;
  /** A script's own address for an encrypted column, one for each sheet of its stack. The first that is defined is used. */
  ownAddresses?: (output: Output, column: OutputColumn, publicKey: string) => (string | undefined)[];
}

/** A plan's keys. Each is given by its address, as a `RuleKey`, or as `UNMADE` and its name. */
export class Addresses {
  readonly publicKey: string;
  readonly newKeys: string[];
  readonly keyNamed: (name: string) => string;
  private readonly plan: Plan;
  private readonly own = new Map<OutputColumn, (string | undefined)[]>();
  private readonly ids = new Map<string, string>();
  private readonly names = new Map<string, string>();

  constructor(plan: Plan, { newKeys = [], newPublicKey = randomHex, ownAddresses }: OwnKeys) {
    const { settings, clone, names, outputs } = plan;
    this.plan = plan;
    this.newKeys = newKeys;
    // A clone with no public key takes the one that the passwords were salted with, so they need not be typed again.
    this.publicKey =
      (clone && (publicKeyOf(clone.book, names) ?? clone.aboutPublicKey)) ??
      settings.keys?.find(({ salt }) => salt)?.salt ??
      newPublicKey();
    this.keyNamed = keyNamedIn(settings, this.publicKey);
    const name = (key: string, as: string) =>
      this.names.has(this.idOf(key)) || this.names.set(this.idOf(key), as);
    for (const key of settings.keys ?? []) name(this.keyNamed(key.name), key.name);
    for (const output of outputs) {
      for (const rule of output.rules.flatMap(({ keys }) => keys)) name(rule.key, rule.name);
      for (const column of output.columns.filter(({ encrypted }) => encrypted)) {
        const own =
          (column.linksOf ? this.own.get(column.linksOf) : ownAddresses?.(output, column, this.publicKey)) ??
          [];
        this.own.set(column, own);
        own.forEach(
          (address, position) =>
            address && name(address, `${column.name} of ${output.sources[position]?.sheet.place}`),
        );
      }
    }
  }

  /** What a clone shows of a key: its fingerprint, or the id of its rule. */
  idOf(key: string): string {
    if (key.startsWith(UNMADE)) return key;
    const id = this.ids.get(key) ?? this.publicIdOf(key);
    this.ids.set(key, id);
    return id;
  }

  private publicIdOf(key: string): string {
    // This hash is keyed, since anyone could otherwise test whether an address is listed.
    if (isPeopleKey(key)) return PEOPLE_ID + groupIdOf(this.publicKey + key).slice(0, 8);
    const set = setOfKey(key);
    return set === undefined ? fingerprintOf(parseAddress(key), this.publicKey) : setIdOf(set);
  }

  nameOf(id: string): string {
    return this.names.get(id) ?? id;
  }

  keysOf(...[column]: Parameters<KeysOfColumn>): ReturnType<KeysOfColumn> {
    const own = this.own.get(column) ?? [];
    const keys = (names: string[], address: string | undefined) => [
      ...names.map(this.keyNamed),
      ...(address ? [address] : []),
    ];
    return {
      all: keys(column.keys, own.find(Boolean)),
      bySource: column.picks.map((pick, position) =>
        keys(pick?.keys ?? [], own[position] ?? (pick?.keys.length ? own.find(Boolean) : undefined)),
      ),
    };
  }

  of(column: OutputColumn): string[] {
    return [...new Set(this.keysOf(column).all)];
  }

  /** The keys that a column needs, and that have no address for this clone. */
  missing(): Problem[] {
    return keysUsed(this.plan.outputs)
      .filter((name) => this.keyNamed(name).startsWith(UNMADE))
      .map((name) => ({
        code: 'key-missing',
        message: `The key ${quoted(name)} is not set up for this spreadsheet. In the sidebar, enter or replace it under Who sees what.`,
      }));
  }
}
