// What the owner is told of a join: the rows that find no match, and how to tell repeated ids apart.
import { counted, listed, quoted } from '../wording.ts';
import { cellAt } from './body.ts';
import { findDecision } from './columns.ts';
import { joinIdOf } from './groups.ts';
import { fold } from './names.ts';
import type { Source } from './source.ts';
import type { Warning } from './warnings.ts';

const NAMED_ROWS = 5;

/** One sheet of a join, with the columns of its id. Its rows count from the first under the header. */
export interface Side {
  source: Source;
  indexes: number[];
  kept: number[];
  /** The rows that its conditions, or the like, leave out. */
  leftOut: number[];
}

const idsOf = ({ source, indexes }: Side, rows: number[]) =>
  rows.map((row) => joinIdOf(indexes.map((index) => cellAt(source.sheet.body, row, index))));

function keptWith(side: Side, test: (id: string | undefined) => boolean): number[] {
  const ids = idsOf(side, side.kept);
  return side.kept.filter((_, position) => test(ids[position]));
}

function rowsNamed({ source }: Side, rows: number[]): string {
  const numbers = rows.slice(0, NAMED_ROWS).map((row) => String(source.sheet.table.header.end + row + 1));
  return `${rows.length === 1 ? 'row' : 'rows'} ${listed(numbers, NAMED_ROWS, rows.length)}`;
}

/** An id without leading zeros, case or extra spacing. "007" does not join to "7", but we warn that it nearly does. */
const loosely = (id: string) => fold(id).replace(/(?<!\d)0+(?=\d)/g, '');

/** A row whose match is left out, by a condition or the like, does have a match. */
export function joinWarnings(name: string, joined: Side, targets: Side[]): Warning[] {
  const { place } = joined.source.sheet;
  const known = (ids: (string | undefined)[]) => new Set<string | undefined>(ids.filter(Boolean));
  const [offered, withheld] = [known(idsOf(joined, joined.kept)), known(idsOf(joined, joined.leftOut))];
  const wanted = known(targets.flatMap((side) => idsOf(side, [...side.kept, ...side.leftOut])));
  const warnings: Warning[] = [];
  function tell(
    sides: Side[],
    test: (id: string | undefined) => boolean,
    before: string,
    after: string,
  ): void {
    const found = sides
      .map((side) => ({ side, rows: keptWith(side, test) }))
      .filter(({ rows }) => rows.length > 0);
    const count = found.reduce((sum, { rows }) => sum + rows.length, 0);
    const where = found.map(({ side, rows }) => `${rowsNamed(side, rows)} of ${side.source.sheet.place}`);
    if (count > 0)
      warnings.push({
        code: 'unmatched',
        message: `${before} ${counted(count, 'row')} of ${after}. See ${listed(where, 3)}.`,
      });
  }
  const isUnanswered = (id?: string) => !offered.has(id) && !withheld.has(id);
  tell(
    targets,
    isUnanswered,
    `${place} has no match for`,
    `${quoted(name)}, so its columns stay blank there`,
  );
  tell(
    targets,
    (id) => !offered.has(id) && withheld.has(id),
    `The rows that you leave out of ${place} have the match for`,
    `${quoted(name)}, so its columns stay blank there`,
  );
  tell(
    [joined],
    (id) => !wanted.has(id),
    `${quoted(name)} has no match for`,
    `${place}, which the clone leaves out`,
  );

  const sought = known(
    targets.flatMap((side) =>
      idsOf(side, side.kept)
        .filter(isUnanswered)
        .map((id) => id && loosely(id)),
    ),
  );
  const near = keptWith(joined, (id) => !wanted.has(id) && sought.has(id && loosely(id)));
  const message = `In ${place}, the id in ${rowsNamed(joined, near)} would match but for leading zeros, case or spacing, as with 007 and 7. Write the ids alike in both sheets.`;
  return near.length > 0 ? [...warnings, { code: 'near-miss', message }] : warnings;
}

/** A column that both sheets have, such as Month, with which no id of the joined sheet would repeat. */
export const tellingColumn = (joined: Side, targets: Side[]): string | undefined =>
  joined.source.decisions.find(({ label, column, isNew }) => {
    if (isNew || joined.indexes.includes(column.index)) return false;
    const ids = idsOf({ ...joined, indexes: [...joined.indexes, column.index] }, joined.kept).filter(Boolean);
    const distinct = new Set(ids);
    return (
      distinct.size === ids.length &&
      targets.some((side) => {
        const index = findDecision(side.source.decisions, label)?.column.index;
        const wider =
          index === undefined ? [] : idsOf({ ...side, indexes: [...side.indexes, index] }, side.kept);
        return wider.some((id) => distinct.has(id));
      })
    );
  })?.label;
