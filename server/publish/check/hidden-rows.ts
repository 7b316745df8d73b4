// People hide rows both to tidy a sheet and to keep them from view, so the owner must say whether they go out.
import type { Difference } from '../../../shared/check/difference.ts';
import { at, type Problem } from '../../../shared/failure.ts';
import { groupBy } from '../../../shared/plan/names.ts';
import type { PlannedSource } from '../../../shared/plan/selection.ts';
import { counted, listed } from '../../../shared/wording.ts';
import { sourcesIn, type Plan } from '../plan/plan.ts';
import { hiddenByHand, hiddenRowsOf } from '../read/hidden-rows.ts';
import type { ReadSheet } from '../read/tables.ts';

const NAMED_ROWS = 5;

/** How a master's rows line up with those of its baseline. */
export type Lineup = Pick<Difference, 'before' | 'present' | 'match'>;

/**
 * The hidden rows that a refresh must ask about: those that the clone does not have, and those that someone has hidden by
 * hand since the last publish. A filter over published rows says nothing about them. With no baseline it is not known
 * when a row was hidden, so those in the clone go on being published, and the new baseline notes them.
 */
function newlyHidden(rows: number[], sheet: ReadSheet, { before, present, match }: Lineup): number[] {
  const isPublished = (row: number) => Boolean(before?.kept[at(match, row)]);
  if (!rows.some(isPublished)) return rows;
  const byHand = hiddenByHand(sheet);
  const wasHidden = (row: number) => before?.standIn === 'clone' || Boolean(before?.hidden?.[at(match, row)]);
  present.hidden = present.kept.map((_, row) => Number(byHand[row] === true && wasHidden(row)));
  return rows.filter((row) => !isPublished(row) || (byHand[row] && !wasHidden(row)));
}

/**
 * One problem for each sheet that would publish hidden rows, without the owner having chosen that. A review asks about
 * them all. A refresh brings `lineups`, and asks only about what is new.
 */
export function hiddenRowProblems(plan: Plan, lineups?: Map<PlannedSource, Lineup>): Problem[] {
  const unchosen = sourcesIn(plan)
    .map(({ source }) => source)
    .filter(({ sheet, selection }) => sheet.choice.skipHidden === undefined && selection.rows.length > 0);
  return [...groupBy(unchosen, ({ sheet }) => [sheet.book.id]).values()].flatMap((sources) => {
    const hiddenRows = hiddenRowsOf(sources.map(({ sheet }) => sheet));
    return sources.flatMap((source, position): Problem[] => {
      const { table, place } = source.sheet;
      const hidden = at(hiddenRows, position);
      const [all, lineup] = [source.selection.rows.filter((row) => hidden[row]), lineups?.get(source)];
      const rows = (lineup ? newlyHidden(all, source.sheet, lineup) : all).map((row) =>
        String(table.header.end + row + 1),
      );
      const message = `${place} has ${counted(rows.length, 'hidden or filtered row')} (${rows.length === 1 ? 'row' : 'rows'} ${listed(rows, NAMED_ROWS)}). Choose under Rows whether to publish such rows or leave them out.`;
      return rows.length > 0 ? [{ code: 'hidden-rows', message }] : [];
    });
  });
}

/**
 * A filter is often set for a moment. The published rows that one leaves out, though nothing in them has changed, are
 * noted in the baseline, so that their return needs no review. Rows that were hidden by hand are not among them.
 */
export function noteFilteredRows(source: PlannedSource<ReadSheet>, difference: Difference): void {
  const { choice, body } = source.sheet;
  const { before, present, match, columns } = difference;
  // The rows that are hidden when the owner chooses to leave such rows out are the ones that they mean.
  if (!choice.skipHidden || !before || present.rules.some((rule) => !before.rules.includes(rule))) return;
  const edited = new Set(columns.flatMap(({ changed, isRunningNumber }) => (isRunningNumber ? [] : changed)));
  const filtered = Uint32Array.from(match, (old, row) =>
    Number(
      body.hidden[row] === true && !edited.has(row) && Boolean(before.kept[old] || before.filtered?.[old]),
    ),
  );
  if (!filtered.includes(1)) return;
  const byHand = hiddenByHand(source.sheet);
  present.filtered = filtered.map((is, row) => (byHand[row] ? 0 : is));
}
