// Turns a publish's finished stages into the clone's sheets.
import type { Value } from '../../../shared/cells.ts';
import { at } from '../../../shared/failure.ts';
import { SUMS_KEY } from '../../../shared/format/contents.ts';
import { parseAddress } from '../../../shared/format/keys.ts';
import { sealTag } from '../../../shared/format/tag.ts';
import { CLONE_HEAD_ROWS } from '../../../shared/reveal/head.ts';
import { aboutAfterPublish, mayHaveAbout } from '../../clone/about.ts';
import { contentsAfterPublish } from '../../clone/contents.ts';
import {
  addAnchor,
  addPublicKey,
  addTag,
  deleteTags,
  hasWrittenEntries,
  isOurs,
  MADE_KEY,
  PUBLISH_KEY,
  tagsFit,
} from '../../clone/metadata.ts';
import { addWrittenEntry, deleteWrittenEntries, WRITTEN_CHARACTERS } from '../../clone/written-columns.ts';
import { readHeads, sheetWithId, valueOf, type Book, type Sheet } from '../../google/book.ts';
import { random } from '../../google/execution.ts';
import { addMetadata, deleteMetadata, first, onColumn, onSheet, setMetadata } from '../../google/requests.ts';
import type { Request } from '../../google/sheets.ts';
import type { ReadersCopies } from '../../jobs/commit.ts';
import { filterWithout } from '../../jobs/filters.ts';
import type { Work } from '../../jobs/job.ts';
import { lastingSheets } from '../../jobs/staging.ts';
import { datePending } from '../../memory/record.ts';
import { checkTagRoom } from '../plan/limits.ts';
import { roomInCommit } from '../update/carry.ts';
import { wasEdited } from '../update/last-look.ts';
import { oldColumns } from '../update/old-columns.ts';
import { clearCopies, copiesOn, removeSheets, strayed } from '../update/other-sheets.ts';
import { PAGE_CELLS, readAllValues } from '../update/published-cells.ts';
import { preload } from '../update/readers-cells.ts';
import { SetAside } from '../update/set-aside.ts';
import { updateSheet, type Replacement } from '../update/update-sheet.ts';
import { replaceWhole } from '../update/whole-sheet.ts';
import { keepBoxes } from './boxes.ts';
import { dataKeyOf, type PublishJob, type SheetTask } from './job.ts';
import { RowRecords } from './rows.ts';
import { checkCloneAsPlanned } from './unchanged-clone.ts';

const isEncrypted = ({ encryptedColumns }: SheetTask, position: number) =>
  encryptedColumns.some(({ column }) => column === position);

/** One attempt at a commit. */
interface Attempt {
  job: PublishJob;
  book: Book;
  carried: ReadersCopies[];
  setAside: SetAside;
  records: RowRecords;
  /** The values of each sheet that readers may have worked in, as they were read. */
  read: Map<Sheet, Value[][]>;
  /** The other sheets that it takes something out of. */
  cleared: Sheet[];
}

/** The requests that put each stage's cells in place. */
function replacements(attempt: Attempt, targets: (Sheet | undefined)[]): Replacement[] {
  const { job, book, records, read } = attempt;
  const workedIn = targets.flatMap((sheet) => (sheet && isOurs(sheet) ? sheet : []));
  // The last look compares with this, so it is read first.
  preload(book, workedIn);
  const heads = readHeads(
    book,
    workedIn.map((sheet) => ({ sheet, rows: first(CLONE_HEAD_ROWS) })),
  );
  readAllValues(book, workedIn).forEach((values, position) => read.set(at(workedIn, position), values));
  const shared = {
    ...attempt,
    names: job.names,
    staging: job.staging,
    room: roomInCommit(),
    isPublic: records.isPublic,
  };
  return job.sheets.map((task, index) => {
    const [sheet, stage] = [targets[index], at(job.staging.stages, index)];
    const encrypted = task.encryptedColumns.map(({ column }) => column);
    const head = sheet && heads[workedIn.indexOf(sheet)];
    if (!sheet || !head) return replaceWhole({ ...task, encrypted }, stage, sheet);
    const hints = hasWrittenEntries(sheet) ? undefined : (task.hints ?? { lookalikes: [] });
    const old = oldColumns(book, sheet, head, { headers: task.headers, hints });
    const values = read.get(sheet) ?? [];
    const recorded = records.of(index);
    return updateSheet({ ...shared, ...task, sheet, stage, encrypted, recorded }, head, old, values);
  });
}

/** What the commit does to the sheets that it does not write. Someone may have deleted a left-over sheet already. */
function otherSheets(
  { job, book, setAside, records, read, cleared }: Attempt,
  targets: (Sheet | undefined)[],
) {
  const others = lastingSheets(book).filter((sheet) => !targets.includes(sheet));
  const strays = strayed(book);
  const unasked = others.filter(
    (sheet) => strays.includes(sheet) || job.removed.withdrawn.includes(sheet.sheetId),
  );
  const removed = others.filter(
    (sheet) => unasked.includes(sheet) || job.removed.ticked.includes(sheet.sheetId),
  );
  const staying = others.filter((sheet) => !removed.includes(sheet) && (isOurs(sheet) || !job.holdsMaster));
  const copies = copiesOn(book, staying, records, job.duplicates);
  cleared.push(...removed, ...copies.map(({ sheet }) => sheet));
  setAside.tellOfRemoval(unasked);
  return {
    removed: removed.map(({ sheetId }) => sheetId),
    requests: [
      ...clearCopies(book, copies, setAside),
      ...removeSheets(book, removed, setAside, records.allLast, [...read.values()]),
    ],
  };
}

/**
 * Writes a sheet's metadata, where room is limited. The tags have priority. `cs-written` entries are written only if
 * all of them fit beside the tags, with room for one more for each column that a reader may reveal.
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
  const entriesRoom = PUBLISH_KEY.length + stamp.length + WRITTEN_CHARACTERS * (headers.length + tags.length);
  const writtenAs = (column: number) =>
    isEncrypted(task, column) ? 'encrypted' : checkboxes.includes(column) ? 'checkbox' : 'plain';
  const anchorId = encryptedColumns[0]?.anchor;
  const sums = !job.portable && task.plain ? JSON.stringify({ headers, plain: task.plain }) : '';
  return [
    ...deleteTags(names, sheetId),
    deleteWrittenEntries(sheetId),
    deleteMetadata(PUBLISH_KEY, onSheet(sheetId)),
    ...setMetadata(onSheet(sheetId), MADE_KEY, lineage),
    ...stored.map(({ column }, index) => addTag(names, sheetId, at(positions, column), at(tags, index))),
    ...(anchorId ? [addAnchor(sheetId, at(positions, anchor), anchorId)] : []),
    ...(sums && tagsFit(names, [...lengths, entriesRoom, sums.length])
      ? [addMetadata(onColumn(sheetId, at(positions, anchor)), SUMS_KEY, sums)]
      : []),
    ...(tagsFit(names, [...lengths.slice(0, stored.length), entriesRoom])
      ? [
          ...setMetadata(onSheet(sheetId), PUBLISH_KEY, stamp),
          ...headers.map((header, column) =>
            addWrittenEntry(sheetId, at(positions, column), writtenAs(column), header),
          ),
        ]
      : []),
  ];
}

function commitRequests(attempt: Attempt): Request[] {
  const { job, book } = attempt;
  const { names, portable, publicKey, every, dueAt, statement } = job;
  const targets = job.asPlanned.targets.map(({ sheetId }) => sheetWithId(book, sheetId));
  const sheets = replacements(attempt, targets).map(({ requests, positions, unfiltered }, index) => {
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
      encrypted: portable ? [] : task.encryptedColumns.map(({ header }) => header),
      plain: task.plain,
      tags,
      boxes: task.boxes,
      requests: all,
    };
  });
  const { removed, requests: elsewhere } = otherSheets(attempt, targets);
  return [
    ...sheets.flatMap(({ requests }) => requests),
    ...keepBoxes(job),
    ...(portable || mayHaveAbout(book)
      ? aboutAfterPublish(book, names, { portable, publicKey, every, dueAt, statement, sheets, removed })
      : []),
    ...contentsAfterPublish(book, sheets, removed),
    ...(job.publicKeyIsNew ? [addPublicKey(names, publicKey)] : []),
    ...job.alsoAtCommit,
    ...elsewhere,
  ];
}

/** A sheet too large for one call is read again only if people work in it. */
function isOutdated({ book, carried, read, cleared }: Attempt): boolean {
  const sheets = [...read.keys()].filter(
    ({ title, rowCount, columnCount }) =>
      rowCount * columnCount <= PAGE_CELLS || carried.some((one) => one.title === title),
  );
  return wasEdited(book, [...sheets, ...cleared], read);
}

export function commitWork(job: PublishJob): Omit<Work, 'copyPiece'> {
  let attempt: Attempt | undefined;
  const kept = new Set<string>();
  return {
    held: job.held,
    checkDestination(book) {
      const placeholders = job.staging.placeholders?.map(({ sheetId }) => sheetId) ?? [];
      const sheets = book.sheets.filter(
        ({ sheetId, metadata }) => !placeholders.includes(sheetId) || valueOf(metadata, MADE_KEY),
      );
      checkCloneAsPlanned(job.asPlanned, { ...book, sheets });
    },
    changes(book, carried) {
      const [setAside, records] = [new SetAside(), new RowRecords(job, book)];
      attempt = { job, book, carried, setAside, records, read: new Map(), cleared: [] };
      const requests = commitRequests(attempt);
      records.save();
      job.warnings = [
        ...job.warnings.filter(({ code }) => code !== 'set-aside'),
        ...setAside.keep(book, kept),
      ];
      if (job.author !== undefined) datePending(job.staging.file.id, job.author);
      return requests;
    },
    isOutdated: () => attempt !== undefined && isOutdated(attempt),
  };
}
