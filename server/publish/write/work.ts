// Copies a publish's rows, piece by piece, into its stages.
import { cellOf, showsError } from '../../../shared/cells.ts';
import { at, throwProblems } from '../../../shared/failure.ts';
import type { Audience } from '../../../shared/plan/audience.ts';
import { blindConditions, Lookup, masterColumnOf, rowMapper } from '../../../shared/plan/rows.ts';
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
import { hasNewFormulas } from './new-formulas.ts';
import { checkPiece, digestPiece, type Piece } from './pieces.ts';
import { rowSealer, type RowSealer } from './row-sealer.ts';

/** Adds a piece's `plain` columns to a sheet's checksum. Its first published row goes to `firstPosition`. */
function withPlainCells(
  sum: number,
  firstPosition: number,
  { from }: MasterReading,
  { mapped, stored, digests }: Piece,
  plain: number[],
): number {
  plain.forEach((index, column) => {
    const source = masterColumnOf(from[index] ?? null) ?? -1;
    const known = digests[source];
    for (let offset = 0, position = firstPosition; offset < mapped.length; offset++) {
      const cell = mapped[offset]?.[index];
      if (!cell) continue;
      // A cell that is published just as it was read has its digest already.
      const own = (cell === stored[offset]?.[source] && known?.[offset]) || digest(cell.value);
      sum = addToSum(sum, position++, column, own);
    }
  });
  return sum;
}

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
    use: (piece: Piece, firstRow: number) => number,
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
        digests: digestPiece(reading, stored.rows),
      };
      if (checkPiece(reading, piece, baselines)) {
        const compared = at(baselines() ?? [], reading.baseline);
        const hasSecrets = job.sheets.some(({ encryptedColumns }) => encryptedColumns.length > 0);
        if (hasSecrets && hasNewFormulas(scan, piece, compared)) throw changedWhileReading(reading.place);
        job.hasDrifted = true;
      }
      return use(piece, firstRow);
    });
    if (scan.finished) throwProblems(blindConditions(reading), NOTHING_PUBLISHED);
  }

  function readJoin(join: Join): Lookup {
    const { scan, reading } = JSON.parse(JSON.stringify(join)) as Join;
    const lookup = new Lookup(join.on, reading.place);
    while (!scan.finished) {
      nextRows(scan, reading, [], ({ mapped }, firstRow) => {
        mapped.forEach((cells, offset) => cells && lookup.add(firstRow + offset, cells));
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
    nextRows(scan, reading, (joined[reading.sheet] ??= joins.map(readJoin)), (piece, firstRow) => {
      const output = stage.written === 0 ? [headers.map((header) => cellOf(header))] : [];
      sums.writtenSum = withPlainCells(
        sums.writtenSum,
        stage.written + output.length - 1,
        reading,
        piece,
        plain,
      );
      piece.mapped.forEach((cells, offset) => {
        if (!cells) return;
        const [masterRow, position] = [firstRow + offset, stage.written + output.length - 1];
        const failing = cells.findIndex(showsError);
        if (failing >= 0) {
          job.errorCells += cells.filter(showsError).length;
          job.firstError ??= errorPlace(at(headers, failing), masterRow, reading.place);
        }
        // Readers were planned row by row, so only the very rows that were planned may be written.
        if (audience && audience.masterRows[position] !== masterRow - scan.header.end)
          throw changedWhileReading(reading.place);
        seal(cells, masterRow, { position, bundle: audience?.bundles[position] ?? 0 });
        output.push(cells);
      });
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
