// The last step: turns what was approved into a job, which copies the rows and commits them.
import { keysDigest } from '../../../shared/check/based-on.ts';
import { PEOPLE } from '../../../shared/contract/people.ts';
import { at } from '../../../shared/failure.ts';
import { toBase64 } from '../../../shared/format/bytes.ts';
import { emptyTally, roomFor } from '../../../shared/format/cell.ts';
import { startSums } from '../../../shared/format/plain-sums.ts';
import { columnIds } from '../../../shared/format/tag.ts';
import { anchorIdIn } from '../../../shared/plan/anchor.ts';
import { givesRows } from '../../../shared/plan/joins.ts';
import { columnsRead } from '../../../shared/plan/rows.ts';
import { ruleKeysOf } from '../../../shared/plan/rules.ts';
import { longestIn, type PlannedSource } from '../../../shared/plan/selection.ts';
import type { Warning } from '../../../shared/plan/warnings.ts';
import { DEFAULT_TITLE, type Settings } from '../../../shared/settings.ts';
import { listedNames } from '../../../shared/wording.ts';
import { recordHistory, sealedDigests } from '../../clone/clear-history.ts';
import { hasWrittenEntries, isOurs } from '../../clone/metadata.ts';
import { createBook, readBook, valueOf, type Book } from '../../google/book.ts';
import { createInFolder } from '../../google/drive.ts';
import { random, randomId } from '../../google/execution.ts';
import { newJob } from '../../jobs/job.ts';
import { startScan, type Scan } from '../../jobs/scan.ts';
import { discardStaging, planStaging, type Staging } from '../../jobs/staging.ts';
import type { Revision, WrittenRows } from '../../memory/ledger.ts';
import { savePending } from '../../memory/record.ts';
import type { Approved } from '../approve/approve.ts';
import { earlierDigests, plainDigests } from '../plan/destination.ts';
import { shapesOf } from '../plan/limits.ts';
import type { Plan, PlannedSheet } from '../plan/plan.ts';
import type { ReadSheet } from '../read/tables.ts';
import { hintsFor } from '../update/hints.ts';
import { strayed } from '../update/other-sheets.ts';
import { withHistory } from './history.ts';
import type { PublishJob, SealedColumn, SheetTask } from './job.ts';
import { markColumns } from './markers.ts';
import { readingOf } from './pieces.ts';
import { nextRevision } from './revision.ts';
import { plannedRows, rowsTask } from './rows.ts';
import { cloneAsPlanned } from './unchanged-clone.ts';

/** An encrypted cell has about this many characters more than the room for its value, in base64. */
const CELL_OVERHEAD = 66;

function createClone({ settings: { clone }, outputs }: Plan): Book {
  const title = clone.title?.trim() || DEFAULT_TITLE;
  const { locale, timeZone } = at(at(outputs, 0).sources, 0).sheet.book;
  return clone.folder
    ? readBook({ id: createInFolder(title, clone.folder), title })
    : createBook({ title, locale, timeZone });
}

/** A column shows as checkboxes when every sheet that fills it has the ordinary kind. */
const checkboxesIn = ({ columns, sources }: PlannedSheet) =>
  columns.flatMap(({ encrypted, linksOf, isOrigin, picks }, index) => {
    const isBoxes = picks.every(
      (pick, position) =>
        !pick ||
        at(sources, position).unticked.some(
          ([column, value]) => column === pick.column.index && value === false,
        ),
    );
    return isBoxes && !encrypted && !linksOf && !isOrigin ? [index] : [];
  });

function scanOf({ sheet: read, selection, conditions, picks }: PlannedSource<ReadSheet>, growth = 0): Scan {
  const { book, sheet, head, table, choice, body } = read;
  return startScan(book, sheet, head, table.header.start, columnsRead(selection.mapping), {
    headerRows: table.header.end - table.header.start,
    growth,
    // Each piece is compared with the plan. Only the first rows can show that columns with one header, or none, have swapped.
    allowsEdits: new Set(['', ...table.columns.map(({ header }) => header)]).size > table.columns.length,
    wanted: {
      shown: conditions.length > 0,
      links: picks.some(({ withLinks }) => withLinks),
      hiddenRows: choice.skipHidden,
    },
    extent: { height: selection.extent, lastRow: body.values.map((values) => values[selection.extent - 1]) },
  });
}

function readingIn({ sheets }: Approved, { audience }: PlannedSheet, source: PlannedSource) {
  const { selection, naming, matches, joinedOn } = source;
  const position = [...sheets.keys()].indexOf(source);
  return {
    ...readingOf(selection.mapping, selection.extent, at([...sheets.values()], position), position),
    fixed: audience && [...naming, ...matches.flat(), ...(joinedOn ?? []).map(({ index }) => index)],
  };
}

function sheetTask(
  approved: Approved,
  index: number,
  rows: WrittenRows,
  newColumnId: () => string,
): SheetTask {
  const { plan, addresses, consent } = approved;
  const [output, headers, replaced] = [
    at(plan.outputs, index),
    at(approved.headers, index),
    plan.destination?.replaced[index],
  ];
  const encryptedColumns = output.columns.flatMap((column, position): SealedColumn[] =>
    column.encrypted
      ? [
          {
            id: newColumnId(),
            header: at(headers, position),
            tally: emptyTally(),
            formats: [column.format],
            anchor: anchorIdIn(headers, output.anchor),
            keyedBy:
              ruleKeysOf(column)
                .map((key) => addresses.idOf(key))
                .sort()
                .join() || undefined,
            column: position,
            dataKey: toBase64(random(32)),
            addresses: addresses.of(column),
            room: roomFor(longestIn(output, position)),
          },
        ]
      : [],
  );
  return {
    name: output.name,
    headers,
    anchor: output.anchor,
    encryptedColumns,
    checkboxes: checkboxesIn(output),
    plain: startSums(
      headers.length,
      output.anchor,
      encryptedColumns.map(({ column }) => column),
    ),
    joins: output.sources.flatMap((source) =>
      source.joinedOn
        ? {
            on: source.joinedOn.map(({ label }) => label),
            reading: readingIn(approved, output, source),
            scan: scanOf(source),
          }
        : [],
    ),
    sets: output.rules.map(({ set, label }) => ({ set, column: label })),
    boxesStage:
      output.audience &&
      plan.outputs.length + plan.outputs.slice(0, index).filter(({ audience }) => audience).length,
    hints:
      replaced && !hasWrittenEntries(replaced.sheet)
        ? hintsFor(output, replaced, consent.lineage !== undefined)
        : undefined,
    rows: rowsTask(rows, plan.memory.rows[output.name.toLowerCase()]),
  };
}

function keylessWarnings(sheets: SheetTask[]): Warning[] {
  const keyless = sheets.flatMap(({ encryptedColumns }) =>
    encryptedColumns
      .filter(({ addresses, keyedBy }) => addresses.length === 0 && !keyedBy)
      .map(({ header }) => header),
  );
  const message = `No key opens ${listedNames(keyless)} yet. Under Who sees what, add readers or choose Skip, and publish again.`;
  return keyless.length > 0 ? [{ code: 'no-key', message }] : [];
}

function jobFor(approved: Approved, book: Book, staging: Staging, rows: WrittenRows[]): PublishJob {
  const { plan, consent, addresses, access, leftOver } = approved;
  const { outputs, destination, names, author, settings } = plan;
  const newColumnId = columnIds(random);
  const sheets = outputs.map((_, index) => sheetTask(approved, index, at(rows, index), newColumnId));
  const pieces = outputs.flatMap((output, sheet) => {
    const growth = at(sheets, sheet).encryptedColumns.reduce(
      (sum, { room }) => sum + CELL_OVERHEAD + (room * 4) / 3,
      0,
    );
    let end = 0;
    return output.sources.filter(givesRows).map((source) => ({
      reading: { ...readingIn(approved, output, source), sheet, end: (end += source.selection.rows.length) },
      scan: scanOf(source, growth),
    }));
  });
  const clear = [...(destination ? earlierDigests(destination) : []), ...plainDigests(outputs)];
  // A refresh decides nothing, so it must not unsay what another publish has remembered.
  const sealed =
    consent.lineage !== undefined && sealedDigests(book).length > 0
      ? sealedDigests(book)
      : access.sealedDigests;
  const replaced = (destination?.replaced ?? []).flatMap((layout) => layout?.sheet ?? []).filter(isOurs);
  return {
    ...newJob(
      staging,
      pieces.map(({ scan }) => scan),
    ),
    lineage: consent.lineage ?? (author.setup?.lineagePrefix ?? '') + randomId(),
    author: destination || author.setup || approved.sets.has(PEOPLE) ? author.id : undefined,
    names,
    publicKey: addresses.publicKey,
    publicKeyIsNew: !valueOf(book.metadata, names.public),
    sheets,
    // A new spreadsheet counts as having no sheets, since its empty first sheet is deleted and not published into.
    asPlanned: cloneAsPlanned(
      destination ? book : { ...book, sheets: [] },
      outputs.map(({ name }) => name),
    ),
    readings: pieces.map(({ reading }) => reading),
    portable: settings.clone.portable ?? false,
    statement: settings.clone.statement,
    alsoAtCommit: recordHistory(book, clear, sealed),
    removed: { ticked: leftOver.ticked, withdrawn: leftOver.withdrawn },
    duplicates: leftOver.duplicates,
    holdsMaster: settings.masters.some(({ id }) => id === book.id),
    held: [
      ...[...replaced, ...strayed(book)].map(({ sheetId }) => sheetId),
      ...leftOver.ticked,
      ...leftOver.withdrawn,
    ],
    errorCells: 0,
    warnings: [...approved.warnings, ...keylessWarnings(sheets)],
  };
}

/**
 * Makes the clone if it is new, and saves the next revision of its record as pending. It gives the job, the settings to
 * save once that has committed, and that revision.
 */
export function begin(approved: Approved): { job: PublishJob; settings: Settings; revision: Revision } {
  const { plan, adoption } = approved;
  if (adoption) markColumns(adoption.entries);
  const settings = adoption
    ? { ...adoption.settings, basedOn: keysDigest(adoption.settings) }
    : plan.settings;
  const book = plan.destination?.book ?? createClone(plan);
  const staging = planStaging(book, shapesOf(plan.outputs), { created: !plan.destination });
  const rows = plannedRows(approved, staging.id);
  const job = jobFor(approved, book, staging, rows);
  const revision = nextRevision(approved, job, settings, rows);
  try {
    const { file, id } = job.staging;
    if (job.author !== undefined) savePending(file, job.author, id, withHistory(approved, file, revision));
  } catch (error) {
    discardStaging(job.staging);
    throw error;
  }
  return { job, settings, revision };
}
