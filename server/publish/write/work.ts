// Copies a publish's rows, piece by piece, into its stages.
import { cellOf, showsError, type Cell } from '../../../shared/cells.ts';
import { at, throwProblems } from '../../../shared/failure.ts';
import type { Audience } from '../../../shared/plan/audience.ts';
import { blindConditions, Lookup, rowMapper } from '../../../shared/plan/rows.ts';
import { quoted } from '../../../shared/wording.ts';
import { errorPlace } from '../../../shared/plan/warnings.ts';
import { changedWhileReading } from '../../google/book.ts';
import type { Work } from '../../jobs/job.ts';
import { scanNext, type Scan } from '../../jobs/scan.ts';
import type { StageWriter } from '../../jobs/writer.ts';
import type { Revision } from '../../memory/ledger.ts';
import { readPending } from '../../memory/record.ts';
import { NOTHING_PUBLISHED } from '../plan/plan.ts';
import { addToSum, digest } from '../update/published-cells.ts';
import { stageBoxes, type OwnKeyOf } from './boxes.ts';
import { commitWork } from './commit.ts';
import type { Join, PublishJob, MasterReading } from './job.ts';
import { checkPiece } from './pieces.ts';
import { rowSealer, type RowSealer } from './row-sealer.ts';

/** `planned` is the revision of a job that was planned in this execution. Any other finds it in the record. */
export function publishWork(job: PublishJob, planned?: Revision, ownKeyOf: OwnKeyOf = () => undefined): Work {
  const sealers: RowSealer[] = [];
  const joined: Lookup[][] = [];
  const revision = () => (planned ??= readPending(job.staging.file.id, job.author ?? ''));
  const baselines = () => revision()?.baselines;

  function audienceOf(sheet: number): Audience | undefined {
    const { name, boxesStage } = at(job.sheets, sheet);
    if (boxesStage === undefined) return undefined;
    const audience = revision()?.audiences?.[name.toLowerCase()];
    if (!audience) throw changedWhileReading(`The record of ${quoted(job.staging.file.title)}`);
    return audience;
  }

  /** Reads a scan's next piece, and hands `use` the rows to publish once they are known to be what was approved. */
  function nextRows(
    scan: Scan,
    reading: MasterReading,
    lookups: Lookup[],
    use: (rows: [Cell[], number][]) => number,
  ) {
    const mapRow = rowMapper(reading, lookups);
    const done = scan.next - scan.header.end;
    // A piece that ends on a stride can be checked without the record.
    const end = Math.floor((done + scan.pieceRows) / reading.stride) * reading.stride;
    if (end > done && scan.next + scan.pieceRows < scan.end) scan.pieceRows = end - done;
    scanNext(scan, (rows, firstRow, stored) => {
      const mapped = rows.map((row, offset) => mapRow(row, firstRow + offset, stored.hidden[offset]));
      const piece = {
        start: done,
        isLast: firstRow + rows.length >= scan.end,
        stored: stored.rows,
        rows,
        mapped,
      };
      if (checkPiece(reading, piece, baselines)) job.hasDrifted = true;
      const kept: [Cell[], number][] = [];
      mapped.forEach((cells, offset) => cells && kept.push([cells, firstRow + offset]));
      return use(kept);
    });
    if (scan.finished) throwProblems(blindConditions(reading), NOTHING_PUBLISHED);
  }

  function readJoin(join: Join): Lookup {
    const { scan, reading } = JSON.parse(JSON.stringify(join)) as Join;
    const lookup = new Lookup(join.on, reading.place);
    while (!scan.finished) {
      nextRows(scan, reading, [], (rows) => {
        for (const [cells, masterRow] of rows) lookup.add(masterRow, cells);
        return 0;
      });
    }
    throwProblems(lookup.problems(), NOTHING_PUBLISHED);
    return lookup;
  }

  function copyPiece(scanIndex: number, writer: StageWriter): void {
    const [scan, reading] = [at(job.scans, scanIndex), at(job.readings, scanIndex)];
    const { headers, joins, encryptedColumns, rows: sums } = at(job.sheets, reading.sheet);
    const stage = at(job.staging.stages, reading.sheet);
    const plain = [...headers.keys()].filter(
      (index) => !encryptedColumns.some(({ column }) => column === index),
    );
    const audience = audienceOf(reading.sheet);
    const seal = (sealers[scanIndex] ??= rowSealer(job, scanIndex));
    nextRows(scan, reading, (joined[reading.sheet] ??= joins.map(readJoin)), (rows) => {
      const output = stage.written === 0 ? [headers.map((header) => cellOf(header))] : [];
      for (const [cells, masterRow] of rows) {
        cells.forEach((cell, column) => {
          if (!showsError(cell)) return;
          job.errorCells += 1;
          job.firstError ??= errorPlace(at(headers, column), masterRow, reading.place);
        });
        const position = stage.written + output.length - 1;
        plain.forEach((index, column) => {
          sums.writtenSum = addToSum(sums.writtenSum, position, column, digest(cells[index]?.value ?? ''));
        });
        // Readers were planned row by row, so only the very rows that were planned may be written.
        if (audience && audience.masterRows[position] !== masterRow - scan.header.end)
          throw changedWhileReading(reading.place);
        seal(cells, masterRow, { position, bundle: audience?.bundles[position] ?? 0 });
        output.push(cells);
      }
      return writer.append(stage, output);
    });
    if (!scan.finished) return;
    if (audience && stage.written !== reading.end + 1) throw changedWhileReading(reading.place);
    job.errorCells += reading.counts.reduce((sum, { errors }) => sum + errors, 0);
  }

  function finishRows(writer: StageWriter): void {
    for (const sheet of job.sheets.keys()) {
      const audience = audienceOf(sheet);
      if (audience && planned) stageBoxes(job, sheet, audience, planned.ledger, ownKeyOf, writer);
    }
  }

  return { copyPiece, finishRows, ...commitWork(job) };
}
