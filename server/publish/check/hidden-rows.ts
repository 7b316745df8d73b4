// People hide rows both to tidy a sheet and to keep them from view, so the owner must say whether they go out.
import { rangeName } from '../../../shared/a1.ts';
import type { Difference } from '../../../shared/check/difference.ts';
import { at, type Problem } from '../../../shared/failure.ts';
import { groupBy } from '../../../shared/plan/names.ts';
import type { PlannedSource } from '../../../shared/plan/selection.ts';
import { counted, listed } from '../../../shared/wording.ts';
import { readHiddenRows } from '../../google/book.ts';
import { first } from '../../google/requests.ts';
import { getResource } from '../../google/uploads.ts';
import { sourcesIn, type Plan } from '../plan/plan.ts';
import type { ReadSheet } from '../read/tables.ts';

const NAMED_ROWS = 5;

/** One problem for each sheet that would publish hidden rows, without the owner having chosen that. */
export function hiddenRowProblems(plan: Plan): Problem[] {
  const unchosen = sourcesIn(plan)
    .map(({ source }) => source)
    .filter(({ sheet, selection }) => sheet.choice.skipHidden === undefined && selection.rows.length > 0);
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
      const rows = source.selection.rows
        .filter((row) => hidden[row])
        .map((row) => String(table.header.end + row + 1));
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
  const { book, sheet, choice, table, body } = source.sheet;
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
  const rows = { start: table.header.end, end: table.header.end + body.height };
  const { sheets } = getResource(book, 'sheets.data.rowMetadata.hiddenByUser', [
    rangeName(sheet.title, rows, first(1)),
  ]);
  const found = sheets?.[0]?.data?.[0]?.rowMetadata ?? [];
  present.filtered = filtered.map((is, row) => (found[row]?.hiddenByUser ? 0 : is));
}
