// Access as plain data, and the one comparison that says whether anyone could read more than before.
import { fold, groupBy } from '../plan/names.ts';

/** Everyone, or the holders of some keys. A skipped column has no readers. */
export type Readers = 'everyone' | string[];

/** Who can read the values that one master's column puts into one column of the clone. */
export interface Grant {
  /** Its place in the clone. Empty where only the origin is known. */
  sheet: string;
  column: string;
  /** Each of the names under which the master's column is known. The clone does not record these. */
  origins: string[];
  /** Absent for an encrypted column whose keys cannot be told. */
  readers?: Readers;
  /** The rules that a row must pass. Absent where they cannot be told. */
  rows?: string[];
  /** Where one of its readers is a set of row keys: that reader, and the column that says which key opens which row. */
  byRow?: { key: string; column: string };
  /** In the clone: those of its readers that are rules, and how many keys the sheet's rules stand for. */
  ruled?: { ids: string[]; keys: number };
}

export type Access = Grant[];

export interface Widening<After extends Grant = Grant> {
  kind: 'new-column' | 'made-public' | 'new-reader' | 'more-rows';
  grant: After;
  /** The keys that gain the column. */
  keys: string[];
}

/** Whether someone among `these` readers is not among `those`. */
export const exceeds = (these: Readers, those: Readers): boolean =>
  those !== 'everyone' && (these === 'everyone' || these.some((key) => !those.includes(key)));

export const isEncrypted = ({ readers }: { readers?: Readers }): boolean => readers !== 'everyone';

/** Encrypted for someone, as against skipped. */
export const isSealed = ({ readers }: { readers: Readers }): boolean =>
  readers !== 'everyone' && readers.length > 0;

export const keysOf = ({ readers }: Grant): string[] => (Array.isArray(readers) ? readers : []);

/** The same grants, with each key under another id. */
export function withKeys<G extends Grant & { stated?: Readers }>(
  grants: G[],
  idOf: (key: string) => string,
): G[] {
  const mapped = (readers?: Readers) => (Array.isArray(readers) ? readers.map(idOf) : readers);
  return grants.map((grant) => ({
    ...grant,
    readers: mapped(grant.readers),
    stated: mapped(grant.stated),
    byRow: grant.byRow && { ...grant.byRow, key: idOf(grant.byRow.key) },
  }));
}

const placeOf = ({ sheet, column }: Grant) => JSON.stringify([sheet.toLowerCase(), fold(column)]);

/** Finds the grants that speak of the same values: by origin, or by place for a grant that has no origin. */
export function counterpartsIn(access: Access): (grant: Grant) => Grant[] {
  const filed = groupBy(access, (grant) => (grant.origins.length > 0 ? grant.origins : [placeOf(grant)]));
  return (grant) => [...new Set([...grant.origins, placeOf(grant)].flatMap((name) => filed.get(name) ?? []))];
}

/** Every way in which `after` lets someone read more than `before` did. */
export function widenings<After extends Grant>(before: Access, after: After[]): Widening<After>[] {
  const counterpartsOf = counterpartsIn(before);
  return after.flatMap((grant): Widening<After>[] => {
    const earlier = counterpartsOf(grant);
    if (earlier.length === 0) return [{ kind: 'new-column', grant, keys: keysOf(grant) }];
    const wasPublic = earlier.some(({ readers }) => readers === 'everyone');
    const keysAreKnown = earlier.every(({ readers }) => readers !== undefined);
    // Under another grouping column, the same keys open other rows.
    const isRegrouped = ({ byRow }: Grant) => byRow !== undefined && byRow.column !== grant.byRow?.column;
    const held = new Set(
      earlier.flatMap((one) => keysOf(one).filter((key) => key !== one.byRow?.key || !isRegrouped(one))),
    );
    const keys = wasPublic || !keysAreKnown ? [] : keysOf(grant).filter((key) => !held.has(key));
    const dropsRule = ({ rows = [] }: Grant) => rows.some((rule) => !grant.rows?.includes(rule));
    const kinds: Widening['kind'][] = [];
    if (grant.readers === 'everyone' && !wasPublic) kinds.push('made-public');
    if (keys.length > 0) kinds.push('new-reader');
    // Rows that only a key could read before are no precedent for rows that more people can read.
    const asWide = earlier.filter(
      ({ readers }) => !readers || !grant.readers || !exceeds(grant.readers, readers),
    );
    if ((asWide.length > 0 ? asWide : earlier).every(dropsRule)) kinds.push('more-rows');
    return kinds.map((kind) => ({ kind, grant, keys }));
  });
}
