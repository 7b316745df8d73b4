import type { Cell } from '../../shared/cells.ts';
import { at } from '../../shared/failure.ts';
import { readBook } from '../google/book.ts';
import type { Request } from '../google/sheets.ts';
import { commitStaging, discardStaging, openStaging, type Staging } from './staging.ts';
import { StageWriter } from './writer.ts';

/** Stages and commits rows that are already in memory, one list for each stage. On failure it leaves nothing behind. */
export function writeAtOnce(staging: Staging, contents: Cell[][][], changes: () => Request[]): void {
  try {
    openStaging(staging);
    const writer = new StageWriter(staging);
    contents.forEach((rows, index) => writer.append(at(staging.stages, index), rows));
    writer.flush();
    commitStaging(staging, readBook(staging.file), changes());
  } catch (error) {
    discardStaging(staging);
    throw error;
  }
}
