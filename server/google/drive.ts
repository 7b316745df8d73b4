import { Failure } from '../../shared/failure.ts';
import { quoted } from '../../shared/wording.ts';
import { withRetries } from './retry.ts';
import { subjectOf, type File } from './sheets.ts';

const SPREADSHEET = 'application/vnd.google-apps.spreadsheet';

/** The calls as Google documents them: its published types do not allow for a file with no content. */
interface Files {
  create(file: object, content: null, options: object): { id: string };
  update(file: object, id: string, content: null, options: object): unknown;
}

export function driveService(): unknown {
  if (typeof Drive !== 'undefined') return Drive;
  throw new Failure(
    'permission',
    'The Drive service is not switched on for this script. Deploy it with its appsscript.json.',
  );
}

const files = () => (driveService() as { Files: Files }).Files;

/** Makes a spreadsheet in a folder that the user picked, and gives its id. It is shared as the folder is. */
export function createInFolder(name: string, folder: { id: string; name: string }): string {
  const file = { name, mimeType: SPREADSHEET, parents: [folder.id] };
  const subject = { name: `the folder ${quoted(folder.name)}`, writing: true };
  return withRetries(subject, () => files().create(file, null, { supportsAllDrives: true, fields: 'id' })).id;
}

function setTrashed(file: File, trashed: boolean): void {
  withRetries(subjectOf(file, true), () =>
    files().update({ trashed }, file.id, null, { supportsAllDrives: true }),
  );
}

/** Only a file that the add-on made can be trashed, or taken out of the trash. */
export const trash = (file: File): void => setTrashed(file, true);
export const untrash = (file: File): void => setTrashed(file, false);
