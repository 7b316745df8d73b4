// People hide rows both to tidy a sheet and to keep them from view, so the owner must say whether they go out.
import { at, type Problem } from '../../../shared/failure.ts';
import { groupBy } from '../../../shared/plan/names.ts';
import type { PlannedSource } from '../../../shared/plan/selection.ts';
import { counted, listed } from '../../../shared/wording.ts';
import { readHiddenRows } from '../../google/book.ts';
import { sourcesIn, type Plan } from '../plan/plan.ts';

const NAMED_ROWS = 5;

/**
 * One problem for each sheet that would publish hidden rows, without the owner having chosen that. `rowsOf` gives the
 * rows to ask about.
 */
export function hiddenRowProblems(
  plan: Plan,
  rowsOf = (source: PlannedSource): number[] => source.selection.rows,
): Problem[] {
  const unchosen = sourcesIn(plan)
    .map(({ source }) => source)
    .filter((source) => source.sheet.choice.skipHidden === undefined && rowsOf(source).length > 0);
  return [...groupBy(unchosen, ({ sheet }) => [sheet.book.id]).values()].flatMap((sources) => {
    // A sheet's first rows were read with this detail already.
    const long = sources.map(({ sheet }) => sheet).filter(({ body }) => body.height > body.top);
    const whole = readHiddenRows(
      at(sources, 0).sheet.book,
      long.map(({ sheet, table, body }) => ({ sheet, height: table.header.end + body.height })),
    );
    return sources.flatMap((source): Problem[] => {
      const { sheetId, table, body, place } = source.sheet;
      const hidden = whole.get(sheetId)?.slice(table.header.end) ?? body.hidden;
      const rows = rowsOf(source)
        .filter((row) => hidden[row])
        .map((row) => String(table.header.end + row + 1));
      const message = `${place} has ${counted(rows.length, 'hidden or filtered row')} (${rows.length === 1 ? 'row' : 'rows'} ${listed(rows, NAMED_ROWS)}). Choose under Rows whether to publish such rows or leave them out.`;
      return rows.length > 0 ? [{ code: 'hidden-rows', message }] : [];
    });
  });
}
