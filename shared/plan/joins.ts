// A joined sheet gives no rows of its own. Its columns are added to the rows of another sheet, by an id that both have.
import type { Problem } from '../failure.ts';
import { counted, quoted } from '../wording.ts';
import { columnIn, hasRows } from './bind.ts';
import type { Source } from './source.ts';

/** A joined sheet's values are never stored, so every step of a publish reads all of it again. Hence this limit. */
export const MOST_JOINED_CELLS = 200_000;

export const givesRows = ({ sheet }: Source): boolean => hasRows(sheet);

/** For each join, finds the columns to match in every sheet that gives rows, and adds them to that sheet's `matches`. */
export function linkJoins(sources: Source[], problems: Problem[]): void {
  for (const { sheet: joined, joinedOn, uses, decisions: offered } of sources) {
    if (!joinedOn) continue;
    const wanted = [uses.join?.matches ?? []].flat();
    if (wanted.length !== joinedOn.length) {
      const message = `${joined.place} is joined by ${counted(joinedOn.length, 'column')} of its own and ${wanted.length} of the other sheet. Choose as many in both, under Layout.`;
      problems.push({ code: 'bad-settings', message });
    }
    for (const rows of sources.filter(givesRows)) {
      const { sheet, matches } = rows;
      const indexes = wanted.map((column, position) => {
        const found = columnIn(rows, column);
        const own = offered.find(({ column }) => column.index === joinedOn[position]?.index);
        if (!found) {
          const message = `${joined.place} is joined by ${quoted(column.name)}, which is not in ${sheet.place}. Choose another column under Layout.`;
          problems.push({ code: 'column-missing', message });
          return -1;
        }
        if ([found.action, own?.action].sort().join() === 'copy,encrypt') {
          const message = `${quoted(found.label)} in ${sheet.place} and ${quoted(own?.label ?? '')} in ${joined.place} hold the same ids, but only one is private. Make the other private too, or skip it.`;
          problems.push({ code: 'bad-settings', message });
        }
        return found.column.index;
      });
      if (!indexes.includes(-1)) matches.push(indexes);
    }
  }
}
