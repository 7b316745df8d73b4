// The one place that knows what format versions 1 and 2 kept for an owner: sealed settings, and in the user's store the
// groups' counters, the names of added tabs, and sketches of 24 rows. It turns them into what a record would hold.
import { keysDigest } from '../../shared/check/based-on.ts';
import { accessInSettings, keyNamedIn } from '../../shared/check/grants.ts';
import { withdrawalsIn } from '../../shared/check/withdrawals.ts';
import { Failure } from '../../shared/failure.ts';
import { digestOf } from '../../shared/format/bytes.ts';
import type { Book } from '../google/book.ts';
import { deleteRecord, hasRecord, readRecord } from '../google/properties.ts';
import { GroupSet } from './groups.ts';
import type { Approval, Author, GroupKeys } from './ledger.ts';
import type { Recorded } from './record.ts';
import { recallSettings, type Remembered } from './settings.ts';
import { scopeOf, type Setup } from './setups.ts';
import { updateStatus } from './status.ts';
import { withdraw } from './withdrawn.ts';

/** A record, with what it lacks filled in from before there were records. */
export interface Memory extends Recorded {
  approval?: Approval;
  /** The keys of a set's groups. `ids` are those of the groups that the master has now. */
  groupKeys(set: string, ids: string[]): GroupKeys;
  /** The digest of the header that a reviewed column had at the last run, where no baseline tells. */
  lastHeader(masterId: string, sheetId: number, markerOrName: string): string | undefined;
}

interface StoredGroups {
  /** For each group of the last publish, five characters of its id, and then "+" if its note was handed out. */
  groups: string;
  counters: Record<string, number>;
}

type StoredSketches = Record<string, { columns: { id: string; seen: string }[] }>;

const groupsName = (cloneId: string, set: string) => `groups:${cloneId}:${digestOf(set, 8)}`;

function storedGroupKeys(cloneId: string, set: string, ids: string[], { setup }: Author): GroupKeys {
  const stored = readRecord<StoredGroups>(groupsName(cloneId, set));
  // Without the counters, every key that was replaced would work again.
  if (!stored && hasRecord(groupsName(cloneId, set)))
    throw new Failure(
      'bad-settings',
      'Your list of which groups had their keys replaced is damaged. Under Who sees what, remove the keys for each value and add them again, which gives every group a new key.',
    );
  const marks = new Map(stored?.groups.match(/.{6}/g)?.map((mark) => [mark.slice(0, 5), mark.endsWith('+')]));
  // Scripts listed no groups, so for them every group counts as one that has its key.
  const keys = ids
    .filter((id) => !setup || marks.has(id.slice(0, 5)))
    .map((id): [string, number] => [id, stored?.counters[id] ?? 0]);
  new GroupSet(cloneId, set).handOut(keys.filter(([id]) => marks.get(id.slice(0, 5))));
  return Object.fromEntries(
    keys.map(([id, counter]) => [id, { counter, replaced: 0, rows: 0, sheets: [''] }]),
  );
}

export function migrate(cloneId: string, recorded: Recorded, author: Author): Memory {
  const { approvals, groups } = recorded.ledger;
  const published = author.setup?.published;
  const fromSettings = (): Approval | undefined => {
    if (published?.clone.id !== cloneId) return undefined;
    const grants = accessInSettings(published, keyNamedIn(published));
    return {
      basedOn: published.basedOn ?? keysDigest(published),
      grants,
      keys: [
        ...(published.keys ?? []).flatMap(({ address }) => address ?? []),
        ...grants.flatMap(({ byRow }) => byRow?.key ?? []),
      ],
      tabNames: readRecord(`tabs:${author.id}`) ?? {},
    };
  };
  let sketches: [string, StoredSketches[string]][] | undefined;
  return {
    ...recorded,
    approval: approvals[author.id] ?? fromSettings(),
    groupKeys: (set, ids) =>
      Object.entries(groups).find(([name]) => name === set)?.[1] ??
      (recorded.isLost ? {} : storedGroupKeys(cloneId, set, ids, author)),
    lastHeader: (masterId, sheetId, markerOrName) =>
      (sketches ??= Object.entries(readRecord<StoredSketches>(`sketch:${cloneId}`) ?? {}))
        .flatMap(([name, { columns }]) => (name.startsWith(`${masterId}/${sheetId}/`) ? columns : []))
        .find(({ id }) => id === markerOrName)?.seen,
  };
}

/** The saved settings, less what their draft takes away from a key. Those versions did not note that when it was saved. */
export function migrateSettings(host: Book, setup: Setup): Remembered {
  const saved = recallSettings(host, setup);
  const { published, draft } = saved;
  const isEdit = published?.basedOn && draft?.basedOn === published.basedOn && draft.masters.length > 0;
  const withdrawals = isEdit ? withdrawalsIn(published, published, draft) : [];
  if (published?.clone.id === undefined || withdrawals.length === 0) return saved;
  withdraw(published.clone.id, scopeOf(setup), withdrawals);
  updateStatus(setup, { isBehind: true });
  return recallSettings(host, setup);
}

/** Call it once a record has settled with these sets in it. */
export function forgetMigrated(cloneId: string, author: string, sets: string[]): void {
  for (const name of [
    'sketches',
    `sketch:${cloneId}`,
    `tabs:${author}`,
    ...sets.map((set) => groupsName(cloneId, set)),
  ])
    deleteRecord(name);
}
