// The check's throwaway spreadsheets. Their ids are stored until they are trashed, so that the next check can tidy up
// after one that died.
import { failedWith } from '../../shared/failure.ts';
import { Mismatch, SCRATCH_TITLE } from '../../shared/self-check.ts';
import { counted, quoted } from '../../shared/wording.ts';
import { createBook } from '../google/book.ts';
import { trash } from '../google/drive.ts';
import { randomNumber } from '../google/execution.ts';
import { deleteRecord, readRecord, writeRecord } from '../google/properties.ts';
import { addHiddenSheet, showSheetAs } from '../google/requests.ts';
import { applyBatch, type File } from '../google/sheets.ts';

const RECORD = 'scratch';

export interface ScratchSheet {
  file: File;
  sheetId: number;
  title: string;
}

export class Scratch {
  private readonly ids = readRecord<string[]>(RECORD) ?? [];
  private shared: File | undefined;
  private sheets = 0;

  get isEmpty(): boolean {
    return this.ids.length === 0;
  }

  /** Records a spreadsheet that the check caused to be made, so that it is trashed with the others. */
  adopt(file: File): File {
    this.ids.push(file.id);
    writeRecord(RECORD, this.ids);
    return file;
  }

  spreadsheet(): File {
    return this.adopt({ id: createBook({ title: SCRATCH_TITLE }).id, title: SCRATCH_TITLE });
  }

  /** A new sheet with an awkward name, unless one is given. All such sheets share one spreadsheet. */
  sheet(
    rows: number,
    columns: number,
    { hidden = false, title = `It's sheet ${++this.sheets}! (é)` } = {},
  ): ScratchSheet {
    const file = (this.shared ??= this.spreadsheet());
    const sheetId = randomNumber();
    applyBatch(file, [
      addHiddenSheet(sheetId, title, rows, columns),
      ...(hidden ? [] : [showSheetAs(sheetId, title)]),
    ]);
    return { file, sheetId, title };
  }

  /** Tries every file, and throws if any is left. Only those that Google was too busy for are tried again later. */
  trashAll(): void {
    const failures = this.ids.flatMap((id) => {
      try {
        trash({ id, title: SCRATCH_TITLE });
        return [];
      } catch (error) {
        return [{ id, busy: failedWith(error, 'busy') }];
      }
    });
    const later = failures.filter(({ busy }) => busy).map(({ id }) => id);
    if (later.length > 0) writeRecord(RECORD, later);
    else deleteRecord(RECORD);
    if (failures.length === 0) return;
    throw new Mismatch(
      `${counted(failures.length, 'file')} could not be trashed. Check that the Drive API is on, and delete ${quoted(SCRATCH_TITLE)} from your Drive.`,
    );
  }
}
