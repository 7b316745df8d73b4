import type { Input } from '../../../shared/contract.ts';
import { at, collecting, Failure } from '../../../shared/failure.ts';
import { addNextFile } from '../../../shared/plan/next-file.ts';
import type { Settings } from '../../../shared/settings.ts';
import { quoted } from '../../../shared/wording.ts';
import { isOurs } from '../../clone/metadata.ts';
import { readHeads, type Book } from '../../google/book.ts';
import { describeFile } from '../../google/drive.ts';
import { first } from '../../google/requests.ts';
import { lastingSheets } from '../../jobs/staging.ts';
import { readMasterBook } from '../read/masters.ts';
import { HEAD_ROWS } from '../read/tables.ts';
import { followJoins } from './next-joins.ts';

/** The same file under another name would count every row twice. */
function refuseRepeat({ masters }: Settings, { id, title, upload }: Book): void {
  const same = masters.find(
    (master) =>
      master.id === id ||
      (upload && collecting([], () => describeFile(master))?.md5Checksum === upload.checksum),
  );
  if (!same) return;
  const why =
    same.id === id ? 'is a master already' : `has the very same content as ${quoted(same.title ?? same.id)}`;
  throw new Failure('bad-settings', `${quoted(title)} ${why}, so it was not added. Choose another file.`);
}

/** Gives the settings with these files stacked under the tables that they continue. It adds all, or throws. */
export function withNextFiles({ settings, ids }: Input<'addNextFiles'>): Settings {
  for (const id of ids) {
    const book = readMasterBook({ id, sheets: [] });
    refuseRepeat(settings, book);
    const sheets = lastingSheets(book).filter((sheet) => sheet.isGrid && !isOurs(sheet));
    const heads = readHeads(
      book,
      sheets.map((sheet) => ({ sheet, rows: first(HEAD_ROWS) })),
    );
    const tabs = sheets.map(({ sheetId, title }, index) => ({ sheetId, title, head: at(heads, index) }));
    addNextFile(settings, { id, title: book.title, tabs });
    followJoins(settings, book, tabs);
  }
  return settings;
}
