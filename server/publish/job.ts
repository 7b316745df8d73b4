import { emptyTally } from '../../shared/format/cell.ts';
import { at, throwProblems, type Problem } from '../../shared/failure.ts';
import { toBase64 } from '../../shared/format/bytes.ts';
import { parseAddress } from '../../shared/format/keys.ts';
import { columnIds, type ColumnFacts } from '../../shared/format/tag.ts';
import type { OutputColumn } from '../../shared/plan/outputs.ts';
import { errorCellsWarning, type Warning } from '../../shared/plan/warnings.ts';
import { DEFAULT_TITLE, type Settings } from '../../shared/settings.ts';
import { counted, listedNames, quoted } from '../../shared/wording.ts';
import { clearHistory, recordClearHistory } from '../clone/clear-history.ts';
import type { MetadataNames } from '../clone/metadata.ts';
import { readBook, valueOf, type Book } from '../google/book.ts';
import { createInFolder } from '../google/drive.ts';
import { random, randomId } from '../google/execution.ts';
import { createSpreadsheet, type Request } from '../google/sheets.ts';
import { newJob, type Job } from '../jobs/job.ts';
import { startScan } from '../jobs/scan.ts';
import { planStaging } from '../jobs/staging.ts';
import { planCommit, type CommitPlan } from './commit.ts';
import { earlierMarks, plainMarks } from './destination.ts';
import { anchorOf, NOTHING_PUBLISHED, shapeOf, type Plan } from './plan.ts';
import { columnsRead, mappingOf, type Mapping } from './rows.ts';

/** About how many characters a short value gains by being encrypted. */
const CELL_GROWTH = 90;

export interface SealedColumn extends ColumnFacts {
  column: number;
  /** Kept only until the job ends. */
  dataKey: string;
  addresses: string[];
}

export interface SheetTask {
  name: string;
  headers: string[];
  anchor: number;
  encryptedColumns: SealedColumn[];
}

export interface PublishJob extends Job {
  /** Names a reviewed or scripted publish, and every refresh that follows from it. */
  lineage: string;
  names: MetadataNames;
  publicKey: string;
  publicKeyIsNew: boolean;
  /** One for each stage. */
  sheets: SheetTask[];
  commit: CommitPlan;
  /** One for each scan. */
  mappings: (Mapping & { sheet: number })[];
  /** Whether the clone gets an About sheet. */
  portable: boolean;
  /** Changes to the rest of the spreadsheet, which take effect with the sheets. */
  alsoAtCommit: Request[];
  errorCells: number;
  warnings: Warning[];
}

/** The addresses of the named keys of the settings, for one column. Whatever is wrong with a key is added to `problems`. */
export function namedAddresses(
  { keys = [] }: Settings,
  publicKey: string,
  column: OutputColumn,
  problems: Problem[],
): string[] {
  return keys
    .filter(({ name }) => column.keys.includes(name))
    .flatMap(({ name, kind, address, salt }) => {
      if (address !== undefined && (kind !== 'password' || salt === publicKey)) return [address];
      const message = `The key ${quoted(name)} is not set up for this spreadsheet. Open Keys in the sidebar, and enter or replace it.`;
      if (!problems.some((problem) => problem.message === message))
        problems.push({ code: 'key-missing', message });
      return [];
    });
}

function createClone({ settings: { clone }, outputs }: Plan): Book {
  const title = clone.title?.trim() || DEFAULT_TITLE;
  const { locale, timeZone } = at(at(outputs, 0).sources, 0).sheet.book;
  return readBook({
    id: clone.folder ? createInFolder(title, clone.folder) : createSpreadsheet({ title, locale, timeZone }),
    title,
  });
}

/**
 * Turns a plan into a job, and makes the clone if it is new. `addressesOf` is asked once for each encrypted column.
 * Throws all the plan's problems, before it writes anything.
 */
export function createPublishJob(
  plan: Plan,
  publicKey: string,
  addressesOf: (column: OutputColumn, sheet: number) => string[],
): PublishJob {
  const { outputs, destination, names } = plan;
  const newColumnId = columnIds(random);
  const sheets = outputs.map((output, index) => ({
    name: output.name,
    headers: output.columns.map(({ name }) => name),
    anchor: output.anchor,
    encryptedColumns: output.columns.flatMap((column, position): SealedColumn[] => {
      if (!column.encrypted) return [];
      const addresses = [...new Set(addressesOf(column, index))];
      addresses.forEach(parseAddress);
      const facts = {
        id: newColumnId(),
        header: column.name,
        tally: emptyTally(),
        formats: [column.format],
        anchor: anchorOf(output),
      };
      return [{ ...facts, column: position, dataKey: toBase64(random(32)), addresses }];
    }),
  }));
  throwProblems(plan.problems, NOTHING_PUBLISHED);

  const book = destination?.book ?? createClone(plan);
  const pieces = outputs.flatMap((output, index) =>
    output.sources.map(({ sheet }, position) => {
      const mapping = { ...mappingOf(output, position), sheet: index };
      const growth = at(sheets, index).encryptedColumns.length * CELL_GROWTH;
      return {
        mapping,
        scan: startScan(
          sheet.book,
          sheet.sheet,
          sheet.head,
          sheet.table.headerRow,
          columnsRead(mapping),
          growth,
        ),
      };
    }),
  );
  const keyless = sheets.flatMap(({ encryptedColumns }) =>
    encryptedColumns.filter(({ addresses }) => addresses.length === 0).map(({ header }) => header),
  );
  const noKey: Warning = {
    code: 'no-key',
    message: `No key opens ${listedNames(keyless)} yet. Choose one under Keys, and publish again.`,
  };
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
    portable: plan.settings.clone.portable ?? false,
    alsoAtCommit: recordClearHistory(
      clearHistory(book, [...(destination ? earlierMarks(destination) : []), ...plainMarks(outputs)]),
    ),
    errorCells: 0,
    warnings: [...plan.warnings, ...(keyless.length > 0 ? [noKey] : [])],
  };
}

export const warningsOf = ({ warnings, errorCells }: PublishJob): Warning[] =>
  errorCells > 0 ? [...warnings, errorCellsWarning(counted(errorCells, 'cell'))] : warnings;
