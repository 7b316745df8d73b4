// Compares who could read what with the ledger, and with what the clone holds. The clone speaks for publishes that are
// not in this user's record, such as a colleague's.
import { checkAccess, type Comparison } from '../../../shared/check/access-rules.ts';
import { counterpartsIn, isEncrypted, keysOf, withKeys, type Access } from '../../../shared/check/access.ts';
import { basedOn } from '../../../shared/check/based-on.ts';
import type { Change } from '../../../shared/check/changes.ts';
import { accessInPlan, UNMADE, type PlannedGrant } from '../../../shared/check/grants.ts';
import { covers } from '../../../shared/check/withdrawals.ts';
import { PEOPLE } from '../../../shared/contract/people.ts';
import { fingerprintsIn } from '../../../shared/format/tag.ts';
import { fold } from '../../../shared/plan/names.ts';
import { ruleIdsOf, tagOf } from '../../../shared/reveal/column.ts';
import { sealedDigestOf, sealedDigests } from '../../clone/clear-history.ts';
import { encryptedHeaders, plainNames, type Layout } from '../../clone/layout.ts';
import { hasWrittenEntries, lineageOf, revisionOf } from '../../clone/metadata.ts';
import { sheetNamed } from '../../google/book.ts';
import { groupIdOf, GroupSet, setIdOf } from '../../memory/groups.ts';
import { withdrawnFrom } from '../../memory/withdrawn.ts';
import { replacedBy } from '../plan/destination.ts';
import type { Plan } from '../plan/plan.ts';
import { isPeopleId, type Addresses } from './addresses.ts';
import type { PlannedSet } from './groups.ts';

function accessInSheet(layout: Layout): Access {
  const place = { sheet: layout.sheet.title, origins: [] };
  return [
    ...plainNames(layout).map((column) => ({ ...place, column, readers: 'everyone' as const })),
    ...layout.encryptedColumns.map((encrypted) => {
      const tag = tagOf(encrypted);
      const [ids, { boxes, groupSlots = [] }] = [ruleIdsOf(encrypted), encrypted];
      const ruled =
        ids.length > 0 ? { ids, keys: boxes?.readers ?? Math.max(1, groupSlots.length - 1) } : undefined;
      return {
        ...place,
        column: encrypted.publishedAs,
        readers: tag && [...fingerprintsIn(tag), ...ids],
        ruled,
      };
    }),
  ];
}

/**
 * The digest of a key that was found in a left-over sheet, which an earlier publish wrote and a later one left alone.
 */
const leftBehindDigest = (key: string) => sealedDigestOf(`left behind ${key}`);

/** The keys that are in use: those in the clone's sheets, and the setup's own while its last publish stands. */
function workingKeys(
  { destination, author: { setup }, earlier }: Plan,
  own: string[],
  digests: Set<string>,
): Set<string> {
  const replaced = (destination?.replaced ?? []).flatMap((layout) => layout ?? []);
  const all = [...replaced, ...(destination?.leftOver ?? [])];
  const isLast = ({ sheet }: Layout) => lineageOf(sheet) === setup?.lineage;
  // A sheet from an earlier publish still has the keys that it was published with. They may have been replaced since,
  // so being there does not prove that a key is in use. But a script may well publish one sheet at a time.
  const inUse = (setup ? replaced : all).flatMap((layout) => {
    const keys = accessInSheet(layout).flatMap(keysOf);
    if (!setup || isLast(layout)) return keys;
    if (lineageOf(layout.sheet)?.startsWith(setup.lineagePrefix)) return [];
    return keys.filter((key) => !digests.has(leftBehindDigest(key)));
  });
  return new Set([...inUse, ...(setup && (earlier || all.some(isLast)) ? own : [])]);
}

/**
 * For each set, the readers whose key this publish ends: it was replaced, they have left, or they are other people now.
 */
function retiredReaders({ memory, settings, author }: Plan, sets: Map<string, PlannedSet>) {
  return Object.entries(memory.ledger.groups).flatMap(([set, keys]) => {
    const counts = new GroupSet(settings.clone.id ?? '', set).replacements();
    // A script's readers stay in the sheets that it leaves alone.
    const planned = author.setup && sets.get(set)?.keys;
    const ids = Object.entries(keys).flatMap(([id, { replaced, sheets, counter }]) => {
      const ends =
        planned && sheets.length > 0 && (!planned[id]?.sheets.length || planned[id].counter !== counter);
      return ends || (counts[id] ?? 0) > replaced ? id : [];
    });
    return ids.length > 0 ? { set, ids: new Set(ids) } : [];
  });
}

/**
 * The left-over sheets that one of these named keys opens, or a retired reader's. A sheet that another setup still
 * publishes is that setup's to renew.
 */
function leftOverFor(plan: Plan, sets: Map<string, PlannedSet>, named: string[]): number[] {
  const { destination, memory, author } = plan;
  const others = Object.entries(memory.ledger.approvals).flatMap(([id, { grants }]) =>
    id === author.id ? [] : grants.map(({ sheet }) => sheet.toLowerCase()),
  );
  const sheets = (destination?.leftOver ?? []).filter(
    ({ sheet }) => !others.includes(sheet.title.toLowerCase()),
  );
  const retired = sheets.length > 0 ? retiredReaders(plan, sets) : [];
  const isOpened = (layout: Layout) => {
    const name = layout.sheet.title.toLowerCase();
    const keys = accessInSheet(layout)
      .flatMap(keysOf)
      .map((key) => (isPeopleId(key) ? PEOPLE : key));
    // Unless the record says who reads the sheet, any reader of its sets may.
    const isRecorded = memory.ledger.written[name]?.revision === revisionOf(layout.sheet);
    const rules = isRecorded ? memory.audiences?.[name]?.rules : undefined;
    return (
      keys.some((key) => named.includes(key)) ||
      retired.some(
        ({ set, ids }) =>
          rules?.some(
            (rule) => rule.set === set && rule.readers.some(([reader]) => ids.has(groupIdOf(reader))),
          ) ?? keys.includes(set === PEOPLE ? set : setIdOf(set)),
      )
    );
  };
  return sheets.filter(isOpened).map(({ sheet }) => sheet.sheetId);
}

export interface CheckedAccess {
  changes: Change[];
  /** Who can read what once this is published, by the keys' addresses. */
  grants: PlannedGrant[];
  /** What the clone is then to remember of its encrypted columns and keys. */
  sealedDigests: string[];
  /** The left-over sheets that a key opens which is retired, or will be once this is published. */
  openToRetired: number[];
}

export function checkPlannedAccess(
  { plan, sets }: { plan: Plan; sets: Map<string, PlannedSet> },
  addresses: Addresses,
): CheckedAccess {
  const { settings, outputs, destination, memory, earlier, author } = plan;
  const { setup } = author;
  const idOf = (key: string) => addresses.idOf(key);
  const grants = accessInPlan(outputs, (column) => addresses.keysOf(column));
  const planned = withKeys(grants, idOf);
  const approved = earlier || !memory.approval ? undefined : withKeys(memory.approval.grants, idOf);
  const held = (destination?.replaced ?? []).flatMap((layout) => (layout ? accessInSheet(layout) : []));
  const digests = new Set(destination ? sealedDigests(destination.book) : []);

  const last = setup && (earlier ?? memory).approval;
  const base = basedOn(settings, addresses.newKeys);
  const standing: Comparison['standing'] = (name) => {
    const sheet = destination && sheetNamed(destination.book, name);
    const lineage = sheet && lineageOf(sheet);
    const isOwn =
      lineage === undefined ||
      lineage === setup?.lineage ||
      (setup && lineage.startsWith(setup.lineagePrefix));
    return base === '' ? 'fresh' : base === last?.basedOn && isOwn ? 'current' : 'stale';
  };

  const fresh = new Set(addresses.newKeys.map((name) => idOf(addresses.keyNamed(name))));
  const isNew = (key: string) => key.startsWith(UNMADE) || fresh.has(key);
  const working = workingKeys(plan, last?.keys.map(idOf) ?? [], digests);
  const retired = new Set([...memory.ledger.retired, ...(earlier?.ledger.retired ?? [])].map(idOf));
  const withdrawn = [settings.clone.id, setup?.published?.clone.id]
    .flatMap(withdrawnFrom)
    .map((one) => ({ ...one, key: idOf(one.key) }));
  // Settings from before the last publish may have a key that was retired when nobody kept a list.
  const sharesMaster = settings.masters.some(({ id }) =>
    setup?.published?.masters.some((master) => master.id === id),
  );
  const isOlder =
    last !== undefined && (approved !== undefined || sharesMaster) && base !== '' && base !== last.basedOn;

  // A sheet with no `cs-written` entries does not say which master column an encrypted one came from, so it is known by
  // its header.
  const withoutEntries = encryptedHeaders(
    (destination?.leftOver ?? []).filter(({ sheet }) => !hasWrittenEntries(sheet)),
  );
  const [heldAt, approvedAt] = [counterpartsIn(held), counterpartsIn(approved ?? [])];
  const wasEncrypted = (grant: PlannedGrant) =>
    grant.origins.some((origin) => digests.has(sealedDigestOf(origin))) ||
    (withoutEntries.includes(fold(grant.label)) && heldAt(grant).length + approvedAt(grant).length === 0);

  const changes = checkAccess({
    planned,
    approved,
    held,
    holdsValue: (sheet, value) =>
      value !== '' &&
      (replacedBy(destination, sheet)?.head.rows.slice(1).flat() ?? []).some((cell) => cell.value === value),
    encryptedBefore: planned.filter(wasEncrypted).map(({ origins }) => ({ sheet: '', column: '', origins })),
    standing,
    isRetired: (key, { origins }) =>
      retired.has(key) ||
      withdrawn.some((one) => covers(one, key, origins)) ||
      (!working.has(key) &&
        !isNew(key) &&
        (isOlder || (!isPeopleId(key) && digests.has(sealedDigestOf(key))))),
    isNew,
    nameOf: (key) => addresses.nameOf(key),
    isPeople: isPeopleId,
  });

  const dropped = new Set([
    ...planned.filter((grant) => !isEncrypted(grant)).flatMap(({ origins }) => origins.map(sealedDigestOf)),
    ...planned.flatMap(keysOf).map(leftBehindDigest),
  ]);
  const added = [
    ...[...held, ...(setup ? (approved ?? []) : []), ...planned]
      .filter(isEncrypted)
      .flatMap((grant) => [...grant.origins, ...keysOf(grant).filter((key) => !isPeopleId(key))])
      .map(sealedDigestOf),
    ...(destination?.leftOver ?? []).flatMap(accessInSheet).flatMap(keysOf).map(leftBehindDigest),
  ];
  const named = (settings.keys ?? []).map(({ name }) => idOf(addresses.keyNamed(name)));
  const inUse = new Set([...named, ...planned.flatMap(keysOf)]);
  const gone = [
    ...retired,
    ...(last?.keys ?? []).map(idOf),
    ...withdrawn.flatMap(({ key, origins }) => (origins ? [] : key)),
  ].filter((key) => !inUse.has(key));
  return {
    changes,
    grants,
    sealedDigests: [...digests, ...added].filter((digest) => !dropped.has(digest)),
    openToRetired: leftOverFor(plan, sets, gone),
  };
}
