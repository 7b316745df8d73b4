// The totals as a sheet of a workbook: a row for each group, column and currency.
import { BLANK, cellOf, type Cell } from '../cells.ts';
import { at } from '../failure.ts';
import { labels } from '../language/words.ts';
import type { PlainTable } from '../workbook/table.ts';
import { lineGroupsOf, type StatementSheet } from './groups.ts';
import { leavesOut, totalsOf, type Line, type WantedTotals } from './totals.ts';

function rowsFor(lines: Line[], { columns }: StatementSheet, wanted: WantedTotals[]): Cell[][] {
  return totalsOf(lines, wanted).flatMap((total, column) =>
    total.figures.map(({ count, sum = BLANK, average = BLANK }) => [
      cellOf(at(columns, column).name),
      cellOf(count),
      sum,
      average,
      cellOf(leavesOut(total) ? labels.cellsLeftOut(total.leftOut) : ''),
    ]),
  );
}

/** Gives nothing when no column has a total. */
export function totalsSheet(
  lines: Line[],
  sheet: StatementSheet,
  wanted: WantedTotals[],
): PlainTable | undefined {
  const overall = rowsFor(lines, sheet, wanted);
  if (overall.length === 0) return undefined;
  const headers = [
    labels.column,
    labels.totalNames.Count,
    labels.totalNames.Sum,
    labels.totalNames.Average,
    labels.leftOut,
  ];
  const groups = lineGroupsOf(lines, sheet);
  if (groups[0]?.title === undefined) return { name: labels.totals, headers, rows: overall };
  const under = (title: string, rows: Cell[][]) => rows.map((row) => [cellOf(title), ...row]);
  return {
    name: labels.totals,
    headers: [sheet.statement?.groupBy ?? '', ...headers],
    rows: [
      ...groups.flatMap((group) => under(group.title ?? '', rowsFor(group.lines, sheet, wanted))),
      ...under(labels.allRows, overall),
    ],
  };
}
