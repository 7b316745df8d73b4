// Turns a publish's finished stages into the clone's sheets.
import { at } from '../../../shared/failure.ts';
import { sealGroupSlots } from '../../../shared/format/groups.ts';
import { parseAddress } from '../../../shared/format/keys.ts';
import { sealTag } from '../../../shared/format/tag.ts';
import { HEAD_ROWS } from '../../../shared/reveal/head.ts';
import { aboutAfterPublish, mayHaveAbout } from '../../clone/about.ts';
import {
  addAnchor,
  addPublicKey,
  addTag,
  deleteTags,
  hasBadges,
  isOurs,
  MADE_KEY,
  PUBLISH_KEY,
  tagsFit,
} from '../../clone/metadata.ts';
import { addBadge, deleteBadges, BADGE_CHARACTERS } from '../../clone/written-columns.ts';
import { readHeads, sheetWithId, valueOf, type Book, type Sheet } from '../../google/book.ts';
import { random } from '../../google/execution.ts';
import { deleteMetadata, first, onSheet, setMetadata } from '../../google/requests.ts';
import type { Request } from '../../google/sheets.ts';
import type { Carried } from '../../jobs/commit.ts';
import { filterWithout } from '../../jobs/filters.ts';
import type { Work } from '../../jobs/job.ts';
import { checkTagRoom } from '../plan/limits.ts';
import { roomInCommit } from '../update/carry.ts';
import { oldColumns } from '../update/old-columns.ts';
import { SetAside } from '../update/set-aside.ts';
import { updateSheet, type Replacement } from '../update/update-sheet.ts';
import { replaceWhole } from '../update/whole-sheet.ts';
import { idInCells, type KeyOfGroup } from './groups.ts';
import { dataKeyOf, type PublishJob, type SheetTask } from './job.ts';
import { checkCloneAsPlanned } from './unchanged-clone.ts';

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
  const workedIn = targets.flatMap((sheet) => (sheet && isOurs(sheet) ? sheet : []));
  const heads = readHeads(
    book,
    workedIn.map((sheet) => ({ sheet, rows: first(HEAD_ROWS) })),
  );
  const shared = { staging: job.staging, book, setAside, carried, room: roomInCommit() };
  return job.sheets.map((task, index) => {
    const [sheet, stage] = [targets[index], at(job.staging.stages, index)];
    const head = sheet && heads[workedIn.indexOf(sheet)];
    if (!sheet || !head) return replaceWhole(task, stage, sheet);
    const hints = hasBadges(sheet) ? undefined : (task.hints ?? { lookalikes: [] });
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
  const stamp = staging.id;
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
function groupSlotsOf(
  job: PublishJob,
  sheet: number,
  tags: string[],
  keyOf: KeyOfGroup,
): string[] | undefined {
  const { groups, encryptedColumns } = at(job.sheets, sheet);
  if (!groups) return undefined;
  const columns = encryptedColumns.flatMap((column, index) =>
    column.keyedBy ? [{ tag: at(tags, index), dataKey: dataKeyOf(column), formats: column.formats }] : [],
  );
  const members = Object.entries(groups.members).flatMap(([id, [rows]]) =>
    rows > 0 ? { id: idInCells(groups, id), rows, ...keyOf(sheet, id) } : [],
  );
  return sealGroupSlots(columns, members, job.publicKey, random);
}

function commitRequests(job: PublishJob, book: Book, keyOf: KeyOfGroup, carried: Carried[]): Request[] {
  const { names, portable, publicKey, every, statement } = job;
  const targets = job.asPlanned.targets.map(({ sheetId }) => sheetWithId(book, sheetId));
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
        plain: task.plain,
        tags,
        groupSlots: groupSlotsOf(job, index, tags, keyOf),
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
      ? aboutAfterPublish(book, names, { portable, publicKey, every, statement, sheets, removed })
      : []),
    ...(job.publicKeyIsNew ? [addPublicKey(names, publicKey)] : []),
    // Someone may have deleted a left-over sheet already.
    ...job.alsoAtCommit.filter(({ deleteSheet }) => !deleteSheet || sheetWithId(book, deleteSheet.sheetId)),
  ];
}

export const commitWork = (job: PublishJob, keyOf: KeyOfGroup): Omit<Work, 'copyPiece'> => ({
  checkDestination(book) {
    const placeholders = job.staging.placeholders?.map(({ sheetId }) => sheetId) ?? [];
    const sheets = book.sheets.filter(
      ({ sheetId, metadata }) => !placeholders.includes(sheetId) || valueOf(metadata, MADE_KEY),
    );
    checkCloneAsPlanned(job.asPlanned, { ...book, sheets });
  },
  changes: (book, carried) => commitRequests(job, book, keyOf, carried),
});
