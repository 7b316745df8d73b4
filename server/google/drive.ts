import { Failure } from '../../shared/failure.ts';
import { quoted } from '../../shared/wording.ts';
import { withRetries } from './retry.ts';
import { subjectOf, type File } from './sheets.ts';

export const SPREADSHEET = 'application/vnd.google-apps.spreadsheet';

/** Only an uploaded file has a size and a checksum. The version goes up with every change. */
interface Described {
  name: string;
  mimeType: string;
  size?: string;
  md5Checksum?: string;
  version?: string;
}

/** The calls as Google documents them: its published types do not allow for a file with no content. */
interface Files {
  get(id: string, options: object): Described;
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

/** Drive answers only for a file that the add-on made or the user picked. */
export const describeFile = (file: File): Described =>
  withRetries(subjectOf(file, false), () =>
    files().get(file.id, { supportsAllDrives: true, fields: 'name,mimeType,size,md5Checksum,version' }),
  );

function setTrashed(file: File, trashed: boolean): void {
  withRetries(subjectOf(file, true), () =>
    files().update({ trashed }, file.id, null, { supportsAllDrives: true }),
  );
}

/** Only a file that the add-on made can be trashed, or taken out of the trash. */
export const trash = (file: File): void => setTrashed(file, true);
export const untrash = (file: File): void => setTrashed(file, false);
