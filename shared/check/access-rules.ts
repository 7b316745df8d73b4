// The access check: compares what a publish would let people read with what was allowed before.
import type { Value } from '../cells.ts';
import { at } from '../failure.ts';
import { groupBy } from '../plan/names.ts';
import { counted, listedNames, quoted } from '../wording.ts';
import {
  counterpartsIn,
  exceeds,
  isEncrypted,
  keysOf,
  widenings,
  type Access,
  type Widening,
} from './access.ts';
import { changeOf, type Change } from './changes.ts';
import type { PlannedGrant } from './grants.ts';

export interface Comparison {
  planned: PlannedGrant[];
  /** What this owner last approved for this clone, if anything. */
  approved?: Access;
  /** What the sheets that are about to be replaced hold now. */
  held: Access;
  /** Whether this value is in the first rows of a sheet that is about to be replaced, under its header. */
  holdsValue(sheet: string, value: Value): boolean;
  /** The planned columns that were encrypted when anyone last published them to this clone, under any name. */
  encryptedBefore: Access;
  /** Whether the settings were edited from the latest publish of a sheet, from an older one, or from none. */
  standing(sheet: string): 'current' | 'stale' | 'fresh';
  /** Whether a key once worked in this clone, and has been removed or replaced since. */
  isRetired(key: string, grant: PlannedGrant): boolean;
  /** Whether a key is being made for this publish. */
  isNew(key: string): boolean;
  nameOf(key: string): string;
  /** Whether it stands for people, whose `nameOf` can begin a sentence. */
  isPeople(key: string): boolean;
}

type Found = Widening<PlannedGrant>;

const ofKind = (kind: Widening['kind'], before: Access, after: PlannedGrant[]) =>
  widenings(before, after).filter((widening) => widening.kind === kind);

const where = ({ label, place }: PlannedGrant) => `${quoted(label)} of ${place}`;

/** One list for each name that `nameOf` gives, such as each key or each sheet. */
const grouped = (found: Found[], namesOf: (widening: Found) => string[]) =>
  [...groupBy(found, namesOf)].flatMap(([name, group]) =>
    group[0]
      ? [{ name, first: group[0].grant, labels: [...new Set(group.map(({ grant }) => grant.label))] }]
      : [],
  );

const bySheet = (planned: PlannedGrant[]) => [...groupBy(planned, ({ sheet }) => [sheet])];

const heldIn = (held: Access, sheet: string) =>
  held.filter((grant) => grant.sheet.toLowerCase() === sheet.toLowerCase());

/**
 * The keys that open a column of one sheet today, and would not open the column that replaces it. The clone knows its
 * columns only by name, so a column whose name is gone may have become any encrypted column with a new name.
 */
function lostKeys(held: Access, planned: PlannedGrant[]): { column: string; keys: string[] }[] {
  const heldAt = counterpartsIn(held);
  const successors = groupBy(planned, (grant) => heldAt(grant).map(({ column }) => column));
  const newlyNamed = planned.filter((grant) => heldAt(grant).length === 0);
  return held.flatMap((old) => {
    const next = (successors.get(old.column) ?? newlyNamed).filter(isEncrypted);
    const keys = keysOf(old).filter((key) => !next.some((grant) => keysOf(grant).includes(key)));
    return next.length > 0 && keys.length > 0 ? [{ column: old.column, keys }] : [];
  });
}

const madePublic = (before: Access, planned: PlannedGrant[]) =>
  ofKind('made-public', before, planned).map(({ grant }) =>
    changeOf(
      'made-public',
      grant,
      [grant.sheet, grant.origins[0]],
      `${where(grant)} was private, and everyone would be able to read it.`,
    ),
  );

const revived = (found: Found[], { nameOf, isPeople }: Comparison) =>
  grouped(found, ({ keys }) => keys).map(({ name: key, first }) => ({
    name: nameOf(key),
    change: changeOf(
      'key-revived',
      first,
      [nameOf(key), key],
      isPeople(key)
        ? `${nameOf(key)} would read more than today. These settings are not from the latest publish, which may have taken that access away.`
        : `The key ${quoted(nameOf(key))} would open more than it does today. It seems to be an old one that was removed or replaced, and it would work again for whoever still has it.`,
    ),
  }));

/** What the owner must confirm. A refresh stops on each of these. */
const ACCESS_RULES: Record<string, (comparison: Comparison) => Change[]> = {
  'public, and approved as encrypted': ({ approved = [], planned }) => madePublic(approved, planned),

  'public, and encrypted in the clone now': ({ held, planned }) =>
    madePublic(held.filter(isEncrypted), planned),

  'public, and encrypted when it was last published': ({ encryptedBefore, planned }) =>
    madePublic(encryptedBefore, planned),

  'a retired key works again': (comparison) =>
    revived(
      widenings([], comparison.planned).map((found) => ({
        ...found,
        keys: found.keys.filter((key) => comparison.isRetired(key, found.grant)),
      })),
      comparison,
    ).map(({ change, name }) => ({ ...change, retiredKey: name })),

  'old settings give a key more than it has now': (comparison) =>
    revived(
      ofKind('new-reader', comparison.held, comparison.planned)
        .filter(({ grant }) => comparison.standing(grant.sheet) === 'stale')
        .map((found) => ({ ...found, keys: found.keys.filter((key) => !comparison.isNew(key)) })),
      comparison,
    ).map(({ change }) => change),

  'working keys are shut out without having been edited': ({ held, planned, standing }) => {
    const opening = new Set(planned.flatMap(keysOf));
    return bySheet(planned).flatMap(([sheet, grants]) => {
      if (standing(sheet) === 'current') return [];
      const lost = lostKeys(heldIn(held, sheet), grants);
      const keys = [...new Set(lost.flatMap((found) => found.keys))].sort();
      if (keys.length === 0) return [];
      const columns = listedNames(lost.map(({ column }) => column));
      const whose = keys.every((key) => opening.has(key)) ? 'give them other columns' : 'do not have them';
      const ruled = heldIn(held, sheet).flatMap((grant) => grant.ruled ?? []);
      const rules = new Set(ruled.flatMap(({ ids }) => ids));
      const isEveryRule = [...rules].every((id) => keys.includes(id));
      const count = keys.length + (isEveryRule ? (ruled[0]?.keys ?? 0) - rules.size : 0);
      const message = `${counted(count, 'key')} that can open ${columns} in ${quoted(sheet)} today would no longer do so. These settings are not from the latest publish, and ${whose}.`;
      return [changeOf('key-shut-out', { sheet, column: lost[0]?.column }, [sheet, keys], message)];
    });
  },

  // The rules in headers.ts notice a deleted header row by the reviewed headers that are missing. Settings that go by
  // patterns, or were just made anew, have none, so their headers are compared with the clone.
  'no header is as in the clone, and they look like a row of data': ({ held, planned, holdsValue }) =>
    [...groupBy(planned, ({ sheet, place }) => [`${sheet} ${place}`]).values()].flatMap((grants) => {
      const { sheet, place } = at(grants, 0);
      const before = heldIn(held, sheet);
      const heldAt = counterpartsIn(before);
      if (
        before.length === 0 ||
        !grants.some(isEncrypted) ||
        grants.some((grant) => heldAt(grant).length > 0)
      )
        return [];
      const looksLikeData =
        grants.some((grant) => isEncrypted(grant) && typeof grant.header === 'number') ||
        grants.some(({ header }) => holdsValue(sheet, header)) ||
        (grants.length === before.length && !grants.some(({ isNamed }) => isNamed));
      const message = `None of the headers of ${place} is in the clone's ${quoted(sheet)}. They may be a title or a row of data, which everyone would be able to read. If the header row was deleted or moved, put it back.`;
      const labels = grants.map(({ label }) => label);
      return looksLikeData ? [changeOf('header-doubt', { sheet }, labels, message)] : [];
    }),

  "a stack gives one sheet's values to another sheet's key": ({ planned, nameOf }) =>
    planned.flatMap((grant) =>
      ofKind('new-reader', [{ ...grant, readers: grant.stated }], [grant]).map(({ keys }) => {
        const names = keys.map(nameOf).sort();
        return changeOf(
          'keys-merged',
          grant,
          [grant.origins[0], names],
          `Stacked sheets share their keys, so in ${quoted(grant.sheet)} the key ${listedNames(names)} would also open ${where(grant)}, which has a key of its own.`,
        );
      }),
    ),
};

/** The widenings that the owner asked for, which are listed and need no tick. */
function listedChanges({ approved, held, planned, nameOf, isPeople, standing }: Comparison): Change[] {
  if (!approved && held.length === 0) return [];
  // After someone else's publish, what this owner once approved is no longer what people can read.
  const overtaken = planned.filter(
    ({ sheet }) => approved && standing(sheet) === 'stale' && heldIn(held, sheet).length > 0,
  );
  const found = [...widenings(approved ?? held, planned), ...widenings(held, overtaken)];
  // A tab that joins a stack brings new rows to columns that had these readers before.
  const plannedAt = counterpartsIn(planned);
  const staying = groupBy(
    (approved ?? []).filter((grant) => plannedAt(grant).length > 0),
    ({ sheet, column }) => [`${sheet}\n${column}`],
  );
  const joining = found.filter(
    ({ kind, grant: { sheet, column, readers } }) =>
      kind === 'new-column' &&
      standing(sheet) !== 'stale' &&
      staying.get(`${sheet}\n${column}`)?.some((grant) => grant.readers && !exceeds(readers, grant.readers)),
  );
  const only = (kind: Widening['kind']) =>
    found.filter((widening) => widening.kind === kind && !joining.includes(widening));
  function audiencesOf({ grant, keys }: Found): string[] {
    const named = keys.filter((key) => !isPeople(key)).map(nameOf);
    if (grant.readers === 'everyone') return ['Everyone'];
    return [
      ...(named.length > 0 ? [`The key ${listedNames(named)}`] : []),
      ...keys.filter(isPeople).map(nameOf),
    ];
  }
  const gains = (kind: 'new-column' | 'new-reader', namesOf: (widening: Found) => string[]) =>
    [...groupBy(only(kind), ({ grant }) => [grant.sheet]).values()].flatMap((inSheet) =>
      grouped(inSheet, namesOf).map(({ name, first, labels }) =>
        changeOf(
          kind,
          first,
          [first.sheet, name],
          `${name} can now read ${listedNames(labels)} in ${quoted(first.sheet)}.`,
        ),
      ),
    );
  return [
    ...gains('new-column', audiencesOf),
    ...grouped(joining, ({ grant }) => [`${grant.sheet}\n${grant.place}`]).map(
      ({ first: { sheet, place } }) =>
        changeOf(
          'new-column',
          { sheet },
          [sheet, place],
          `The rows of ${place} join ${quoted(sheet)}, where they have the same readers as the other rows.`,
        ),
    ),
    ...gains('new-reader', ({ keys }) =>
      keys.map((key) => (isPeople(key) ? nameOf(key) : `The key ${quoted(nameOf(key))}`)),
    ),
    ...grouped(only('more-rows'), ({ grant }) => [grant.place]).map(({ name, first }) =>
      changeOf(
        'more-rows',
        { sheet: first.sheet },
        [first.sheet, name],
        `A rule that left rows of ${name} out is changed or gone, so more rows may be published.`,
      ),
    ),
  ];
}

export function checkAccess(comparison: Comparison): Change[] {
  const found = Object.values(ACCESS_RULES).flatMap((rule) => rule(comparison));
  // The listed changes name columns by their headers, which may then be values.
  const headerDoubts = found.filter(({ kind }) => kind === 'header-doubt');
  const isQuotable = ({ sheet }: Change) => !headerDoubts.some((doubt) => doubt.sheet === sheet);
  const changes = [...found, ...listedChanges(comparison).filter(isQuotable)];
  // Several rules may find the same change.
  return changes.filter(({ id }, position) => changes.findIndex((other) => other.id === id) === position);
}
