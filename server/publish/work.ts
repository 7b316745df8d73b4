import { ContentWatch, strayDoubt, type Watched } from '../../shared/access/content.ts';
import { cellOf, showsError } from '../../shared/cells.ts';
import { at, throwProblems } from '../../shared/failure.ts';
import type { Work } from '../jobs/job.ts';
import { scanNext, type Row, type Scan } from '../jobs/scan.ts';
import type { StageWriter } from '../jobs/writer.ts';
import { doubtProblem } from './access.ts';
import { commitWork } from './commit.ts';
import { derivedKeys, type GroupKeys } from './groups.ts';
import type { PublishJob } from './job.ts';
import { NOTHING_PUBLISHED } from './plan.ts';
import { rowSealer, type RowSealer } from './row-sealer.ts';
import { blindConditions, rowMapper, uncomparedWarnings } from './rows.ts';

/** The planner has seen the whole sheet, but a master can change at any time. */
function checkContent(
  { accepted, route }: PublishJob,
  watched: Watched,
  rows: Row[],
  firstRow: number,
  { header, end }: Scan,
): void {
  const watch = new ContentWatch(watched, { startsMidway: firstRow > header.end });
  rows.forEach((row, offset) =>
    watch.see(
      firstRow + offset,
      row.map((cell) => cell?.value),
    ),
  );
  const doubts = watch
    .found(rows.length === end - header.end)
    .map((stray) => strayDoubt(watched, stray))
    .filter(({ id }) => !accepted.includes(id));
  throwProblems(
    doubts.map((doubt) => doubtProblem(doubt, route)),
    NOTHING_PUBLISHED,
  );
}

function copyPiece(job: PublishJob, scanIndex: number, writer: StageWriter, seal: RowSealer): void {
  const scan = at(job.scans, scanIndex);
  const mapping = at(job.mappings, scanIndex);
  const { headers } = at(job.sheets, mapping.sheet);
  const stage = at(job.staging.stages, mapping.sheet);
  const mapRow = rowMapper(mapping);
  scanNext(scan, (rows, firstRow, { rows: stored, hidden }) => {
    // It sees the rows as the planner did, with merges unfilled. Otherwise it could raise a doubt that no review shows.
    checkContent(job, mapping.watched, stored, firstRow, scan);
    const output = stage.written === 0 ? [headers.map((header) => cellOf(header))] : [];
    rows.forEach((row, offset) => {
      const cells = hidden[offset] ? undefined : mapRow(row);
      if (!cells) return;
      for (const cell of cells) if (showsError(cell)) job.errorCells += 1;
      seal(cells, row, firstRow + offset);
      output.push(cells);
    });
    return writer.append(stage, output);
  });
  if (!scan.finished) return;
  throwProblems(blindConditions(mapping), NOTHING_PUBLISHED);
  job.errorCells += mapping.counts.reduce((sum, { errors }) => sum + errors, 0);
  job.warnings.push(...uncomparedWarnings(mapping));
}

export function publishWork(job: PublishJob, keys: GroupKeys = derivedKeys(job)): Work {
  const sealers: RowSealer[] = [];
  return {
    copyPiece: (scanIndex, writer) =>
      copyPiece(job, scanIndex, writer, (sealers[scanIndex] ??= rowSealer(job, scanIndex, keys))),
    ...commitWork(job, keys),
  };
}
