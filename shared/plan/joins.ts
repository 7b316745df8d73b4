// A joined sheet gives no rows of its own. Its columns are added to the rows of another sheet, by an id that both have.
import type { Problem } from '../failure.ts';
import { counted, quoted } from '../wording.ts';
import { findDecision } from './columns.ts';
import { findByName } from './names.ts';
import type { Source } from './source.ts';

/** A joined sheet's values are never stored, so every step of a publish reads all of it again. Hence this limit. */
export const MOST_JOINED_CELLS = 200_000;

export const givesRows = ({ joinedOn, sheet }: Source): boolean => !joinedOn && !sheet.isEmpty;

/** The name of the clone's sheet that `source` is joined to. `join.to` may be its name in the clone or its master. */
export function joinTarget(source: Source, sources: Source[], problems: Problem[]): string | undefined {
  const { to = '' } = source.sheet.choice.join ?? {};
  const others = sources.filter(givesRows);
  const target =
    others.find(({ outputName }) => outputName.toLowerCase() === to.toLowerCase()) ??
    others.find(({ sheet }) => sheet.choice.name === to);
  const message = `${source.sheet.place} is joined to ${quoted(to)}, but no sheet of that name is published. Choose another under Layout.`;
  if (!target) problems.push({ code: 'sheet-missing', message });
  return target?.outputName;
}

/** For each join, finds the columns to match in every sheet that gives rows, and adds them to that sheet's `matches`. */
export function linkJoins(sources: Source[], problems: Problem[]): void {
  for (const { sheet: joined, joinedOn, decisions: offered } of sources) {
    if (!joinedOn) continue;
    const names = [joined.choice.join?.matches ?? []].flat();
    if (names.length !== joinedOn.length) {
      const message = `${joined.place} is joined by ${counted(joinedOn.length, 'column')} of its own and ${names.length} of the other sheet. Choose as many in both, under Layout.`;
      problems.push({ code: 'bad-settings', message });
    }
    for (const { decisions, missing, picks, sheet, matches } of sources.filter(givesRows)) {
      const indexes = names.map((name, position) => {
        const found = findDecision(decisions, name) ?? findByName(picks, name, (pick) => pick.name);
        const own = offered.find(({ column }) => column.index === joinedOn[position]?.index);
        if (!found || missing.some((entry) => entry.name === name)) {
          const message = `${joined.place} is joined by ${quoted(name)}, which is not in ${sheet.place}. Choose another column under Layout.`;
          problems.push({ code: 'column-missing', message });
          return -1;
        }
        if ([found.action, own?.action].sort().join() === 'copy,encrypt') {
          const message = `${quoted(found.label)} in ${sheet.place} and ${quoted(own?.label ?? '')} in ${joined.place} hold the same ids, but only one is encrypted. Encrypt or skip the other.`;
          problems.push({ code: 'bad-settings', message });
        }
        return found.column.index;
      });
      if (!indexes.includes(-1)) matches.push(indexes);
    }
  }
}
