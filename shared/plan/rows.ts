// Turns rows of a master into rows of the clone, before any encrypting.
import { BLANK, cellOf, isBlank, showsError, type Cell, type Value } from '../cells.ts';
import { at, type Problem } from '../failure.ts';
import { compileCondition } from './conditions.ts';
import { joinIdOf } from './groups.ts';
import type { Row } from './body.ts';
import { originText } from './origin.ts';
import type { Output } from './outputs.ts';
import { isAmong } from './row-bits.ts';
import type { Source } from './source.ts';
import type { Warning } from './warnings.ts';
import { counted, listed, listedNames, quoted } from '../wording.ts';

/** A joined sheet's rows by their id, mapped for the clone. */
export class Lookup {
  readonly rows = new Map<string, { row: number; offset: number; cells: Cell[] }>();
  private readonly repeats = new Set<number>();

  constructor(
    private readonly on: string[],
    readonly place: string,
  ) {}

  /** The last of the cells make up the id. `offset` counts from the first row under the header. */
  add(row: number, cells: Cell[], offset = 0): void {
    const id = joinIdOf(cells.slice(-this.on.length));
    if (id === undefined) return;
    const earlier = this.rows.get(id);
    if (earlier) this.repeats.add(earlier.row).add(row);
    else this.rows.set(id, { row, offset, cells });
  }

  /** `telling` gives a column that both sheets have, and that tells the repeats apart. */
  problems(telling = (): string | undefined => undefined): Problem[] {
    if (this.repeats.size === 0) return [];
    const rows = listed([...this.repeats].sort((a, b) => a - b).map((row) => String(row + 1)));
    const column = telling();
    // Keeping the last row for each id would give January the rate of February.
    const cure = column
      ? `${quoted(column)} tells them apart, and is in both sheets. Match by it too, under Layout.`
      : 'If they are for different months or the like, match by that column too, under Layout. If the later rows correct the earlier ones, remove those, or keep only the last row for each, under Rows.';
    const message = `${listedNames(this.on)} ${this.on.length === 1 ? 'repeats' : 'repeat together'} in rows ${rows} of ${this.place}, so the join cannot tell which row to take. ${cure}`;
    return [{ code: 'bad-settings', message }];
  }
}

/** How one master sheet's rows become rows of the clone. It is plain JSON, so that a job can store it. */
export interface Mapping {
  place: string;
  /** For each column of the clone: a column of the master, the link addresses of one, a fixed text, or nothing. A joined sheet's id follows in more. */
  from: (number | { linksOf: number } | string | null)[];
  conditions: Source['conditions'];
  unticked: Source['unticked'];
  /** The master's column that says which group a row is in. */
  groupedBy?: number;
  /** All the columns that say who reads a row. */
  naming: number[];
  /** For each joined sheet: the master's columns that make up the id, and the columns of the clone that the join fills. */
  joins: { indexes: number[]; columns: number[] }[];
  /** The rows that a later one replaces, and those that total others, as `packRows` gives them. */
  superseded?: string;
  totals?: string;
  /**
   * So far, for each condition: the filled cells that it could compare, those that it could not, and those that showed
   * errors.
   */
  counts: { compared: number; uncompared: number; errors: number }[];
}

export function mappingOf({ columns, sources }: Output, position: number): Mapping {
  const { sheet, conditions, unticked, grouping, naming, joinedOn, matches } = at(sources, position);
  return {
    place: sheet.place,
    from: columns
      .map(({ isOrigin, linksOf, picks }): Mapping['from'][number] => {
        const index = picks[position]?.column.index;
        if (index === undefined)
          return isOrigin && !joinedOn ? originText(sources, sheet.reviewedPlace) : null;
        return linksOf ? { linksOf: index } : index;
      })
      .concat(joinedOn?.map(({ index }) => index) ?? []),
    conditions,
    unticked,
    groupedBy: grouping?.index,
    naming,
    joins: matches.map((indexes, join) => {
      const from = sources.length - matches.length + join;
      return { indexes, columns: columns.flatMap(({ picks }, column) => (picks[from] ? column : [])) };
    }),
    counts: conditions.map(() => ({ compared: 0, uncompared: 0, errors: 0 })),
  };
}

export const masterColumnOf = (source: Mapping['from'][number]): number | undefined =>
  typeof source === 'number' ? source : typeof source === 'object' ? source?.linksOf : undefined;

export const columnsRead = ({ from, conditions, naming, joins }: Mapping): number[] => [
  ...joins.flatMap(({ indexes }) => indexes),
  ...naming,
  ...from.flatMap((source) => masterColumnOf(source) ?? []),
  ...conditions.map(({ index }) => index),
];

/**
 * The mapper gives nothing for a row that is hidden, fails a condition, is a total, is replaced by a later one, or has
 * nothing in any chosen column. It adds to `counts`.
 */
export function rowMapper(
  { from, conditions, unticked, counts, joins, superseded, totals }: Mapping,
  lookups: Lookup[] = [],
): (row: Row, masterRow: number, isHidden?: boolean) => Cell[] | undefined {
  const [isSuperseded, isTotal] = [isAmong(superseded), isAmong(totals)];
  const tests = conditions.map((condition, position) => ({
    index: condition.index,
    passes: compileCondition(condition),
    count: at(counts, position),
  }));
  const idle = new Map<unknown, Value>(unticked);
  const fixed = from.map((source) => (typeof source === 'string' ? cellOf(source) : BLANK));
  return (row, masterRow, isHidden) => {
    if (isHidden || isSuperseded(masterRow) || isTotal(masterRow)) return undefined;
    const cells = from.map((source, position) => {
      if (typeof source === 'number') return row[source] ?? BLANK;
      return source !== null && typeof source === 'object'
        ? cellOf(row[source.linksOf]?.link ?? '')
        : at(fixed, position);
    });
    if (
      cells.every(
        (cell, position) =>
          isBlank(cell) || cell === fixed[position] || cell.value === idle.get(from[position]),
      )
    )
      return undefined;
    let isKept = true;
    for (const { index, passes, count } of tests) {
      const cell = row[index] ?? BLANK;
      const verdict = passes(cell);
      if (verdict === undefined) count[showsError(cell) ? 'errors' : 'uncompared'] += 1;
      else if (!isBlank(cell)) count.compared += 1;
      isKept &&= verdict === true;
    }
    if (!isKept) return undefined;
    joins.forEach(({ indexes, columns }, position) => {
      const found = lookups[position]?.rows.get(joinIdOf(indexes.map((index) => row[index])) ?? '');
      for (const column of found ? columns : []) cells[column] = found?.cells[column] ?? BLANK;
    });
    return cells;
  };
}

/** A condition that can compare none of its cells would empty the clone. */
export const blindConditions = ({ place, conditions, counts }: Mapping): Problem[] =>
  conditions.flatMap(({ column }, position): Problem[] => {
    const { compared, uncompared, errors } = at(counts, position);
    if (compared > 0 || uncompared + errors === 0) return [];
    return uncompared === 0
      ? [
          {
            code: 'master-failing',
            message: `Every cell of ${quoted(column)} in ${place} shows an error, so its condition cannot be judged. Check that column's formulas.`,
          },
        ]
      : [
          {
            code: 'bad-settings',
            message: `The condition on ${quoted(column)} in ${place} cannot be compared with any of its ${counted(uncompared + errors, 'cell')}. Write its value as the column shows it, or choose another test.`,
          },
        ];
  });

export const uncomparedWarnings = ({ place, conditions, counts }: Mapping): Warning[] =>
  conditions.flatMap(({ column }, position): Warning[] => {
    const { uncompared } = at(counts, position);
    const message = `${counted(uncompared, 'row')} of ${place} ${uncompared === 1 ? 'is' : 'are'} left out because the condition on ${quoted(column)} cannot be compared with the cell, as with text among numbers. Correct those cells, or the condition.`;
    return uncompared > 0 ? [{ code: 'uncompared', message }] : [];
  });
