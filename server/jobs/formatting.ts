// Lists the cells of a stage whose number format differs from their column's. A refresh pastes values alone, to keep
// the sheet's colours. That brings no number formats, so they are set from this list.
import { isBlank, type Cell } from '../../shared/cells.ts';

/** The list is stored with the job, where room is short. */
const MOST_RUNS = 2_000;

export interface Run {
  column: number;
  start: number;
  end: number;
  format: string;
}

export interface Formatting {
  runs: [column: number, start: number, end: number, format: number][];
  formats: string[];
  /** The columns that have too many runs to list. */
  mixed: number[];
}

export const noFormatting = (): Formatting => ({ runs: [], formats: [], mixed: [] });

/** The unusual cells among rows that start at `firstRow`, with neighbours joined. */
export function unusualRuns(usualFormats: string[], rows: Cell[][], firstRow: number): Run[] {
  return usualFormats.flatMap((usual, column) => {
    const runs: Run[] = [];
    let run: Run | undefined;
    rows.forEach((row, offset) => {
      const cell = row[column];
      if (!cell || isBlank(cell)) return;
      const at = firstRow + offset;
      if (cell.format === (at === 0 ? '' : usual)) run = undefined;
      else if (run?.format === cell.format) run.end = at + 1;
      else runs.push((run = { column, start: at, end: at + 1, format: cell.format }));
    });
    return runs;
  });
}

/**
 * Adds `runs` to `formatting`. The job's lists, `all`, share `MOST_RUNS`. When that is exceeded, this stage's column
 * with the most runs is taken off the list and put in `mixed`.
 */
export function listRuns(formatting: Formatting, runs: Run[], all: Formatting[]): void {
  const { formats, mixed } = formatting;
  let room = MOST_RUNS - all.reduce((sum, other) => sum + other.runs.length, 0);
  for (const { column, start, end, format } of runs) {
    if (mixed.includes(column)) continue;
    if (!formats.includes(format)) formats.push(format);
    formatting.runs.push([column, start, end, formats.indexOf(format)]);
    if (--room >= 0) continue;
    const counts = new Map<number, number>();
    for (const [listed] of formatting.runs) counts.set(listed, (counts.get(listed) ?? 0) + 1);
    const [worst = column, count = 0] = [...counts].sort((a, b) => b[1] - a[1])[0] ?? [];
    mixed.push(worst);
    formatting.runs = formatting.runs.filter(([listed]) => listed !== worst);
    room += count;
  }
}
