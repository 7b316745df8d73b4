// Copies a publish's rows, piece by piece, into its stages.
import { cellOf, showsError, type Cell } from '../../../shared/cells.ts';
import type { Baseline } from '../../../shared/check/baseline.ts';
import { at, throwProblems } from '../../../shared/failure.ts';
import type { Row } from '../../../shared/plan/body.ts';
import { blindConditions, Lookup, rowMapper } from '../../../shared/plan/rows.ts';
import type { Work } from '../../jobs/job.ts';
import { scanNext, type Scan } from '../../jobs/scan.ts';
import type { StageWriter } from '../../jobs/writer.ts';
import { readPending } from '../../memory/record.ts';
import { NOTHING_PUBLISHED } from '../plan/plan.ts';
import { addToSum, digest } from '../update/published-cells.ts';
import { commitWork } from './commit.ts';
import { derivedKeys, type KeyOfGroup } from './groups.ts';
import type { Join, PublishJob, Reading } from './job.ts';
import { checkPiece } from './pieces.ts';
import { rowSealer, type RowSealer } from './row-sealer.ts';

/** `compared` are the baselines of a job that was planned in this execution. Any other finds them in the record. */
export function publishWork(
  job: PublishJob,
  keyOf: KeyOfGroup = derivedKeys(job),
  compared?: Baseline[],
): Work {
  const sealers: RowSealer[] = [];
  const joined: Lookup[][] = [];
  const baselines = () => (compared ??= readPending(job.staging.file.id, job.author ?? '')?.baselines);

  /** Reads a scan's next piece, and hands `use` the rows to publish once they are known to be what was approved. */
  function nextRows(
    scan: Scan,
    reading: Reading,
    lookups: Lookup[],
    use: (rows: [Cell[], Row, number][]) => number,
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
      const kept: [Cell[], Row, number][] = [];
      mapped.forEach((cells, offset) => cells && kept.push([cells, at(rows, offset), firstRow + offset]));
      return use(kept);
    });
    if (scan.finished) throwProblems(blindConditions(reading), NOTHING_PUBLISHED);
  }

  function readJoin(join: Join): Lookup {
    const { scan, reading } = JSON.parse(JSON.stringify(join)) as Join;
    const lookup = new Lookup(join.on, reading.place);
    while (!scan.finished) {
      nextRows(scan, reading, [], (rows) => {
        for (const [cells, , masterRow] of rows) lookup.add(masterRow, cells);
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
    const seal = (sealers[scanIndex] ??= rowSealer(job, scanIndex));
    nextRows(scan, reading, (joined[reading.sheet] ??= joins.map(readJoin)), (rows) => {
      const output = stage.written === 0 ? [headers.map((header) => cellOf(header))] : [];
      for (const [cells, row, masterRow] of rows) {
        for (const cell of cells) if (showsError(cell)) job.errorCells += 1;
        const position = stage.written + output.length - 1;
        plain.forEach((index, column) => {
          sums.writtenSum = addToSum(sums.writtenSum, position, column, digest(cells[index]?.value ?? ''));
        });
        seal(cells, row, masterRow);
        output.push(cells);
      }
      return writer.append(stage, output);
    });
    if (scan.finished) job.errorCells += reading.counts.reduce((sum, { errors }) => sum + errors, 0);
  }

  return { copyPiece, ...commitWork(job, keyOf) };
}
