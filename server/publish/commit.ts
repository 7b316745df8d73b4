// Turns a publish's finished stages into the clone's sheets.
import { at } from '../../shared/failure.ts';
import { fromBase64 } from '../../shared/format/bytes.ts';
import { sealGroupSlots } from '../../shared/format/groups.ts';
import { parseAddress } from '../../shared/format/keys.ts';
import { sealTag } from '../../shared/format/tag.ts';
import { HEAD_ROWS } from '../../shared/reveal/head.ts';
import { aboutAfterPublish, mayHaveAbout } from '../clone/about.ts';
import { addAnchor, addPublicKey, addTag, deleteTags, MADE_KEY, tagsFit } from '../clone/metadata.ts';
import { addBadge, deleteBadges, BADGE_CHARACTERS } from '../clone/written-columns.ts';
import { readHeads, sheetWithId, valueOf, type Book, type Sheet } from '../google/book.ts';
import { random } from '../google/execution.ts';
import { deleteMetadata, first, onSheet, setMetadata } from '../google/requests.ts';
import type { Request } from '../google/sheets.ts';
import type { Carried } from '../jobs/commit.ts';
import { filterWithout } from '../jobs/filters.ts';
import type { Work } from '../jobs/job.ts';
import { groupIdOf, type GroupKeys } from './groups.ts';
import type { PublishJob, SealedColumn, SheetTask } from './job.ts';
import { checkTagRoom } from './limits.ts';
import type { Plan } from './plan.ts';
import { checkCloneAsPlanned, cloneAsPlanned, PUBLISH_KEY, type CloneAsPlanned } from './unchanged-clone.ts';
import { roomInCommit } from './update/carry.ts';
import { hintsFor, type Hints } from './update/hints.ts';
import { oldColumns } from './update/old-columns.ts';
import { SetAside } from './update/set-aside.ts';
import { updateSheet, type Replacement } from './update/update-sheet.ts';
import { replaceWhole } from './update/whole-sheet.ts';

/** What a commit needs to know of the clone as it was when the publish was planned. */
export interface CommitPlan extends CloneAsPlanned {
  /** For each sheet that has no badges. */
  hints: (Hints | null)[];
}

/**
 * Whether the sheet's badges are from its last publish. The first release changes the lineage but leaves the badges
 * when it publishes, so they count only if `PUBLISH_KEY` names the present lineage.
 */
const hasBadges = ({ metadata }: Sheet) =>
  valueOf(metadata, PUBLISH_KEY)?.endsWith(` ${valueOf(metadata, MADE_KEY)}`) ?? false;

/** A new spreadsheet counts as having no sheets, since its empty first sheet is deleted and not published into. */
export const planCommit = (plan: Plan, book: Book): CommitPlan => ({
  ...cloneAsPlanned(
    plan.destination ? book : { ...book, sheets: [] },
    plan.outputs.map(({ name }) => name),
  ),
  hints: plan.outputs.map((output, index) => {
    const layout = plan.destination?.replaced[index];
    return layout && !hasBadges(layout.sheet) ? hintsFor(output, layout, plan.route === 'refresh') : null;
  }),
});

export const dataKeyOf = ({ dataKey }: SealedColumn): Uint8Array => fromBase64(dataKey) ?? new Uint8Array(0);

const isEncrypted = ({ encryptedColumns }: SheetTask, position: number) =>
  encryptedColumns.some(({ column }) => column === position);

const plainHeadersOf = (task: SheetTask) => task.headers.filter((_, column) => !isEncrypted(task, column));

/** The requests that put each stage's cells in place. */
function replacements(
  job: PublishJob,
  book: Book,
  targets: (Sheet | undefined)[],
  setAside: SetAside,
  carried: Carried[],
): Replacement[] {
  const workedIn = targets.flatMap((sheet) =>
    sheet && job.route !== 'script' && valueOf(sheet.metadata, MADE_KEY) !== undefined ? sheet : [],
  );
  const heads = readHeads(
    book,
    workedIn.map((sheet) => ({ sheet, rows: first(HEAD_ROWS) })),
  );
  const shared = { staging: job.staging, book, setAside, carried, room: roomInCommit() };
  return job.sheets.map((task, index) => {
    const [sheet, stage] = [targets[index], at(job.staging.stages, index)];
    const head = sheet && heads[workedIn.indexOf(sheet)];
    if (!sheet || !head) return replaceWhole(task, stage, sheet);
    const hints = hasBadges(sheet) ? undefined : (job.commit.hints[index] ?? { lookalikes: [] });
    const old = oldColumns(book, sheet, head, {
      headers: task.headers,
      plainHeaders: plainHeadersOf(task),
      hints,
    });
    const encrypted = task.encryptedColumns.map(({ column }) => column);
    return updateSheet({ ...shared, ...task, sheet, stage, encrypted }, head, old);
  });
}

/**
 * Writes a sheet's metadata, where room is limited. The tags have priority. Badges are written only if all of them fit
 * beside the tags, with room for one more for each column that a reader may reveal.
 */
function metadataOf(
  job: PublishJob,
  task: SheetTask,
  sheetId: number,
  positions: number[],
  tags: string[],
): Request[] {
  const { names, lineage, staging } = job;
  const { headers, anchor, encryptedColumns, checkboxes } = task;
  const lengths = tags.map(({ length }) => length);
  if (!job.portable) checkTagRoom(task.name, names, lengths);
  const stored = tagsFit(names, lengths) ? encryptedColumns : [];
  const stamp = `${staging.id} ${lineage}`;
  const badgeRoom = PUBLISH_KEY.length + stamp.length + BADGE_CHARACTERS * (headers.length + tags.length);
  const writtenAs = (column: number) =>
    isEncrypted(task, column) ? 'encrypted' : checkboxes.includes(column) ? 'checkbox' : 'plain';
  const anchorId = encryptedColumns[0]?.anchor;
  return [
    ...deleteTags(names, sheetId),
    deleteBadges(sheetId),
    deleteMetadata(PUBLISH_KEY, onSheet(sheetId)),
    ...setMetadata(onSheet(sheetId), MADE_KEY, lineage),
    ...stored.map(({ column }, index) => addTag(names, sheetId, at(positions, column), at(tags, index))),
    ...(anchorId ? [addAnchor(sheetId, at(positions, anchor), anchorId)] : []),
    ...(tagsFit(names, [...lengths.slice(0, stored.length), badgeRoom])
      ? [
          ...setMetadata(onSheet(sheetId), PUBLISH_KEY, stamp),
          ...headers.map((header, column) =>
            addBadge(sheetId, at(positions, column), writtenAs(column), header),
          ),
        ]
      : []),
  ];
}

/** One slot for each group, which gives that group's key the cells of its own rows. */
function groupSlotsOf(job: PublishJob, sheet: number, tags: string[], keys: GroupKeys): string[] | undefined {
  const { groups, encryptedColumns } = at(job.sheets, sheet);
  if (!groups) return undefined;
  const columns = encryptedColumns.flatMap((column, index) =>
    column.keyedBy ? [{ tag: at(tags, index), dataKey: dataKeyOf(column), formats: column.formats }] : [],
  );
  const members = Object.entries(groups.rows).map(([digest, rows]) => ({
    id: groupIdOf(groups, digest),
    rows,
    ...keys.keyOf(sheet, digest),
  }));
  return sealGroupSlots(columns, members, job.publicKey, random);
}

function commitRequests(job: PublishJob, book: Book, keys: GroupKeys, carried: Carried[]): Request[] {
  const { names, portable, publicKey, every } = job;
  const targets = job.commit.targets.map(({ sheetId }) => sheetWithId(book, sheetId));
  const setAside = new SetAside(
    book,
    job.sheets.map(({ name }) => name),
  );
  const sheets = replacements(job, book, targets, setAside, carried).map(
    ({ requests, positions, unfiltered }, index) => {
      const [task, target] = [at(job.sheets, index), targets[index]];
      const { sheetId } = target ?? at(job.staging.stages, index);
      const tags = task.encryptedColumns.map((column) =>
        sealTag(column, dataKeyOf(column), publicKey, column.addresses.map(parseAddress), random),
      );
      const all = [
        ...(target ? filterWithout(target, unfiltered) : []),
        ...requests,
        ...metadataOf(job, task, sheetId, positions, tags),
      ];
      return {
        sheetId,
        name: task.name,
        headers: task.headers,
        tags,
        groupSlots: groupSlotsOf(job, index, tags, keys),
        requests: all,
      };
    },
  );
  const removed = job.alsoAtCommit.flatMap(({ deleteSheet }) => deleteSheet?.sheetId ?? []);
  job.warnings.push(...setAside.warnings);
  return [
    ...sheets.flatMap(({ requests }) => requests),
    ...setAside.withdrawNames(
      job.sheets.map((task) => ({ name: task.name, plainHeaders: plainHeadersOf(task) })),
      removed,
    ),
    ...(portable || mayHaveAbout(book)
      ? aboutAfterPublish(book, names, { portable, publicKey, every, sheets, removed })
      : []),
    ...(job.publicKeyIsNew ? [addPublicKey(names, publicKey)] : []),
    // Someone may have deleted a left-over sheet already.
    ...job.alsoAtCommit.filter(({ deleteSheet }) => !deleteSheet || sheetWithId(book, deleteSheet.sheetId)),
  ];
}

export const commitWork = (job: PublishJob, keys: GroupKeys): Omit<Work, 'copyPiece'> => ({
  checkDestination(book) {
    const placeholders = job.staging.placeholders?.map(({ sheetId }) => sheetId) ?? [];
    const sheets = book.sheets.filter(
      ({ sheetId, metadata }) => !placeholders.includes(sheetId) || valueOf(metadata, MADE_KEY),
    );
    checkCloneAsPlanned(job.commit, { ...book, sheets });
  },
  changes: (book, carried) => commitRequests(job, book, keys, carried),
});
