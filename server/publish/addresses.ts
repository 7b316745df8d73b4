// Who each encrypted column is encrypted to.
import type { Problem } from '../../shared/failure.ts';
import { parseAddress } from '../../shared/format/keys.ts';
import { fingerprintOf } from '../../shared/format/tag.ts';
import type { KeysOfColumn } from '../../shared/access/grants.ts';
import { rowKeyName, setOfKey } from '../../shared/plan/groups.ts';
import type { Output, OutputColumn } from '../../shared/plan/outputs.ts';
import type { Key, Settings } from '../../shared/settings.ts';
import { quoted } from '../../shared/wording.ts';
import { setIdOf } from '../memory/groups.ts';
import type { PlanRequest } from './request.ts';

export function keyProblems({ keys = [] }: Settings, outputs: Output[]): Problem[] {
  const names = keys.map(({ name }) => name);
  return [
    ...names
      .filter((name, index) => names.indexOf(name) !== index)
      .map((name) => `Two keys are called ${quoted(name)}. Rename one.`),
    ...[...namesUsed(outputs)]
      .filter((name) => !names.includes(name))
      .map(
        (name) =>
          `A column is opened by ${quoted(name)}, but no key has that name. Add the key, or remove the name.`,
      ),
  ].map((message) => ({ code: 'bad-settings', message }));
}

const namesUsed = (outputs: Output[]) =>
  new Set(outputs.flatMap(({ columns }) => columns.flatMap(({ keys }) => keys)));

/** A password gives another address in a clone with another public key. */
const addressIn = ({ kind, address, salt }: Key, publicKey: string) =>
  kind !== 'password' || salt === publicKey ? address : undefined;

/**
 * Finds the addresses and ids of a plan's keys. A key's id is its fingerprint, since that is all that a clone shows of
 * it.
 */
export class Addresses {
  private readonly settings: Settings;
  private readonly publicKey: string;
  private readonly own = new Map<OutputColumn, (string | undefined)[]>();
  private readonly fingerprints = new Map<string, string>();
  private readonly names = new Map<string, string>();

  constructor(settings: Settings, outputs: Output[], publicKey: string, { ownAddresses }: PlanRequest) {
    this.settings = settings;
    this.publicKey = publicKey;
    for (const { name } of settings.keys ?? []) this.names.set(this.idIn(settings, name), name);
    for (const output of outputs) {
      for (const { grouping } of output.sources)
        if (grouping)
          this.names.set(this.idIn(settings, rowKeyName(grouping.set)), `for each ${grouping.label}`);
      for (const column of output.columns.filter(({ encrypted }) => encrypted)) {
        const addresses =
          (column.linksOf ? this.own.get(column.linksOf) : ownAddresses?.(output, column, publicKey)) ?? [];
        this.own.set(column, addresses);
        addresses.forEach((address, position) => {
          const id = address && this.idOf(address);
          const place = output.sources[position]?.sheet.place;
          if (id && !this.names.has(id)) this.names.set(id, `${column.name} of ${place}`);
        });
      }
    }
  }

  /** A key that has no address yet gets an id that no clone has. */
  idIn({ keys = [] }: Settings, name: string): string {
    const set = setOfKey(name);
    if (set !== undefined) return setIdOf(set);
    const key = keys.find((candidate) => candidate.name === name);
    const address = key && addressIn(key, this.publicKey);
    return address === undefined ? `new ${name}` : this.idOf(address);
  }

  nameOf(id: string): string {
    return this.names.get(id) ?? id;
  }

  keysOf(...[column]: Parameters<KeysOfColumn>): ReturnType<KeysOfColumn> {
    const own = this.own.get(column) ?? [];
    const ids = (names: string[], address: string | undefined) => [
      ...names.map((name) => this.idIn(this.settings, name)),
      ...(address === undefined ? [] : [this.idOf(address)]),
    ];
    return {
      rowKey: column.rowSet && setIdOf(column.rowSet),
      all: ids(column.keys, own.find(Boolean)),
      bySource: column.picks.map((pick, position) =>
        ids(pick?.keys ?? [], own[position] ?? (pick?.keys.length ? own.find(Boolean) : undefined)),
      ),
    };
  }

  of(column: OutputColumn): string[] {
    const named = (this.settings.keys ?? []).filter(({ name }) => column.keys.includes(name));
    const all = [...named.map((key) => addressIn(key, this.publicKey)), this.own.get(column)?.find(Boolean)];
    return [...new Set(all.flatMap((address) => address ?? []))];
  }

  /** The keys that a column needs, and that have no address for this clone. */
  missing(outputs: Output[]): Problem[] {
    const used = namesUsed(outputs);
    return (this.settings.keys ?? [])
      .filter((key) => used.has(key.name) && addressIn(key, this.publicKey) === undefined)
      .map(({ name }) => ({
        code: 'key-missing',
        message: `The key ${quoted(name)} is not set up for this spreadsheet. Open Keys in the sidebar, and enter or replace it.`,
      }));
  }

  private idOf(address: string): string {
    const id = this.fingerprints.get(address) ?? fingerprintOf(parseAddress(address), this.publicKey);
    this.fingerprints.set(address, id);
    return id;
  }
}
