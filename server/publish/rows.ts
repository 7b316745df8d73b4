// Turns rows of a master into rows of the clone, before any encrypting.
import { BLANK, cellOf, isBlank, type Cell } from '../../shared/cells.ts';
import { at } from '../../shared/failure.ts';
import { compileCondition } from '../../shared/plan/conditions.ts';
import type { Output } from '../../shared/plan/outputs.ts';
import type { Source } from '../../shared/plan/source.ts';
import type { Row } from '../jobs/scan.ts';

export interface Mapping {
  /** For each column of the clone: a column of the master, a fixed text, or nothing. */
  from: (number | string | null)[];
  conditions: Source['conditions'];
}

export function mappingOf({ columns, sources }: Output, position: number): Mapping {
  const { sheet, conditions } = at(sources, position);
  return {
    from: columns.map(({ isOrigin, picks }) =>
      isOrigin ? sheet.reviewedPlace : (picks[position]?.column.index ?? null),
    ),
    conditions,
  };
}

export const columnsRead = ({ from, conditions }: Mapping): number[] => [
  ...from.filter((source) => typeof source === 'number'),
  ...conditions.map(({ index }) => index),
];

/** The mapper gives nothing for a row that fails a condition, or is blank in every chosen column. */
export function rowMapper({ from, conditions }: Mapping): (row: Row) => Cell[] | undefined {
  const tests = conditions.map((condition) => ({
    index: condition.index,
    passes: compileCondition(condition),
  }));
  const chosen = from.filter((source) => typeof source === 'number');
  const sources = from.map((source) => (typeof source === 'number' ? source : cellOf(source ?? '')));
  return (row) => {
    if (chosen.every((index) => isBlank(row[index] ?? BLANK))) return undefined;
    if (!tests.every(({ index, passes }) => passes(row[index] ?? BLANK))) return undefined;
    return sources.map((source) => (typeof source === 'number' ? (row[source] ?? BLANK) : source));
  };
}
