import { failedWith } from '../../shared/failure.ts';
import { findDecision } from '../../shared/plan/columns.ts';
import type { Source } from '../../shared/plan/source.ts';
import { COLUMN_TAG } from '../../shared/plan/table.ts';
import type { ColumnChoice, Settings } from '../../shared/settings.ts';
import { randomId } from '../google/execution.ts';
import { addMetadata, onColumn } from '../google/requests.ts';
import { applyBatch } from '../google/sheets.ts';
import type { Plan } from './plan.ts';

/** Skipped columns are tagged too, so that one cannot slip into the clone by taking a plain column's header. */
function untagged({ sheet, decisions }: Source) {
  return (sheet.choice.columns ?? []).flatMap((entry) => {
    const column = findDecision(decisions, entry.name)?.column;
    return column?.tags.length === 0 ? [{ sheet, entry, index: column.index, tag: randomId() }] : [];
  });
}

/**
 * Puts an opaque tag on the reviewed columns of each master that the user may edit, and gives the settings with those tags.
 * It runs before the rows are read: if a column shifts meanwhile, the job fails and these settings are never saved.
 */
export function tagMasterColumns({ settings, outputs }: Plan): Settings {
  const wanted = outputs.flatMap(({ sources }) => sources.flatMap(untagged));
  const tags = new Map<ColumnChoice, string>();
  for (const id of new Set(wanted.map(({ sheet }) => sheet.masterId))) {
    const own = wanted.filter(({ sheet }) => sheet.masterId === id);
    try {
      applyBatch(
        { id },
        own.map(({ sheet, index, tag }) => addMetadata(onColumn(sheet.sheetId, index), COLUMN_TAG, tag)),
      );
      for (const { entry, tag } of own) tags.set(entry, tag);
    } catch (error) {
      // Without tags, columns are followed by their headers.
      if (!failedWith(error, 'read-only', 'limit', 'refused')) throw error;
    }
  }
  return {
    ...settings,
    masters: settings.masters.map((master) => ({
      ...master,
      sheets: master.sheets.map((choice) => ({
        ...choice,
        columns: choice.columns?.map((entry) => ({ ...entry, tag: tags.get(entry) ?? entry.tag })),
      })),
    })),
  };
}
