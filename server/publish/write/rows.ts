// The record keeps a digest of every cell that a publish writes. The next publish tells by them which row is which, and
// what someone has typed over.
import type { Value } from '../../../shared/cells.ts';
import { digestColumn } from '../../../shared/check/baseline.ts';
import { countsOf, digestText } from '../../../shared/check/digest.ts';
import { digestRow, isRunningNumber } from '../../../shared/check/identity.ts';
import { at } from '../../../shared/failure.ts';
import { sumOfRow } from '../../../shared/format/plain-sums.ts';
import { givesRows } from '../../../shared/plan/joins.ts';
import type { PlannedOutput, PlannedSource } from '../../../shared/plan/selection.ts';
import { headerId } from '../../clone/written-columns.ts';
import { sheetWithId, type Book } from '../../google/book.ts';
import type { Revision, WrittenColumn, WrittenRows } from '../../memory/ledger.ts';
import { readPending, readRevision, savePending } from '../../memory/record.ts';
import type { Approved } from '../approve/approve.ts';
import type { Secret } from '../update/evidence.ts';
import { isRenamed, locate } from '../update/follow-rows.ts';
import { digest, publishedColumns, readColumns, plainChecksum } from '../update/published-cells.ts';
import type { RecordedRows } from '../update/survey.ts';
import type { PublishJob, SheetTask } from './job.ts';
import { skippedIds } from './skipped-ids.ts';

const plainCells = ({ columns }: WrittenRows) =>
  columns.flatMap(({ isEncrypted, cells }) => (isEncrypted ? [] : [cells]));

const publishedValues = (sources: PlannedSource[], column: number) =>
  sources.flatMap(({ selection }): Value[] => {
    const [from, valueAt] = [selection.mapping.from[column], selection.valuesOf(column)];
    return selection.rows.map((_, position) => (typeof from === 'string' ? from : valueAt(position)));
  });

function digestPublished(sources: PlannedSource[], column: number) {
  const values = publishedValues(sources, column);
  return digestColumn(values, values.length, digest);
}

/** There are none where the anchor is the only plain column, or one has link addresses, which no plan reads. */
export function plainSumsOf({ columns, sources }: PlannedOutput): Uint32Array | undefined {
  const plain = [...columns.keys()].filter((column) => !columns[column]?.encrypted);
  if (plain.length < 2 || plain.some((column) => columns[column]?.linksOf)) return undefined;
  const values = plain.map((column) => publishedValues(sources.filter(givesRows), column));
  return Uint32Array.from(at(values, 0), (_, row) => sumOfRow(values.map((column) => at(column, row))));
}

/** Among 100,000 rows, two digests are likely to be equal by chance. So the cells of those are compared. */
function hasRepeats(columns: Uint32Array[], height: number): boolean {
  const rows = new Map<number, number>();
  for (let row = 0; row < height; row++) {
    // As a signed number it is a small integer, which a map finds faster.
    const whole = digestRow(columns, row) | 0;
    const other = rows.get(whole);
    if (other !== undefined && columns.every((cells) => cells[row] === cells[other])) return true;
    rows.set(whole, row);
  }
  return false;
}

function plannedSheet(
  { plan, sheets, headers }: Approved,
  index: number,
): Omit<WrittenRows, 'revision' | 'withdrawn'> {
  const output = at(plan.outputs, index);
  const sources = output.sources.filter(givesRows);
  const last = plan.memory.rows[output.name.toLowerCase()];
  const isWhole =
    sources.length === 1 &&
    sources.every(({ sheet, unticked }) => sheet.head.merges.length + unticked.length === 0);
  const columns = output.columns.map(({ encrypted }, column): WrittenColumn => {
    const inMasters = sources.map((source) =>
      sheets.get(source)?.columns.find((one) => one.index === source.selection.mapping.from[column]),
    );
    const [only] = inMasters;
    // A column that is published just as it stands shares its digests with the baseline, and the record stores them once.
    const isAsItStands = only && isWhole && only.cells.length === at(sources, 0).selection.rows.length;
    const { cells, forms } = isAsItStands ? only : digestPublished(sources, column);
    return {
      header: headerId(at(at(headers, index), column)),
      cells,
      forms,
      isEncrypted: encrypted,
      // The published rows' numbers have gaps where a condition leaves rows out, so the master's are judged.
      isRunningNumber: inMasters.some((one) => one && isRunningNumber(one.cells, digest)),
    };
  });
  const tabs = sources.flatMap(({ sheet, selection }) =>
    Array<number>(selection.rows.length).fill(digestText(`${sheet.masterId}/${sheet.sheetId}`, 0)),
  );
  return {
    columns,
    skippedIds: skippedIds(sources, sheets, columns),
    tabs: Uint32Array.from(tabs),
    // Where only the last row for each id is published, a row goes from tab to tab.
    isStack:
      sources.every(({ lastFor }) => lastFor === undefined) &&
      (sources.length > 1 || sources.some(({ sheet }) => sheet.choice.stack)),
    away: last?.away ?? [],
    ownColumns: last?.ownColumns,
  };
}

/** The columns that a sheet has or had in clear, and that are not among the `columns` in clear, under any header. */
function withdrawnFrom(last: WrittenRows | undefined, columns: WrittenColumn[]): WrittenRows['withdrawn'] {
  if (!last) return [];
  const isShown = (was: Secret) =>
    columns.some(
      (now) =>
        !now.isEncrypted &&
        (now.header === was.header ||
          (!last.columns.some(({ header }) => header === now.header) && isRenamed({ was, now }))),
    );
  return [
    ...last.withdrawn.filter(
      ({ header }) => !columns.some((now) => now.header === header && !now.isEncrypted),
    ),
    ...last.columns.flatMap((was) =>
      was.isEncrypted || isShown(was) ? [] : { header: was.header, cells: was.cells },
    ),
  ];
}

/** The rows of the clone's sheets, as they are planned. The first also remembers what the removed sheets showed. */
export function plannedRows(approved: Approved, revision: string): WrittenRows[] {
  const { outputs, memory, destination } = approved.plan;
  const { ticked, withdrawn } = approved.leftOver;
  const lastOf = (name: string) => memory.rows[name.toLowerCase()];
  const sheets = outputs.map((_, index) => plannedSheet(approved, index));
  const removed = (destination?.leftOver ?? []).flatMap(({ sheet }) =>
    [...ticked, ...withdrawn].includes(sheet.sheetId)
      ? withdrawnFrom(
          lastOf(sheet.title),
          sheets.flatMap(({ columns }) => columns),
        )
      : [],
  );
  return sheets.map((sheet, index) => ({
    ...sheet,
    revision,
    withdrawn: [
      ...(index === 0 ? removed : []),
      ...withdrawnFrom(lastOf(at(outputs, index).name), sheet.columns),
    ],
  }));
}

export function rowsTask(rows: WrittenRows, last: WrittenRows | undefined): SheetTask['rows'] {
  const plain = plainCells(rows);
  return {
    plannedSum: plainChecksum(plain),
    writtenSum: 0,
    hasWithdrawn: rows.withdrawn.length > 0,
    hasLookalikes: plain.length < rows.columns.length && hasRepeats(plain, rows.tabs.length),
    summary: last && {
      revision: last.revision,
      sum: plainChecksum(plainCells(last)),
      hasAway: last.away.length > 0,
    },
  };
}

/** The record's rows during one commit. Each revision is read when it is first needed. */
export class RowRecords {
  private readonly job: PublishJob;
  private readonly book: Book;
  private settled?: Revision;
  private pending?: Revision;
  private readonly staged = new Map<number, WrittenRows>();
  /** The columns that this commit withdraws, with those beside them. */
  private readonly fresh: Secret[] = [];
  private plain?: Map<number, number>[];
  private isChanged = false;

  constructor(job: PublishJob, book: Book) {
    this.job = job;
    this.book = book;
  }

  of(index: number): RecordedRows {
    const { name, rows } = at(this.job.sheets, index);
    return {
      summary: rows.summary,
      last: () => (this.settled ??= readRevision(this.book.id)).rows[name.toLowerCase()],
      next: () => this.next(index),
      withdrawn: this.withdrawn,
      withdraw: (columns) => {
        if (columns.length === 0) return;
        this.fresh.push(...columns);
        const next = this.next(index);
        const all = [...next.withdrawn, ...columns].map(
          ({ header, cells }) => [header, { header, cells }] as const,
        );
        next.withdrawn = [...new Map(all).values()];
        this.isChanged = rows.hasWithdrawn = true;
      },
      setAway: (away, ownColumns) => {
        const next = this.next(index);
        this.isChanged ||=
          JSON.stringify([away, ownColumns]) !== JSON.stringify([next.away, next.ownColumns]);
        Object.assign(next, { away, ownColumns });
      },
    };
  }

  /** What has been withdrawn from any of the sheets. A copy may be on any other. */
  readonly withdrawn = (): Secret[] =>
    this.job.sheets
      .flatMap(({ rows }, index) => (rows.hasWithdrawn ? this.next(index).withdrawn : []))
      .map((column) => this.fresh.find(({ cells }) => cells === column.cells) ?? column);

  /** The rows of every sheet, as they were last written. */
  readonly allLast = (): WrittenRows[] => Object.values((this.settled ??= readRevision(this.book.id)).rows);

  /** Whether any of the sheets will show a value in clear, by its digest. */
  readonly isPublic = (cell: number): boolean =>
    (this.plain ??= this.job.sheets.flatMap((_, index) => plainCells(this.next(index))).map(countsOf)).some(
      (column) => column.has(cell),
    );

  /** Brings the pending revision up to date with the stages and with the rows that are away. */
  save(): void {
    const { author, staging, sheets } = this.job;
    if (author === undefined) return;
    sheets.forEach((task, index) => differsFromPlan(task) && this.next(index));
    if (this.isChanged && this.pending) savePending(staging.file, author, staging.id, this.pending);
  }

  private next(index: number): WrittenRows {
    const task = at(this.job.sheets, index);
    const name = task.name.toLowerCase();
    let rows = this.staged.get(index);
    if (rows) return rows;
    this.pending ??= readPending(this.book.id, this.job.author ?? '');
    rows = this.pending?.rows[name];
    if (!rows || differsFromPlan(task)) [rows, this.isChanged] = [this.asStaged(index, rows), true];
    if (this.pending) this.pending.rows[name] = rows;
    this.staged.set(index, rows);
    return rows;
  }

  /** Reads the plain cells from the stage, and the ciphertext that tells lookalikes apart. */
  private asStaged(index: number, planned: WrittenRows | undefined): WrittenRows {
    const [{ headers, encryptedColumns }, stage] = [
      at(this.job.sheets, index),
      at(this.job.staging.stages, index),
    ];
    const sealed = encryptedColumns.map(({ column }) => column);
    const old = headers.map((header, column) => ({
      index: column,
      header,
      written: {
        as: sealed.includes(column) ? ('encrypted' as const) : ('plain' as const),
        header: headerId(header),
      },
    }));
    const sheet = at([sheetWithId(this.book, stage.sheetId) ?? []].flat(), 0);
    const wanted = [...headers.keys()].filter((column) => !sealed.slice(1).includes(column));
    const found = publishedColumns(old, readColumns(this.book, sheet, wanted));
    const height = found[0]?.cells.length ?? 0;
    // Unless a master gained or lost rows while it was copied, they are in the planned order.
    const located = planned && planned.tabs.length !== height ? locate(planned, found, height) : undefined;
    const asPlanned = (cells?: Uint32Array) =>
      Uint32Array.from({ length: height }, (_, row) => cells?.[located?.[row] ?? row] ?? 0);
    return {
      away: [],
      withdrawn: [],
      ...planned,
      revision: this.job.staging.id,
      skippedIds: planned?.skippedIds?.map((column) => ({ ...column, cells: asPlanned(column.cells) })),
      tabs: planned?.isStack ? asPlanned(planned.tabs) : new Uint32Array(height).fill(planned?.tabs[0] ?? 0),
      columns: found.map(({ header, cells, forms, isPlain }, position) => {
        const column = { header, forms, isEncrypted: !isPlain, ...planned?.columns[position] };
        if (isPlain) return { ...column, cells };
        return {
          ...column,
          cells: asPlanned(column.cells),
          sealed: position === sealed[0] ? cells : undefined,
        };
      }),
    };
  }
}

/** Whether the plain cells were written as they were planned. They are not if a master was edited meanwhile. */
export const isWrittenAsPlanned = ({ rows }: SheetTask): boolean => rows.writtenSum === rows.plannedSum;

/** A master was edited while it was copied, or the plan could not know all that tells the rows apart. */
const differsFromPlan = (task: SheetTask) => task.rows.hasLookalikes || !isWrittenAsPlanned(task);
