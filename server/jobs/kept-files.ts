// Keeps what was read from workbooks and CSV files, encrypted, so that an unchanged file is not converted again. The
// record is the user's own and no setup's, since a deputy may not be allowed to see every file.
import { collecting } from '../../shared/failure.ts';
import type { UploadContents } from '../google/contents.ts';
import type { Shelf } from '../google/uploads.ts';
import { RecordFile } from '../memory/record-file.ts';
import { actingFor } from '../memory/team.ts';
import { unlessBusy } from './lock.ts';

/** Ten years of months. The one that was read longest ago gives way. */
const MOST_FILES = 120;

const record = new RecordFile('files');

/** A file that cannot be kept or found is converted again, so no failure here stops the work. */
const quietly = <T>(action: () => T) => collecting([], () => actingFor({}, action));

export const keptFiles: Shelf = {
  read: (id, version) => quietly(() => record.readJson<UploadContents>(`${id} ${version}`)),
  write: (id, version, contents) =>
    quietly(() =>
      unlessBusy(() => {
        record.update((index) => {
          const others = Object.entries(index.parts).filter(([name]) => !name.startsWith(`${id} `));
          index.parts = Object.fromEntries(others.slice(1 - MOST_FILES));
        });
        record.writeJson(`${id} ${version}`, contents, 'Workbooks and CSV files');
      }),
    ),
};
