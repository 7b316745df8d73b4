// "lastFor" keeps the last row for each value of a column, such as each person's latest form response.
import { cellAt } from './body.ts';
import { joinIdOf } from './groups.ts';
import { fold } from './names.ts';
import { packRows } from './row-bits.ts';
import type { Source } from './source.ts';

/**
 * For each of an output's sources, those of its `filled` rows that a later row replaces, either in the same sheet or in
 * one stacked after it. A row with a blank or an error is never replaced.
 */
export function supersededRows(sources: Source[], filled: number[][]): (string | undefined)[] {
  const inStack = new Set<string>();
  const packed: (string | undefined)[] = [];
  for (const [position, { sheet, lastFor, joinedOn }] of [...sources.entries()].reverse()) {
    if (lastFor === undefined) continue;
    const later = joinedOn ? new Set<string>() : inStack;
    // In a join by Id and Month, the last row for each Id means the last for each Id and Month.
    const id = joinedOn?.map(({ index }) => index) ?? [];
    const columns = id.includes(lastFor) ? id : [lastFor];
    const rows: number[] = [];
    for (const offset of [...(filled[position] ?? [])].reverse()) {
      const [value, row] = [
        joinIdOf(columns.map((column) => cellAt(sheet.body, offset, column))),
        sheet.table.header.end + offset,
      ];
      if (value === undefined) continue;
      if (later.has(fold(value))) rows.push(row);
      later.add(fold(value));
    }
    packed[position] = packRows(rows);
  }
  return packed;
}
