// A joined sheet gives no rows of its own. Its columns are added to the rows of another sheet, by an id that both have.
import type { Problem } from '../failure.ts';
import { counted, listed, quoted } from '../wording.ts';
import { findDecision } from './columns.ts';
import { findByName, fold } from './names.ts';
import type { Source } from './source.ts';
import type { Warning } from './warnings.ts';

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
  const message = `${source.sheet.place} is joined to ${quoted(to)}, but no sheet of that name is published. Choose another under Layout, or correct "join".`;
  if (!target) problems.push({ code: 'sheet-missing', message });
  return target?.outputName;
}

/** For each join, finds the column to match in every sheet that gives rows, and adds it to that sheet's `matches`. */
export function linkJoins(sources: Source[], problems: Problem[]): void {
  for (const joined of sources.filter(({ joinedOn }) => joinedOn)) {
    const { join } = joined.sheet.choice;
    const name = join?.matches ?? '';
    for (const source of sources.filter(givesRows)) {
      const { decisions, missing, picks, sheet } = source;
      const found = findDecision(decisions, name) ?? findByName(picks, name, (pick) => pick.name);
      const own = joined.decisions.find(({ column }) => column.index === joined.joinedOn?.index);
      if (!found || missing.some((entry) => entry.name === name)) {
        const message = `${joined.sheet.place} is joined by ${quoted(name)}, which is not in ${sheet.place}. Choose another column under Layout, or correct "join".`;
        problems.push({ code: 'column-missing', message });
        continue;
      }
      if ([found.action, own?.action].sort().join() === 'copy,encrypt') {
        const message = `${quoted(found.label)} in ${sheet.place} and ${quoted(own?.label ?? '')} in ${joined.sheet.place} hold the same ids, but only one is encrypted. Encrypt or skip the other.`;
        problems.push({ code: 'bad-settings', message });
      }
      source.matches.push({ index: found.column.index, label: found.label });
    }
  }
}

/** An id without leading zeros, case or extra spacing. "007" does not join to "7", but we warn that it nearly does. */
const loosely = (id: string) => fold(id).replace(/(?<!\d)0+(?=\d)/g, '');

/** Warns of rows that find no match. `ids` are those of the published rows. `offered` has the joined sheet's rows by id. */
export function joinWarnings(
  name: string,
  place: string,
  ids: (string | undefined)[],
  offered: Map<string, { row: number }>,
): Warning[] {
  const wanted = new Set(ids);
  const unanswered = ids.filter((id = '') => !offered.has(id));
  const unused = [...offered].filter(([id]) => !wanted.has(id));
  const sought = new Set(unanswered.map((id = '') => loosely(id)));
  const near = unused.filter(([id]) => sought.has(loosely(id))).map(([, { row }]) => String(row + 1));
  const blank = unanswered.length;
  const nearMiss = `In ${place}, the id in ${near.length === 1 ? 'row' : 'rows'} ${listed(near)} would match but for leading zeros, case or spacing, as with 007 and 7. Write the ids alike in both sheets.`;
  const messages = [
    blank > 0 &&
      `${counted(blank, 'row')} of ${quoted(name)} with no match in ${place}: the joined columns stay blank there.`,
    unused.length > 0 &&
      `${counted(unused.length, 'row')} of ${place} with no match in ${quoted(name)}: left out.`,
  ];
  return [
    ...messages.flatMap((message): Warning[] => (message ? [{ code: 'unmatched', message }] : [])),
    ...(near.length > 0 ? [{ code: 'near-miss' as const, message: nearMiss }] : []),
  ];
}
