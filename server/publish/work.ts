import { ContentWatch, strayDoubt, type Watched } from '../../shared/access/content.ts';
import { cellOf, showsError } from '../../shared/cells.ts';
import { at, throwProblems } from '../../shared/failure.ts';
import { givesRows } from '../../shared/plan/joins.ts';
import { rowsUnder } from '../../shared/plan/table.ts';
import type { Work } from '../jobs/job.ts';
import { scanNext, type Row, type Scan } from '../jobs/scan.ts';
import type { StageWriter } from '../jobs/writer.ts';
import { doubtProblem } from './access.ts';
import { commitWork } from './commit.ts';
import { derivedKeys, type GroupKeys } from './groups.ts';
import type { PublishJob } from './job.ts';
import { readLookup } from './lookups.ts';
import { HEAD_ROWS } from './masters.ts';
import { NOTHING_PUBLISHED, type Plan } from './plan.ts';
import { rowSealer, type RowSealer } from './row-sealer.ts';
import { blindConditions, rowMapper, uncomparedWarnings, type Mapping } from './rows.ts';

/** Checks each piece for doubts about its content again, since the master may have changed after the survey. */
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

/** A tiny master's rows, which the planner has read already. */
export type AtHand = Parameters<Parameters<typeof scanNext>[1]>;

/**
 * The rows of masters so short that the planner's first read covered them. A script with many masters uses these
 * instead of reading them again, to stay within Google's quota. It planned in this same execution.
 */
export const rowsAtHand = ({ outputs, surveys, isLean }: Plan): (AtHand | undefined)[] =>
  outputs.flatMap(({ sources }) =>
    sources.filter(givesRows).map(({ sheet: { head, table } }): AtHand | undefined => {
      const start = table.header.end - head.start;
      const height = surveys?.get(table)?.survey.height ?? Infinity;
      const stored = { rows: head.rows.slice(start, start + height), hidden: [] };
      return isLean && start + height <= HEAD_ROWS
        ? [rowsUnder(head, table.header).slice(0, height), table.header.end, stored]
        : undefined;
    }),
  );

function noteCounts(job: PublishJob, mapping: Mapping): void {
  throwProblems(blindConditions(mapping), NOTHING_PUBLISHED);
  job.errorCells += mapping.counts.reduce((sum, { errors }) => sum + errors, 0);
  job.warnings.push(...uncomparedWarnings(mapping));
}

export function publishWork(
  job: PublishJob,
  keys: GroupKeys = derivedKeys(job),
  atHand: (AtHand | undefined)[] = [],
): Work {
  const sealers: RowSealer[] = [];
  const joined: ReturnType<typeof readLookup>[][] = [];

  function copyPiece(scanIndex: number, writer: StageWriter): void {
    const scan = at(job.scans, scanIndex);
    const mapping = at(job.mappings, scanIndex);
    const { headers, joins } = at(job.sheets, mapping.sheet);
    const stage = at(job.staging.stages, mapping.sheet);
    const seal = (sealers[scanIndex] ??= rowSealer(job, scanIndex, keys));
    const found = (joined[mapping.sheet] ??= joins.map((join) =>
      readLookup(join, (...piece) => checkContent(job, join.watched, ...piece)),
    ));
    const mapRow = rowMapper(
      mapping,
      found.map(({ lookup }) => lookup),
    );
    const use = (...[rows, firstRow, stored]: AtHand) => {
      // The check gets the rows with merges unfilled, as the survey did. Otherwise it could raise a doubt that no
      // review shows, and that the owner could never tick.
      checkContent(job, mapping.watched, stored.rows, firstRow, scan);
      const output = stage.written === 0 ? [headers.map((header) => cellOf(header))] : [];
      rows.forEach((row, offset) => {
        const cells = stored.hidden[offset] ? undefined : mapRow(row, firstRow + offset);
        if (!cells) return;
        for (const cell of cells) if (showsError(cell)) job.errorCells += 1;
        seal(cells, row, firstRow + offset);
        output.push(cells);
      });
      return writer.append(stage, output);
    };
    const known = scan.wanted?.hiddenRows ? undefined : atHand[scanIndex];
    if (known) {
      use(...known);
      Object.assign(scan, { next: scan.end, finished: true });
    } else scanNext(scan, use);
    if (!scan.finished) return;
    const isLast = job.mappings[scanIndex + 1]?.sheet !== mapping.sheet;
    for (const counted of [mapping, ...(isLast ? found.map((read) => read.mapping) : [])])
      noteCounts(job, counted);
  }

  return { copyPiece, ...commitWork(job, keys) };
}
