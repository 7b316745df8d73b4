import { cellName } from '../../shared/a1.ts';
import { ContentWatch, strayDoubt, type Watched } from '../../shared/access/content.ts';
import { cellOf, isBlank, showsError, type Cell } from '../../shared/cells.ts';
import { at, Failure, throwProblems } from '../../shared/failure.ts';
import { hashAnchor } from '../../shared/format/anchor.ts';
import { textToBytes } from '../../shared/format/bytes.ts';
import { CellCipher, MAX_TEXT_BYTES, standsOut } from '../../shared/format/cell.ts';
import { UNLISTED_FORMAT } from '../../shared/format/tag.ts';
import { figure } from '../../shared/wording.ts';
import { changedWhileReading } from '../google/book.ts';
import { random } from '../google/execution.ts';
import type { Work } from '../jobs/job.ts';
import { scanNext, type Row } from '../jobs/scan.ts';
import type { StageWriter } from '../jobs/writer.ts';
import { doubtProblem } from './access.ts';
import { commitWork, dataKeyOf } from './commit.ts';
import type { PublishJob, SealedColumn } from './job.ts';
import { NOTHING_PUBLISHED } from './plan.ts';
import { blindConditions, masterColumnOf, rowMapper, uncomparedWarnings } from './rows.ts';

/** The tag lists a column's formats, and tags must stay small. */
const MOST_FORMATS = 24;

function formatNumber({ formats }: SealedColumn, cell: Cell): number {
  if (isBlank(cell)) return 0;
  const known = formats.indexOf(cell.format);
  if (known >= 0) return known;
  return formats.length < MOST_FORMATS ? formats.push(cell.format) - 1 : UNLISTED_FORMAT;
}

function tooLong(place: string, cell: string, text: string): Failure {
  const size = `it has ${figure(textToBytes(text).length)} bytes, and the limit is ${figure(MAX_TEXT_BYTES)}`;
  return new Failure(
    'value-too-long',
    `Cell ${cell} in ${place} is too long to encrypt: ${size}. Shorten it, or skip its column. ${NOTHING_PUBLISHED}`,
  );
}

/** The planner has seen the whole sheet, but a master can change at any time. */
function checkContent(
  { accepted, route }: PublishJob,
  watched: Watched,
  rows: Row[],
  firstRow: number,
  isAll: boolean,
): void {
  const watch = new ContentWatch(watched);
  rows.forEach((row, offset) =>
    watch.see(
      firstRow + offset,
      row.map((cell) => cell?.value),
    ),
  );
  const doubts = watch
    .found(isAll)
    .map((stray) => strayDoubt(watched, stray))
    .filter(({ id }) => !accepted.includes(id));
  throwProblems(
    doubts.map((doubt) => doubtProblem(doubt, route)),
    NOTHING_PUBLISHED,
  );
}

function copyPiece(job: PublishJob, scanIndex: number, writer: StageWriter): void {
  const scan = at(job.scans, scanIndex);
  const mapping = at(job.mappings, scanIndex);
  const { headers, anchor, encryptedColumns } = at(job.sheets, mapping.sheet);
  const stage = at(job.staging.stages, mapping.sheet);
  const mapRow = rowMapper(mapping);
  const sealers = encryptedColumns.map((sealed) => ({
    sealed,
    cipher: new CellCipher(sealed.id, dataKeyOf(sealed), sealed.tally, sealed.room),
  }));

  function sealRow(cells: Cell[], masterRow: number): void {
    const anchorHash = hashAnchor(cells[anchor]?.value ?? '');
    for (const { sealed, cipher } of sealers) {
      const cell = at(cells, sealed.column);
      // It was typed after the column's size was fixed, and its length would give it away.
      if (standsOut(cell.value, sealed.room)) throw changedWhileReading(scan.place);
      const text = cipher.seal(cell, formatNumber(sealed, cell), anchorHash, random);
      if (text === undefined)
        throw tooLong(
          scan.place,
          cellName(masterRow, masterColumnOf(mapping.from[sealed.column] ?? null) ?? 0),
          String(cell.value),
        );
      cells[sealed.column] = cellOf(text);
    }
  }

  scanNext(scan, (rows, firstRow, hidden) => {
    checkContent(job, mapping.watched, rows, firstRow, rows.length === scan.end - scan.header.end);
    const output = stage.written === 0 ? [headers.map((header) => cellOf(header))] : [];
    rows.forEach((row, offset) => {
      const cells = hidden[offset] ? undefined : mapRow(row);
      if (!cells) return;
      for (const cell of cells) if (showsError(cell)) job.errorCells += 1;
      if (sealers.length > 0) sealRow(cells, firstRow + offset);
      output.push(cells);
    });
    return writer.append(stage, output);
  });
  if (!scan.finished) return;
  throwProblems(blindConditions(mapping), NOTHING_PUBLISHED);
  job.errorCells += mapping.counts.reduce((sum, { errors }) => sum + errors, 0);
  job.warnings.push(...uncomparedWarnings(mapping));
}

export function publishWork(job: PublishJob): Work {
  return {
    copyPiece: (scanIndex, writer) => copyPiece(job, scanIndex, writer),
    ...commitWork(job),
  };
}
