import type { Watched } from '../../shared/access/content.ts';
import type { Interval } from '../../shared/contract.ts';
import { at, throwProblems } from '../../shared/failure.ts';
import { toBase64 } from '../../shared/format/bytes.ts';
import { emptyTally, EVEN_BYTES, roomFor } from '../../shared/format/cell.ts';
import { columnIds, type ColumnFacts } from '../../shared/format/tag.ts';
import { givesRows } from '../../shared/plan/joins.ts';
import type { OutputColumn } from '../../shared/plan/outputs.ts';
import type { Source } from '../../shared/plan/source.ts';
import { errorCellsWarning, type Warning } from '../../shared/plan/warnings.ts';
import { DEFAULT_TITLE } from '../../shared/settings.ts';
import { counted, listedNames } from '../../shared/wording.ts';
import { recordHistory } from '../clone/clear-history.ts';
import type { MetadataNames } from '../clone/metadata.ts';
import { createBook, readBook, valueOf, type Book } from '../google/book.ts';
import { createInFolder } from '../google/drive.ts';
import { random, randomId } from '../google/execution.ts';
import type { Request } from '../google/sheets.ts';
import { newJob, type Job } from '../jobs/job.ts';
import { startScan, type Scan } from '../jobs/scan.ts';
import { planStaging } from '../jobs/staging.ts';
import { setIdOf } from '../memory/groups.ts';
import { acceptedIn } from './approval.ts';
import { planCommit, type CommitPlan } from './commit.ts';
import { earlierMarks, plainMarks } from './destination.ts';
import type { Groups } from './groups.ts';
import { shapeOf } from './limits.ts';
import { joinsOf, type Join } from './lookups.ts';
import type { ReadSheet } from './masters.ts';
import { NOTHING_PUBLISHED, type Plan, type PlannedSheet } from './plan.ts';
import { columnsRead, mappingOf, type Mapping } from './rows.ts';
import { watchedIn } from './survey.ts';

/** An encrypted cell has about this many characters more than the room for its value, in base64. */
const CELL_OVERHEAD = 66;

export interface SealedColumn extends ColumnFacts {
  column: number;
  /** Kept only until the job ends. */
  dataKey: string;
  addresses: string[];
  /** The bytes that every value is padded to, at least. */
  room: number;
}

export interface SheetTask {
  name: string;
  headers: string[];
  anchor: number;
  encryptedColumns: SealedColumn[];
  /** The plain columns that show as checkboxes. */
  checkboxes: number[];
  groups?: Groups;
  joins: (Join & { watched: Watched })[];
}

export interface PublishJob extends Job {
  /** The id that a reviewed or scripted publish shares with its refreshes. */
  lineage: string;
  names: MetadataNames;
  publicKey: string;
  publicKeyIsNew: boolean;
  /** One for each stage. */
  sheets: SheetTask[];
  commit: CommitPlan;
  /** One for each scan. */
  mappings: (Mapping & { sheet: number; watched: Watched })[];
  /** The doubts about content that do not stop it. */
  accepted: string[];
  route: Plan['route'];
  /** Whether the clone gets an About sheet, and the schedule that it tells readers of. */
  portable: boolean;
  every?: Interval;
  /** Changes to the rest of the spreadsheet, which take effect with the sheets. */
  alsoAtCommit: Request[];
  errorCells: number;
  warnings: Warning[];
}

function createClone({ settings: { clone }, outputs }: Plan): Book {
  const title = clone.title?.trim() || DEFAULT_TITLE;
  const { locale, timeZone } = at(at(outputs, 0).sources, 0).sheet.book;
  return clone.folder
    ? readBook({ id: createInFolder(title, clone.folder), title })
    : createBook({ title, locale, timeZone });
}

function longestIn({ surveys }: Plan, { sources }: PlannedSheet, { picks, linksOf }: OutputColumn): number {
  // The survey does not read link addresses, so their longest is not known and they get the most padding.
  if (linksOf) return EVEN_BYTES;
  const lengths = sources.map(
    ({ sheet }, position) =>
      surveys?.get(sheet.table)?.survey.longest[picks[position]?.column.index ?? -1] ?? 0,
  );
  return Math.max(...lengths);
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

function sheetTask(plan: Plan, output: PlannedSheet, newColumnId: () => string): SheetTask {
  const grouping = output.sources.find((source) => source.grouping)?.grouping;
  const encryptedColumns = output.columns.flatMap((column, position): SealedColumn[] =>
    column.encrypted
      ? [
          {
            id: newColumnId(),
            header: column.name,
            tally: emptyTally(),
            formats: [column.format],
            anchor: output.anchorId,
            keyedBy: column.rowSet && setIdOf(column.rowSet),
            column: position,
            dataKey: toBase64(random(32)),
            addresses: plan.addresses?.of(column) ?? [],
            room: roomFor(longestIn(plan, output, column)),
          },
        ]
      : [],
  );
  return {
    name: output.name,
    headers: output.columns.map(({ name }) => name),
    anchor: output.anchor,
    encryptedColumns,
    checkboxes: checkboxesIn(output),
    joins: joinsOf(plan, output).map((join) => ({
      ...join,
      watched: watchedIn(output, at(output.sources, join.position)),
    })),
    groups: grouping && { set: grouping.set, column: grouping.label, salt: toBase64(random(16)), rows: {} },
  };
}

function keylessWarnings(sheets: SheetTask[]): Warning[] {
  const keyless = sheets.flatMap(({ encryptedColumns }) =>
    encryptedColumns
      .filter(({ addresses, keyedBy }) => addresses.length === 0 && !keyedBy)
      .map(({ header }) => header),
  );
  const message = `No key opens ${listedNames(keyless)} yet. Choose one under Keys, and publish again.`;
  return keyless.length > 0 ? [{ code: 'no-key', message }] : [];
}

export function scanOf(
  { surveys }: Plan,
  source: Source<ReadSheet>,
  mapping: Mapping,
  { growth = 0, shown = false },
): Scan {
  const { book, sheet, head, table, choice } = source.sheet;
  return startScan(book, sheet, head, table.header.start, columnsRead(mapping), {
    headerRows: table.header.end - table.header.start,
    growth,
    wanted: {
      shown: shown || source.conditions.length > 0,
      links: source.picks.some(({ withLinks }) => withLinks),
      hiddenRows: choice.skipHidden,
    },
    extent: surveys?.get(table)?.survey,
  });
}

/**
 * Turns a plan into a job, and makes the clone if it is new. Throws all the plan's problems, before it writes anything.
 */
export function createPublishJob(plan: Plan): PublishJob {
  const { outputs, destination, names, publicKey, route } = plan;
  if (route === 'review') throw new Error('A review has not been held to its ticks, and cannot be run.');
  throwProblems(plan.problems, NOTHING_PUBLISHED);
  const newColumnId = columnIds(random);
  const sheets = outputs.map((output) => sheetTask(plan, output, newColumnId));
  const book = destination?.book ?? createClone(plan);
  const pieces = outputs.flatMap((output, index) =>
    output.sources.flatMap((source, position) => {
      if (!givesRows(source)) return [];
      const mapping = { ...mappingOf(output, position), sheet: index, watched: watchedIn(output, source) };
      const growth = at(sheets, index).encryptedColumns.reduce(
        (sum, { room }) => sum + CELL_OVERHEAD + (room * 4) / 3,
        0,
      );
      return { mapping, scan: scanOf(plan, source, mapping, { growth }) };
    }),
  );
  const clear = [...(destination ? earlierMarks(destination) : []), ...plainMarks(outputs)];
  return {
    ...newJob(
      planStaging(book, outputs.map(shapeOf), { created: !destination }),
      pieces.map(({ scan }) => scan),
    ),
    lineage: randomId(),
    names,
    publicKey,
    publicKeyIsNew: !valueOf(book.metadata, names.public),
    sheets,
    commit: planCommit(plan, book),
    mappings: pieces.map(({ mapping }) => mapping),
    accepted: acceptedIn(plan),
    route,
    portable: plan.settings.clone.portable ?? false,
    alsoAtCommit: recordHistory(book, clear, plan.sealedMarks),
    errorCells: 0,
    warnings: [...plan.warnings, ...keylessWarnings(sheets)],
  };
}

export const warningsOf = ({
  warnings,
  errorCells,
}: Pick<PublishJob, 'warnings' | 'errorCells'>): Warning[] =>
  errorCells > 0 ? [...warnings, errorCellsWarning(counted(errorCells, 'cell'))] : warnings;
