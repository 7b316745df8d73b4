// Who reads which rows and columns of one sheet of the clone. The boxes are made from it, and the record keeps it.
import type { Reads } from '../contract/people.ts';
import { at } from '../failure.ts';
import type { Rule } from './rules.ts';

export interface AudienceRule extends Pick<Rule, 'kind' | 'set' | 'label'> {
  /** The columns that it opens, by their positions in the clone. */
  columns: number[];
  /** Each address or value, and the bundles whose rows name it. A listed reader has none, and reads every row. */
  readers: [reader: string, bundles: number[]][];
  /** For `above`: each reader with the readers directly below them. Nobody comes before those below them. */
  below: [reader: string, readers: string[]][];
  /** For `above`: the readers who have no row, so that nobody is above them. */
  notFound?: string[];
}

/** It is plain data. */
export interface Audience {
  sheet: string;
  headers: string[];
  rules: AudienceRule[];
  /** For each published row, its bundle: a number for the rows that have the same readers. */
  bundles: Uint32Array;
  /** For each published row, its row under its master's header. */
  masterRows: Uint32Array;
  /** For each published row, the `sumOfRow` of its plain cells. Only a record has them. */
  plain?: Uint32Array;
  /** The bundle of the rows that are for every reader. */
  common?: number;
}

function once<Key extends object, T>(make: (key: Key) => T): (key: Key) => T {
  const made = new WeakMap<Key, T>();
  return (key) => {
    const value = made.get(key) ?? make(key);
    made.set(key, value);
    return value;
  };
}

/** The positions of each bundle's rows. */
export const positionsOf = once(({ bundles }: Audience) => {
  const positions: number[][] = [];
  bundles.forEach((bundle, position) => (positions[bundle] ??= []).push(position));
  return positions;
});

const indexOf = once(({ readers, below }: AudienceRule) => ({
  own: new Map(readers),
  below: new Map(below),
}));

/** What one rule gives one reader. `bundles` is absent where they read every row. */
export interface Reach {
  rule: AudienceRule;
  bundles?: Set<number>;
  isAbove: boolean;
}

export function reachOf(
  { rules, common }: Pick<Audience, 'rules' | 'common'>,
  set: string,
  reader: string,
): Reach[] {
  return rules.flatMap((rule): Reach[] => {
    const { own, below } = indexOf(rule);
    if (rule.set !== set || !own.has(reader)) return [];
    if (rule.kind === 'listed') return [{ rule, isAbove: false }];
    const [team, bundles] = [new Set([reader]), new Set(common === undefined ? [] : [common])];
    for (const member of team) {
      for (const bundle of own.get(member) ?? []) bundles.add(bundle);
      for (const other of below.get(member) ?? []) team.add(other);
    }
    return [{ rule, bundles, isAbove: team.size > 1 }];
  });
}

export const rowsIn = (audience: Audience, bundles: Iterable<number> | undefined): number =>
  bundles
    ? [...bundles].reduce((sum, bundle) => sum + at(positionsOf(audience), bundle).length, 0)
    : audience.bundles.length;

export const readsOf = (audience: Audience, set: string, reader: string): Reads[] =>
  reachOf(audience, set, reader).map(({ rule, bundles, isAbove }) => ({
    sheet: audience.sheet,
    columns: rule.columns.map((column) => at(audience.headers, column)),
    rows: rowsIn(audience, bundles),
    why: bundles ? (isAbove ? 'above' : 'named') : 'listed',
    rule: rule.label,
  }));

/** For each of a rule's readers, the sum of a digest over their rows, and with `deep` over those of all below them. */
export function sumsOf(
  audience: Audience,
  rule: AudienceRule,
  digestAt: (position: number) => number,
  deep: boolean,
): Map<string, number> {
  const add = (sum: number, more: number) => (sum + more) >>> 0;
  const ofBundles = positionsOf(audience).map((positions) => positions.map(digestAt).reduce(add, 0));
  const all = rule.kind === 'listed' ? ofBundles.reduce(add, 0) : 0;
  const sums = new Map(
    rule.readers.map(([reader, bundles]) => [
      reader,
      bundles.map((one) => at(ofBundles, one)).reduce(add, all),
    ]),
  );
  for (const [reader, others] of deep ? rule.below : [])
    sums.set(reader, [reader, ...others].map((one) => sums.get(one) ?? 0).reduce(add));
  return sums;
}
