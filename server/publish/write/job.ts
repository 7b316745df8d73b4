// All that a publish needs in order to go on in another execution. It is plain JSON, and holds no value of a master.
import type { Interval } from '../../../shared/contract.ts';
import type { Boxes } from '../../../shared/format/boxes.ts';
import { fromBase64 } from '../../../shared/format/bytes.ts';
import type { startSums } from '../../../shared/format/plain-sums.ts';
import type { ColumnFacts } from '../../../shared/format/tag.ts';
import type { Mapping } from '../../../shared/plan/rows.ts';
import { errorCellsWarning, type Warning } from '../../../shared/plan/warnings.ts';
import type { Statement } from '../../../shared/statement/choices.ts';
import { counted } from '../../../shared/wording.ts';
import type { MetadataNames } from '../../clone/metadata.ts';
import type { Request } from '../../google/sheets.ts';
import type { Job } from '../../jobs/job.ts';
import type { Scan } from '../../jobs/scan.ts';
import type { Hints } from '../update/hints.ts';
import type { RecordedRows } from '../update/survey.ts';
import type { CloneAsPlanned } from './unchanged-clone.ts';

export interface SealedColumn extends ColumnFacts {
  column: number;
  /** Kept only until the job ends. */
  dataKey: string;
  addresses: string[];
  /** The bytes that every value is padded to, at least. */
  room: number;
}

export const dataKeyOf = ({ dataKey }: SealedColumn): Uint8Array => fromBase64(dataKey) ?? new Uint8Array(0);

/** One master sheet: how its rows are mapped, and what they were when they were compared. */
export interface MasterReading extends Mapping {
  /** Its position among the pending revision's baselines. */
  baseline: number;
  /** A checksum of the cells that are read, for each `stride` rows. */
  stride: number;
  sums: number[];
  /** In a sheet with rules, the columns that decided who reads each row. The job stops if they change. */
  fixed?: number[];
}

/** A joined sheet's values are never stored, so each execution reads it from the top, with a copy of the scan. */
export interface Join {
  on: string[];
  reading: MasterReading;
  scan: Scan;
}

export interface SheetTask {
  name: string;
  headers: string[];
  anchor: number;
  encryptedColumns: SealedColumn[];
  /** The plain columns that show as checkboxes. */
  checkboxes: number[];
  /** For a sheet with rules: the sets of their readers, the stage of its boxes, and those once they are sealed. */
  sets: { set: string; column: string }[];
  boxesStage?: number;
  boxes?: Boxes;
  /** The checksums of its plain columns, for readers. */
  plain?: ReturnType<typeof startSums>;
  joins: Join[];
  /** For a sheet that it replaces, if that has no `cs-written` entries. */
  hints?: Hints;
  rows: {
    /** The `sumOf` its plain cells as they were planned, and of those written so far. */
    plannedSum: number;
    writtenSum: number;
    /** Some rows differ only in encrypted cells. */
    hasLookalikes: boolean;
    hasWithdrawn: boolean;
    summary?: RecordedRows['summary'];
  };
}

export interface PublishJob extends Job {
  /** The id that a reviewed or scripted publish shares with its refreshes. */
  lineage: string;
  /**
   * Whose pending revision it has in the record. A clone that a script makes by its title gets none, unless it has
   * people.
   */
  author?: string;
  names: MetadataNames;
  publicKey: string;
  publicKeyIsNew: boolean;
  /** One for each stage. */
  sheets: SheetTask[];
  asPlanned: CloneAsPlanned;
  /** One for each scan. */
  readings: (MasterReading & {
    sheet: number;
    /** How many rows its sheet is planned to have after it. */ end: number;
  })[];
  /** Whether the clone gets an About sheet, and the schedule that it tells readers of. */
  portable: boolean;
  every?: Interval;
  dueAt?: number;
  statement?: Statement;
  /** Changes to the rest of the spreadsheet, which take effect with the sheets. */
  alsoAtCommit: Request[];
  /** The left-over sheets to delete: those that the owner ticked, and those that show what is withdrawn. */
  removed: { ticked: number[]; withdrawn: number[] };
  /** Sheets with this setup's metadata that its ledger does not have. A reader's duplicate of a tab may be one. */
  duplicates?: number[];
  /** The clone's spreadsheet has a master too, so its other sheets are the owner's and not readers'. */
  holdsMaster: boolean;
  /** The sheets that readers may be working in. */
  held: number[];
  /** A master was edited while it was copied, so the clone is not quite what was planned. */
  hasDrifted?: boolean;
  errorCells: number;
  /** Where the first of them is. */
  firstError?: string;
  warnings: Warning[];
}

export const jobWarnings = ({ warnings, errorCells, firstError }: PublishJob): Warning[] =>
  errorCells > 0 ? [...warnings, errorCellsWarning(counted(errorCells, 'cell'), firstError)] : warnings;
