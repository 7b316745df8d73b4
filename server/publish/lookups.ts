// Reads a joined sheet into memory. What is looked up lasts for one execution, and is never stored.
import type { Cell } from '../../shared/cells.ts';
import { at, collecting, Failure, throwProblems, type Problem } from '../../shared/failure.ts';
import { checkLimit } from '../../shared/limits.ts';
import { groupOf } from '../../shared/plan/groups.ts';
import { MOST_JOINED_CELLS } from '../../shared/plan/joins.ts';
import type { Output } from '../../shared/plan/outputs.ts';
import { listed, quoted } from '../../shared/wording.ts';
import { scanNext, type Row, type Scan } from '../jobs/scan.ts';
import { scanOf } from './job.ts';
import type { ReadSheet } from './masters.ts';
import type { Plan } from './plan.ts';
import { blindConditions, mappingOf, rowMapper, type Lookup, type Mapping } from './rows.ts';
import { columnsUsed, type Surveys } from './survey.ts';

/** A joined sheet, as plain JSON. `readLookup` advances a copy of the scan, so each execution reads it from the top. */
export interface Join {
  /** Its position among the sheet's sources, and the column that has its ids. */
  position: number;
  on: string;
  mapping: Mapping;
  scan: Scan;
}

export const joinsOf = (plan: Plan, output: Output<ReadSheet>): Join[] =>
  output.sources.flatMap((source, position) => {
    if (!source.joinedOn) return [];
    const own = mappingOf(output, position);
    // The id is mapped as one more column, after those of the clone.
    const mapping = { ...own, from: [...own.from, source.joinedOn.index] };
    return [{ position, on: source.joinedOn.label, mapping, scan: scanOf(plan, source, mapping, {}) }];
  });

export function joinLimits(outputs: Output[], surveys: Surveys | undefined, problems: Problem[]): void {
  for (const source of outputs.flatMap(({ sources }) => sources.filter(({ joinedOn }) => joinedOn))) {
    const cells = (surveys?.get(source.sheet.table)?.survey.height ?? 0) * columnsUsed(source).length;
    const cure = 'Choose fewer of its columns, or join the smaller sheet to the larger.';
    collecting(problems, () =>
      checkLimit(
        `The joined sheet ${source.sheet.place} has`,
        cells,
        MOST_JOINED_CELLS,
        'chosen cells',
        cure,
      ),
    );
  }
}

/** Throws `bad-settings` when an id repeats. `check` sees each piece as it is stored. */
export function readLookup(
  join: Join,
  check?: (rows: Row[], firstRow: number, scan: Scan) => void,
): { lookup: Lookup; mapping: Mapping } {
  const { scan, mapping } = JSON.parse(JSON.stringify(join)) as Join;
  const mapRow = rowMapper(mapping);
  const lookup: Lookup = new Map();
  const repeats = new Set<number>();
  while (!scan.finished) {
    scanNext(scan, (rows, firstRow, stored) => {
      check?.(stored.rows, firstRow, scan);
      rows.forEach((cells, offset) => {
        const row = firstRow + offset;
        const mapped: Cell[] | undefined = stored.hidden[offset] ? undefined : mapRow(cells, row);
        const id = mapped && groupOf(at(mapped, mapped.length - 1));
        if (!mapped || id === undefined) return;
        const earlier = lookup.get(id);
        if (earlier) repeats.add(earlier.row).add(row);
        else lookup.set(id, { row, cells: mapped });
      });
      return 0;
    });
  }
  throwProblems(blindConditions(mapping));
  if (repeats.size === 0) return { lookup, mapping };
  const rows = listed([...repeats].sort((a, b) => a - b).map((row) => String(row + 1)));
  throw new Failure(
    'bad-settings',
    `${quoted(join.on)} repeats in rows ${rows} of ${scan.place}, so the join cannot tell which row to take. Remove the repeats, or keep only the last row for each (under Rows, or as "lastFor" in a script).`,
  );
}
