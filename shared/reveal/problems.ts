import { cellName } from '../a1.ts';
import type { RevealProblem } from '../contract/revealing.ts';
import { sumOf } from '../format/tag.ts';
import { counted, figure, listed, quoted } from '../wording.ts';
import { tagOf } from './column.ts';
import { CURE } from './layout-problems.ts';
import { FAULTS, type Fault } from './opener.ts';
import { hasCopies, missingCells } from './own-rows.ts';
import type { OpenColumn, Reading } from './reading.ts';

function columnProblems(
  { sheet, rows }: Reading,
  { encrypted: column, tally, faults, groups }: OpenColumn,
): RevealProblem[] {
  const tag = tagOf(column);
  const about = { sheet, column: column.name };
  const allFound = !groups && tag?.rows === tally[0] && tag.sum === sumOf(tally);
  const problems = (Object.keys(FAULTS) as Fault[]).flatMap((kind): RevealProblem[] => {
    const found = faults[kind];
    // Where every published cell was found, the others are in added rows, which are reported by count.
    if (!found || (allFound && kind !== 'moved')) return [];
    const cells = found.rows.map((row) => cellName(row, column.index));
    const subject = `${found.count === 1 ? 'Cell' : 'Cells'} ${listed(cells, 20, found.count)} of ${column.what} ${found.count === 1 ? 'was' : 'were'}`;
    const doubt =
      kind === 'moved'
        ? `, or the row's own label was changed. Do not trust ${found.count === 1 ? 'it' : 'them'}`
        : '';
    return [{ ...about, kind, cells, message: `${subject} ${FAULTS[kind]}${doubt}. ${CURE}` }];
  });
  const isCopied = groups
    ? hasCopies(Object.values(groups))
    : !allFound && tag?.rows === rows && problems.length === 0;
  if (isCopied) {
    problems.push({
      ...about,
      kind: 'row-copied',
      cells: [],
      message: `A value of ${column.what} ${groups ? 'is a copy of another of yours' : 'was replaced by a copy of another'}. ${CURE}`,
    });
  }
  return problems;
}

/** A group's reader is told only of their own rows. Cells that have a fault of their own are not counted again. */
function missingOwnRows({ sheet, columns }: Reading): RevealProblem[] {
  const short = columns.flatMap(({ encrypted: column, groups = {}, unreadable = 0, unclaimed }) => {
    const missing = missingCells(Object.values(groups)) - unreadable;
    return missing > 0
      ? { missing, cells: unclaimed?.rows.map((row) => cellName(row, column.index)) ?? [] }
      : [];
  });
  if (short.length === 0) return [];
  const missing = Math.max(...short.map((column) => column.missing));
  const cells = short.flatMap((column) => column.cells);
  const hint = cells.length > 0 ? ` Look at ${listed(cells, 20)}, where an encrypted value should be.` : '';
  const message = `${figure(missing)} of your rows ${missing === 1 ? 'was' : 'were'} deleted from ${quoted(sheet)}, or written over.${hint} ${CURE}`;
  return [{ kind: 'row-count', sheet, cells, message }];
}

/** What a finished reading found wrong. */
export function problemsOf(reading: Reading): RevealProblem[] {
  const { sheet, rows, columns } = reading;
  const published = new Set(
    columns.flatMap((open) => (open.groups ? [] : (tagOf(open.encrypted)?.rows ?? []))),
  );
  const counts = [...published]
    .filter((count) => count !== rows)
    .map((count): RevealProblem => {
      const change = `${counted(Math.abs(rows - count), 'row')} ${Math.abs(rows - count) === 1 ? 'was' : 'were'} ${rows < count ? 'deleted from' : 'added to'}`;
      return {
        kind: 'row-count',
        sheet,
        cells: [],
        message: `${change} ${quoted(sheet)}: it was published with ${figure(count)}, and now has ${figure(rows)}. ${CURE}`,
      };
    });
  return [
    ...columns.flatMap((column) => columnProblems(reading, column)),
    ...counts,
    ...missingOwnRows(reading),
    ...reading.layoutProblems,
  ];
}
