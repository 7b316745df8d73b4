// Readers' notes on published headers. On an encrypted column, they share the cell with ColumnSeal's own note.
import { ENCRYPTED_NOTE } from '../../clone/encrypted-look.ts';
import { setNote } from '../../google/requests.ts';
import type { Request } from '../../google/sheets.ts';
import type { Placed } from './arrange.ts';
import type { Survey, Update } from './survey.ts';

/** Writes the notes again once the columns are in place. One on a column that goes, or stops being public, is set aside. */
export function keepHeaderNotes(
  { sheet, encrypted, setAside }: Update,
  found: Survey,
  placed: Placed[],
  withdrawn: number[],
): Request[] {
  return found.annotations.flatMap(({ old, headerNote: note }) => {
    if (!note) return [];
    const column = placed.findIndex((one) => one.old === old);
    const stays = column >= 0 && !withdrawn.includes(old.index);
    if (!stays) setAside.add(found, 0, old, { note }, 'column');
    const notes = [encrypted.includes(column) && ENCRYPTED_NOTE, stays && note].filter(Boolean);
    const position = placed[column]?.position;
    return position === undefined ? [] : setNote(sheet.sheetId, position, notes.join('\n\n') || undefined);
  });
}
