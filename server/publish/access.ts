// Gives the access check what the owner approved and what the clone holds, and decides which changes stop a publish.
import { counterpartsIn, isEncrypted, keysOf, type Access } from '../../shared/access/access.ts';
import { basedOn, isBasedOn, isUnstamped } from '../../shared/access/based-on.ts';
import { isDoubt, type Change } from '../../shared/access/changes.ts';
import { checkAccess, type Comparison } from '../../shared/access/check.ts';
import { accessInPlan, accessInSettings, type PlannedGrant } from '../../shared/access/grants.ts';
import type { Value } from '../../shared/cells.ts';
import type { Problem } from '../../shared/failure.ts';
import { fingerprintsIn } from '../../shared/format/tag.ts';
import { fold } from '../../shared/plan/names.ts';
import type { Output } from '../../shared/plan/outputs.ts';
import { tagOf } from '../../shared/reveal/column.ts';
import type { Settings } from '../../shared/settings.ts';
import { placeOf } from '../../shared/wording.ts';
import { sealedMarkOf, sealedMarks } from '../clone/clear-history.ts';
import type { Layout } from '../clone/layout.ts';
import { MADE_KEY } from '../clone/metadata.ts';
import { sheetNamed, valueOf } from '../google/book.ts';
import type { Addresses } from './addresses.ts';
import { encryptedHeaders, isFromFirstRelease, plainNames, type Destination } from './destination.ts';
import type { PlanRequest } from './request.ts';

function accessInSheet(layout: Layout): Access {
  const place = { sheet: layout.sheet.title, origins: [] };
  return [
    ...plainNames(layout).map((column) => ({ ...place, column, readers: 'everyone' as const })),
    ...layout.encryptedColumns.map((encrypted) => {
      const tag = tagOf(encrypted);
      return {
        ...place,
        column: encrypted.publishedAs,
        readers: tag && [...fingerprintsIn(tag), ...(tag.keyedBy ? [tag.keyedBy] : [])],
      };
    }),
  ];
}

function holdsValue(destination: Destination | undefined, name: string, value: Value): boolean {
  const layout = destination?.replaced.find((one) => one?.sheet === sheetNamed(destination.book, name));
  const cells = layout?.head.rows.slice(1).flat() ?? [];
  return value !== '' && cells.some((cell) => cell.value === value);
}

const lineageOf = ({ book }: Destination, name: string) =>
  valueOf(sheetNamed(book, name)?.metadata ?? [], MADE_KEY);

function standingOf(
  settings: Settings,
  destination: Destination | undefined,
  { route, owner, newKeys }: PlanRequest,
): Comparison['standing'] {
  const base = basedOn(settings, newKeys);
  const isLatest = owner?.approved !== undefined && isBasedOn(base, owner.approved);
  return (sheet) => {
    if (base === '') return 'fresh';
    const lineage = destination && lineageOf(destination, sheet);
    const isOwn =
      lineage === undefined ||
      lineage === owner?.lineage ||
      (owner && lineage.startsWith(owner.lineagePrefix));
    // A refresh has no edits, so whatever it would add to the clone's keys is an old key coming back.
    return isLatest && isOwn && route !== 'refresh' ? 'current' : 'stale';
  };
}

/** The mark of a key that was found in a left-over sheet, which an earlier publish wrote and a later one left alone. */
const leftBehindMark = (key: string) => sealedMarkOf(`left behind ${key}`);

/** The keys that are in use: those in the clone's sheets, and the owner's own while their last publish stands. */
function workingKeys(
  destination: Destination | undefined,
  addresses: Addresses,
  { owner }: PlanRequest,
  marks: Set<string>,
): Set<string> {
  const lineage = ({ sheet }: Layout) => valueOf(sheet.metadata, MADE_KEY) ?? '';
  const replaced = (destination?.replaced ?? []).flatMap((layout) => layout ?? []);
  // A script that publishes one sheet at a time uses its key in all of them.
  const others = owner ? [] : (destination?.leftOver ?? []);
  const isLast = (layout: Layout) => lineage(layout) === owner?.lineage;
  // A sheet from an earlier publish still has the keys that it was published with. They may have been replaced since,
  // so being there does not prove that a key is in use.
  const inUse = [...replaced, ...others].flatMap((layout) => {
    const keys = accessInSheet(layout).flatMap(keysOf);
    if (!owner || isLast(layout)) return keys;
    if (lineage(layout).startsWith(owner.lineagePrefix)) return [];
    return keys.filter((key) => !marks.has(leftBehindMark(key)));
  });
  const isElsewhere = owner?.approved?.clone.id !== destination?.book.id;
  const stands = isElsewhere || [...replaced, ...(destination?.leftOver ?? [])].some(isLast);
  const last = stands ? owner?.approved : undefined;
  const idOf = (name: string) => (last ? addresses.idIn(last, name) : '');
  const own = last
    ? [...(last.keys ?? []).map(({ name }) => idOf(name)), ...accessInSettings(last, idOf).flatMap(keysOf)]
    : [];
  return new Set([...inUse, ...own]);
}

const isOldProgram = (settings: Settings, { route, confirmed, newKeys }: PlanRequest) =>
  route === 'publish' && confirmed === undefined && isUnstamped(basedOn(settings, newKeys));

export interface Checked {
  changes: Change[];
  /** What the clone is to remember of its encrypted columns and keys once this is published. */
  sealedMarks: string[];
}

export function checkPlan(
  settings: Settings,
  outputs: Output[],
  destination: Destination | undefined,
  addresses: Addresses,
  request: PlanRequest,
): Checked {
  const planned = accessInPlan(outputs, (column) => addresses.keysOf(column));
  const last = request.owner?.approved;
  const approved =
    last && last.clone.id === settings.clone.id
      ? accessInSettings(last, (name) => addresses.idIn(last, name))
      : undefined;
  const held = (destination?.replaced ?? []).flatMap((layout) => (layout ? accessInSheet(layout) : []));
  const marks = new Set(destination ? sealedMarks(destination.book) : []);
  const standing = standingOf(settings, destination, request);
  const fresh = new Set((request.newKeys ?? []).map((name) => addresses.idIn(settings, name)));
  const base = basedOn(settings, request.newKeys);
  // A program written for the first release sends no ticks, and adds keys to its own copy of the settings. For it, a
  // key counts as new if the clone has no mark of it.
  const trustsMarks = isOldProgram(settings, request) && marks.size > 0;
  const isNew = (key: string) =>
    key.startsWith('new ') || fresh.has(key) || (trustsMarks && !marks.has(sealedMarkOf(key)));

  const working = workingKeys(destination, addresses, request, marks);
  // The first release left no marks of the keys that it retired. So if these settings are not based on the owner's last
  // publish, any key that is neither in use nor new counts as retired.
  const sharesMaster = settings.masters.some(({ id }) => last?.masters.some((master) => master.id === id));
  const isOlder =
    last !== undefined && (approved !== undefined || sharesMaster) && base !== '' && !isBasedOn(base, last);
  const older = encryptedHeaders(
    (destination?.leftOver ?? []).filter(({ sheet }) => isFromFirstRelease(sheet)),
  );
  const heldAt = counterpartsIn(held);
  const wasEncrypted = (grant: PlannedGrant) =>
    grant.origins.some((origin) => marks.has(sealedMarkOf(origin))) ||
    (older.includes(fold(grant.label)) && heldAt(grant).length === 0 && request.route !== 'refresh');
  const changes = checkAccess({
    planned,
    approved,
    held,
    holdsValue: (sheet, value) => holdsValue(destination, sheet, value),
    encryptedBefore: planned.filter(wasEncrypted).map(({ origins }) => ({ sheet: '', column: '', origins })),
    standing,
    isRetired: (key) => !working.has(key) && !isNew(key) && (isOlder || marks.has(sealedMarkOf(key))),
    isNew,
    nameOf: (key) => addresses.nameOf(key),
  });

  const nowPlain = new Set(
    planned.filter((grant) => !isEncrypted(grant)).flatMap(({ origins }) => origins.map(sealedMarkOf)),
  );
  const added = [...held, ...(approved ?? []), ...planned]
    .filter(isEncrypted)
    .flatMap((grant) => [...grant.origins, ...keysOf(grant)]);
  const leftBehind = (destination?.leftOver ?? []).flatMap(accessInSheet).flatMap(keysOf).map(leftBehindMark);
  const inUseAgain = new Set(planned.flatMap(keysOf).map(leftBehindMark));
  return {
    changes,
    sealedMarks:
      request.route === 'refresh' && marks.size > 0
        ? [...marks]
        : [...marks, ...added.map(sealedMarkOf), ...leftBehind].filter(
            (mark) => !nowPlain.has(mark) && !inUseAgain.has(mark),
          ),
  };
}

/** A refresh must not undo a newer publish, from another spreadsheet, person or script, that published less. */
export const newerPublishes = (outputs: Output[], destination: Destination, lineage: string): Problem[] =>
  outputs
    .filter(({ name }) => lineageOf(destination, name) !== lineage)
    .map(({ name }) => {
      const what = sheetNamed(destination.book, name)
        ? 'has been replaced since you last published it from here'
        : 'has been deleted or renamed';
      return {
        code: 'unconfirmed',
        message: `${placeOf(destination.book.title, name)} ${what}. Review and publish if you want it back.`,
      };
    });

export function doubtProblem(change: Change, route: PlanRequest['route']): Problem {
  const cure =
    route === 'script'
      ? `If that is as it should be, add "${change.id}" to settings.accepted.`
      : route === 'publish'
        ? 'Review the publish again, and tick this change if you want it.'
        : 'Review and publish to decide about it.';
  return {
    code: change.kind === 'header-doubt' ? 'header-row' : 'unconfirmed',
    message: `${change.message} ${cure}`,
  };
}

/** The changes that stop this request, as problems. Which ones do depends on its route. */
export function objections(changes: Change[], settings: Settings, request: PlanRequest): Problem[] {
  const { route, confirmed } = request;
  // Shutting a key out leaks nothing, so it stops neither a refresh nor a program written for the first release. Such a
  // program cannot tick it, and may make new keys at every run.
  const isExcused = ({ kind }: Change) =>
    kind === 'key-shut-out' && (route === 'refresh' || isOldProgram(settings, request));
  const stops: Record<typeof route, (change: Change) => boolean> = {
    review: () => false,
    publish: (change) => change.needsTick && !confirmed?.includes(change.id) && !isExcused(change),
    refresh: (change) => change.needsTick && !isExcused(change),
    script: isDoubt,
  };
  return changes.filter(stops[route]).map((change) => doubtProblem(change, route));
}
