// Puts a marker on each reviewed column of the masters that the user may edit. Skipped columns get one too, so that one
// cannot slip into the clone by taking a plain column's header.
import { failedWith } from '../../../shared/failure.ts';
import { groupBy } from '../../../shared/plan/names.ts';
import { MARKER_KEY } from '../../../shared/plan/table.ts';
import { randomId, WORK_DEADLINE } from '../../google/execution.ts';
import { addMetadata, onColumn } from '../../google/requests.ts';
import { applyBatch } from '../../google/sheets.ts';
import type { Adoption } from '../approve/adoption.ts';

/**
 * Notes each marker in the column's entry. It runs before the rows are copied: if a column shifts meanwhile, the job
 * fails and these settings are never saved. Without markers, columns are followed by their headers.
 */
export function markColumns(entries: Adoption['entries']): void {
  const listed = [...entries].flatMap(([{ sheet, decisions }, own]) =>
    decisions.flatMap(({ column }, position) => {
      const entry = own[position];
      return entry ? [{ sheet, column, entry }] : [];
    }),
  );
  for (const { column, entry } of listed) entry.tag ??= column.markers[0];
  const unmarked = listed.filter(({ column }) => column.markers.length === 0);
  for (const [id, own] of groupBy(unmarked, ({ sheet }) => [sheet.masterId])) {
    if (Date.now() > WORK_DEADLINE) return;
    // A sheet that is published twice has each column listed twice.
    const groups = [...groupBy(own, ({ sheet, column }) => [`${sheet.sheetId} ${column.index}`]).values()];
    const marked = groups.map((uses) => ({ uses, marker: randomId() }));
    try {
      applyBatch(
        { id },
        marked.flatMap(({ uses: [use], marker }) =>
          use ? addMetadata(onColumn(use.sheet.sheetId, use.column.index), MARKER_KEY, marker) : [],
        ),
      );
      for (const { uses, marker } of marked) for (const { entry } of uses) entry.tag = marker;
    } catch (error) {
      if (
        !failedWith(error, 'read-only', 'limit', 'refused', 'drive-full', 'in-the-way', 'not-a-spreadsheet')
      )
        throw error;
    }
  }
}
