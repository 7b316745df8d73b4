// Replaces all that a sheet holds with a stage. This is for a new sheet, and one that ColumnSeal did not make.
import { indexesOf } from '../../../shared/a1.ts';
import { lookEncrypted, USUAL_WIDTH } from '../../clone/encrypted-look.ts';
import { MADE_KEY } from '../../clone/metadata.ts';
import { valueOf, type Sheet } from '../../google/book.ts';
import { clearNotes, first, setCheckboxes, single } from '../../google/requests.ts';
import { freezeHeader, pasteStage, promoteStage } from '../../jobs/replace.ts';
import type { Stage } from '../../jobs/staging.ts';
import { clearQuotations } from './quotations.ts';
import type { Replacement } from './update-sheet.ts';

interface Whole {
  name: string;
  headers: string[];
  /** Columns of the stage. */
  encrypted: number[];
  checkboxes: number[];
}

export function replaceWhole(task: Whole, stage: Stage, target: Sheet | undefined): Replacement {
  const { name, headers, encrypted, checkboxes } = task;
  const { sheetId } = target ?? stage;
  const boxes = (id: number, start: number, end: number, on: boolean) =>
    checkboxes.flatMap((column) =>
      end > start ? setCheckboxes({ sheetId: id, rows: { start, end }, columns: single(column) }, on) : [],
    );
  // The widths of a sheet that was published before may be its readers' choice.
  const width = target && valueOf(target.metadata, MADE_KEY) ? undefined : USUAL_WIDTH;
  // Nothing says which of the old columns stay public, so all are taken to be withdrawn.
  const withdrawn = indexesOf(first(target?.columnCount ?? 0));
  return {
    requests: [
      // The stage gets the look too, since its rows may be pasted after this batch.
      ...encrypted.flatMap((column) => lookEncrypted(stage.sheetId, column, stage.written)),
      ...boxes(stage.sheetId, 1, stage.written, true),
      ...(target
        ? [
            ...clearQuotations(target, { withdrawn, encrypted: [] }).requests,
            clearNotes({ sheetId, rows: first(1), columns: first(target.columnCount) }),
            ...pasteStage(stage, target),
            ...boxes(sheetId, stage.written, target.rowCount, false),
          ]
        : promoteStage(stage, name)),
      ...encrypted.flatMap((column) => lookEncrypted(sheetId, column, stage.written, width)),
      ...freezeHeader(sheetId, headers.length),
    ],
    positions: [...headers.keys()],
    unfiltered: [...encrypted, ...withdrawn.slice(headers.length)],
  };
}
